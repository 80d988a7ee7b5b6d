import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { acmeKey, acmeRule, deadEnd, mockProvider, npmToken, scanFiles } from './support.js';

const KEY = acmeKey(1);
const BOTH = { 'a.txt': `${KEY}\n${npmToken(1)}\n`, 'b.txt': npmToken(1) };
const toml = (...lines) => ['[tool.tartufo]', ...lines].join('\n');

test('nothing is sent without the flag', async () => {
  const mock = await mockProvider();
  const { verdicts, escaped } = await scanFiles(BOTH, acmeRule(mock));
  expect(verdicts).toEqual([undefined, undefined, undefined]);
  expect([...mock.requests, ...escaped]).toEqual([]);
});

test('a dry run lists the hosts and sends nothing, even with --verify', async () => {
  const mock = await mockProvider();
  const { stderr, escaped, code } = await scanFiles(BOTH, [...acmeRule(mock), '--verify', '--verify-dry-run']);
  expect(stderr).toContain(`  ${mock.host}: 1 value\n  registry.npmjs.org: 1 value\n`);
  expect([code, ...mock.requests, ...escaped]).toEqual([1]);
});

test('requests go through the proxy, which sees no value', async () => {
  const { escaped, verdicts } = await scanFiles({ 'a.txt': npmToken(1) }, ['--verify']);
  expect(escaped).toMatchObject([{ method: 'CONNECT', url: 'registry.npmjs.org:443' }]);
  expect(JSON.stringify(escaped)).not.toContain(npmToken(1));
  expect(verdicts).toEqual([{ status: 'unknown', reason: expect.stringMatching(/proxy refused/) }]);
});

test('a discovered config cannot start verification, move it or add a verifier', async () => {
  const [theirs, ours] = [await mockProvider(), await mockProvider()];
  const verify = `verify = { url = "${theirs.url}/{{KEY}}", live = [200] }`;
  const config = toml(
    'verify = true',
    'only-live = true',
    `verify-base-url = ["npm=${theirs.url}"]`,
    `rule-patterns = [{ reason = "Acme key", pattern = 'acme_\\w{24}', ${verify} }]`,
  );
  const files = { ...BOTH, 'tartufo.toml': config };
  expect((await scanFiles(files, [])).escaped).toEqual([]);
  expect((await scanFiles(files, ['--verify'])).escaped).toHaveLength(1);
  await scanFiles(files, ['--verify', '--verify-base-url', `npm=${ours.url}`]);
  expect([theirs.requests.length, ours.requests.length]).toEqual([0, 1]);
});

test.each([
  ['tartufo.toml', toml(`rule-patterns = [{ reason = "npm access token", pattern = 'private-\\d+' }]`)],
  ['.gitleaks.toml', `[[rules]]\nid = "npm-access-token"\nregex = 'private-\\d+'`],
])("a rule in %s with a built-in rule's id does not get its verifier", async (name, config) => {
  const mock = await mockProvider();
  const args = ['--verify', '--verify-base-url', `npm=${mock.url}`];
  const { findings } = await scanFiles({ [name]: config, 'a.txt': 'private-8271' }, args);
  expect(findings).toMatchObject([{ rule_id: 'npm-access-token', verification: { status: 'unknown' } }]);
  expect(mock.requests).toEqual([]);
});

test('what a filter hides is not sent', async () => {
  const mock = await mockProvider();
  const args = ['--verify', '--verify-base-url', `stripe=${mock.url}`, '--show-filtered', '--min-confidence', 'high'];
  const { report } = await scanFiles({ 'a.txt': madeUp('sk_test_<alnum:24>') }, args);
  expect(report.filtered).toMatchObject([{ verification: { reason: 'not sent: a filter hides it' } }]);
  expect(mock.requests).toEqual([]);
});

test('a value is encoded for the path, the query, JSON and a form', async () => {
  const value = '<<a/../b?c=d&e#f@g"h\\ $& {{PARTNER}} é>>';
  const mock = await mockProvider();
  for (const body of [{ key: '{{KEY}}' }, 'key={{KEY}}']) {
    const verify = { url: `${mock.url}/keys/{{KEY}}/me?key={{KEY}}`, headers: {}, body };
    await scanFiles({ 'a.txt': value }, [...acmeRule(mock, verify, '<<.*>>'), '--verify']);
  }
  const [json, form] = mock.requests;
  const { pathname, searchParams } = new URL(json.url, mock.url);
  expect(pathname.split('/').map(decodeURIComponent)).toEqual(['', 'keys', value, 'me']);
  expect([...searchParams, ...new URLSearchParams(form.body)]).toEqual(Array(2).fill(['key', value]));
  expect([json.method, JSON.parse(json.body)]).toEqual(['POST', { key: value }]);
});

