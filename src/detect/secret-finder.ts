import type { Excerpt, Span } from '../core/finding.js';
import type { RuleSet } from '../rules/custom-rule.js';
import { type Options, withDefaults } from '../settings/options.js';
import { Detector } from './detector.js';
import { Passage } from './passage.js';
import { personalNumbersIn } from './personal/blanking.js';

/** Finds all that might be secret in a short text, whatever the profile and filters say. Offsets are characters. */
export type SecretFinder = (text: string) => Span[];

/** A detector takes milliseconds to make, and a run over many repositories asks for one for each. */
const finders = new WeakMap<RuleSet, SecretFinder>();

export function secretFinderFor(options: Options): SecretFinder {
  const finder = finders.get(options.ruleSet) ?? createSecretFinder(options);
  finders.set(options.ruleSet, finder);
  return options.pii ? (text) => [...finder(text), ...personalNumbersIn(text, 'name')] : finder;
}

function createSecretFinder({ ruleSet, patternTimeout }: Options): SecretFinder {
  // A text has no path here. Within its scope, such a rule's matches come with the finding's excerpt.
  const unscoped = { ...ruleSet, rules: ruleSet.rules.filter(({ path, fileName }) => !path && !fileName) };
  let detector: Detector | undefined;
  return (text: string): Span[] => {
    detector ??= new Detector(withDefaults({ ruleSet: unscoped, patternTimeout, inlineAllow: false }));
    const bytes = Buffer.from(text);
    const matches = detector.scan(bytes);
    if (matches.length === 0) return [];
    const passage = new Passage(bytes, 0, bytes.length);
    return matches.map(({ start, end }) => ({ start: passage.toIndex(start), end: passage.toIndex(end) }));
  };
}

/** Whether a scan of a file's content with these options finds all that a `SecretFinder` would. */
export function findsEverything(options: Options): boolean {
  const usual = withDefaults();
  return (
    options.disableRule.length === 0 &&
    (['profile', 'regex', 'defaultRegexes', 'entropy', 'entropySensitivity', 'maxDecodeDepth'] as const).every(
      (key) => options[key] === usual[key],
    )
  );
}

/** Kept by identity, so that no stored, imported or hand-made excerpt can claim it. */
const searched = new WeakSet<Excerpt>();

/** Says that an excerpt's neighbours are all that a `SecretFinder` would find in it. */
export function markSearched(excerpt: Excerpt): void {
  searched.add(excerpt);
}

export function isSearched(excerpt: Excerpt): boolean {
  return searched.has(excerpt);
}
