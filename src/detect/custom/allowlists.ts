import type { PatternSource } from '../../patterns/parse.js';
import type { RuleAllowlist } from '../../rules/custom-rule.js';
import { Specificity, type Verdict } from '../match.js';
import type { PatternCache } from './pattern-cache.js';

/** What an allowlist looks at. */
export interface CheckedMatch {
  value: string;
  matchedText: string;
  path?: string;
  commit?: string;
  lineText(): string;
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

export function allows(list: RuleAllowlist, subject: CheckedMatch, cache: PatternCache): boolean {
  const { value, path, commit } = subject;
  const anyMatches = (patterns: PatternSource[], text: string | undefined): boolean =>
    text !== undefined && cache.anyMatches(patterns, text);
  const target = (): string => {
    if (list.patternTarget === 'line') return subject.lineText();
    return list.patternTarget === 'match' ? subject.matchedText : value;
  };
  const kinds: [entries: unknown[], hits: () => boolean][] = [
    [list.commits, () => commit !== undefined && list.commits.includes(commit)],
    [list.stopwords, () => cache.holdsAny(list.stopwords, value)],
    [list.paths, () => anyMatches(list.paths, path)],
    [list.fileNames, () => anyMatches(list.fileNames, path && fileNameOf(path))],
    [list.patterns, () => list.patterns.some((pattern) => cache.get(pattern).test(target()))],
  ];
  const checks = kinds.filter(([entries]) => entries.length > 0);
  return list.needsAll ? checks.every(([, hits]) => hits()) : checks.some(([, hits]) => hits());
}

/** Whether a built-in rule does the job of the rule with this id in gitleaks' default config, whose ids differ. */
export function standsFor({ ruleId, specificity, traits }: Verdict, gitleaksId: string): boolean {
  if (specificity === Specificity.custom) return false;
  if (gitleaksId.startsWith('generic')) return specificity < Specificity.format;
  // Some vendors call their API key a private key. gitleaks' rule is for keys in armour.
  if (gitleaksId === 'private-key') return ruleId.includes(gitleaksId) && traits?.isBlock !== false;
  // Both catalogs begin an id with the vendor: gitleaks' `slack-bot-token` covers our Slack rules, and no others.
  return ruleId.split('-')[0] === gitleaksId.split('-')[0];
}
