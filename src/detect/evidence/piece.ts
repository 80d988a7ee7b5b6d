import type { Candidate } from '../candidate.js';
import type { Subject, Verdict } from '../match.js';
import type { FilterId } from './filters.js';
import type { EvidenceId } from './weights.js';

interface Piece<Example> {
  id: EvidenceId;
  /** What it says of a value, as reports print it. */
  says: string;
  on: readonly Subject[];
  /** Set for evidence against: the filter that it belongs to, under whose name it hides a value. */
  filter?: FilterId;
  /** A fact about the whole value, which hides it whatever else holds. */
  isFact?: true;
  /** Templates, as in the catalog, that it must act on. */
  acts: readonly Example[];
  /** Templates that give a candidate, on which it must not act. */
  spares: readonly Example[];
}

/** Evidence in a value and the text around it. It never knows the path. */
export interface TextEvidence extends Piece<string> {
  holds(candidate: Candidate): boolean;
}

/** Evidence in the kind of file. It is weighed after the text's. */
export interface PathEvidence extends Piece<readonly [path: string, text: string]> {
  path: Pick<RegExp, 'test'>;
  /** It counts only in a text that is crowded with unexplained random strings. */
  needsCrowd?: true;
  /** Narrows the matches that it counts for, by what their text gave. */
  when?(verdict: Verdict, evidence: readonly EvidenceId[]): boolean;
}

export type Evidence = TextEvidence | PathEvidence;

/** Found by its name or place, so that it need not be random. */
export const NAMED: readonly Subject[] = ['password', 'key'];
/** Meant to be random, with no prefix that says what it is. */
export const KEY_LIKE: readonly Subject[] = ['vendor', 'key', 'bare'];
export const SHAPELESS: readonly Subject[] = ['vendor', 'password', 'key', 'bare'];
export const ANY: readonly Subject[] = ['token', ...SHAPELESS];
