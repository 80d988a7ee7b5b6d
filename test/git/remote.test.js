import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test, vi } from 'vitest';
import { withClone } from '../../src/git/clone.js';
import { remoteBelow, remoteOf } from '../../src/git/remote.js';
import { withoutCredentials } from '../../src/git/url.js';
import { tartufo } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { BACKENDS, leak, makeTripwire, scan, secrets, useEnvironment, writeProgram } from './support.js';

const TOKEN = madeUp('<alnum:32>');

const withUser = (url, ...parts) => url.replace('://', `://${parts.join(':')}@`);

/** Serves each repository as NAME.git. */
function serve(repos, options) {
  const root = makeFolder();
  for (const [name, repo] of Object.entries(repos)) repo.git('clone', '-q', '--bare', '.', join(root, `${name}.git`));
  return serveGit(root, options);
}

function leakyRepo() {
  const repo = makeRepo();
  repo.commit({ main: leak(1) });
  return repo;
}

function linkTo(repo, submodules) {
  const entries = Object.entries(submodules);
  const sections = entries.map(
    ([path, { url, name = path }]) => `[submodule "${name}"]\npath = ${path}\nurl = ${url}\n`,
  );
  repo.stage({ '.gitmodules': sections.join('') });
  for (const [path, { id }] of entries) repo.git('update-index', '--add', '--cacheinfo', `160000,${id},${path}`);
  repo.git('commit', '-qm', 'Link');
}

