// Every built-in verifier against every kind of answer: one folder with a value for each rule, one scan per kind.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { acmeRule, mockProvider, ownRules, scanFiles, serviceAccount } from './support.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const CATALOG = JSON.parse(read('dist/catalog-default.json'));
const tableOf = ({ verify }) => (typeof verify === 'string' ? CATALOG.find(({ id }) => id === verify).verify : verify);
const RULES = CATALOG.filter((rule) => rule.verify).map((rule) => ({ ...rule, ...tableOf(rule) }));
const PROVIDERS = [...new Set(RULES.map(({ provider }) => provider))];

/** What stands above a value, by the part that its call needs. */
const PARTS = {
  CLIENT_ID: madeUp('client_id = <uuid>', 1001),
  EMAIL: 'email = ann@shop.test',
  ORGANISATION: 'url = https://dev.azure.com/shop',
  PUBLIC_KEY: madeUp('public = pk-lf-<uuid>', 1002),
  SHOP: 'url = https://shop.myshopify.com',
  SITE: 'url = https://shop.atlassian.net',
  TENANT_ID: madeUp('tenant_id = <uuid>', 1003),
  USER_NAME: 'username = ann',
};

const FILES = Object.fromEntries(
  RULES.map(({ near, context, examples, parts = {}, grant }, index) => {
    if (grant === 'google-cloud') return [`${index}.txt`, serviceAccount(1024).file];
    const text = madeUp(examples[0], index + 1);
    const name = near?.find((each) => !context || context.some((word) => each.startsWith(word))) ?? context?.[0];
    const above = Object.keys(parts).map((part) => `${PARTS[part] ?? ''}\n`);
    const line = name && !text.includes('_KEY=') ? `${name}_token = "${text}"` : text;
    return [`${index}.txt`, `${above.join('')}${line}\n`];
  }),
);

// Written from the vendors' docs, not from the catalog. The others answer a bare 200 or 401.
const ACCEPTS = {
  cloudflare: { success: true, result: { status: 'active' } },
  coze: { code: 0 },
  datadog: { valid: true },
  linear: { data: { viewer: { __typename: 'User' } } },
  mapbox: { code: 'TokenValid' },
  'new-relic': { data: { actor: { user: { __typename: 'User' } } } },
  slack: { ok: true },
  telegram: { ok: true },
  xai: { api_key_disabled: false, api_key_blocked: false },
};
const REFUSES = {
  anthropic: [401, { type: 'error', error: { type: 'authentication_error' } }],
  aws: [403, { Error: { Code: 'InvalidClientTokenId' } }],
  'azure-entra': [401, { error: 'invalid_client', error_codes: [7000215] }],
  'azure-storage': [403, '<Error>The MAC signature found…</Error>', { 'x-ms-error-code': 'AuthenticationFailed' }],
  clickup: [401, { ECODE: 'OAUTH_025' }],
  cloudflare: [401, { success: false, errors: [{ code: 1000 }] }],
  contentful: [401, { sys: { type: 'Error', id: 'AccessTokenInvalid' } }],
  datadog: [403, { errors: ['Forbidden'] }],
  dropbox: [401, { error: { '.tag': 'expired_access_token' } }],
  elevenlabs: [401, { detail: { status: 'invalid_api_key' } }],
  google: [400, { error: { status: 'INVALID_ARGUMENT', details: [{ reason: 'API_KEY_INVALID' }] } }],
  'google-cloud': [400, { error: 'invalid_grant', error_description: 'Invalid JWT Signature.' }],
  hetzner: [401, { error: { code: 'unauthorized' } }],
  linear: [400, { errors: [{ extensions: { type: 'authentication error' } }] }],
  mapbox: [200, { code: 'TokenInvalid' }],
  notion: [401, { object: 'error', code: 'unauthorized' }],
  openai: [401, { error: { code: 'invalid_api_key' } }],
  paddle: [403, { error: { code: 'invalid_token' } }],
  paystack: [401, { status: false, message: 'Invalid key' }],
  resend: [400, { name: 'validation_error', message: 'API key is invalid' }],
  scaleway: [401, { type: 'denied_authentication', reason: 'not_found' }],
  slack: [200, { ok: false, error: 'token_revoked' }],
  square: [401, { errors: [{ code: 'ACCESS_TOKEN_REVOKED' }] }],
  stripe: [401, { error: { type: 'invalid_request_error', message: 'Invalid API Key provided: sk_****' } }],
  twilio: [401, { code: 20003 }],
  vercel: [403, { error: { code: 'forbidden', invalidToken: true } }],
  xai: [400, { error: 'Incorrect API key provided' }],
  xendit: [401, { error_code: 'INVALID_API_KEY' }],
};
const GLOBAL_KEY_REFUSAL = [403, { success: false, errors: [{ code: 9103 }] }];
const refusalOf = (provider, { headers }) =>
  headers['x-auth-key'] ? GLOBAL_KEY_REFUSAL : (REFUSES[provider] ?? [401, {}]);

