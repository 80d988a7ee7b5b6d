import { CIPHERTEXT } from './ciphertext.js';
import { CODE } from './code.js';
import { DIGESTS } from './digests.js';
import { EMBEDDED_DATA } from './embedded-data.js';
import { FILES } from './files.js';
import { IDENTIFIERS } from './identifiers.js';
import { LABELS } from './labels.js';
import { LINKS } from './links.js';
import { ORIGINS } from './origins.js';
import type { Evidence, PathEvidence, TextEvidence } from './piece.js';
import { PLACEHOLDERS } from './placeholders.js';
import { PUBLIC_KEYS } from './public-keys.js';
import { SEQUENCES } from './sequences.js';
import { STRENGTH } from './strength.js';
import { WORDS } from './words.js';

/** The first fact that holds names a value, so the commonest noise comes first. */
export const TEXT_EVIDENCE: readonly TextEvidence[] = [
  ...DIGESTS,
  ...PUBLIC_KEYS,
  ...CIPHERTEXT,
  ...SEQUENCES,
  ...CODE,
  ...PLACEHOLDERS,
  ...IDENTIFIERS,
  ...EMBEDDED_DATA,
  ...WORDS,
  ...LINKS,
  ...LABELS,
  ...ORIGINS,
  ...STRENGTH,
];

export const PATH_EVIDENCE: readonly PathEvidence[] = FILES;

export const EVIDENCE: ReadonlyMap<string, Evidence> = new Map(
  [...TEXT_EVIDENCE, ...PATH_EVIDENCE].map((piece) => [piece.id, piece]),
);
