import { type PatternSource, parsePattern } from '../../patterns/parse.js';
import type { CustomRule, Search } from '../../rules/custom-rule.js';
import type { RulePatternEntry } from '../../settings/entries.js';
import { distinctRules, idFromName, keywordsFor } from './rule-parts.js';

export type SourcedPattern = RulePatternEntry & Pick<CustomRule, 'isDiscovered'>;

/** A rule with tartufo's meaning: its value is its group if it has exactly one. Throws PatternError. */
export function tartufoRule({ reason, pattern: source, pathPattern, verify }: RulePatternEntry): CustomRule {
  const pattern: PatternSource = { source, syntax: 'python' };
  const searches: Search[] = [{ pattern, group: parsePattern(pattern).groupCount === 1 ? 1 : 0 }];
  const path: PatternSource | undefined = pathPattern
    ? { source: pathPattern, syntax: 'python', anchored: true }
    : undefined;
  if (path) parsePattern(path);
  return { id: idFromName(reason), name: reason, confidence: 'high', ...keywordsFor(searches), searches, path, verify };
}

/** The config's `rule-patterns` as rules. Throws PatternError. */
export function rulesFromPatterns(entries: readonly SourcedPattern[]): CustomRule[] {
  return distinctRules(
    entries.map(({ isDiscovered, ...entry }) => ({ ...tartufoRule(entry), ...(isDiscovered && { isDiscovered }) })),
  );
}
