import { expect, test } from 'vitest';
import { PROVIDERS } from '../../src/verify/access/providers.js';
import { tartufo } from '../support/command.js';
import { slow } from '../support/slow.js';
import * as mocks from './access-providers.js';
import { deadEnd, mockProvider, ownRules } from './support.js';

const { github, fineGrained, installation, gitlab, slack, awsUser, awsRole, google, azure } = mocks;

/** Runs the command against a provider's routes, with `changes` ahead of them. Nothing may escape or be shown. */
async function access({ rule, provider, input, secrets, routes }, changes = {}, args = []) {
  const mock = await mockProvider((request) => {
    const route = [...Object.entries(changes), ...Object.entries(routes)].find(([start]) =>
      request.url.startsWith(start),
    );
    const answer = route ? route[1] : [404, {}];
    return typeof answer === 'function' ? answer(request) : answer;
  });
  const { env, requests: escaped } = await deadEnd();
  const result = await tartufo(['access', rule, '--verify-base-url', `${provider}=${mock.url}`, ...args], {
    env,
    input,
  });
  expect(escaped).toEqual([]);
  for (const secret of secrets) expect(result.stdout + result.stderr).not.toContain(secret.slice(-12));
  return { ...result, stdout: result.stdout.replaceAll(mock.host, 'HOST'), requests: mock.requests };
}

async function accessJson(provider, changes, args = []) {
  const result = await access(provider, changes, ['--output-format', 'json', ...args]);
  const report = JSON.parse(result.stdout);
  return { ...result, report, list: (name, of) => report.lists.find((list) => list.name === name && list.of === of) };
}

const unknown = (reason) => ({ status: 'unknown', reason: expect.stringMatching(reason) });

/** Whether a request is to one of the endpoints that a dry run lists. A cursor may follow. */
function isDeclared({ method, url }, endpoints) {
  return endpoints.some(({ path, body }) => {
    const pattern = new RegExp(`^${path.replace(/[.?$()]/g, '\\$&').replace(/\{\w+\}/g, '[^/&]+')}(?:&|$)`);
    return method === (body ? 'POST' : 'GET') && pattern.test(url.replaceAll('%27', "'"));
  });
}

test.for(Object.entries({ github, fineGrained, installation, gitlab, slack, awsUser, awsRole, google, azure }))(
  '%s: the report, from no other calls than a dry run lists',
  async ([name, provider]) => {
    const real = await access(provider);
    expect([real.code, real.stderr]).toEqual([0, '']);
    // Regions with nothing in them would fill the page.
    expect(real.stdout.replace(/ {2}tagged resources of (?!us-east-1).*: none\n/g, '')).toMatchSnapshot();
    const later = real.requests.filter(({ url }) => url !== real.requests[0].url);
    expect(later.filter((request) => !isDeclared(request, PROVIDERS.get(provider.rule).endpoints))).toEqual([]);

    const sent = real.requests.map(({ url, headers }) => [url, headers.authorization ?? headers['private-token']]);
    for (const [url, authorization] of sent) expect(authorization ?? '').toMatch(authorizationFor(name, provider, url));
    if (name === 'awsRole')
      for (const { headers } of real.requests) expect(headers['x-amz-security-token']).toBe(mocks.SESSION_TOKEN);
    // AWS and Google get signatures, though a cursor spells the value's placeholder.
    if (/aws|google/.test(name)) expect(JSON.stringify(real.requests)).not.toContain(provider.secrets[0]);
  },
);

function authorizationFor(name, { input }, url) {
  if (url.endsWith('/token')) return /^$/;
  if (name === 'google') return mocks.GOOGLE_TOKEN;
  if (name === 'azure') return url.startsWith('/v1.0') ? mocks.GRAPH_TOKEN : mocks.MANAGER_TOKEN;
  if (!name.startsWith('aws')) return input;
  if (url === '/') return '/tagging/aws4_request';
  return `/us-east-1/${url.includes('GetCallerIdentity') ? 'sts' : 'iam'}/aws4_request`;
}

