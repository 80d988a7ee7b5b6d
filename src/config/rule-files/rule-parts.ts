/** What the translations of all formats share. */

import { findLandmarks } from '../../patterns/literals.js';
import { parsePattern } from '../../patterns/parse.js';
import type { CustomRule, RuleAllowlist, Search } from '../../rules/custom-rule.js';

const MIN_KEYWORD = 3;
const MAX_DERIVED_KEYWORDS = 64;

function suitsPrefilter(keyword: string): boolean {
  return keyword.length >= MIN_KEYWORD && /^[ -~]+$/.test(keyword);
}

/** Literals of which every match of these searches holds one; none if some search has no such literal. */
function deriveKeywords(searches: Search[]): string[] {
  const each = searches.map(({ pattern }) => findLandmarks(parsePattern(pattern).root, MIN_KEYWORD)?.literals ?? ['']);
  const all = [...new Set(each.flat())];
  return all.length <= MAX_DERIVED_KEYWORDS && all.every(suitsPrefilter) ? all : [];
}

export function keywordsFor(searches: Search[], written: string[] = []): Pick<CustomRule, 'keywords' | 'ownKeywords'> {
  if (written.length === 0) return { keywords: deriveKeywords(searches) };
  if (written.every(suitsPrefilter)) return { keywords: [...new Set(written.map((word) => word.toLowerCase()))] };
  return { keywords: deriveKeywords(searches), ownKeywords: written };
}

/** An id for a rule that has only a name: `Acme API key` gives `acme-api-key`. */
export function idFromName(name: string): string {
  return (
    name
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'rule'
  );
}

/**
 * Of rules that do the same, the first stands. Of different rules with one id, the later get `-2`, `-3` and so on.
 * Discovered rules count as the last.
 */
export function distinctRules(rules: readonly CustomRule[]): CustomRule[] {
  const seen = new Set<string>();
  const taken = new Set(rules.map((rule) => rule.id));
  const uses = new Map<string, number>();
  const ordered = rules.toSorted((a, b) => Number(a.isDiscovered ?? false) - Number(b.isDiscovered ?? false));
  return ordered.flatMap((rule) => {
    const { id, searches, path, fileName, allowlists, keywords, ownKeywords } = rule;
    const behaviour = JSON.stringify([searches, path, fileName, allowlists, keywords, ownKeywords]);
    if (seen.has(behaviour)) return [];
    seen.add(behaviour);
    let use = (uses.get(id) ?? 0) + 1;
    while (use > 1 && taken.has(`${id}-${use}`)) use++;
    uses.set(id, use);
    return use === 1 ? rule : { ...rule, id: `${id}-${use}` };
  });
}

export interface Translated {
  rules: CustomRule[];
  allowlists?: RuleAllowlist[];
}