// No answer of theirs is known to mean that a value is dead.
const NEVER_REJECTED = 'azure-devops brevo browser-use deepl figma klaviyo langsmith postman tailscale vultr'.split(
  ' ',
);

const SCENARIOS = [
  ['live', (provider) => [200, ACCEPTS[provider] ?? {}, { 'x-ms-account-kind': 'StorageV2' }], { status: 'live' }],
  ['rejected', refusalOf, { status: 'rejected' }],
  ['throttled', () => [429, {}], /429: too many requests/],
  ['stalled', () => undefined, /timed out/],
  ['garbled', () => [200, '<html>{"ok": tr'], /200, but not with JSON/],
  ['forbidden', () => [403, { message: 'A scope is missing' }], /answered 403.* \(A scope is missing\)/],
  ['failing', () => [500, {}], /answered 500/],
];

function exceptionFor(scenario, provider) {
  if (scenario === 'rejected' && NEVER_REJECTED.includes(provider)) return /answered 401/;
  return {
    'live azure-storage': { status: 'live', details: { kind: 'StorageV2' } },
    'garbled azure-storage': /answered 200$/,
    // Datadog's check needs no scope, and 403 is its refusal.
    'forbidden datadog': { status: 'rejected' },
  }[`${scenario} ${provider}`];
}

test.each(SCENARIOS)('every verifier reads a %s answer', async (name, answer, expected) => {
  const mocks = new Map();
  for (const provider of PROVIDERS) mocks.set(provider, await mockProvider((request) => answer(provider, request)));
  const bases = [...mocks].flatMap(([provider, { url }]) => ['--verify-base-url', `${provider}=${url}`]);
  const patience = ['--verify-timeout', name === 'stalled' ? '1' : '60', '--verify-concurrency', '8'];
  const { findings, stderr, escaped } = await scanFiles(FILES, ['--verify', '-v', ...patience, ...bases]);

  const verdictOf = (provider) => {
    const wanted = exceptionFor(name, provider) ?? expected;
    return wanted.status ? wanted : { status: 'unknown', reason: expect.stringMatching(wanted) };
  };
  const byRule = (id) => findings.find((finding) => finding.rule_id === id);
  const verdicts = Object.fromEntries(RULES.map(({ id }) => [id, byRule(id)?.verification]));
  expect(verdicts).toEqual(Object.fromEntries(RULES.map(({ id, provider }) => [id, verdictOf(provider)])));
  expect(escaped).toEqual([]);
  for (const { id, provider, sign } of RULES) {
    const value = byRule(id).matched_string;
    expect(stderr + JSON.stringify(verdicts)).not.toContain(value);
    if (name !== 'live') continue;
    const reached = [...mocks].filter(([, { requests }]) => requests.some((request) => carries(request, value)));
    expect([id, ...reached.map(([each]) => each)]).toEqual(sign || provider === 'google-cloud' ? [id] : [id, provider]);
  }
});

// The providers whose refusal is not final by default, and the rules of the others for which it is not.
const NOT_FINAL = `asana assemblyai cohere deepgram deepseek discord dnsimple e2b elevenlabs hetzner intercom llamacloud
  mistral netlify paystack runway sendgrid square telegram twilio
  atlassian circleci contentful coze datadog deepinfra fastly gocardless honeycomb langfuse launchdarkly linode loops
  mailgun mollie neon pagerduty posthog postmark pulumi razorpay retell scaleway sentry shodan snyk terraform twitch webflow
  azure-legacy-client-secret cloudflare-legacy-api-token cloudflare-legacy-global-api-key vercel-legacy-token
  google-gemini-api-key notion-legacy-token stripe-secret-key stripe-test-key together-ai-legacy-api-key`.split(/\s+/);

