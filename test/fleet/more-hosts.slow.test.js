// Azure Repos, Bitbucket Data Center and Hugging Face, against mocks in the shape of their SDKs' types.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { remoteOf } from '../../src/git/remote.js';
import { createLinker } from '../../src/report/links.js';
import { pauseAfterMs } from '../../src/sources/code-hosts/quota.js';
import { scanJson, tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { git, makeRepo } from '../support/workspace.js';
import { makeRepositories } from './repositories.js';

const TOKEN = madeUp('<alnum:30>');
const JWT = madeUp('eyJ<alnum:20>.<alnum:40>.<alnum:40>');

/** `answer(url, authorization)` gives `[status, body, headers]` for the API. A body that is a string is sent as it is. */
async function serve(names, answer, { password = TOKEN, username } = {}) {
  const root = makeRepositories(names);
  const { url } = await serveGit(root, {
    username,
    password,
    intercept(request, response) {
      if (!/\/(_apis|api)\//.test(request.url)) return false;
      const [status, body = '', headers] = answer(new URL(request.url, url), request.headers.authorization);
      return response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
    },
  });
  return { url, root };
}

describe('Azure Repos', () => {
  const repo = (name, more) => ({ name, project: { name: 'My Shop' }, remoteUrl: 'https://elsewhere.test', ...more });

  test.for([
    ['acme', 'AZURE_DEVOPS_TOKEN', TOKEN, `Basic ${btoa(`:${TOKEN}`)}`],
    ['acme/My Shop', 'SYSTEM_ACCESSTOKEN', JWT, `Bearer ${JWT}`],
  ])('%s with %s: pages, filters, and passes the disabled and the empty', async ([owner, name, password, header]) => {
    const answer = ({ pathname, searchParams }, authorization) => {
      if (authorization !== header || pathname !== `/tfs/${encodeURI(owner)}/_apis/git/repositories`) return [404];
      if (searchParams.get('continuationToken') === 'next') return [200, { count: 1, value: [repo('one')] }];
      const value = [repo('off', { isDisabled: true }), repo('empty', { size: 0 }), repo('fork', { isFork: true })];
      return [200, { count: 3, value }, { 'x-ms-continuationtoken': 'next' }];
    };
    const { url, root } = await serve(['tfs/acme/My Shop/_git/one'], answer, { password });
    git(root, ['init', '-q', '--bare', 'tfs/acme/My Shop/_git/empty']);
    const args = ['scan-org', 'azure', owner, '--base-url', `${url}/tfs`, '--no-forks'];
    const { code, values, findings, report } = await scanJson(args, { env: { [name]: password } });
    expect([code, values]).toEqual([1, [awsKeyId(1)]]);
    expect(findings[0].link).toMatch(/\/tfs\/acme\/My%20Shop\/_git\/one\?path=\/a\.txt&version=GC\w{40}&line=1&/);
    expect(report.summary.warnings).toContain('My Shop/off is disabled, and so was not scanned');
  });
});

describe('Bitbucket Data Center', () => {
  test.for([
    ['SHOP', '/projects/SHOP/repos', 'SHOP', 'projects/SHOP'],
    ['~ann', '/projects/~ann/repos', '~ANN', 'users/ann'],
    ['*', '/repos', 'SHOP', 'projects/SHOP'],
  ])("%s: pages below a context path, and clones as the token's user", async ([owner, list, key, page]) => {
    const folder = `bb/scm/${key.toLowerCase()}`;
    const answer = ({ origin, pathname, searchParams }, authorization) => {
      const repo = (slug, more) => {
        const href = `${origin.replace('//', '//ann@')}/${folder}/${slug}.git`;
        const clone = [
          { name: 'ssh', href: 'ssh://git@acme.test/a.git' },
          { name: 'http', href },
        ];
        return { slug, project: { key }, links: { clone }, ...more };
      };
      if (authorization !== `Bearer ${TOKEN}`) return [401];
      if (pathname === '/bb/rest/api/1.0/profile/recent/repos') return [200, {}, { 'x-ausername': 'ann%40acme.test' }];
      if (pathname !== `/bb/rest/api/1.0${list}` || (owner === '*' && searchParams.get('archived') !== 'ALL'))
        return [404];
      if (searchParams.get('start') === '7') return [200, { isLastPage: true, values: [repo('one')] }];
      const values = [repo('old', { archived: true }), repo('fork', { origin: {} })];
      return [200, { isLastPage: false, nextPageStart: 7, values }];
    };
    const { url } = await serve([`${folder}/one.git`], answer, { username: 'ann@acme.test' });
    const args = ['scan-org', 'bitbucket-dc', owner, '--base-url', `${url}/bb/`, '--no-forks', '--no-archived'];
    const { code, findings } = await scanJson(args, { env: { BITBUCKET_DC_TOKEN: TOKEN } });
    const link = `${url}/bb/${page}/repos/one/browse/a.txt?at=${findings[0].commit_hash}#1`;
    expect([code, findings.map((each) => each.link)]).toEqual([1, [link]]);
  });
});

test('Hugging Face: models, datasets and spaces, with what is in LFS told as not read', async () => {
  const names = ['acme/one', 'acme/two', 'datasets/acme/one', 'spaces/acme/one'];
  const answer = ({ href, pathname, searchParams }, authorization) => {
    if (authorization !== `Bearer ${TOKEN}`) return [401];
    if (pathname === '/api/whoami-v2') return [200, { name: 'ann', orgs: [{ name: 'Acme' }] }];
    if (searchParams.get('author') !== 'acme') return [404];
    if (searchParams.has('cursor')) return [200, [{ id: 'acme/two' }, { id: 'acme/off', disabled: true }]];
    const more = { link: `<${href}&cursor=a>; rel="next"`, ratelimit: '"api";r=0;t=1' };
    return [200, [{ id: 'acme/one' }], pathname === '/api/models' ? more : {}];
  };
  const { url, root } = await serve(names, answer, { username: 'ann' });
  const model = makeRepo();
  model.commit({ 'w.bin': `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 9\n` });
  model.git('push', '-qf', `${root}/acme/two`, 'main');
  const env = { HF_TOKEN: TOKEN, HF_ENDPOINT: url };
  const { code, values, report, stderr } = await scanJson(['scan-org', 'huggingface', 'acme'], { env });
  expect([code, values, stderr]).toEqual([1, [1, 3, 4].map(awsKeyId), expect.stringContaining('going on in 1 s')]);
  expect(report.summary).toMatchObject({ skipped: { lfs: 1 }, warnings: [expect.stringContaining('off is disabled')] });
});

const expired = { 'x-tfs-serviceerror': encodeURIComponent(`The token ${TOKEN} has expired.`) };

test.for([
  ['azure', [203, '<html>Sign In</html>'], /203 \(a page to sign in.*Code \(Read\)/],
  ['azure', [302, '', { location: '/_signin?realm=a' }], /302 \(a page to sign in.*Code \(Read\)/],
  ['azure', [401, '', expired], /401 \(The token \*+ has expired\).*Code \(Read\)/],
  ['azure', [200, '{"count":2,"value":[{"na'], /the page is cut/],
  ['bitbucket-dc', [401, { errors: [{ message: 'Authentication failed.' }] }], /Authentication failed.*Project read/],
  ['bitbucket-dc', [200, { isLastPage: false, values: [] }], /does not say where the next starts/],
  ['huggingface', [401, { error: 'Invalid credentials' }], /whoami-v2 answered 401 \(Invalid credentials.*role Read/],
])('%s: %j is an error', async ([host, reply, message]) => {
  const { url } = await serve([], () => reply);
  const env = { TARTUFO_GIT_TOKEN: TOKEN };
  const { code, stderr } = await tartufo(['scan-org', host, 'acme', '--base-url', url], { env });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('for a URL, each token goes to its own server alone', () => {
  onTestFinished(() => vi.unstubAllEnvs());
  const env = { AZURE_DEVOPS_TOKEN: 'az', HF_TOKEN: 'hf', BITBUCKET_DC_TOKEN: 'dc', TARTUFO_GIT_TOKEN: '' };
  const servers = { BITBUCKET_DC_URL: 'https://git.acme.test/bb', SYSTEM_COLLECTIONURI: '', HF_ENDPOINT: '' };
  for (const [name, value] of Object.entries({ ...env, ...servers })) vi.stubEnv(name, value);
  const hosts = ['dev.azure.com', 'huggingface.co', 'git.acme.test', 'huggingface.co.acme.test'];
  const tokens = () => hosts.map((host) => remoteOf(`https://${host}/a/b`).credentials?.password);
  expect(tokens()).toEqual(['az', 'hf', 'dc', undefined]);
  vi.stubEnv('HF_ENDPOINT', 'https://huggingface.co.acme.test');
  expect(tokens()).toEqual(['az', undefined, 'dc', 'hf']);
});

test.for([
  ['https://huggingface.co/datasets/a/b', 'https://huggingface.co/datasets/a/b/blob/H/a.md?code=true#L3'],
  [
    'git@ssh.dev.azure.com:v3/a/b/c',
    'https://dev.azure.com/a/b/_git/c?path=/a.md&version=GCH&line=3&lineEnd=4&lineStartColumn=1&lineEndColumn=1&_a=contents',
  ],
  ['ssh://git@git.acme.test:7999/shop/one.git', undefined],
])('the link for %s', ([remote, link]) => {
  expect(createLinker(remote)({ commit: { hash: 'H' }, path: 'a.md', line: 3, foundIn: 'content' })).toBe(link);
});

test.for([
  [200, { 'retry-after': '3' }, 3000],
  [429, { ratelimit: '"api";r=0;t=200' }, 200_000],
  [200, { ratelimit: '"api";r=10;t=200' }, 0],
  [200, { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '60', date: new Date(20_000).toUTCString() }, 40_000],
  [200, { 'x-ratelimit-remaining': '0' }, 0],
])('a %i with %j asks for a pause of %i ms', ([status, headers, pause]) => {
  expect(pauseAfterMs({ status, headers })).toBe(pause);
});
