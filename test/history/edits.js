// Random texts, dense with secrets and their context, and random deltas on them.
import { expandTemplate } from '../../src/rules/template.js';

const LINES = [
  '',
  'const total = items.reduce((sum, item) => sum + item.price, 0);',
  'héllo wörld ☃ 🔑 AKIA<base32:16> é',
  'aws_access_key_id = AKIA<base32:16>',
  'aws_secret_access_key = <base64:40>',
  '  "<base64:40>"',
  'token: ghp_<alnum:36>',
  'ghp_<alnum:20>',
  '<alnum:16>',
  '<alnum:64>',
  'commit <hex:40>',
  'integrity sha512-<base64:86>==',
  'datadog:',
  '  api_key: <hex:32>',
  'password:',
  '  "<alpha:8>#<digit:4>"',
  '- name: DB_PASSWORD',
  '  value: <alnum:14>',
  'secret = "<alnum:32>" and "<alnum:40>"',
  'url = https://deploy:<alnum:12>@db.acme.test/app',
  '# tartufo<>:allow',
  'key = "AKIA<base32:16>" # tartufo<>:allow',
  'ACME-<digit:6>',
  'kind: Sec<>ret',
  'stringData:\n  smtp: <alpha:8>#<digit:4>',
  'user,pass<>word\nops,<alpha:8>#<digit:4>',
  'eva,<alpha:8>#<digit:4>',
  'INSERT INTO users (name, pass<>word) VALUES',
  "('ops', '<alpha:8>#<digit:4>'),",
  'ops:$2b$12$<alnum:53>',
  'about: <hex:32>',
  'user: harbor\npass<>word: harbor<digit:2>',
  '-> X25519 <base64:43>',
  '-----BEGIN <>RSA PRIVATE KEY-----',
  'MIIE<base64:59>1',
  '-----END RSA PRIVATE KEY-----',
  '-----BEGIN <>RSA PRIVATE KEY-----\nMIIE<base64:59>1\n<base64:64>\n<base64:22>==\n-----END RSA PRIVATE KEY-----',
  '-----BEGIN CERTIFICATE-----\nMIIC<base64:60>\n<base64:64>\n-----END CERTIFICATE-----',
];

/** A rule of a user's own that reaches across lines. */
export const CUSTOM_RULE = { reason: 'Acme ticket', pattern: String.raw`(ACME-\d{6})\s+\S` };

export function randomText({ random, below, pick }, lines) {
  // Without line ends, the text is one long line.
  const end = pick(['\n', '\n', '\n', '\n', '\r\n', '\r', ' ']);
  const text = Array.from(
    { length: lines },
    () => expandTemplate(below(3) ? pick(LINES) : LINES[1], random) + end,
  ).join('');
  return Buffer.from(below(4) ? text : text.trimEnd(), below(12) ? 'utf8' : 'latin1');
}

/** Mostly copies in order, cut at any byte or at a line's edge, with skips, jumps and insertions between them. */
export function randomSteps(dice, base) {
  const { below, pick } = dice;
  const cutNear = (offset) => {
    const at = Math.min(base.length, offset);
    return below(2) ? at : Math.min(base.length, (base.indexOf('\n', at) >>> 0) + below(2));
  };
  const steps = below(5) ? [] : [randomText(dice, 1)];
  for (let from = below(5) ? 0 : cutNear(below(100)); from < base.length && steps.length < 16; ) {
    const to = cutNear(from + 1 + below(pick([30, 400, 3000, 9000])));
    steps.push({ from, length: to - from });
    if (below(2))
      steps.push(pick([randomText(dice, 1 + below(3)), Buffer.from(pick(['x', '\n', '\r', '"', ' ', '7']))]));
    from = pick([to, to, cutNear(to + below(120)), cutNear(to + below(120)), cutNear(below(base.length))]);
  }
  return steps.some(({ length }) => length > 0) ? steps : [randomText(dice, 20)];
}