describe.each(BACKENDS)('on %s', (_name, backend) => {
  test('every branch and tag is scanned under its own config, and the clone is removed', async () => {
    const repo = leakyRepo();
    repo.commit({ 'tartufo.toml': '[tool.tartufo]\nexclude-path-patterns = ["skip"]\n', skip: leak(2) });
    repo.git('checkout', '-qb', 'topic');
    repo.commit({ topic: leak(3) });
    repo.git('checkout', '-q', '--detach');
    repo.git('tag', '-am', 'Release', 'v1', repo.commit({ tagged: leak(4) }));
    repo.git('checkout', '-q', 'main');
    const url = `${(await serve({ app: repo }, { password: TOKEN })).url}/app.git`;
    const workDir = makeFolder();
    const env = { ...backend, TARTUFO_GIT_TOKEN: TOKEN };
    const result = await scan(['scan-remote-repo', url, '--work-dir', workDir], { env });
    expect(result).toMatchObject({ code: 1, values: secrets(1, 3, 4), report: { project_path: url } });
    expect(result.findings.map((finding) => finding.branch)).toEqual(['main', 'topic', 'v1']);
    expect(readdirSync(workDir)).toEqual([]);
  });

  slow.test('a token in the URL works and is never shown; a wrong or missing one exits 2', async () => {
    const url = `${(await serve({ app: leakyRepo() }, { password: `${TOKEN}/@` })).url}/app.git`;
    const TMPDIR = makeFolder();
    const run = (address, env) =>
      tartufo(['scan-remote-repo', '-vv', '--json', address], { env: { ...backend, TMPDIR, GIT_TRACE: '1', ...env } });
    const results = [
      await run(withUser(url, 'me', `${TOKEN}%2F%40`)),
      await run(withUser(url, TOKEN)),
      await run(withUser(url, 'me', `${TOKEN}/@`)),
      await run(url, { GITHUB_TOKEN: `${TOKEN}/@`, GITLAB_TOKEN: `${TOKEN}/@` }),
    ];
    expect(results.map(({ code }) => code)).toEqual([1, 2, 2, 2]);
    expect(results[1].stderr).toContain('token is valid');
    expect(results[3].stderr).toContain('TARTUFO_GIT_TOKEN');
    expect(JSON.stringify(results)).not.toContain(TOKEN);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test('a redirect to another server takes no token there', async () => {
    const other = await serve({ app: leakyRepo() }, { password: TOKEN });
    const intercept = (request, response) => response.writeHead(302, { location: other.url + request.url }).end();
    const { url } = await serve({}, { intercept });
    const env = { ...backend, TARTUFO_GIT_TOKEN: TOKEN };
    expect((await tartufo(['scan-remote-repo', `${url}/app.git`], { env })).code).toBe(2);
    expect(new Set(other.requests.map(({ password }) => password))).toEqual(new Set([undefined]));
  });

  slow.test(
    'submodules are cloned when asked for: with the token on its own server only, and never from this machine',
    async () => {
      const [app, lib, far, local] = [1, 2, 3, 4].map(() => makeRepo());
      far.commit({ key: leak(3) });
      const other = await serve({ far }, { password: TOKEN });
      const id = lib.commit({ key: leak(2) });
      linkTo(app, {
        lib: { url: '../lib.git', id },
        far: { url: `${other.url}/far.git`, id },
        local: { url: local.path, id: local.commit({ key: leak(4) }) },
        escape: { url: '../lib.git', id, name: '../../../escape' },
      });
      const { url } = await serve({ app, lib }, { password: TOKEN });
      const env = { ...backend, TARTUFO_GIT_TOKEN: TOKEN, TMPDIR: makeFolder() };
      const result = await scan(['scan-remote-repo', `${url}/app.git`, '--include-submodules'], { env });
      expect(result.findings.map((finding) => finding.file_path)).toEqual(['lib/key']);
      expect(result.code).toBe(2);
      expect(other.requests.filter(({ password }) => password)).toEqual([]);
      expect(readdirSync(env.TMPDIR)).toEqual([]);
    },
  );

  test('an empty repository is clean', async () => {
    const { url } = await serve({ app: makeRepo() });
    expect((await tartufo(['scan-remote-repo', `${url}/app.git`], { env: backend })).code).toBe(0);
  });

  test('during the clone the folder is private and no argument or file holds the token; Ctrl-C removes it', async () => {
    const server = await serve({ app: leakyRepo() }, { password: TOKEN, intercept: ({ method }) => method === 'POST' });
    const workDir = makeFolder();
    const url = withUser(`${server.url}/app.git`, 'me', TOKEN);
    const running = tartufo(['scan-remote-repo', url, '--work-dir', workDir], { env: backend });
    await vi.waitFor(() => expect(server.requests.at(-1).path).toMatch(/\/git-upload-pack$/), 60_000);

    expect(statSync(join(workDir, readdirSync(workDir)[0])).mode & 0o777).toBe(0o700);
    const files = readdirSync(workDir, { recursive: true }).map((name) => join(workDir, name));
    for (const file of [...files.filter((path) => statSync(path).isFile()), ...commandLines(running.child.pid)]) {
      expect(readFileSync(file, 'latin1')).not.toContain(TOKEN);
    }
    running.child.kill('SIGINT');
    const { code, signal } = await running;
    expect([130, 'SIGINT']).toContain(code ?? signal);
    expect(readdirSync(workDir)).toEqual([]);
  });
});

/** On Linux, the files that hold the arguments of a process and of its descendants. */
function commandLines(pid) {
  const children = `/proc/${pid}/task/${pid}/children`;
  if (!existsSync(children)) return [];
  return [`/proc/${pid}/cmdline`, ...readFileSync(children, 'utf8').split(' ').filter(Boolean).flatMap(commandLines)];
}

test("the user's own credential helper is asked, and is never given our token to store", async () => {
  const { url } = await serve({ app: leakyRepo() }, { username: 'me', password: TOKEN });
  const home = makeFolder({ full: `${withUser(url, 'other', 'wrong')}\n${withUser(url, 'me', TOKEN)}\n` });
  const run = (store, env) => {
    const config = makeFolder({ config: `[credential]\nhelper = store --file=${join(home, store)}\n` });
    const options = { env: { GIT_CONFIG_GLOBAL: join(config, 'config'), ...env } };
    return scan(['scan-remote-repo', withUser(`${url}/app.git`, 'me')], options);
  };
  expect((await run('full')).values).toEqual(secrets(1));
  expect((await run('empty', { TARTUFO_GIT_TOKEN: TOKEN })).values).toEqual(secrets(1));
  expect(readdirSync(home)).toEqual(['full']);
});

test('file and SSH URLs are cloned, but only by git', async () => {
  const repo = leakyRepo();
  const url = pathToFileURL(repo.path).href;
  const strict = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'safe.bareRepository', GIT_CONFIG_VALUE_0: 'explicit' };
  expect((await scan(['scan-remote-repo', url], { env: strict })).values).toEqual(secrets(1));
  // It stands in for ssh, and runs the command here.
  const env = { GIT_SSH: writeProgram(join(makeFolder(), 'shell'), 'exec sh -c "$2"'), GIT_SSH_VARIANT: 'simple' };
  expect((await scan(['scan-remote-repo', `git@localhost:${repo.path}`], { env })).values).toEqual(secrets(1));
  const without = await tartufo(['scan-remote-repo', url], { env: BACKENDS[1][1] });
  expect(without).toMatchObject({ code: 2, stderr: expect.stringContaining('Install git') });
});

test('a URL is never an option or a command', async () => {
  const { program, ran } = makeTripwire();
  for (const url of [`--upload-pack=${program}`, `ext::${program}`]) {
    expect((await tartufo(['scan-remote-repo', '--', url])).code).toBe(2);
  }
  expect(ran()).toBe(false);
});

test("withClone can give HEAD's files, and removes them when their user fails", async () => {
  useEnvironment({});
  const workDir = makeFolder();
  const fail = async (path) => Promise.reject(new Error(readFileSync(join(path, 'main'), 'utf8')));
  await expect(withClone(leakyRepo().path, { options: { workDir }, files: true }, fail)).rejects.toThrow(leak(1));
  expect(readdirSync(workDir)).toEqual([]);
});

test("a code host's token goes to that host alone, and no token goes over plain HTTP", () => {
  useEnvironment({ GITHUB_TOKEN: 'hub', GITLAB_TOKEN: 'lab', GITHUB_SERVER_URL: '', CI_SERVER_URL: '' });
  const tokenFor = (origin) => remoteOf(`${origin}/a/b.git`).credentials?.password;
  const origins = [
    'https://github.com',
    'https://gitlab.com',
    'https://github.com.example.test',
    'https://github.com:444',
  ];
  expect(origins.map(tokenFor)).toEqual(['hub', 'lab', undefined, undefined]);
  useEnvironment({ TARTUFO_GIT_TOKEN: 'any' });
  expect(['https://example.test', 'http://example.test'].map(tokenFor)).toEqual(['any', undefined]);
});

test('URLs lose their credentials, and relative ones are joined as git does', () => {
  const https = 'https://example.test:8443/a/b@c.git';
  for (const parts of [[TOKEN], ['me', 'p@ss']]) expect(withoutCredentials(withUser(https, ...parts))).toBe(https);
  expect(withoutCredentials(`${https}?private_token=1`)).toBe(https);
  expect(withoutCredentials(withUser('ssh://example.test/a', 'git', 'word'))).toBe('ssh://git@example.test/a');
  expect(remoteBelow(remoteOf('git@example.test:a/b.git'), '../../c/d.git').url).toBe('git@example.test:c/d.git');
});
