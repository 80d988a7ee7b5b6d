import { spawn } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { BIN, CLEAN_ENV, execute, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { acmeKey, acmeRule, deadEnd, mockProvider, npmToken } from './support.js';

const VALUE = npmToken(1);
const REFRESH_TOKEN = madeUp('ghr_<alnum:76>');
const AWS_SECRET = madeUp('<base64:40>');

/** Runs a command on one value, with the provider that the rule's id starts with moved to a mock. */
async function runOn(mock, [command, ruleId, ...args], input = `${VALUE}\n`) {
  const { env, requests } = await deadEnd();
  const base = ['--verify-base-url', `${ruleId.split('-')[0]}=${mock.url}/api`];
  const result = await tartufo([command, ruleId, ...base, ...args], { env, input });
  expect(requests).toEqual([]);
  expect(result.stdout + result.stderr).not.toContain(VALUE);
  return result;
}

test.each([
  [
    [200, { login: 'ops\x1b[2J' }, { 'X-OAuth-Scopes': 'repo' }],
    0,
    /^live\n {2}account: ops\\x1b\[2J\n {2}scopes: repo\n$/,
  ],
  [[401, {}], 1, /^rejected\n$/],
  [[503, {}], 2, /^unknown: .* answered 503\n$/],
])('verify turns the answer %j into exit code %i', async (answer, code, output) => {
  const mock = await mockProvider(() => answer);
  const result = await runOn(mock, ['verify', 'github-fine-grained-token']);
  expect(result).toMatchObject({ code, stdout: expect.stringMatching(output) });
  const request = { url: '/api/user', headers: { authorization: `Bearer ${VALUE}` } };
  expect(mock.requests).toMatchObject(Array(answer[0] === 503 ? 3 : 1).fill(request));
});

slow.test('a refusal by one of several hosts is final only if the user says so', async () => {
  const mock = await mockProvider(() => [401, {}]);
  const args = ['verify', 'acme-key', '--json', ...acmeRule(mock, { elsewhere: 'the EU region' })];
  const verdict = async (...more) => JSON.parse((await tartufo([...args, ...more], { input: acmeKey(1) })).stdout);
  expect(await verdict()).toEqual({ status: 'unknown', reason: expect.stringMatching(/may belong to the EU region/) });
  expect(await verdict('--verify-trust-refusals')).toEqual({ status: 'rejected' });
  expect(await verdict('--verify-base-url', `acme-key=${mock.url}`)).toEqual({ status: 'rejected' });
});

slow.test.each([
  [['verify', 'npm-acess-token'], VALUE, /No rule has that id \(did you mean npm-access-token\?\)/],
  [['verify', 'npm-npmrc-credential'], VALUE, /no verifier/],
  [['verify', 'npm-access-token'], '', /one value, on one line/],
  [['verify', 'npm-access-token'], `${VALUE}\n${VALUE}`, /one value, on one line/],
  [['verify', 'twilio-auth-token'], VALUE, /the id, then the secret/],
  [['verify', 'aws-secret-access-key'], `${madeUp('ASIA<base32:16>')} ${AWS_SECRET}`, /session token/],
  [['verify', 'github-app-refresh-token'], REFRESH_TOKEN, /no verifier/],
  [['verify', 'xai-api-key'], madeUp('xai-token-<alnum:80>'), /cannot test a management key/],
  [['verify', 'anthropic-api-key'], madeUp('sk-ant-api01-<url:95>'), /cannot test a key for the Compliance API/],
  [['revoke', 'github-app-refresh-token', '--yes'], VALUE, /does not have the shape/],
  [['revoke', 'github-app-refresh-token', '--yes', '--verify-dry-run'], REFRESH_TOKEN, /a dry run/],
  [['revoke', 'npm-access-token', '--yes'], VALUE, /no call that revokes it/],
  [['revoke', 'gitlab-personal-access-token', '--yes', '--verify-dry-run'], VALUE, /a dry run/],
])('%j sends nothing and says why (%#)', async (args, input, message) => {
  const mock = await mockProvider();
  const { code, stdout, stderr } = await runOn(mock, args, input);
  expect(stdout + stderr).toMatch(message);
  expect([code, mock.requests]).toEqual([2, []]);
});

/** Signature Version 4, worked out from AWS's description of it. */
function signatureOf({ method, url, headers }, secret) {
  const [, scope, names] = /Credential=\w+\/(\S+), SignedHeaders=(\S+),/.exec(headers.authorization);
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  const hmac = (key, text) => createHmac('sha256', key).update(text).digest();
  const fields = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const request = [method, ...url.split('?'), fields.join(''), names, hash('')].join('\n');
  const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash(request)].join('\n');
  return hmac(scope.split('/').reduce(hmac, `AWS4${secret}`), text).toString('hex');
}

test('AWS gets a request signed with the pair, and a wrong pairing is not a refusal', async () => {
  const identity = { GetCallerIdentityResponse: { GetCallerIdentityResult: { Arn: 'arn:aws:iam::1:user/ops' } } };
  const mock = await mockProvider((request) =>
    request.headers.authorization.endsWith(`Signature=${signatureOf(request, AWS_SECRET)}`)
      ? [200, identity]
      : [403, { Error: { Code: 'SignatureDoesNotMatch' } }],
  );
  const verify = (secret) => runOn(mock, ['verify', 'aws-secret-access-key'], `${awsKeyId(1)}\n${secret}\n`);
  expect(await verify(AWS_SECRET)).toMatchObject({ code: 0, stdout: 'live\n  account: arn:aws:iam::1:user/ops\n' });
  expect(mock.requests[0].headers.authorization).toMatch(new RegExp(`=${awsKeyId(1)}/\\d{8}/us-east-1/sts/`));
  const mismatched = await verify(madeUp('<base64:40>', 2));
  expect(mismatched).toMatchObject({ code: 2, stdout: expect.stringContaining('SignatureDoesNotMatch') });
});

const BEARER = { authorization: `Bearer ${VALUE}` };

test.each([
  ...['github-oauth-access-token', 'github-app-user-access-token'].map((ruleId) => [
    ruleId,
    [202, {}],
    { method: 'POST', url: '/api/credentials/revoke', body: `{"credentials":["${VALUE}"]}` },
  ]),
  [
    'github-personal-access-token',
    [202, {}],
    { method: 'POST', url: '/api/credentials/revoke', body: `{"credentials":["${VALUE}"]}` },
  ],
  [
    'gitlab-personal-access-token',
    [204, ''],
    { method: 'DELETE', url: '/api/api/v4/personal_access_tokens/self', headers: { 'private-token': VALUE } },
  ],
  ['slack-bot-token', [200, { ok: true, revoked: true }], { url: '/api/api/auth.revoke', headers: BEARER }],
  ['buildkite-api-access-token', [204, ''], { method: 'DELETE', url: '/api/v2/access-token', headers: BEARER }],
])('revoke --yes revokes a %s', async (ruleId, answer, request) => {
  const mock = await mockProvider(() => (mock.requests.length === 1 ? [200, { ok: true }] : answer));
  const result = await runOn(mock, ['revoke', ruleId, '--yes']);
  expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(/^live\nRevoked/) });
  expect(mock.requests).toMatchObject([{ method: 'GET' }, request]);
});