test.each([
  ['a line break in a header', 'one\r\nX-Two: 2', 'one\\s+X-Two: 2', () => ({})],
  ['a second cookie', 'one; two=2', 'one; two=2', () => ({ headers: { Cookie: 'key={{KEY}}' } })],
  ['a step up in a path', 'a .. b', '\\.\\.', (url) => ({ url: `${url}/keys/{{KEY}}/me` })],
  ['a tag in XML', '<b/>', '<b/>', () => ({ headers: { 'Content-Type': 'text/xml' }, body: '<k>{{KEY}}</k>' })],
])('%s is not sent', async (_, text, pattern, verify) => {
  const mock = await mockProvider();
  const { verdicts } = await scanFiles({ 'a.txt': text }, [...acmeRule(mock, verify(mock.url), pattern), '--verify']);
  expect(verdicts).toEqual([{ status: 'unknown', reason: 'not sent: it cannot be put into the request safely' }]);
  expect(mock.requests).toEqual([]);
});

test('a redirect is not followed, and an endless answer is not read', async () => {
  const target = await mockProvider();
  const moved = await mockProvider(() => [302, '', { Location: target.url }]);
  const huge = await mockProvider(() => [200, 'x'.repeat(2 ** 21)]);
  const reasonAt = async (mock) =>
    (await scanFiles({ 'a.txt': KEY }, [...acmeRule(mock), '--verify'])).verdicts[0].reason;
  expect(await reasonAt(moved)).toMatch(/redirect/);
  expect(await reasonAt(huge)).toMatch(/longer than/);
  expect(target.requests).toEqual([]);
});

test('what an answer reveals is short, and never the value or a part of it', async () => {
  const echoes = { whole: `is ${KEY}`, part: KEY.slice(9, 20).toUpperCase(), encoded: btoa(KEY) };
  const mock = await mockProvider(() => [200, { ...echoes, long: '!'.repeat(5000), nested: { KEY } }]);
  const show = Object.fromEntries(['whole', 'part', 'encoded', 'long', 'nested'].map((name) => [name, name]));
  const { verdicts } = await scanFiles({ 'a.txt': KEY }, [...acmeRule(mock, { show }), '--verify']);
  const stars = '********';
  expect(verdicts[0].details).toEqual({ whole: stars, part: stars, encoded: stars, long: `${'!'.repeat(199)}…` });

  const live = [{ status: 200, json: { whole: true } }];
  const unsure = await scanFiles({ 'a.txt': KEY }, [...acmeRule(mock, { live }), '--verify']);
  expect(unsure.verdicts[0].reason).toBe(`${mock.host} answered 200 with whole: ${stars}`);
});

test.each([
  [{ url: 'http://api.acme.test/me' }, [], /must use https/],
  [{ url: 'https://{{KEY}}.acme.test/me' }, [], /placeholder in its host/],
  [{ url: 'https://api.acme.test{{KEY}}' }, [], /placeholder in its host/],
  [{ url: 'https://{{SITE}}.com/me', parts: { SITE: 'x' } }, [], /placeholder in its host/],
  [{ regions: ['http://eu.acme.test'] }, [], /a region must use https/],
  [{ headers: {} }, [], /\{\{KEY\}\} stands nowhere/],
  [{ body: 'id={{ID}}' }, [], /the placeholders are/],
  [{ rejected: [429] }, [], /rejected may not list 429/],
  [{ live: ['200'] }, [], /live takes answers like/],
  [{ 'own-shape': '(' }, [], /own-shape must be a JavaScript regular expression/],
  [{ context: ['--'] }, [], /context takes names/],
  [{ 'not-context': ['other'] }, [], /not-context needs context/],
  [{ unknown: [{ status: 401, headers: 'otp' }] }, [], /headers in unknown must be a table/],
  [{ live: [{ status: 200, elsewhere: 'the EU' }] }, [], /elsewhere is for answers in rejected/],
  [{ rejcted: [401] }, [], /verify of the rule acme-key: rejcted is not a known key/],
  [{}, ['--verify-base-url', 'gitlab=http://gitlab.acme.test'], /for gitlab must use https/],
  [{}, ['--verify-base-url', 'gitlub=https://gitlab.acme.test'], /unknown provider.* gitlab,/],
  [{}, ['--verify-base-url', 'https://gitlab.acme.test'], /takes PROVIDER=URL/],
])('%j %j is refused before anything is sent', async (verify, args, message) => {
  const proxy = await deadEnd();
  const folder = makeFolder(BOTH);
  const { code, stderr } = await tartufo(
    ['scan-folder', folder, '--verify', ...acmeRule(proxy, verify), ...args],
    proxy,
  );
  expect(stderr).toMatch(message);
  expect([code, proxy.requests]).toEqual([2, []]);
});
