/** `rules check`: tries rules on the real detector. */
import { type Options, withDefaults } from '../../config/options.js';
import { Detector } from '../../detect/detector.js';
import { TartufoError } from '../../errors.js';
import type { PatternSource } from '../../patterns/parse.js';
import type { CatalogRule } from '../catalog-rule.js';
import { type CustomRule, NO_RULES, type Search } from '../custom-rule.js';
import { seededRandom, seedOf } from '../template.js';
import { ExampleCheck } from './examples.js';
import { checkShape } from './shape.js';
import { checkTime } from './time.js';

/** A rule of either kind, as the checks see it. */
export interface Subject {
  /** Its id, then those of rules with the same pattern, which may be reported in its place. */
  ids: string[];
  keywords: readonly string[];
  patterns: PatternSource[];
  examples: string[];
  nearMisses: string[];
  /** Set for the catalog's format, whose examples are templates. */
  written?: CatalogRule;
  builtIn: boolean;
  /** Whether another rule's overlapping match can take its place. */
  folds: boolean;
  /** Whether the value must be the same in every syntax. */
  exactValues: boolean;
}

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
    const subject: Subject = {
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
    const subject: Subject = {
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

function fromWritten(written: CatalogRule): Pick<Subject, 'written' | 'keywords' | 'examples' | 'nearMisses'> {
  const { near, keywords = near ?? [], examples = [], 'near-misses': nearMisses = [] } = written;
  return { written, keywords, examples, nearMisses };
}

function patternsOf({ pattern, companions = [] }: Search): PatternSource[] {
  return [pattern, ...companions.flatMap(({ anyOf }) => anyOf.flatMap(patternsOf))];
}

function check(subject: Subject, detector: Detector, seconds: number): RuleResult {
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
