import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { FILTER_IDS } from '../../src/detect/evidence/filters.js';
import { madeUp, randomString } from '../support/secrets.js';
import { CHOSEN, fill, KEY, STRIPE_KEY, scanEach, scanFiles } from './support.js';

/** By filter, lines that would be findings without it. */
const NOISE = {
  checksum: [
    '"integrity": "sha512-<base64:86>=="',
    'acme v1.2.0 h1:<base64:43>=',
    'checksum = "<hex:64>"',
    '--hash=sha256:<hex:64>',
    'image: acme@sha256:<hex:64>',
    'signature = "<hex:64>"',
  ],
  'commit-id': ['uses: acme/token-action@<hex:40>', 'https://git.acme.test/app/commit/<hex:40>'],
  'public-key': ['ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAI<base64:43>', 'public_key = "<base64:43>="'],
  encrypted: [
    'password: ENC[AES256_GCM,data:<base64:40>,type:str]',
    'secure: "<base64:120>"',
    'password = "$2b$12$<alnum:53>"',
  ],
  sequence: [
    'ZYXWVUTSRQPONMLKJIHGFEDCBA',
    'password = "18446744073709551615.0"',
    'ghp_<>abcdefghijklmnopqrstuvwxyz0123456789',
  ],
  reference: [
    'https://${CI_USER}:${CI_PASS}@host/',
    'password: "{{ vault_pw }}"',
    'password = "settings.auth.passwordV2"',
  ],
  placeholder: [
    'api_key = "YOUR-API-KEY-GOES-HERE-123"',
    'https://user:password@host/',
    'AKIA<>IOSFODNN7EXAMPLE',
    'ghp_<[0]:36>',
  ],
  identifier: ['sessionKeyId = "<uuid>"', 'cache_key = "<hex:32>"'],
  'embedded-data': [
    'data:image/png;base64,<base64:120>',
    gzipSync(randomString(1)).toString('base64'),
    gzipSync(randomString(1)).toString('hex'),
  ],
  'word-built': [
    'docs/img/Quarterly_Budget-Review_v27/FlowChart-Mockup.png',
    'renderQuickJumpBoxWithLazyPagingV2ForAdmins',
  ],
  'url-part': ['https://docs.acme.test/d/<alnum:44>/edit'],
  label: ['"password": "Mot de passe"', '"password": "Пароль"', "'password' => 'required|min:8'"],
  'bare-hash': ['expected("<hex:64>")'],
};
const CASES = Object.entries(NOISE).flatMap(([filter, lines]) => lines.map((line) => [filter, madeUp(line, 7)]));
const filesOf = (suffix) => CASES.map(([, line]) => ['a.txt', line + suffix]);

test('every filter has cases here', () => {
  // The last two depend on the path, and formatless.test.js tries them.
  expect([...Object.keys(NOISE), 'expression', 'sample-word']).toEqual(FILTER_IDS);
});

test('each kind of noise is hidden by its filter', async () => {
  const results = await scanEach(filesOf(''));
  expect(results.map(({ findings, filtered }, index) => [CASES[index][1], findings, filtered[0]?.filter])).toEqual(
    CASES.map(([filter, line]) => [line, [], filter]),
  );
});

test.each([
  [' §', STRIPE_KEY],
  [' api_key="§"', KEY],
  [' password="§"', CHOSEN],
])('a secret on the same line is still found: %s', async (text, secret) => {
  const results = await scanEach(filesOf(fill(text, secret)));
  expect(results.map(({ findings }, index) => [CASES[index][1], findings.map((each) => each.matched_string)])).toEqual(
    CASES.map(([, line]) => [line, [secret]]),
  );
});

test('with the filters off, the noise is reported', async () => {
  const results = await scanEach(filesOf(''), ...FILTER_IDS.flatMap((id) => ['--disable-filter', id]));
  expect(CASES.filter((_, index) => results[index].findings.length === 0)).toEqual([]);
});

test('a token with a prefix is found under the name of a hash', async () => {
  expect((await scanFiles({ 'package-lock.json': `"integrity": "${STRIPE_KEY}"` })).values).toEqual([STRIPE_KEY]);
});

test('a certificate is one hidden block, and hides no secret inside its armour', async () => {
  const body = madeUp('MIIC<base64:60>\n<base64:64>\n<base64:64>');
  const armoured = (text) => `-----BEGIN CERTIFICATE-----\n${text}\n-----END CERTIFICATE-----`;
  const [plain, stuffed] = await scanEach([
    ['a.pem', armoured(body)],
    ['a.pem', armoured(`${body}\n${STRIPE_KEY}`)],
  ]);
  expect([plain.findings, plain.filtered.map((each) => each.filter)]).toEqual([[], ['public-key']]);
  expect(stuffed.findings.map((each) => each.matched_string)).toEqual([STRIPE_KEY]);
});

test('wrapped base64 is data, in lines or in a notebook, but a list of keys is not', async () => {
  const lines = Array.from({ length: 8 }, (_, seed) => madeUp('<base64:76>', seed));
  const keys = [1, 2, 3].map(randomString);
  const results = await scanEach(
    [lines.join('\n'), `"${lines.join('\\n')}"`, keys.join('\n')].map((text) => ['a.txt', text]),
  );
  expect(results.map(({ findings }) => findings.length)).toEqual([0, 0, 3]);
});

test('all that classic entropy reports is reported or hidden by name', async () => {
  const files = Object.fromEntries(CASES.map(([, line], index) => [`${index}.txt`, line]));
  const classic = await scanFiles(files, '--profile', 'classic', '--no-regex');
  const { findings, filtered } = await scanFiles(files);
  const accounted = new Set([...findings, ...filtered].map((each) => each.file_path));
  expect(classic.findings.length).toBeGreaterThan(15);
  expect(classic.findings.filter((each) => !accounted.has(each.file_path))).toEqual([]);
});
