import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { execute } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { git, makeRepo, writeFiles } from '../support/workspace.js';
import { expectWorkingCommand, INSTALL_TIMEOUT_MS, makeInstallSite } from './installs.js';

const MANIFEST = '.pre-commit-hooks.yaml';
const leak = (seed) => `id = ${awsKeyId(seed)}\n`;

let site;
let env;

/** Without `system`, pre-commit downloads a Node of its own when this one is under the home folder. */
function configFor(id) {
  const repos = [{ repo: site.source, rev: git(site.source, ['rev-parse', 'HEAD']), hooks: [{ id }] }];
  return { '.pre-commit-config.yaml': JSON.stringify({ default_language_version: { node: 'system' }, repos }) };
}

needs('pre-commit').describe('under pre-commit', () => {
  // All three hooks share this one install.
  beforeAll(async () => {
    site = makeInstallSite();
    env = { ...site.env, PRE_COMMIT_HOME: join(site.root, 'pre-commit') };
    const cwd = join(site.root, 'first-user');
    writeFiles(cwd, configFor('tartufo'));
    git(cwd, ['init']);
    await site.run('pre-commit', ['install-hooks'], { cwd, env });
  }, INSTALL_TIMEOUT_MS);

  afterAll(() => site.remove());

  async function repoWithHook(id, hookType) {
    const repo = makeRepo();
    repo.commit(configFor(id));
    const run = async (program, ...args) => {
      const { code, stdout, stderr } = await execute(program, args, { cwd: repo.path, env });
      return { code, output: stdout + stderr };
    };
    if (hookType) await run('pre-commit', 'install', '--hook-type', hookType);
    return { repo, run };
  }

  const blocked = (place) => ({ code: 1, output: expect.stringContaining(place) });

  test('the manifest is valid', async () => {
    expect(await execute('pre-commit', ['validate-manifest', MANIFEST], { env })).toMatchObject({ code: 0 });
  });

  test('the command that pre-commit installed is complete', async () => {
    const clone = readdirSync(env.PRE_COMMIT_HOME).find((name) => name.startsWith('repo'));
    await expectWorkingCommand([join(env.PRE_COMMIT_HOME, clone, 'node_env-system/bin/tartufo')]);
  });

  test('tartufo stops a commit that adds a secret, and no other', async () => {
    const { repo, run } = await repoWithHook('tartufo', 'pre-commit');
    repo.stage({ 'app.env': leak() });
    expect(await run('git', 'commit', '-m', 'Leak')).toMatchObject(blocked('app.env:1'));
    repo.stage({ 'app.env': 'id = none\n' });
    expect(await run('git', 'commit', '-m', 'Clean')).toMatchObject({ code: 0 });
  });

  test('tartufo-pre-push scans a first push whole, and later only the new commits', async () => {
    const { repo, run } = await repoWithHook('tartufo-pre-push', 'pre-push');
    repo.git('remote', 'add', 'origin', makeRepo('--bare').path);
    repo.commit({ 'old.env': leak(1) });
    expect(await run('git', 'push', 'origin', 'main')).toMatchObject(blocked('old.env:1'));
    repo.git('push', '--no-verify', 'origin', 'main');
    repo.commit({ 'a.txt': 'hello\n' });
    expect(await run('git', 'push', 'origin', 'main')).toMatchObject({ code: 0 });
    repo.commit({ 'new.env': leak(2) });
    repo.commit({ 'new.env': null });
    expect(await run('git', 'push', 'origin', 'main')).toMatchObject(blocked('new.env:1'));
  });

  test('tartufo-pre-push fails, rather than passes, at another stage', async () => {
    const { run } = await repoWithHook('tartufo-pre-push');
    expect(await run('pre-commit', 'run')).toMatchObject(blocked('stages: [pre-push]'));
  });

  test('tartufo-files scans named files under their paths in the repository, whatever they are called', async () => {
    const { repo, run } = await repoWithHook('tartufo-files');
    repo.commit({ '--help': 'hello\n', 'conf/app.env': leak() });
    expect(await run('pre-commit', 'run', '--all-files')).toMatchObject(blocked('conf/app.env:1'));
    expect(await run('pre-commit', 'run', '--files', 'conf/app.env')).toMatchObject(blocked('conf/app.env:1'));
  });
});
