import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { execute } from '../support/command.js';
import { serveGit } from '../support/git-server.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const { test } = needs('bash');

const { steps } = parse(readFileSync('action.yml', 'utf8')).runs;
const leak = (seed) => `id = ${awsKeyId(seed)}\n`;

/** A pull request that adds a secret and removes it again, checked out as GitHub does: its merge, one commit deep. */
function pullRequest(files = {}) {
  const origin = makeRepo();
  origin.commit({ 'old.env': leak(1) });
  origin.git('switch', '--create', 'feature');
  origin.commit({ 'new.env': leak(2), ...files });
  const HEAD = origin.commit({ 'new.env': null });
  origin.git('switch', 'main');
  const BASE = origin.commit({ 'other.env': leak(3) });
  origin.git('switch', '--create', 'merge');
  origin.git('merge', '--no-edit', 'feature');
  const cwd = makeFolder();
  git(cwd, ['clone', '--depth=1', '--branch=merge', pathToFileURL(origin.path).href, '.']);
  return { cwd, BASE, HEAD, origin: origin.path };
}

async function scanStep({ cwd, ...inputs }) {
  const env = { GITHUB_ACTION_PATH: resolve('.'), ARGS: '', ...inputs };
  const result = await execute('bash', ['-eo', 'pipefail', '-c', steps.at(-1).run], { cwd, env });
  return { ...result, files: [...result.stdout.matchAll(/^::\w+ file=([^,]+)/gm)].map((match) => match[1]).sort() };
}

test("scans the pull request's commits and no others, from a shallow checkout", async () => {
  expect(await scanStep(pullRequest())).toMatchObject({ code: 1, files: ['new.env'] });
});

test.each([
  ['no base', ''],
  ['a new branch', '0'.repeat(40)],
  ['a base that is gone', 'ab'.repeat(20)],
])("scans the head's whole history for %s", async (_case, BASE) => {
  expect(await scanStep({ ...pullRequest(), BASE })).toMatchObject({ code: 1, files: ['new.env', 'old.env'] });
});

test("config-ref judges a pull request by its base's config; without it, what its own accepts is annotated", async () => {
  const request = pullRequest({ 'tartufo.toml': "[tool.tartufo]\nexclude-path-patterns = ['new']\n" });
  const own = await scanStep(request);
  expect(own).toMatchObject({ code: 0, stderr: expect.stringContaining('own config hides 1 finding') });
  expect(own.stdout).toMatch(/^::warning file=new.env,line=1,col=6,title=Accepted by this change's config.*\n$/);
  expect(own.stdout).not.toContain(awsKeyId(2));
  for (const CONFIG_REF of [request.BASE, 'main'])
    expect(await scanStep({ ...request, CONFIG_REF })).toMatchObject({ code: 1, files: ['new.env'] });
});

test('a checkout that kept no credentials is fetched with the token, or the fix is named', async () => {
  const { cwd, origin, ...range } = pullRequest();
  const password = madeUp('<alnum:30>');
  const { url } = await serveGit(origin, { password });
  git(cwd, ['remote', 'set-url', 'origin', `${url}/.git`]);
  const request = { cwd, ...range, GITHUB_SERVER_URL: url };
  expect(await scanStep(request)).toMatchObject({ code: 2, stdout: expect.stringContaining('fetch-depth: 0') });
  expect((await scanStep({ ...request, TOKEN: password, GITHUB_SERVER_URL: 'http://localhost:1' })).code).toBe(2);
  expect(await scanStep({ ...request, TOKEN: password })).toMatchObject({ code: 1, files: ['new.env'] });
});

test('inputs are never run as code', async () => {
  expect(steps.filter(({ run }) => run.includes('${{'))).toEqual([]);
  const request = pullRequest();
  const result = await scanStep({ ...request, ARGS: '--exit-code 5\n-o $(touch${IFS}ran)*' });
  expect(result.code).toBe(5);
  expect(['ran', '$(touch${IFS}ran)*'].map((name) => existsSync(join(request.cwd, name)))).toEqual([false, true]);
});