slow.test.each([
  [azure, ['login.microsoftonline.com', 'graph.microsoft.com', 'management.azure.com']],
  [google, ['oauth2', 'iam', 'cloudresourcemanager', 'cloudasset'].map((name) => `${name}.googleapis.com`)],
  [
    awsUser,
    [
      'sts.amazonaws.com',
      'iam.amazonaws.com',
      ...Array(17).fill(expect.stringMatching(/^tagging\.[\w-]+\.amazonaws\.com$/)),
    ],
  ],
])("a dry run names the provider's own hosts (%#)", async ({ rule, input }, hosts) => {
  const { env, requests } = await deadEnd();
  const { code, stdout } = await tartufo(['access', rule, '--verify-dry-run'], { env, input });
  const named = stdout.match(/(?<=^ {2}(?:GET|POST) https:\/\/)[^/]+/gm);
  expect([...new Set(named)]).toEqual(hosts);
  expect([code, named.length, requests]).toEqual([2, PROVIDERS.get(rule).endpoints.length + 1, []]);
});

const ONE = [{ full_name: 'acme/shop' }];
const some = (status, reason) => ({ status, reason: expect.stringMatching(reason), items: [{ name: 'acme/shop' }] });
const linkTo = (url) => ({ link: `<${url}>; rel="next"` });

const tagged = (ResourceTagMappingList, PaginationToken) => [200, { ResourceTagMappingList, PaginationToken }];
const SHOP = [{ ResourceARN: 'acme/shop' }];

// Each of AWS's regions is a list of its own, so one run meets every answer.
slow.test('only a list that was read to its end is complete', async () => {
  const regions = {
    'us-east-1': [tagged([]), { status: 'complete', items: [] }],
    'us-east-2': [[501, {}], unknown(/answered 501/)],
    'us-west-1': [undefined, unknown(/timed out/)],
    'us-west-2': [[200, '<html>'], unknown(/not with JSON/)],
    'ca-central-1': [[200, { message: 'Hello' }], unknown(/holds no list/)],
    'sa-east-1': [tagged([null, { ResourceARN: 7 }]), unknown(/without a name/)],
    'eu-central-1': [tagged(SHOP, {}), some('partial', /next page in an unknown way/)],
    'eu-north-1': [tagged(SHOP, 'refused'), some('partial', /answered 403/)],
    'eu-west-1': [[429, {}, { 'retry-after': '3600' }], unknown(/429: too many requests/)],
    'eu-west-2': [tagged([]), unknown(/not sent: .* too many requests/)],
  };
  const answer = ({ headers, body }) =>
    body.includes('refused') ? [403, {}] : regions[headers.authorization.split('/')[2]][0];
  const provider = { ...awsUser, routes: { ...awsUser.routes, '/': answer } };
  const { code, list } = await accessJson(provider, {}, ['--verify-timeout', '1']);
  for (const [of, [, expected]] of Object.entries(regions))
    expect(list('tagged resources', of)).toEqual({ name: 'tagged resources', of, ...expected });
  expect(code).toBe(0);
});

slow.test('a list from which GitHub withholds organisations is partial', async () => {
  const withheld = [200, ONE, { 'x-github-sso': 'partial-results; organizations=1' }];
  const { stdout } = await access(github, { '/user/repos': withheld });
  expect(stdout).toMatch(/repositories: 1, and the rest is unknown: .*single sign-on/);
});

slow.test('no redirect, and no link to another origin, is followed', async () => {
  const other = await mockProvider();
  const { report, list } = await accessJson(github, {
    '/user/orgs': [302, '', { location: other.url }],
    '/user/repos': [200, ONE, linkTo(`${other.url}/user/repos?page=2`)],
  });
  expect(report).toMatchObject({ version: 1, rule_id: github.rule, provider: 'github', status: 'live', requests: 3 });
  expect(list('organisations')).toMatchObject(unknown(/a redirect/));
  expect(list('repositories')).toMatchObject(some('partial', /another host/));
  expect(other.requests).toEqual([]);
});

slow.test('a list stops at five pages, and a link can change neither its path nor its parameters', async () => {
  const endless = [200, [{ path_with_namespace: 'a/b' }], linkTo('/api/v4/variables?simple=false&page={{KEY}}')];
  const { stdout, requests } = await access(gitlab, { '/api/v4/projects': endless });
  expect(stdout).toContain('projects: 5, and there are more: the cap of 5 pages was reached');
  expect(requests.at(-1).url).toBe('/api/v4/projects?membership=true&simple=true&per_page=100&page=%7B%7BKEY%7D%7D');
});