slow.test.each([
  [[200, { ok: false, error: 'token_revoked' }], 0, /nothing to revoke/, 1],
  [[500, {}], 2, /Not revoked, since it is not known to work/, 3],
  [[200, { ok: true, revoked: false }], 2, /Not revoked: .* answered 200 with revoked: false/, 2],
])('revoke claims no success after %j', async (answer, code, message, requests) => {
  const mock = await mockProvider(() => answer);
  const result = await runOn(mock, ['revoke', 'slack-bot-token', '--yes']);
  expect(result.stdout + result.stderr).toMatch(message);
  expect([result.code, mock.requests.length]).toEqual([code, requests]);
});

test('a refresh token is submitted untested, and is not said to be revoked', async () => {
  // GitHub answers 403 to a request with credentials.
  const mock = await mockProvider(({ headers }) => [headers.authorization ? 403 : 202, {}]);
  const { code, stdout } = await runOn(mock, ['revoke', 'github-app-refresh-token', '--yes'], REFRESH_TOKEN);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^unknown: .*\nSubmitted: .* does not say whether/)]);
  expect(mock.requests).toMatchObject([
    { url: '/api/credentials/revoke', body: `{"credentials":["${REFRESH_TOKEN}"]}` },
  ]);
});

slow.test.each([
  ['npm-access-token', [401, {}, { 'WWW-Authenticate': 'ipaddress' }], /^unknown: .*www-authenticate: ipaddress/],
  ['npm-access-token', [401, '', { 'WWW-Authenticate': 'Bearer, OTP' }], /^unknown: .*Bearer, OTP/],
  ['npm-access-token', [401, { error: 'You must provide a one-time pass.' }], /^unknown: .*a working value may get/],
  ['npm-access-token', [401, {}, { 'WWW-Authenticate': 'Basic, Bearer' }], /^rejected/],
  ['stripe-secret-key', [401, { error: { message: 'The API key provided does not allow requests' } }], /^unknown/],
  ['stripe-secret-key', [401, { error: { code: 'api_key_expired' } }], /^rejected/],
  ['paystack-secret-key', [401, { message: 'Your IP address is not allowed to make this call' }], /^unknown/],
])('verify %s needs no context, and tells a refusal from a restriction: %j', async (ruleId, answer, output) => {
  const mock = await mockProvider(() => answer);
  expect((await runOn(mock, ['verify', ruleId])).stdout).toMatch(output);
  expect(mock.requests).toHaveLength(1);
});

