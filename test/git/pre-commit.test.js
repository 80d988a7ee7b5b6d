import { execFileSync } from 'node:child_process';
import { rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { git, makeFolder, makeRepo, writeFiles } from '../support/workspace.js';
import { addSubmodule, BACKENDS, leak, overwrite, removeObject, scan, secrets } from './support.js';

const FILLER = Array.from({ length: 20 }, (_, index) => `line ${index}\n`).join('');

const placesOf = ({ findings }) => findings.map((finding) => `${finding.file_path} ${finding.matched_string}`).sort();

describe.each(BACKENDS)('on %s', (_name, env) => {
  const preCommit = (cwd, ...args) => scan(['pre-commit', ...args], { cwd, env });

  test('the first commit is scanned: contents and names, from the index', async () => {
    const repo = makeRepo();
    repo.stage({ 'sub/a.env': leak(1), [awsKeyId(2)]: '' });
    repo.write({ 'sub/a.env': null, later: leak(3) });
    repo.git('add', '--intent-to-add', 'later');
    const result = await preCommit(join(repo.path, 'sub'));
    expect(result.code).toBe(1);
    expect(placesOf(result)).toEqual([`${awsKeyId(2)} ${awsKeyId(2)}`, `sub/a.env ${awsKeyId(1)}`]);
  });

  test('only what the change introduces is reported', async () => {
    const repo = makeRepo();
    repo.commit({ kept: leak(1), removed: leak(2), moved: leak(3), edited: FILLER + leak(4), deleted: leak(5) });
    repo.stage({ kept: `top\n${leak(1)}`, removed: 'clean', moved: null, 'new/moved': leak(3), deleted: null });
    expect(await preCommit(repo.path)).toMatchObject({ code: 0, values: [] });
    repo.stage({
      edited: null,
      renamed: FILLER + leak(4) + leak(6),
      copy: `# a copy of what is kept elsewhere\n${leak(1)}`,
    });
    repo.git('repack', '-adq');
    expect(placesOf(await preCommit(repo.path))).toEqual([`copy ${awsKeyId(1)}`, `renamed ${awsKeyId(6)}`]);
  });

  test('a merge introduces only what neither parent has', async () => {
    const repo = makeRepo();
    repo.commit({ both: 'base' });
    repo.git('checkout', '-qb', 'topic');
    repo.commit({ both: leak(1), theirs: leak(2) });
    repo.git('checkout', '-q', 'main');
    repo.commit({ both: leak(3) });
    expect(() => repo.git('merge', 'topic')).toThrow();
    expect((await preCommit(repo.path)).stderr).toContain('both has a conflict');
    repo.stage({ both: leak(1) + leak(3) + leak(4) });
    expect((await preCommit(repo.path)).values).toEqual(secrets(4));
  });

  test('--unstaged scans edits and untracked files, and follows no link', async () => {
    const repo = makeRepo();
    repo.commit({ '.gitignore': '*.log\n', old: leak(1), same: leak(2), moved: leak(3), 'dir/f': '', pipe: '' });
    repo.stage({ staged: leak(4) });
    repo.write({ old: leak(1) + leak(5), same: leak(6), 'new/f': leak(7), 'a.log': leak(8), moved: null, to: leak(3) });
    utimesSync(join(repo.path, 'same'), 1e9, 1e9);
    writeFileSync(Buffer.from(`${repo.path}/\xff`, 'latin1'), leak(9));
    const outside = makeFolder({ f: leak(10) });
    for (const name of ['dir', 'pipe']) rmSync(join(repo.path, name), { recursive: true });
    symlinkSync(outside, join(repo.path, 'dir'));
    symlinkSync(join(outside, 'f'), join(repo.path, 'link'));
    execFileSync('mkfifo', [join(repo.path, 'pipe')]);
    const result = await preCommit(join(repo.path, 'new'), '--unstaged');
    expect(result).toMatchObject({ code: 1, values: secrets(5, 6, 7, 9) });
  });

  slow.test('--include-submodules scans what a moved link brings in, and what is staged inside', async () => {
    const [repo, inner] = [makeRepo(), makeRepo()];
    inner.commit({ old: leak(1) });
    addSubmodule(repo, inner, 'lib');
    repo.commit({});
    const lib = join(repo.path, 'lib');
    writeFiles(lib, { committed: leak(2), staged: leak(3) });
    for (const command of ['add committed', 'commit -qm Add', 'add staged']) git(lib, command.split(' '));
    repo.git('add', 'lib');
    const without = await preCommit(repo.path);
    expect([without.code, without.report.summary.skipped]).toEqual([0, { submodule: 1 }]);
    const hookEnv = { ...env, GIT_DIR: join(repo.path, '.git'), GIT_INDEX_FILE: join(repo.path, '.git/index') };
    const result = await scan(['pre-commit', '--include-submodules'], { cwd: repo.path, env: hookEnv });
    expect(placesOf(result)).toEqual([`lib/committed ${awsKeyId(2)}`, `lib/staged ${awsKeyId(3)}`]);
  });

  const layouts = {
    'version 3': (repo) => repo.git('update-index', '--skip-worktree', 'in/kept'),
    'version 4': (repo) => repo.git('update-index', '--index-version=4'),
    sparse: (repo) => repo.git('sparse-checkout', 'set', '--sparse-index', 'in'),
    ...(env.PATH ? {} : { split: (repo) => repo.git('update-index', '--split-index') }),
  };
  slow.test.each(Object.keys(layouts))('an index that is %s scans like any other', async (layout) => {
    const repo = makeRepo();
    repo.commit({ 'in/kept': leak(1), 'out/deep/kept': leak(2) });
    layouts[layout](repo);
    repo.stage({ 'in/keys': leak(3) });
    expect(placesOf(await preCommit(repo.path))).toEqual([`in/keys ${awsKeyId(3)}`]);
  });

  test('a missing blob, a damaged index and no repository each exit 2', async () => {
    const repo = makeRepo();
    repo.stage({ lost: leak(1), there: leak(2) });
    removeObject(repo, ':lost');
    expect(await preCommit(repo.path)).toMatchObject({ code: 2, values: secrets(2) });
    overwrite(join(repo.path, '.git/index'), 'junk'.repeat(20));
    for (const [cwd, cause] of [
      [repo.path, /index/],
      [makeFolder(), /not a git repository/],
    ]) {
      expect(await tartufo(['pre-commit'], { cwd, env })).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(cause),
      });
    }
  });
});

test('a SHA-256 repository is scanned before and after its first commit', async () => {
  const repo = makeRepo('--object-format=sha256');
  for (const seed of [1, 2]) {
    repo.stage({ [seed]: leak(seed) });
    expect((await scan(['pre-commit'], { cwd: repo.path })).values).toEqual(secrets(seed));
    repo.commit({});
  }
});
