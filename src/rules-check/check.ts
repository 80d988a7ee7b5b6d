/** `rules check`: tries rules on the real detector. */

import { TartufoError } from '../core/errors.js';
import { Detector } from '../detect/detector.js';
import type { PatternSource } from '../patterns/parse.js';
import { compilePattern } from '../patterns/pattern.js';
import type { Random } from '../patterns/samples.js';
import { sampleOf } from '../patterns/samples.js';
import type { CatalogRule } from '../rules/catalog-rule.js';
import { type CustomRule, NO_RULES, type Search } from '../rules/custom-rule.js';
import { seededRandom, seedOf } from '../rules/template.js';
import { type Options, withDefaults } from '../settings/options.js';
import type { CheckedRule } from './checked-rule.js';
import { ExampleCheck } from './examples.js';
import { checkTime } from './time.js';

export interface RuleResult {
  id: string;
  problems: string[];
  /** How many texts were made of its examples and near misses. */
  trials: number;
}

/** Only what decides the outcome: no setting of the user's may turn off what is being tried. */
export function detectorFor({ profile, patternTimeout }: Options, settings: Partial<Options>): Detector {
  return new Detector(withDefaults({ profile, patternTimeout, ...settings }));
}

export function* checkCatalog(catalog: CatalogRule[], options: Options): Iterable<RuleResult> {
  const detector = detectorFor(options, {});
  const classic = options.profile === 'classic';
  for (const rule of catalog) {
    const twins = catalog.filter((other) => classic && other !== rule && other.pattern === rule.pattern);
    const flags = classic ? 's' : rule['ignore-case'] ? 'i' : '';
    const subject: CheckedRule = {
      ...fromWritten(rule),
      ids: [rule, ...twins].map(({ id }) => id),
      patterns: [rule.pattern, rule.partner ?? []].flat().map((source) => ({ source, syntax: 'javascript', flags })),
      builtIn: true,
      folds: !classic,
      exactValues: !classic,
    };
    const result = check(subject, detector, options.patternTimeout);
    if (catalog.find(({ id }) => id === rule.id) !== rule) result.problems.unshift('its id is used twice');
    yield result;
  }
}

/** Each runs alone, so that one slow pattern does not fail its neighbours. */
export function* checkCustomRules(rules: readonly CustomRule[], options: Options): Iterable<RuleResult> {
  for (const rule of rules) {
    const { id, asWritten, examples = [], nearMisses = [] } = rule;
    const subject: CheckedRule = {
      ...(asWritten ? fromWritten(asWritten) : { keywords: rule.ownKeywords ?? rule.keywords, examples, nearMisses }),
      ids: [id],
      patterns: rule.searches.flatMap(patternsOf),
      builtIn: false,
      folds: false,
      exactValues: true,
    };
    const ruleSet = { ...NO_RULES, rules: [rule] };
    const detector = detectorFor(options, { profile: 'classic', ruleSet, defaultRegexes: false, entropy: false });
    const result = check(subject, detector, options.patternTimeout);
    if (asWritten && asWritten.id !== id) result.problems.unshift(`its id, ${asWritten.id}, is used twice`);
    yield result;
  }
}

function fromWritten(written: CatalogRule): Pick<CheckedRule, 'written' | 'keywords' | 'examples' | 'nearMisses'> {
  const { near, keywords = near ?? [], examples = [], 'near-misses': nearMisses = [] } = written;
  return { written, keywords, examples, nearMisses };
}

function patternsOf({ pattern, companions = [] }: Search): PatternSource[] {
  return [pattern, ...companions.flatMap(({ anyOf }) => anyOf.flatMap(patternsOf))];
}

function check(subject: CheckedRule, detector: Detector, seconds: number): RuleResult {
  const [id] = subject.ids;
  const random = seededRandom(seedOf(id));
  const examples = new ExampleCheck(subject, detector, random);
  const problems: string[] = [];
  try {
    problems.push(...examples.problems());
    if (subject.written) problems.push(...checkShape(subject.written, subject.builtIn, random));
    problems.push(...checkTime(subject, detector, random, seconds));
  } catch (error) {
    if (!(error instanceof TartufoError)) throw error;
    problems.push(error.message);
  }
  return { id, problems, trials: examples.trials };
}

/** Checks on what a rule in the catalog's format says, apart from its examples. */

const SAMPLES = 12;

function checkShape(rule: CatalogRule, builtIn: boolean, random: Random): string[] {
  const { id, keywords = [], near, examples = [] } = rule;
  const faults: [holds: boolean, problem: string][] = [
    [!/^[a-z0-9]+(?:-[a-z0-9]+)*$/.test(id), 'its id is not in kebab case'],
    [examples.length === 0, 'it has no example'],
    [builtIn && !rule['near-misses']?.length, 'it has no near miss'],
    [builtIn && !near && !rule['leading-hex'] && keywords.length === 0, 'it has neither keywords nor near'],
    [!keywords.every((word) => /^[ -~]{2,}$/.test(word)), 'a keyword is not 2 or more ASCII characters'],
    [!(near ?? []).every((name) => /^[ -@[-~]{3,}$/.test(name)), 'a name in near is not 3 or more in lower case'],
    [keywords.length > 0 && canLackKeyword(rule, keywords, random), 'its pattern matches text without any keyword'],
  ];
  return faults.filter(([holds]) => holds).map(([, problem]) => problem);
}

function canLackKeyword(rule: CatalogRule, keywords: string[], random: Random): boolean {
  const caseless = rule['ignore-case'];
  const cased = (text: string): string => (caseless ? text.toLowerCase() : text);
  const pattern = compilePattern(rule.partner ?? rule.pattern, { syntax: 'javascript', flags: caseless ? 'i' : '' });
  const samples = Array.from({ length: SAMPLES }, () => sampleOf(pattern.tree.root, random));
  return samples.some((text) => !keywords.some((word) => cased(text).includes(cased(word))) && pattern.test(text));
}