async function revokeCommand() {
  const mock = await mockProvider(({ method }) => (method === 'GET' ? [200, { name: 'deploy' }] : [204, '']));
  const words = [
    process.execPath,
    BIN,
    'revoke',
    'gitlab-personal-access-token',
    '--verify-base-url',
    `gitlab=${mock.url}`,
  ];
  return { words, env: (await deadEnd()).env, methods: () => mock.requests.map(({ method }) => method) };
}

// `script` and `setsid` are util-linux's.
const onLinux = needs('script', 'setsid').test;

onLinux('without a terminal or --yes, nothing is revoked', async () => {
  const { words, env, methods } = await revokeCommand();
  const { code, stderr } = await execute('setsid', ['--wait', ...words], { env, input: VALUE });
  expect([code, stderr, methods()]).toEqual([2, expect.stringContaining('--yes'), ['GET']]);
});

onLinux.each([
  ['y', 0, ['GET', 'DELETE']],
  ['', 1, ['GET']],
])(
  'on a terminal, the value is typed unseen, its owner is shown, and %j exits with %i',
  async (reply, code, expected) => {
    const { words, env, methods } = await revokeCommand();
    const command = words.map((word) => `'${word}'`).join(' ');
    const child = spawn('script', ['-qec', command, '/dev/null'], { env: { ...CLEAN_ENV, ...env } });
    let screen = '';
    child.stdout.setEncoding('utf8').on('data', (text) => {
      screen += text;
      if (screen.endsWith('(not shown): ')) child.stdin.write(`${VALUE}\r`);
      if (screen.endsWith('[y/N] ')) child.stdin.write(`${reply}\r`);
    });
    const [exitCode] = await once(child, 'close');
    expect(screen).toMatch(/name: deploy\s+Revoke it at/);
    expect(screen).not.toContain(VALUE);
    expect([exitCode, methods()]).toEqual([code, expected]);
  },
);