slow.test('a run stops at 60 requests and ten projects, and says what it left out', async () => {
  const projects = ['..', ...Array.from({ length: 11 }, (_, index) => `p${index}`)].map((projectId) => ({ projectId }));
  const { report, list, requests } = await accessJson(google, {
    '/v3/projects:search': [200, { projects }],
    '/v3/projects/': [200, { etag: 'BwY=' }],
    '/v1/projects/p': [200, { results: [{ name: 'disk' }], nextPageToken: 'more' }],
    '/v1/projects/shop': [200, { results: [{ name: 'disk' }], nextPageToken: 'more' }],
  });
  expect([report.requests, requests.length]).toEqual([57, 57]);
  expect(list('direct roles', 'p0')).toMatchObject({ status: 'complete', items: [] });
  expect(list('resources', '..')).toMatchObject(unknown(/cannot be put into the request/));
  expect(list('resources', 'other projects')).toMatchObject(unknown(/cap of 10 projects/));

  const endless = [200, { ResourceTagMappingList: [{ ResourceARN: 'arn' }], PaginationToken: 'more' }];
  const aws = await accessJson({ ...awsUser, routes: { ...awsUser.routes, '/': endless } });
  expect([aws.report.requests, aws.requests.length]).toEqual([60, 60]);
  expect(aws.list('tagged resources', 'eu-west-3')).toMatchObject({
    status: 'truncated',
    reason: expect.stringMatching(/60 requests/),
  });
  expect(aws.list('tagged resources', 'ap-south-1')).toMatchObject(unknown(/cap of 60 requests/));
});

slow.test('what lies behind a refused token or list is unknown too', async () => {
  const { list } = await accessJson(azure, {
    [mocks.TOKEN_PATH]: ({ body }) =>
      body.includes('graph.microsoft') ? [200, { access_token: 'opaque-text' }] : [400, { error: 'invalid_scope' }],
  });
  expect(list('Graph permissions')).toMatchObject(unknown(/cannot be read/));
  expect(list('subscriptions')).toMatchObject(unknown(/no access token: .* 400 \(invalid_scope\)/));
  expect(list('resources', 'any subscriptions')).toMatchObject(unknown(/could not be listed/));
});

slow.test('no secret of the run is shown, whichever answer echoes it, and names stay plain text', async () => {
  const [secret, ...tokens] = azure.secrets;
  const names = [...azure.secrets, secret.toUpperCase(), btoa(secret), `cut ${tokens[1].slice(-30, -10)}`];
  const { stdout } = await access(azure, {
    '/v1.0/servicePrincipals/p1': [200, { value: names.map((displayName) => ({ displayName })) }],
    '/v1.0/applications': [403, { error: { message: `Not with ${secret}` } }],
    '/subscriptions?': [200, { value: [{ subscriptionId: '::error::\x1b[2J\n', displayName: tokens[0] }] }],
  });
  expect(stdout).toMatch(/roles: 6\n(?: {4}\*{8}\n){5} {4}cut \*{8}\n/);
  expect(stdout).toContain('expires: unknown: HOST answered 403 (Not with ********)');
  expect(stdout).toContain('    \\x3a:error::\\x1b[2J\\n (********)');
  expect(stdout).not.toContain('\x1b');
});

const awsError = (Code) => ({ '/': [403, { Error: { Code } }] });

slow.test.each([
  [github, { '/user': [401, {}] }, 1, /^rejected\n$/],
  [awsRole, awsError('ExpiredToken'), 1, /^rejected\n$/],
  [awsRole, awsError('InvalidClientTokenId'), 2, /^unknown: .*InvalidClientTokenId\n$/],
  [awsUser, mocks.awsIdentity('arn:aws-cn:iam::1:user/ann'), 0, /policies: unknown: not asked/],
])('only the first call is made where no other can work (%#)', async (provider, changes, code, output) => {
  const result = await access(provider, changes);
  expect(result).toMatchObject({ code, stdout: expect.stringMatching(output), requests: { length: 1 } });
});

slow.test.each([
  [{ ...github, rule: github.input }, `the rules are ${[...PROVIDERS.keys()].join(', ')}`],
  [{ ...github, rule: 'azure-storage-account-key' }, 'Azure bills every request'],
  [{ ...awsRole, input: awsRole.input.replace(mocks.SESSION_TOKEN, '') }, 'without its session token'],
  [github, 'another rule has taken its id', [{ reason: 'GitHub personal access token', pattern: 'x{9}' }]],
])('nothing is sent, and it says why (%#)', async (provider, message, rules) => {
  const { code, stdout, stderr, requests } = await access(provider, {}, rules ? ownRules(rules) : []);
  expect([code, stdout + stderr, requests]).toEqual([2, expect.stringContaining(message), []]);
});
