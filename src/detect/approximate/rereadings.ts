import { distance } from 'fastest-levenshtein';
import type { Match } from '../match.js';

/** Short passwords may differ in one character on purpose. */
const SHORTEST = 16;
/** Two readings of one token differ in no more than this share of it, and no more than this many characters. */
const [MOST_SHARE, MOST_EDITS] = [0.15, 10];

/** Gives each match the value that its token had in an earlier frame, if any, and adds the new ones to `earlier`. */
export function withFirstReadings(matches: Match[], earlier: Match[]): Match[] {
  const fresh: Match[] = [];
  const settled = matches.map((match) => {
    if (match.verdict.hiddenBy) return match;
    const first = earlier.find(
      ({ value, verdict }) => verdict.isDiscovered === match.verdict.isDiscovered && isSameToken(value, match.value),
    );
    if (!first) fresh.push(match);
    return first ? { ...match, value: first.value } : match;
  });
  earlier.push(...fresh);
  return settled;
}

/** One of them may be cut short: the token was being typed, or was scrolling into view. */
function isSameToken(one: string, other: string): boolean {
  const length = Math.min(one.length, other.length);
  if (length < SHORTEST) return one === other;
  return distance(one.slice(0, length), other.slice(0, length)) <= Math.min(MOST_SHARE * length, MOST_EDITS);
}
