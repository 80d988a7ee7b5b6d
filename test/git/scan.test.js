// History scans through the command: refs, ranges, submodules, damage and strangers' repositories.
import { chownSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findProgram } from '../../src/support/program-path.js';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needsThat, slow } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import {
  addSubmodule,
  BACKENDS,
  cloneOf,
  leak,
  makeTripwire,
  overwrite,
  packFile,
  removeObject,
  scan,
  secrets,
  writeProgram,
} from './support.js';

const failure = (cause) => ({ code: 2, stderr: expect.stringMatching(cause) });

/** One commit and one file for each seed. */
function repoWith(...seeds) {
  const repo = makeRepo();
  for (const seed of seeds) repo.commit({ [`file${seed}`]: leak(seed) });
  return repo;
}

describe.each(BACKENDS)('on %s', (_name, env) => {
  const scanRepo = (path, ...args) => scan(['scan-local-repo', path, ...args], { env });

  slow.test(
    'a secret is found behind every kind of ref, in messages and names, and unreachable only on request',
    async () => {
      const repo = repoWith(1);
      for (const [seed, ref] of Object.entries({ 2: 'tags/v1', 3: 'remotes/origin/x', 4: 'heads/gone' })) {
        repo.git('checkout', '-q', '--detach', 'main');
        repo.git('update-ref', `refs/${ref}`, repo.commit({ [seed]: leak(Number(seed)) }));
      }
      repo.git('checkout', '-q', '--detach', 'main');
      repo.git('branch', '-D', 'main', 'gone');
      repo.commit({ [awsKeyId(5)]: '' }, leak(6));
      for (const seed of [7, 8]) {
        repo.write({ file1: leak(seed) });
        repo.git('stash', '-q');
      }
      repo.git('notes', 'add', '-m', leak(9));
      repo.git('tag', '-am', leak(10), 'v2');
      const [tagged] = [11, 12].map((seed) => git(repo.path, ['hash-object', '-w', '--stdin'], { input: leak(seed) }));
      repo.git('tag', 'blob', tagged);
      const reachable = [1, 2, 3, 5, 6, 7, 8, 9, 10, 11];
      expect(await scanRepo(repo.path)).toMatchObject({ code: 1, values: secrets(...reachable) });
      expect((await scanRepo(repo.path, '--unreachable')).values).toEqual(secrets(...reachable, 4, 12));
    },
  );

  test('a secret added while resolving a merge is found at the merge', async () => {
    const repo = makeRepo();
    repo.commit({ file: 'base' });
    repo.git('checkout', '-qb', 'topic');
    repo.commit({ file: 'theirs' });
    repo.git('checkout', '-q', 'main');
    repo.commit({ file: 'ours' });
    expect(() => repo.git('merge', 'topic')).toThrow();
    const merge = repo.commit({ file: leak(1) });
    expect((await scanRepo(repo.path)).findings).toMatchObject([{ commit_hash: merge, branch: 'main' }]);
  });

  slow.test('--include-submodules scans their history, and says when one is not there', async () => {
    const [repo, inner] = [repoWith(1), repoWith(2)];
    inner.commit({ file2: null });
    addSubmodule(repo, inner, 'vendor/lib');
    repo.commit({});
    expect((await scanRepo(repo.path)).values).toEqual(secrets(1));
    const { findings } = await scanRepo(repo.path, '--include-submodules');
    expect(findings.map((finding) => finding.file_path)).toEqual(['file1', 'vendor/lib/file2']);
    const unfetched = await scanRepo(cloneOf(repo), '--include-submodules');
    expect(unfetched).toMatchObject({ ...failure(/vendor\/lib/), values: secrets(1) });
  });

  slow.test.each(['main~1', 'main:file2'])('without the object %s, the rest is scanned', async (lost) => {
    const repo = repoWith(1, 2, 3);
    removeObject(repo, lost);
    const result = await scanRepo(repo.path);
    expect(result).toMatchObject(failure(/is missing/));
    expect(result.values).toEqual(expect.arrayContaining(secrets(1, 3)));
  });

  slow.test.each(['blob:none', 'tree:0'])('a clone with the filter %s exits 2, and fetches nothing', async (filter) => {
    const repo = repoWith(1);
    repo.commit({ file1: null, file2: leak(2) });
    repo.git('config', 'uploadpack.allowFilter', 'true');
    const path = cloneOf(repo, `--filter=${filter}`);
    const { program, ran } = makeTripwire();
    git(path, ['config', 'remote.origin.uploadpack', program]);
    expect(await scanRepo(path)).toMatchObject({ ...failure(/partial clone.*--refetch/), values: secrets(2) });
    expect(ran()).toBe(false);
  });

  slow.test.each(['.idx', '.pack'])('a truncated %s exits 2 without a stack trace', async (extension) => {
    const repo = repoWith(1, 2);
    repo.git('repack', '-adq');
    const file = packFile(repo, extension);
    overwrite(file, readFileSync(file).subarray(0, 200));
    const result = await tartufo(['scan-local-repo', repo.path], { env });
    expect(result).toMatchObject(failure(/damaged/));
    expect(result.stderr).not.toMatch(/^\s+at |bug in tartufo/m);
  });
});