test("by default, only a value with a shape of the provider's own is rejected", async () => {
  // A base URL would make every refusal final, so each table is copied into a rule that asks the mock.
  const mock = await mockProvider((request) => refusalOf(request.url.split('/')[1], request));
  const rules = RULES.filter(({ rejected }) => rejected);
  const values = rules.map(({ examples }, index) =>
    madeUp(examples[0], index + 1)
      .split(/_KEY=|\s/)
      .at(-1),
  );
  const copies = rules.map((rule, index) => {
    const { url, basic, sign, grant, body, parts, kinds, regions, ...table } = tableOf(rule);
    const headers = Object.fromEntries(Object.keys(table.headers ?? {}).map((name) => [name, '{{KEY}}']));
    const verify = { ...table, headers, url: `${mock.url}/${rule.provider}/{{KEY}}` };
    return { reason: `copy-${rule.id}`, pattern: `(?<=_${index} = ")[^"]+`, verify };
  });
  const lines = rules.map(({ context = ['key'] }, index) => `${context[0]}_${index} = "${values[index]}"`);
  const files = Object.fromEntries(lines.map((line, index) => [`${index}.txt`, line]));
  const statuses = async (...args) => {
    const { findings } = await scanFiles(files, ['--verify', ...ownRules(copies), ...args]);
    return rules.map(({ id }) => [id, findings.find(({ rule_id }) => rule_id === `copy-${id}`)?.verification]);
  };
  const doubted = { status: 'unknown', reason: expect.stringMatching(/refuses it, but it may belong to/) };
  const isFinal = ({ id, provider }) => !NOT_FINAL.includes(id) && !NOT_FINAL.includes(provider);
  expect(await statuses()).toEqual(rules.map((rule) => [rule.id, isFinal(rule) ? { status: 'rejected' } : doubted]));
  expect(await statuses('--verify-trust-refusals')).toEqual(rules.map(({ id }) => [id, { status: 'rejected' }]));
  expect(rules.filter((rule) => rule.near && isFinal(rule))).toEqual([]);
});

test.each([
  ['stripe-secret-key', 'sk_live_51<alnum:97>', REFUSES.stripe, /^rejected/],
  ['stripe-secret-key', 'sk_live_<alnum:24>', REFUSES.stripe, /may belong to another service/],
  ['slack-bot-token', 'xoxb-<alnum:24>', [200, { ok: false, error: 'invalid_auth' }], /limits IP addresses/],
])('the table of %s reads the refusal of %s', async (id, template, answer, output) => {
  const mock = await mockProvider(() => answer);
  const table = { ...tableOf(RULES.find((rule) => rule.id === id)), url: mock.url };
  const { stdout } = await tartufo(['verify', 'acme-key', ...acmeRule(mock, table)], { input: madeUp(template) });
  expect(stdout).toMatch(output);
});

function carries({ url, headers, body }, value) {
  const basic = Buffer.from(headers.authorization?.replace(/^Basic /, '') ?? '', 'base64').toString();
  return [url, basic, decodeURIComponent(body), ...Object.values(headers)].some((text) => text.includes(value));
}

// A query, or a request for a short-lived token.
const POSTS = ['azure-entra', 'docker-hub', 'dropbox', 'google-cloud', 'linear', 'new-relic'];

test('the catalog covers 100 providers over HTTPS, by calls that only read, and the docs list each', () => {
  expect(PROVIDERS.length).toBeGreaterThanOrEqual(100);
  const docs = read('docs/verification.md');
  for (const { provider, url, regions = [], kinds = {}, method, body, grant, link, elsewhere = '' } of RULES) {
    expect([provider, Boolean(method ?? body ?? grant)]).toEqual([provider, POSTS.includes(provider)]);
    expect(url).toMatch(/^https:/);
    const row = docs.split('\n').find((line) => line.startsWith(`| [\`${provider}\`](`));
    const hosts = [url, ...regions, ...Object.values(kinds).map((kind) => kind.url)].map((each) => each.split('/')[2]);
    for (const fact of [link, ...hosts, elsewhere]) expect(row).toContain(fact);
  }
});
