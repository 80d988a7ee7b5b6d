import { Candidate } from '../candidate.js';
import { Line } from '../line.js';
import { Passage } from '../passage.js';
import { nameOf } from '../values/names.js';
import { formatlessVerdict } from './formatless-rules.js';

/** MongoDB's key file is the longest. */
const MAX_BYTES = 1400;
const WRAPPED_BASE64 = String.raw`(?:[A-Za-z0-9+/]{64,76}\r?\n)+[A-Za-z0-9+/]{1,76}={0,2}`;
/** `name=value` is for the other finders. */
const ONE_VALUE = new RegExp(String.raw`^(\s{0,8})(${WRAPPED_BASE64}|(?![\w.-]+=[^=\s])[!-~]{6,256})\s{0,8}$`);

/** A file that is one value, as Rails' `master.key` and Docker's secrets are. Its name decides whether that is a secret. */
export function loneValue(text: Buffer): Candidate | undefined {
  const [, lead, value] = (text.length <= MAX_BYTES && ONE_VALUE.exec(text.toString('latin1'))) || [];
  if (lead === undefined || !value) return undefined;
  const verdict = formatlessVerdict('secret-file', { fillsFile: true });
  const passage = new Passage(text, lead.length, lead.length + value.length);
  const candidate = new Candidate(
    Line.around(text, lead.length),
    0,
    value.length,
    verdict,
    passage,
    value.replaceAll('\r', ''),
  );
  candidate.name = nameOf('');
  return candidate;
}
