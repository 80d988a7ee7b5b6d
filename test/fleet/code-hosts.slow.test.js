// What each host's docs say of tokens, lists and faults, against mocks.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { deadEnd } from '../verify/support.js';
import { makeRepositories } from './repositories.js';

const TOKEN = madeUp('<alnum:30>');
const NAMES = ['one', 'private', 'foreign', 'one.wiki.git', 'gist'];

/** `routes(url)` gives, by path below the API's root, a body or a function that gives `[status, body, headers]`. */
async function serve(host, routes, { username, onGit } = {}) {
  const root = makeRepositories(NAMES);
  const calls = [];
  const { url, requests } = await serveGit(root, {
    username,
    password: TOKEN,
    intercept(request, response) {
      const { pathname, searchParams } = new URL(request.url, url);
      const [, path] = /^\/(?:api\/v\d|2\.0)(.*)/.exec(pathname) ?? [];
      if (!path) return onGit?.(request, response);
      calls.push({ path, authorization: request.headers.authorization, time: Date.now() });
      const route = routes(url)[path] ?? (() => [404, { message: 'Not Found' }]);
      const [status, body, headers] = typeof route === 'function' ? route(searchParams) : [200, route];
      return status ? response.writeHead(status, headers).end(JSON.stringify(body)) : request.socket.destroy();
    },
  });
  const args = ['scan-org', host, 'acme', '--base-url', url];
  const env = { [`${host.toUpperCase()}_TOKEN`]: TOKEN };
  async function scan(flags = [], more = {}) {
    const result = await scanJson([...args, ...flags], { env: { ...env, ...more } });
    return { ...result, names: result.findings.map(({ repository }) => repository.slice(url.length + 1)) };
  }
  return { url, root, args, env, calls, requests, scan };
}

const repo = (url, name, more) => ({ full_name: `acme/${name}`, clone_url: `${url}/${name}`, has_wiki: true, ...more });
const notForApps = () => [403, { message: 'Resource not accessible by integration' }];

describe("a GitHub user's private repositories", () => {
  const reached = (url) => [
    repo(url, 'private', { private: true }),
    repo(url, 'foreign', { full_name: 'other/foreign' }),
  ];

  test.for([
    ['an app', (url) => ({ '/user': notForApps, '/installation/repositories': { repositories: reached(url) } })],
    ['a collaborator', (url) => ({ '/user': { login: 'friend' }, '/user/repos': reached(url) })],
  ])('are listed for %s, with a warning that there may be more', async ([, routes]) => {
    const { scan } = await serve('github', (url) => ({ '/users/acme/repos': [repo(url, 'one')], ...routes(url) }));
    const { names, report } = await scan();
    expect(names).toEqual(['one', 'private']);
    expect(report.summary.warnings).toEqual([expect.stringContaining('only those that it was given')]);
  });

  test.for([
    [1, []],
    [3, [expect.stringContaining('3 private repositories, and the token lists 1')]],
  ])('are counted against the %i that the own account has', async ([count, warnings]) => {
    const user = { login: 'Acme', owned_private_repos: count };
    const { scan } = await serve('github', (url) => ({
      '/users/acme/repos': [],
      '/user': user,
      '/user/repos': reached(url),
    }));
    expect(await scan()).toMatchObject({ names: ['private'], report: { summary: { warnings } } });
  });
});

test("GitHub's comments are read past the end of its pages", async () => {
  const comments = Array.from({ length: 750 }, (_, id) => ({
    id,
    html_url: `https://acme.test/one/issues/1#issuecomment-${id}`,
    updated_at: new Date(1e12 + Math.floor(id / 7) * 1000).toISOString(),
    body: [299, 300, 749].includes(id) ? awsKeyId(id) : 'Thanks',
  }));
  for (const endsWith422 of [false, true]) {
    const list = (url) => (query) => {
      const page = Number(query.get('page') ?? 1);
      if (page > 3) return [422, { message: 'Pagination is limited for this resource.' }];
      const rest = comments.filter((each) => new Date(each.updated_at) > new Date(query.get('since') ?? 0));
      query.set('page', page + 1);
      const hasNext = page * 100 < rest.length && (page < 3 || endsWith422);
      const link = `<${url}/api/v3/repos/acme/one/issues/comments?${query}>; rel="next"`;
      return [200, rest.slice(page * 100 - 100, page * 100), hasNext ? { link } : {}];
    };
    const { scan } = await serve('github', (url) => ({
      '/orgs/acme/repos': [repo(url, 'one')],
      '/repos/acme/one/issues': [],
      '/repos/acme/one/issues/comments': list(url),
    }));
    const { code, values } = await scan(['--include', 'issues']);
    expect([code, values]).toEqual([1, [1, 299, 300, 749].map(awsKeyId)]);
  }
});

test.for(['https://acme.ghe.com', 'https://api.acme.ghe.com'])('%s has its API at api.', async (base) => {
  const { env, requests } = await deadEnd();
  await tartufo(['scan-org', 'github', 'acme', '--base-url', base], { env });
  expect(requests.map(({ url }) => url)).toEqual(['api.acme.ghe.com:443']);
});

