import { createHash } from 'node:crypto';
import { expandTemplate, seededRandom } from '../../src/rules/template.js';

/** Made-up text from a template such as `key-<alnum:32>`. The same seed gives the same text. */
export const madeUp = (template, seed = 1) => expandTemplate(template, seededRandom(seed));

/** One finding in either profile, by a rule. Too short for entropy. */
export const awsKeyId = (seed) => madeUp('AKIA<base32:16>', seed);

/** One finding in either profile, by entropy alone. */
export const randomString = (seed) => madeUp('<alnum:64>', seed);

/** Bytes that do not compress. The same seed gives the same bytes. */
export const noise = (length, seed = 1) => createHash('shake256', { outputLength: length }).update(`${seed}`).digest();
