import type { Origin, Provenance } from './origin.js';

export type Confidence = 'high' | 'medium' | 'low';

/** Most serious first. */
export const CONFIDENCES: readonly Confidence[] = ['high', 'medium', 'low'];

/** What `hiddenBy` says of a finding that only the config of `--compare-config` reports. */
export const OWN_CONFIG = 'own-config';

/** A range of offsets; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** A few lines around a value, bounded in size. Offsets index `text`, whose lines end in `\n`. */
export interface Excerpt {
  text: string;
  firstLine: number;
  /** Where the value stands, or the encoded text that hides it. */
  value: Span;
  /** Everything else in `text` that matched, reported or not. */
  neighbours: Neighbour[];
}

export interface Neighbour extends Span {
  /** A filter hides it as noise. */
  hidden?: true;
}

export interface Verification {
  status: 'live' | 'rejected' | 'unknown';
  /** Why the status is unknown. */
  reason?: string;
  /** What the provider's answer reveals: account, scopes, expiry. */
  details?: Record<string, string>;
}

/** A piece of evidence that held for a value. It weighs for the value if `weight` is above zero, and else against. */
export interface WeighedEvidence {
  id: string;
  weight: number;
}

export type DocumentFormat =
  | 'pdf'
  | 'sqlite'
  | 'plist'
  | 'pyc'
  | 'class'
  | 'dex'
  | 'android-xml'
  | 'android-resources'
  | 'der'
  | 'pkcs12'
  | 'keystore';

/** Where in a binary file a value stands, as far as its format has places. */
export interface DocumentPlace {
  format: DocumentFormat;
  /** From 1. */
  page?: number;
  table?: string;
  column?: string;
  /** SQLite's rowid. */
  row?: number;
}

/** One value at one path. */
export interface Finding extends Origin {
  signature: string;
  path: string;
  value: string;
  kind: 'entropy' | 'rule';
  ruleId: string;
  ruleName: string;
  confidence: Confidence;
  /** What holds the value: the file's content, its name, or a commit or tag message. */
  foundIn: 'content' | 'name' | 'message';
  /** The line number, starting at 1. */
  line: number;
  /** The column in characters, starting at 1. */
  column: number;
  excerpt: Excerpt;
  /** Left out for a plain file. */
  origin?: Provenance;
  /** Whether HEAD, or an image's final file system, still holds the value at this path. */
  inHead?: boolean;
  /** The encodings that hid the value, outermost first. */
  encodings?: string[];
  /** The id that goes with this secret, for credentials that come in pairs. */
  partner?: string;
  /** The signatures that an earlier release gave it, for the store and for `update-signatures`. @internal */
  formerSignatures?: string[];
  /** Its rule reports a file by its path alone, so the value is the path and no secret. @internal */
  byPath?: boolean;
  /** Read by OCR, so some characters may be wrong. */
  approximate?: boolean;
  /** Seconds into a video. */
  timestamp?: number;
  /** Set if the text was taken out of a binary file. `line` and `column` then count in that text. */
  document?: DocumentPlace;
  /** The noise filter that hides this. Such findings appear only with `showFiltered`. */
  hiddenBy?: string;
  /** What decided the confidence, the strongest first. Only with `showFiltered` or `verbose`. */
  evidence?: WeighedEvidence[];
  verification?: Verification;
  /** Its rule is one that the target's own config chose. @internal */
  foreignRule?: boolean;
  /** Set once `value` is masked: a digest of the whole value, which tells the places of one secret from another's. */
  secretId?: string;
}

declare const MASKED: unique symbol;

/** A finding with no raw value in any field. Only masking makes one, and the store and the queue take no other. */
export interface MaskedFinding extends Finding {
  readonly [MASKED]: true;
  secretId: string;
}

export function isMasked(finding: Finding): finding is MaskedFinding {
  return finding.secretId !== undefined;
}

/** Always this long, so that a mask does not give away a password's length. */
export const STARS = '********';