describe('--include', () => {
  function addPullRequest(root, ref) {
    const fork = makeRepo();
    fork.commit({ 'fork.txt': awsKeyId(9) });
    fork.git('push', '-q', join(root, 'one'), `main:${ref}`);
  }

  test.for(['refs/pull/7/head', 'refs/merge-requests/7/head'])('prs fetches %s from a remote', async (ref) => {
    const { url, root } = await serve('github', () => ({}));
    addPullRequest(root, ref);
    const scan = (...flags) =>
      scanJson(['scan-remote-repo', `${url}/one`, ...flags], { env: { TARTUFO_GIT_TOKEN: TOKEN } });
    expect((await scan()).values).toEqual([awsKeyId(1)]);
    const { findings } = await scan('--include', 'prs');
    expect(findings).toContainEqual(expect.objectContaining({ matched_string: awsKeyId(9), branch: ref.slice(5) }));
    expect((await scan('--include', 'prs,wikis')).values.sort()).toEqual([1, 9, 4].map(awsKeyId).sort());
  });

  test('prs is not answered from a store that was filled without it', async () => {
    const { root, scan } = await serve('gitea', (url) => ({ '/orgs/acme/repos': [repo(url, 'one')] }));
    addPullRequest(root, 'refs/pull/7/head');
    const flags = ['--redact', '--store', join(makeFolder(), 'db')];
    expect((await scan(flags)).findings).toHaveLength(1);
    expect((await scan([...flags, '--include', 'prs'])).findings).toHaveLength(2);
  });

  test("wikis,gists scans GitHub's, and warns of what is missing or cannot be listed", async () => {
    const { scan } = await serve('github', (url) => ({
      '/orgs/acme/repos': [repo(url, 'one'), repo(url, 'private', { private: true })],
      '/orgs/acme/members': [{ login: 'first' }, { login: 'second' }],
      '/users/first/gists': [{ git_pull_url: `${url}/gist` }],
      '/users/second/gists': notForApps,
    }));
    const { code, names, report } = await scan(['--include', 'wikis,gists']);
    expect([code, names]).toEqual([1, ['one', 'private', 'one.wiki.git', 'gist']]);
    const warnings = ['private.wiki.git', 'only the public ones', 'second were not listed'];
    expect(report.summary.warnings).toEqual(warnings.map((text) => expect.stringContaining(text)));
  });

  test("wikis,gists scans GitLab's wikis and snippets", async () => {
    const { scan, root } = await serve('gitlab', (url) => ({
      '/groups/acme/projects': [
        { path_with_namespace: 'acme/one', http_url_to_repo: `${url}/one.git`, wiki_access_level: 'private' },
      ],
      '/projects/acme%2Fone/snippets': [{ http_url_to_repo: `${url}/gist` }],
    }));
    cpSync(join(root, 'one'), join(root, 'one.git'), { recursive: true });
    expect((await scan(['--include', 'wikis', '--include', 'gists'])).names).toEqual([
      'one.git',
      'one.wiki.git',
      'gist',
    ]);
  });

  test('what only an API can list is refused for a URL', async () => {
    const root = makeRepositories(['one']);
    const { code, stderr } = await tartufo(['scan-remote-repo', `file://${root}/one`, '--include', 'gists']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Only scan-org')]);
  });
});

describe('Bitbucket', () => {
  const page = (url) => ({
    values: [{ full_name: 'acme/one', links: { clone: [{ name: 'https', href: `${url}/one` }] } }],
  });

  test.for([{ BITBUCKET_EMAIL: 'me@acme.test' }, { BITBUCKET_TOKEN: `me@acme.test:${TOKEN}` }])(
    'takes an API token with its address (%#)',
    async (env) => {
      const username = 'x-bitbucket-api-token-auth';
      const { scan, calls } = await serve('bitbucket', (url) => ({ '/repositories/acme': page(url) }), { username });
      expect((await scan([], env)).names).toEqual(['one']);
      expect(calls[0].authorization).toBe(`Basic ${btoa(`me@acme.test:${TOKEN}`)}`);
    },
  );

  test('counts its reset time from now', async () => {
    const limited = [429, {}, { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': 2 }];
    const { scan, calls } = await serve('bitbucket', (url) => ({
      '/repositories/acme': () => (calls.length === 1 ? limited : [200, page(url)]),
    }));
    expect((await scan()).names).toEqual(['one']);
    expect(calls[1].time - calls[0].time).toBeGreaterThan(1900);
  });
});

describe('every host', () => {
  const listing = (url) => ({ '/orgs/acme/repos': [repo(url, 'one')] });

  test('a list outlasts a cut connection and a 500', async () => {
    const faults = [[], [500, {}]];
    const { scan } = await serve('gitea', (url) => ({
      '/orgs/acme/repos': () => faults.shift() ?? [200, [repo(url, 'one')]],
    }));
    expect(await scan()).toMatchObject({ code: 1, names: ['one'] });
  });

  test('a clone outlasts a 429, a cut connection and a 500', async () => {
    const faults = [429, 0, 500];
    const onGit = (request, response) => {
      const status = faults.shift();
      return status === 0 ? request.socket.destroy() : status && response.writeHead(status).end();
    };
    expect(await (await serve('gitea', listing, { onGit })).scan()).toMatchObject({ code: 1, names: ['one'] });
  });

  test("an error has the host's own message, without tokens or control codes", async () => {
    const message = `SAML enforcement\x1b[2J blocks ${TOKEN} and ${awsKeyId(1)}\n##[error]`;
    const { args, env, calls } = await serve('github', () => ({ '/orgs/acme/repos': () => [403, { message }] }));
    const { code, stderr } = await tartufo(args, { env });
    expect([code, calls.length, stderr]).toEqual([2, 1, expect.stringContaining('403 (SAML enforcement')]);
    for (const text of [TOKEN, awsKeyId(1), '\x1b', '##[']) expect(stderr).not.toContain(text);
  });

  test('with two tokens set, the API and the clone get the same one', async () => {
    const { scan, calls, requests } = await serve('gitea', listing);
    expect((await scan([], { TARTUFO_GIT_TOKEN: 'another' })).code).toBe(1);
    expect(calls[0].authorization).toBe(`token ${TOKEN}`);
    expect(requests.map(({ password }) => password)).not.toContain('another');
  });
});
