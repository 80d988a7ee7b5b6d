import { Candidate } from '../candidate.js';
import type { KeywordFinder, LineScan } from '../finder.js';
import { Specificity, type Verdict } from '../match.js';

const LABELS = [
  'CERTIFICATE',
  'TRUSTED CERT',
  'NEW CERT',
  'PUBLIC KEY',
  'RSA PUBLIC',
  'PGP PUBLIC',
  'PGP SIGNATURE',
  'SSH SIGNATURE',
  'X509 CRL',
  'PKCS7',
  'DH PARAM',
];
const MAX_LINES = 500;

// Nothing but armour headers and base64, perhaps quoted, may stand inside: a block must not cover a secret.
const BLOCK =
  /^BEGIN [A-Z0-9 ]{1,40}-----(?:\s+(?:Version|Comment): [\w .:/()-]{1,80}(?=[\r\n\\])){0,3}[A-Za-z0-9+/=\s\\"',|*#>]{40,}-----END [A-Z0-9 ]{1,40}-----/;

const verdict: Verdict = {
  ruleId: 'public-block',
  ruleName: 'Certificate or public key',
  confidence: 'low',
  specificity: Specificity.format,
  hiddenBy: 'public-key',
  weighing: { evidence: ['public-encoding'], ceiling: 'low' },
};

/** Proposes a certificate or public key as one block that is already hidden, so that its lines are not counted one by one. */
export const publicBlocks: KeywordFinder = {
  triggers: LABELS.map((label) => ({ keyword: `BEGIN ${label}`, matchCase: true })),
  find({ line, found }: LineScan, hits: readonly number[]): void {
    hits.forEach((hit, index) => {
      // Of several on one line, only the last can go on below.
      const next = hits.at(index + 1);
      const passage = next === undefined ? line.onwards(hit, linesToEnd(line)) : line;
      const start = next === undefined ? 0 : hit;
      const block = BLOCK.exec(passage.text.slice(start, next))?.[0];
      if (block)
        found.push(new Candidate(line, start, start + block.length, verdict, passage, block.replace(/\r\n?/g, '\n')));
    });
  },
};

function linesToEnd(first: LineScan['line']): number {
  let count = 0;
  for (let line: typeof first | null = first; line && count < MAX_LINES && !line.text.includes('-----END'); count++)
    line = line.below;
  return count;
}
