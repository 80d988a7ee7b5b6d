import type { Confidence, Finding, Span } from '../core/finding.js';
import type { EvidenceId } from './evidence/weights.js';

export const ENTROPY_RULE_ID = 'high-entropy';
export const OCR_NOISE_ID = 'ocr-noise';

/**
 * What a rule finds, which decides the evidence that counts: a `token` with a prefix of its own, a `vendor`'s key with no
 * shape, a `password` that a person may have chosen, a named `key`, a `bare` random string, or a password's `hash`.
 */
export type Subject = 'token' | 'vendor' | 'password' | 'key' | 'bare' | 'hash';

/** Where a value stands, if that and not its name says that it is a secret. `guess` is a place that is often something else. */
type Placement = 'syntax' | 'guess' | 'header' | 'store';

/** What a rule says of its matches. Evidence reads these, never the rule's id. */
export interface Traits {
  subject: Subject;
  place?: Placement;
  /** For a rule of the catalog: whether its value may span lines. */
  isBlock?: boolean;
  /** The vendor's own word for this secret, which elsewhere names something harmless. */
  called?: 'id' | 'certificate';
  /** A pattern for where an earlier release ended the value. */
  formerEnd?: string;
}

/** What a match says besides its value and place. Few of these are distinct, so packed matches share them. */
export interface Verdict {
  ruleId: string;
  ruleName: string;
  confidence: Confidence;
  /** Set for the default profile's rules. Only their matches are weighed. */
  traits?: Traits;
  /** Set once the match is weighed. */
  weighing?: Weighing;
  /** Where matches overlap, the higher one stands. See `Specificity`. */
  specificity: number;
  hiddenBy?: string;
  allowedInline?: boolean;
  encodings?: string[];
  partner?: string;
  approximate?: boolean;
  /** How a value with no quotes was read. Whether that is right depends on the file's language. */
  unquoted?: 'word' | 'line';
  /** The value is all that its text holds. It is a match only in a file whose name suggests a secret. */
  fillsFile?: boolean;
  /** From a rule that reports a file by its path alone. */
  byPath?: boolean;
  /** Personal data. The match's value is a stand-in for it. */
  personal?: 'number' | 'list';
  /** From a rule in a file that was only discovered. */
  isDiscovered?: boolean;
  /** From a user's rule: all the text that its pattern matched. */
  matchedText?: string;
}

interface Weighing {
  /** The ids of the pieces of evidence that hold. */
  evidence: readonly EvidenceId[];
  /** The rule's own confidence, which no evidence can pass. */
  ceiling: Confidence;
  /** The match is hidden, but its file's path could yet change that. */
  awaitsPath?: boolean;
}

/** `rereading` is for a better reading of a formatless value, which takes the place of the first. */
export const Specificity = {
  entropy: 0,
  personal: 0.5,
  formatless: 1,
  rereading: 1.5,
  context: 2,
  format: 3,
  custom: 4,
} as const;

/** A value found in a text. It depends on the text alone, never on a path. Offsets are bytes of UTF-8. */
export interface Match extends Span {
  value: string;
  verdict: Verdict;
}

/** By start, the longer first, then the more specific: a total order, so that every route sorts matches alike. */
export function byPosition(a: Match, b: Match): number {
  return a.start - b.start || b.end - a.end || b.verdict.specificity - a.verdict.specificity;
}

export function kindOf(verdict: Verdict): Finding['kind'] {
  return verdict.ruleId === ENTROPY_RULE_ID ? 'entropy' : 'rule';
}

/** False if the match is hidden wherever its text stands. */
export function mayBeReported({ hiddenBy, weighing }: Verdict): boolean {
  return !hiddenBy || weighing?.awaitsPath === true;
}

/** Tells a match's value from others. What is known of a discovered rule's match says nothing of another rule's. */
export function keyOf({ value, verdict }: Match): string {
  return verdict.isDiscovered ? discoveredKey(value) : value;
}

export function discoveredKey(value: string): string {
  return `\0${value}`;
}