test('a range reports only what its commits introduce', async () => {
  const repo = repoWith(1, 2);
  repo.commit({ file1: leak(1) + leak(3), file2: null, moved: leak(2) });
  repo.commit({ file4: leak(4), file1: null });
  const commitsFile = join(makeFolder({ list: '\ufeffHEAD~3\r\nHEAD\r\n' }), 'list');
  for (const [args, ...seeds] of [
    [['--range', 'HEAD~2..HEAD'], 3, 4],
    [['--since-commit', 'HEAD~1'], 4],
    [['--max-depth', '2'], 3, 4],
    [['--commits', 'HEAD~1,HEAD~2'], 2, 3],
    [['--commits-file', commitsFile], 1, 4],
    [['--since', '2024-01-01 00:02', '--until', '2024-01-01 00:03'], 2, 3],
    [['--files-at-commit', 'HEAD'], 2, 4],
  ]) {
    expect((await scan(['scan-local-repo', repo.path, ...args])).values, args[0]).toEqual(secrets(...seeds));
  }
});

test('what names nothing exits 2 with the cause', async () => {
  const { path } = repoWith(1);
  const output = join(makeFolder(), 'written');
  for (const [args, cause] of [
    [[makeFolder()], /not a git repository/],
    [[path, '--branch', 'nope'], /no branch "nope"/],
    [[path, `--since-commit=--output=${output}`], /names no commit/],
    [[path, '--since', 'soon'], /not a date/],
  ]) {
    expect(await tartufo(['scan-local-repo', ...args])).toMatchObject({ ...failure(cause), stdout: '' });
  }
});

test('a shallow clone is scanned, with a warning', async () => {
  const result = await scan(['scan-local-repo', cloneOf(repoWith(1, 2), '--depth=1')]);
  expect(result).toMatchObject({ code: 1, values: secrets(1, 2), stderr: expect.stringContaining('--unshallow') });
});

test.each([
  ['warning: something odd', 1],
  ['error: something is lost', 2],
])('when git says "%s" and succeeds, the scan goes on and exits %i', async (line, code) => {
  const PATH = makeFolder();
  writeProgram(
    join(PATH, 'git'),
    `case "$*" in *' log '*) echo '${line}' >&2;; esac; exec '${findProgram('git')}' "$@"`,
  );
  const result = await scan(['scan-local-repo', repoWith(1).path], { env: { PATH } });
  expect(result).toMatchObject({ code, values: secrets(1), stderr: expect.stringContaining('something') });
});

needsThat(process.getuid?.() === 0, 'root').test("another user's repository exits 2 with git's reason", async () => {
  const { path } = repoWith(1);
  chownSync(path, 12345, 12345);
  expect(await tartufo(['scan-local-repo', path])).toMatchObject(failure(/dubious ownership.*safe\.directory/));
  expect((await tartufo(['pre-commit'], { cwd: path })).code).toBe(2);
});

test("nothing in a stranger's config, attributes, hooks or folder runs", async () => {
  const { program, ran } = makeTripwire();
  const repo = repoWith(1);
  repo.commit({ '.gitattributes': '* diff=x filter=x merge=x\n' });
  const signed = repo.git('cat-file', 'commit', 'HEAD').replace('\n\n', '\ngpgsig -----BEGIN PGP SIGNATURE-----\n\n');
  repo.git('branch', 'signed', git(repo.path, ['hash-object', '-wt', 'commit', '--stdin'], { input: signed }));
  repo.git('worktree', 'add', '-q', join(makeFolder(), 'linked'));
  repo.stage({ staged: leak(2) });
  repo.write({ file1: leak(3) });
  const keys = `core.fsmonitor core.pager pager.log core.sshCommand core.alternateRefsCommand gpg.program
    diff.external diff.x.textconv diff.x.command filter.x.clean filter.x.smudge filter.x.process`;
  for (const key of keys.split(/\s+/)) repo.git('config', key, program);
  repo.git('config', 'log.showSignature', 'true');
  for (const name of ['git', '.git/hooks/post-index-change', '.git/hooks/reference-transaction']) {
    writeProgram(join(repo.path, name), `exec '${program}'`);
  }
  const options = { cwd: repo.path, env: { PATH: `.:${process.env.PATH}` } };
  expect((await scan(['scan-local-repo', '--unreachable'], options)).values).toEqual(secrets(1, 2));
  expect((await scan(['pre-commit'], options)).values).toEqual(secrets(2));
  expect((await scan(['pre-commit', '--unstaged'], options)).values).toEqual(secrets(3));
  expect(ran()).toBe(false);
  expect(() => repo.git('log', '-p')).toThrow();
  expect(ran()).toBe(true);
});
