import { join } from 'node:path';
import { expect, test } from 'vitest';
import { signatureOf } from '../../dist/index.js';
import { scanJson, tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import { makeRepositories } from './repositories.js';

const TOKEN = madeUp('<alnum:30>');
const NAMES = ['one', 'two', 'fork', 'skipped'];
const likeGitHub = (name, url) => ({ full_name: `acme/${name}`, clone_url: url, fork: name === 'fork' });

const HOSTS = {
  github: {
    path: '/api/v3/orgs/acme/repos',
    item: likeGitHub,
    throttle: [403, { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': 1 }],
  },
  gitlab: {
    path: '/api/v4/groups/acme/projects',
    item: (name, url) => ({
      path_with_namespace: `acme/${name}`,
      http_url_to_repo: url,
      forked_from_project: name === 'fork' ? { id: 1 } : undefined,
    }),
  },
  bitbucket: {
    path: '/2.0/repositories/acme',
    item: (name, href) => ({
      full_name: `acme/${name}`,
      links: { clone: [{ name: 'https', href: href.replace('//', '//someone@') }] },
      parent: name === 'fork' ? {} : null,
    }),
  },
  gitea: { path: '/api/v1/users/acme/repos', item: likeGitHub, scheme: 'token' },
};

/** A host that lists two repositories a page and throttles once. `elsewhere` moves its links or its clones. */
async function serveHost(name, { routes = {}, elsewhere = {}, names = NAMES } = {}) {
  const { path, item, scheme = 'Bearer', throttle = [429, { 'retry-after': 0 }] } = HOSTS[name];
  let throttled = false;
  function answer({ pathname, searchParams }, { authorization }) {
    if (authorization !== `${scheme} ${TOKEN}`) return [401];
    if (routes[pathname]) return [200, {}, routes[pathname]];
    if (pathname !== path) return [404];
    const page = Number(searchParams.get('page') ?? 1);
    if (page === 2 && !throttled) {
      throttled = true;
      return throttle;
    }
    const values = names.slice(page * 2 - 2, page * 2).map((each) => item(each, `${elsewhere.clones ?? url}/${each}`));
    const next = page * 2 < names.length ? `${elsewhere.links ?? url}${path}?page=${page + 1}` : undefined;
    return name === 'bitbucket'
      ? [200, {}, { values, next }]
      : [200, next && { link: `<${next}>; rel="next"` }, values];
  }
  const root = makeRepositories(NAMES);
  const { url } = await serveGit(root, {
    password: TOKEN,
    intercept(request, response) {
      if (!/^\/(api|2\.0)\//.test(request.url)) return false;
      const [status, headers, body = {}] = answer(new URL(request.url, url), request.headers);
      return response.writeHead(status, headers).end(JSON.stringify(body));
    },
  });
  const options = { env: { [`${name.toUpperCase()}_TOKEN`]: TOKEN } };
  return { url, root, args: ['scan-org', name, 'acme', '--base-url', url], options };
}

test.for(Object.keys(HOSTS))('%s: pages, waits, filters and clones with the token', async (name) => {
  const { url, args, options } = await serveHost(name, { names: ['fork', 'two', 'skipped', 'one'] });
  const { code, findings, stderr } = await scanJson([...args, '--no-forks', '--exclude-repos', 'skip*'], options);
  expect(findings.map((each) => [each.repository, each.matched_string])).toEqual([
    [`${url}/one`, awsKeyId(1)],
    [`${url}/two`, awsKeyId(2)],
  ]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('trying again')]);
});

test('the token follows neither a link nor a clone URL to another server', async () => {
  const other = await serveGit(makeFolder(), { password: 'other' });
  const env = { TARTUFO_GIT_TOKEN: TOKEN };
  const linking = await serveHost('gitlab', { elsewhere: { links: other.url } });
  expect((await tartufo(linking.args, { env })).stderr).toContain('another host');
  expect(other.requests).toEqual([]);
  const cloning = await serveHost('gitlab', { elsewhere: { clones: other.url }, names: ['one'] });
  expect((await tartufo(cloning.args, { env })).code).toBe(2);
  expect(new Set(other.requests.map(({ password }) => password))).toEqual(new Set([undefined]));
});

const [hub, lab] = ['/api/v3/repos/acme/one', '/api/v4/projects/acme%2Fone'];
const DISCUSSIONS = {
  github: {
    [`${hub}/issues`]: [{ html_url: '/acme/one/issues/1', title: 'Help', body: awsKeyId(7) }],
    [`${hub}/issues/comments`]: [],
    [`${hub}/pulls/comments`]: [{ html_url: '/acme/one/pull/2#discussion_r1', body: awsKeyId(8) }],
  },
  gitlab: {
    [lab]: {},
    [`${lab}/issues`]: [{ iid: 1, title: 'Help', description: awsKeyId(7), user_notes_count: 0 }],
    [`${lab}/merge_requests`]: [{ iid: 2, title: 'Fix', description: null, user_notes_count: 1 }],
    [`${lab}/merge_requests/2/notes`]: [{ id: 1, body: awsKeyId(8) }],
  },
};

slow.test.for(Object.keys(DISCUSSIONS))('%s: scans issues and pull requests', async (name) => {
  const { args, options } = await serveHost(name, { names: ['one'], routes: DISCUSSIONS[name] });
  const { code, findings } = await scanJson([...args, '--include', 'issues,prs'], options);
  expect([code, findings.map((each) => each.file_path)]).toEqual([1, ['a.txt', 'issues/1', 'prs/2']]);
});

slow.test(
  "each comment that holds a value has its link, unless the repository's config accepts the value",
  async () => {
    const comment = (id, seed) => ({
      html_url: `https://acme.test/one/issues/1#issuecomment-${id}`,
      body: awsKeyId(seed),
    });
    const routes = { [`${hub}/issues`]: [], [`${hub}/issues/comments`]: [comment(1, 7), comment(2, 8), comment(3, 7)] };
    const { args, options, root } = await serveHost('github', { names: ['one'], routes });
    const repo = makeRepo();
    const accepted = `exclude-signatures = ['${signatureOf(awsKeyId(8), 'issues/1')}']`;
    repo.commit({ 'tartufo.toml': `[tool.tartufo]\ninclude-path-patterns = ['.*toml']\n${accepted}\n` });
    repo.git('push', '-qf', join(root, 'one'), 'main');
    const { findings, report } = await scanJson([...args, '--include', 'issues'], options);
    const links = [1, 3].map((id) => comment(id).html_url);
    expect(findings.map(({ link }) => link)).toEqual(links);
    expect(report.summary.allowed.signature).toBeGreaterThan(0);
    const { stdout } = await tartufo([...args, '--include', 'issues'], options);
    for (const link of links) expect(stdout).toContain(link);
  },
);

test('scan-repos names a failure, goes on, heeds each config and resumes from the store', async () => {
  const quiet = makeRepo();
  quiet.commit({ 'a.txt': awsKeyId(9), 'tartufo.toml': '[tool.tartufo]\nregex = false\n' });
  const folder = makeFolder({ 'list.txt': `# Ours\r\nmissing\r\n${quiet.path}\r\n` });
  const args = ['scan-repos', join(folder, 'list.txt'), makeRepositories(['a', 'b']), '--store', join(folder, 'db')];
  for (const commits of [3, 0]) {
    const { code, values, stderr, report } = await scanJson(args);
    expect([code, values, report.summary.scanned.commits]).toEqual([2, [awsKeyId(1), awsKeyId(2)], commits]);
    expect(stderr).toContain('missing was not scanned');
  }
});

slow.test('a remote is cloned again only once its refs have moved', async () => {
  const [root, repo] = [makeFolder(), makeRepo()];
  repo.commit({ 'a.txt': awsKeyId(1) });
  git(root, ['clone', '-q', '--bare', repo.path, 'one']);
  const { url, requests } = await serveGit(root, { password: TOKEN });
  const args = ['scan-repos', `${url}/one`, '--redact', '--store', join(root, 'db')];
  const scan = async () => {
    const { findings } = await scanJson(args, { env: { TARTUFO_GIT_TOKEN: TOKEN } });
    return [findings.length, requests.splice(0).some(({ path }) => path.endsWith('/git-upload-pack'))];
  };
  expect(await scan()).toEqual([1, true]);
  expect(await scan()).toEqual([1, false]);
  repo.commit({ 'b.txt': awsKeyId(2) });
  repo.git('push', '-q', join(root, 'one'), 'main');
  expect(await scan()).toEqual([2, true]);
});

slow.test('a run that is killed resumes after the repositories that it finished', async () => {
  const folder = makeFolder();
  let kill;
  const intercept = ({ url }) => url.startsWith('/two') && kill?.();
  const { url } = await serveGit(makeRepositories(['one', 'two']), { intercept });
  const args = ['scan-repos', `${url}/one`, `${url}/two`, '--concurrency', '1', '--temp-dir', folder];
  args.push('--store', join(folder, 'db'));
  const first = tartufo(args);
  kill = () => first.child.kill('SIGKILL');
  expect((await first).signal).toBe('SIGKILL');
  kill = undefined;
  const { values, report } = await scanJson(args);
  expect([values, report.summary.scanned.commits]).toEqual([[awsKeyId(1), awsKeyId(2)], 1]);
});
