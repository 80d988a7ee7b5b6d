// The hooks as git runs them.
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../src/support/program-path.js';
import { execute, tartufo } from '../support/command.js';
import { git, makeFolder, makeRepo, writeFiles } from '../support/workspace.js';
import { leak, scan, secrets, tryGit, writeProgram } from './support.js';

const install = (cwd, ...args) => tartufo(['install-hook', ...args], { cwd });

/** git passes on a hook's output on stderr. */
const blockedOver = (path) => ({ code: 1, stderr: expect.stringContaining(`${path}:1:`) });

describe('pre-commit', () => {
  test('blocks a secret however it is committed, and lets its removal pass', async () => {
    const repo = makeRepo();
    const head = repo.commit({ file: 'clean', old: leak(1) });
    await install(repo.path);
    repo.write({ file: leak(2) });
    expect(await tryGit(repo, 'commit', '-am', 'All')).toMatchObject(blockedOver('file'));
    expect(await tryGit(repo, 'commit', '-m', 'Named', 'file')).toMatchObject(blockedOver('file'));
    expect(repo.git('rev-parse', 'HEAD')).toBe(head);
    repo.stage({ old: 'clean' });
    expect((await tryGit(repo, 'commit', '-m', 'Only the removal', 'old')).code).toBe(0);
  });

  test('runs in a linked worktree, with neither node nor tartufo on PATH', async () => {
    const repo = makeRepo();
    repo.commit({ file: 'clean' });
    const linked = join(makeFolder(), 'linked');
    repo.git('worktree', 'add', '-q', linked);
    await install(linked);
    writeFiles(linked, { file: leak(1) });
    const PATH = makeFolder();
    symlinkSync(findProgram('git'), join(PATH, 'git'));
    const commit = () => execute('git', ['commit', '-am', 'Leak'], { cwd: linked, env: { PATH } });
    expect(await commit()).toMatchObject(blockedOver('file'));

    const hook = join(repo.path, '.git/hooks/pre-commit');
    writeFileSync(hook, readFileSync(hook, 'utf8').replace(/^script=.*/m, "script='/gone'"));
    expect(await commit()).toMatchObject({ code: 1, stderr: expect.stringContaining('tartufo was not found') });
    expect((await install(repo.path)).stderr).toContain('now runs this copy');
  });

  test('runs where the git folder lies apart from the work tree', async () => {
    const [store, around] = [makeRepo('--bare'), makeRepo()];
    await install(store.path);
    around.write({ 'home/file': leak(1) });
    const [home, apart] = [join(around.path, 'home'), [`--git-dir=${store.path}`, '--work-tree=.']];
    git(home, [...apart, 'add', 'file']);
    expect(await tryGit(home, ...apart, 'commit', '-m', 'Leak')).toMatchObject(blockedOver('file'));
  });
});

describe('install-hook', () => {
  test('honours core.hooksPath from a subfolder, and can be run again', async () => {
    const repo = makeRepo();
    repo.git('config', 'core.hooksPath', 'my hooks');
    repo.stage({ 'sub/file': leak(1) });
    expect((await install(join(repo.path, 'sub'))).stderr).toContain(join(repo.path, 'my hooks/pre-commit'));
    expect(await install(repo.path)).toMatchObject({ code: 0, stderr: expect.stringContaining('already installed') });
    expect(await tryGit(repo, 'commit', '-m', 'First')).toMatchObject(blockedOver('sub/file'));
  });

  test("leaves someone else's hook alone, and ours once it was edited", async () => {
    const repo = makeRepo();
    const hook = join(repo.path, '.git/hooks/pre-commit');
    await install(repo.path);
    const edited = readFileSync(hook, 'utf8').replace('\n', '\nmake lint\n');
    for (const [script, code] of [
      ['# tartufo pre-commit\nmake lint', 2],
      [edited, 0],
    ]) {
      const before = readFileSync(writeProgram(hook, script), 'utf8');
      expect((await install(repo.path)).code).toBe(code);
      expect(readFileSync(hook, 'utf8')).toBe(before);
    }
  });
});

describe('pre-push', () => {
  function pushedRepo() {
    const repo = makeRepo();
    repo.commit({ published: leak(1) });
    repo.git('remote', 'add', 'origin', makeRepo('--bare').path);
    repo.git('push', '-q', 'origin', 'main');
    return repo;
  }

  test('scans only the commits being sent', async () => {
    const repo = pushedRepo();
    await install(repo.path, 'pre-push');
    const push = async (...args) => {
      const { code, stdout } = await tryGit(repo, 'push', 'origin', ...args);
      return { code, stderr: stdout };
    };
    repo.git('checkout', '-qb', 'clean');
    repo.commit({ published: `# moved down\n${leak(1)}`, 'tartufo.toml': '[tool.tartufo]\nmax-depth = 1\n' });
    repo.git('checkout', '-qb', 'leaky');
    repo.commit({ brief: leak(2) });
    repo.commit({ brief: null });
    expect((await push('clean')).code).toBe(0);
    expect(await push(':clean', 'leaky')).toMatchObject(blockedOver('brief'));
    expect((await push(':clean')).code).toBe(0);
    expect((await push('main')).code).toBe(0);
    repo.git('tag', '-am', leak(3), 'leaky-tag', 'main');
    repo.git('tag', '-am', 'Release', 'v1', 'main');
    expect((await push('v1')).code).toBe(0);
    expect((await push('leaky-tag')).code).toBe(1);
  });

  test('a commit that only another remote has, or an unknown old id, hides nothing', async () => {
    const repo = pushedRepo();
    const input = `HEAD@{1 day ago} ${repo.commit({ fresh: leak(2) })} refs/heads/main ${'1'.repeat(40)}\n`;
    expect((await scan(['pre-push', 'public', 'url'], { cwd: repo.path, input })).values).toEqual(secrets(1, 2));
    expect((await scan(['pre-push', 'origin', 'url'], { cwd: repo.path, input })).values).toEqual(secrets(2));
    const garbled = await tartufo(['pre-push'], { cwd: repo.path, input: 'main\n' });
    expect(garbled).toMatchObject({ code: 2, stderr: expect.stringContaining('Line 1') });
  });

  test("reads the pre-commit framework's variables", async () => {
    const repo = pushedRepo();
    const range = {
      PRE_COMMIT_FROM_REF: repo.git('rev-parse', 'HEAD'),
      PRE_COMMIT_TO_REF: repo.commit({ a: leak(2) }),
    };
    expect((await scan(['pre-push'], { cwd: repo.path, env: range })).values).toEqual(secrets(2));
    const whole = { PRE_COMMIT_LOCAL_BRANCH: 'refs/heads/main' };
    expect((await scan(['pre-push'], { cwd: repo.path, env: whole })).values).toEqual(secrets(1, 2));
  });
});
