/** Secrets come in ones and twos. A file of data with many random strings that nothing explains is full of ids. */
import { ENTROPY_RULE_ID, type Match, type Verdict } from '../match.js';

export const CROWD = 10;
/** A program wrote a longer line, and in it a word may stand near a value by chance. */
export const LONG_LINE = 400;

export function isUnexplained({ ruleId, hiddenBy }: Verdict): boolean {
  return ruleId === ENTROPY_RULE_ID && !hiddenBy;
}

export function countUnexplained(matches: readonly Match[]): number {
  return matches.reduce((count, { verdict }) => count + (isUnexplained(verdict) ? 1 : 0), 0);
}

export function isCrowd(unexplained: number): boolean {
  return unexplained >= CROWD;
}
