// A provider judges a pair by its id, so a working secret beside the wrong id would be rejected.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { mockProvider, scanFiles } from './support.js';

const KINDS = {
  'aws-secret-access-key': ['AKIA<base32:16>', '<alnum:20>/<alnum:19>'],
  'twilio-auth-token': ['AC<hex:32>', '<hex:32>'],
  'acme-secret': ['ZID<digit:12>', 'z<lower:29>'],
};
const OWN_RULE = `[[rule]]\nid = "acme-secret"\nkeywords = ["ZID"]\npartner = 'ZID[0-9]{12}'\npattern = 'z[a-z]{29}'`;

const each =
  (write, separator = '\n') =>
  (pairs) =>
    pairs.map(write).join(separator);

/** How many pairs, and how they are written. */
const LAYOUTS = [
  [3, each(([id, secret]) => `secret = ${secret}\nid = ${id}`)],
  [3, each(([id, secret]) => `id = ${id}\nsecret = ${secret}`)],
  [3, each(([id, secret]) => `id = ${id}\nregion = eu\noutput = json\nsecret = ${secret}`)],
  [3, each(([id, secret], n) => `[profile${n}]\nsecret = ${secret}\nid = ${id}`, '\n\n')],
  [4, each(([id, secret], n) => (n % 2 ? `id = ${id}\nsecret = ${secret}` : `secret = ${secret}\nid = ${id}`), '\n\n')],
  [3, each(([id, secret]) => `{"secret":"${secret}","id":"${id}"}`, ',')],
  [2, (pairs) => `${each(([id]) => `id = ${id}`)(pairs)}\n${each(([, secret]) => `secret = ${secret}`)(pairs)}`],
  [40, each(([id, secret]) => `${secret},${id}`)],
  [40, each(([id, secret]) => `id = ${id}\nsecret = ${secret}`)],
  [40, each(([id, secret], n) => `USER${n}_SECRET=${secret}\nUSER${n}_ID=${id}`)],
  [40, each(([id, secret]) => `- secret: ${secret}\n  id: ${id}`)],
];

test.each(Object.entries(KINDS))('each %s gets its own id, in either order', async (ruleId, templates) => {
  const lists = LAYOUTS.map(([count], file) =>
    Array.from({ length: count }, (_, n) => templates.map((text, half) => madeUp(text, 1 + 100 * file + 2 * n + half))),
  );
  const files = Object.fromEntries(LAYOUTS.map(([, write], file) => [`${file}.txt`, `${write(lists[file])}\n`]));
  const { findings } = await scanFiles(files, ['--rules', join(makeFolder({ 'own.toml': OWN_RULE }), 'own.toml')]);
  const found = Object.keys(files).map((path) =>
    findings
      .filter(({ rule_id, file_path }) => rule_id === ruleId && file_path === path)
      .map(({ partner, matched_string }) => [partner, matched_string]),
  );
  expect(found).toEqual(lists);
});

const [DEAD, LIVE] = [1, 2].map(awsKeyId);
const [OLD, NEW] = [1, 2].map((seed) => madeUp('<alnum:20>/<alnum:19>', 10 + seed));

/** The verdict on each secret, from an STS that knows only one id. */
async function verdictsOn(text) {
  const mock = await mockProvider(({ headers }) =>
    headers.authorization.includes(LIVE) ? [200, {}] : [403, { Error: { Code: 'InvalidClientTokenId' } }],
  );
  const { findings } = await scanFiles({ credentials: text }, ['--verify', '--verify-base-url', `aws=${mock.url}`]);
  return [OLD, NEW].map((secret) => findings.find(({ matched_string }) => matched_string === secret)?.verification);
}

test('a working secret that is listed before its id, below a dead pair, is live', async () => {
  const text = `[old]\nsecret = ${OLD}\nid = ${DEAD}\n[new]\nsecret = ${NEW}\nid = ${LIVE}\n`;
  expect(await verdictsOn(text)).toEqual([{ status: 'rejected' }, { status: 'live' }]);
});

test('a secret that could go with two ids is not rejected', async () => {
  const [, verdict] = await verdictsOn(`id = ${LIVE}\nid = ${DEAD}\nsecret = ${NEW}\n`);
  expect(verdict).toEqual({ status: 'unknown', reason: expect.stringMatching(/may go with another id/) });
});

test("a secret whose only id is another secret's is reported, and not sent", async () => {
  expect(await verdictsOn(`secret = ${OLD}\nid = ${DEAD}\n\nother = ${NEW}\n`)).toEqual([
    { status: 'rejected' },
    { status: 'unknown', reason: 'not sent: the id that goes with it is missing' },
  ]);
});
