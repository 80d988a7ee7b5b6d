// What both backends must agree on.
import { mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { beforeEach, describe, expect, test } from 'vitest';
import { coversEverything } from '../../src/git/history.js';
import { openRepository } from '../../src/git/open.js';
import { withDefaults } from '../../src/settings/options.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import {
  addSubmodule,
  BACKENDS,
  cloneOf,
  historyOf,
  looseFile,
  overwrite,
  pathsIn,
  removeObject,
  useEnvironment,
} from './support.js';

const read = (repository, id) => buffer(repository.openBlob(id).open());

/** a, b and c on main, and side on a branch from a; one minute apart in that order. */
function branchedRepo() {
  const repo = makeRepo();
  const ids = Object.fromEntries(['a', 'b', 'c'].map((name) => [name, repo.commit({ [name]: name })]));
  repo.git('checkout', '-qb', 'topic', ids.a);
  ids.side = repo.commit({ side: 'side' });
  repo.git('checkout', '-q', 'main');
  return { repo, ids };
}

describe.each(BACKENDS)('on %s', (_name, env) => {
  beforeEach(() => useEnvironment(env));

  test('a subfolder opens its repository, with its files and its remote', async () => {
    const repo = makeRepo();
    const head = repo.commit({ 'docs/é.txt': 'hello', top: '' });
    repo.git('remote', 'add', 'upstream', ['https://user', 'word@example.test/x.git'].join(':'));
    const repository = await openRepository(join(repo.path, 'docs'));
    const gitDir = join(repo.path, '.git');
    expect(repository).toMatchObject({ workTree: repo.path, commonDir: gitDir, head, idLength: 20 });
    expect(repository.objectDirs).toEqual([join(gitDir, 'objects')]);
    const files = await repository.listFiles('HEAD');
    expect([...files.keys()]).toEqual(['docs/é.txt', 'top']);
    expect(await repository.listFiles('main')).toEqual(files);
    expect(String(await read(repository, files.get('docs/é.txt')))).toBe('hello');
    expect(await repository.remoteUrl()).toBe('https://example.test/x.git');
    await expect(read(repository, '1'.repeat(40))).rejects.toThrow(/missing or damaged.*git fsck/);
  });

  test('blobs arrive whole when one among them is too big to hold, and one is missing', async () => {
    const repo = makeRepo();
    const contents = { a: Buffer.from('a'), big: Buffer.alloc(17 * 2 ** 20, 'big\n'), z: Buffer.alloc(300_000, 'z') };
    repo.commit(contents);
    repo.git('repack', '-adq');
    const repository = await openRepository(repo.path);
    const ids = [...(await repository.listFiles('HEAD')).values()].toSpliced(2, 0, '1'.repeat(40));
    const results = await Promise.allSettled(ids.map((id) => read(repository, id)));
    const expected = [contents.a, contents.big, undefined, contents.z];
    expect(results.map(({ value }, index) => value?.equals(expected[index]))).toEqual([true, true, undefined, true]);
  });

  test('what is no repository is refused, even inside one', async () => {
    const repo = makeRepo();
    repo.commit({ file: '' });
    mkdirSync(join(repo.path, 'inner/.git'), { recursive: true });
    await expect(openRepository(makeFolder())).rejects.toThrow(/is not a git repository/);
    await expect(openRepository(join(repo.path, 'nowhere'))).rejects.toThrow(/does not exist/);
    await expect(openRepository(join(repo.path, 'file'))).rejects.toThrow(/is a file/);
    await expect(openRepository(join(repo.path, 'inner'))).rejects.toThrow(/damaged/);
  });

  test("a hook's variables apply to its own repository only", async () => {
    const [hooked, other] = [makeRepo(), makeRepo()];
    hooked.commit({ hooked: '1' });
    other.commit({ other: '2' });
    const indexFile = join(hooked.path, '.git/next-index');
    useEnvironment({ ...env, GIT_DIR: join(hooked.path, '.git'), GIT_INDEX_FILE: indexFile });
    expect(pathsIn(await historyOf(other.path))).toEqual(['other']);
    expect((await openRepository(other.path)).indexFile).toBe(join(other.path, '.git/index'));
    expect(await openRepository(hooked.path)).toMatchObject({ indexFile, workTree: hooked.path });
    await expect(openRepository(makeFolder())).rejects.toThrow(/not a git repository/);
  });

  test('history lists additions, edits, deletions and what a merge itself changes', async () => {
    const repo = makeRepo();
    const blob = (revision) => repo.git('rev-parse', revision);
    const root = repo.commit({ both: 'base', gone: 'x' }, 'First\n\nBody é');
    repo.git('checkout', '-qb', 'topic');
    const theirs = repo.commit({ both: 'theirs', 'dir/new': 'new' });
    repo.git('checkout', '-q', 'main');
    const ours = repo.commit({ both: 'ours', gone: null });
    expect(() => repo.git('merge', 'topic')).toThrow();
    const merge = repo.commit({ both: 'resolved' });

    const { entries, partial, skips, warnings } = await historyOf(repo.path);
    expect({ partial, skips, warnings }).toEqual({ partial: false, skips: [], warnings: [] });
    expect(entries.map(({ commit }) => commit.hash)).toEqual([root, theirs, ours, merge]);
    const author = { author: 'Test Author', email: 'author@example.test' };
    expect(entries[0].commit).toEqual({ hash: root, ...author, time: 1704067260, message: 'First\n\nBody é\n' });
    expect(entries[1].changes[1]).toEqual({ path: 'dir/new', blob: blob(`${theirs}:dir/new`), previous: [] });
    expect(entries[2].changes[1]).toEqual({ path: 'gone', blob: undefined, previous: [blob(`${root}:gone`)] });
    const previous = [blob(`${ours}:both`), blob(`${theirs}:both`)];
    expect(entries[3].changes).toEqual([{ path: 'both', blob: blob(`${merge}:both`), previous }]);
  });

  test('odd bytes in names and messages, and settings that change git log, do no harm', async () => {
    const repo = makeRepo();
    const names = ['\nline', ':100644 000000', 'tab\t"é"', 'z/file'];
    const message = `:100644 100644\n\n${'0'.repeat(40)} 1\n\x1b[31m`;
    repo.commit(Object.fromEntries(names.map((name) => [name, name])), message);
    writeFileSync(Buffer.from(`${repo.path}/bad\xfe`, 'latin1'), '1');
    writeFileSync(Buffer.from(`${repo.path}/bad\xff`, 'latin1'), '2');
    repo.commit({});
    repo.git('mv', 'z/file', 'moved');
    repo.commit({});
    const settings = `log.showRoot=false log.decorate=full log.diffMerges=off diff.renames=copies diff.relative=true
      diff.orderFile=missing color.ui=always core.abbrev=7 format.pretty=oneline i18n.logOutputEncoding=UTF-16`;
    for (const setting of settings.split(/\s+/)) repo.git('config', ...setting.split('='));
    const history = await historyOf(join(repo.path, 'z/..'));
    expect(pathsIn(history)).toEqual([...names, 'bad\ufffd', 'bad\ufffd', 'moved']);
    expect(history).toMatchObject({ warnings: [], skips: [] });
    expect(history.entries[0].commit.message).toBe(`${message}\n`);
  });

  test('every kind of ref is walked, and names what only it reaches', async () => {
    const repo = makeRepo();
    const root = repo.commit({ main: '1' });
    for (const ref of ['heads/aaa', 'remotes/origin/x', 'tags/v1.0', 'pull/1/head']) {
      repo.git('checkout', '-q', '--detach', root);
      repo.git('update-ref', `refs/${ref}`, repo.commit({ [ref]: ref }));
    }
    repo.git('worktree', 'add', '-q', '--detach', join(makeFolder(), 'linked'), repo.commit({ linked: '2' }));
    repo.git('checkout', '-q', 'main');
    repo.git('pack-refs', '--all');
    for (const name of ['older', 'newer']) {
      repo.write({ [name]: name });
      repo.git('stash', '-qu');
    }
    repo.git('notes', 'add', '-m', 'note');
    const blob = git(repo.path, ['hash-object', '-w', '--stdin'], { input: 'lone' });
    repo.git('tag', '-am', 'Inner', 'inner', blob);
    repo.git('tag', '-am', 'Outer', 'outer', 'inner');
    repo.git('tag', '-d', 'inner');
    repo.git('tag', 'tree', git(repo.path, ['mktree'], { input: `100644 blob ${blob}\tin-tree\n` }));

    const { entries, tags } = await historyOf(repo.path);
    expect(
      Object.fromEntries(entries.flatMap(({ branch, changes }) => changes.map(({ path }) => [path, branch]))),
    ).toEqual({
      main: 'main',
      'heads/aaa': 'aaa',
      'remotes/origin/x': 'origin/x',
      'tags/v1.0': 'v1.0',
      'pull/1/head': 'HEAD',
      linked: 'HEAD',
      older: 'stash@{1}',
      newer: 'stash@{0}',
      [`(note)/${root.slice(0, 12)}`]: 'notes/commits',
      '(ref)/outer': 'outer',
      'in-tree': 'tree',
    });
    expect(tags.map(({ name, tag }) => `${name}: ${tag.message}`).sort()).toEqual(['inner: Inner\n', 'outer: Outer\n']);
  });

  test('settings and scope narrow history', async () => {
    const { repo, ids } = branchedRepo();
    repo.git('update-ref', 'refs/remotes/origin/far', ids.b);
    const commitsFile = join(makeFolder(), 'commits');
    writeFileSync(commitsFile, `\ufeff# chosen\r\n${ids.c} Change files\r\n\r\n${ids.a.slice(0, 9)}\r\n`, 'utf16le');
    const cases = [
      [{ branch: 'topic' }, 'a side', false],
      [{ branch: 'far' }, 'a b', false],
      [{ filesAtCommit: 'main~1' }, 'a b', false],
      [{ sinceCommit: ids.b }, 'c side', true],
      [{ sinceCommit: 'main^', branch: 'main' }, 'c', true],
      [{ maxDepth: 2, branch: 'main' }, 'b c', true],
      [{ range: 'topic..main' }, 'b c', true],
      [{ range: 'main...topic' }, 'side', true],
      [{ range: `${'0'.repeat(40)}..main~` }, 'a b', true],
      [{ commits: [`${ids.side},${ids.b}`, ids.b] }, 'b side', true],
      [{ commitsFile }, 'a c', true],
      [{ since: '2024-01-01T00:02:00Z', until: '2024-01-01 01:03+0100' }, 'b c', true],
      [{ until: '2024-01-01' }, 'a b c side', true],
      [{ since: '2 weeks ago' }, '', true],
      [{}, 'c side', false, { known: [ids.b] }],
      [{}, 'b c', true, { include: [ids.c], exclude: [ids.side, '1'.repeat(40)] }],
    ];
    for (const [settings, paths, partial, scope = {}] of cases) {
      const history = await historyOf(repo.path, settings, scope);
      expect([pathsIn(history).join(' '), history.partial], JSON.stringify(settings)).toEqual([paths, partial]);
      expect(coversEverything(withDefaults(settings), scope)).toBe(false);
    }
    expect(coversEverything(withDefaults(), {})).toBe(true);
    expect((await historyOf(repo.path, { commits: [ids.b] })).entries[0].branch).toBe('main');
  });

  test('a commit with a wrong clock hides none behind it, and still follows its parent', async () => {
    const repo = makeRepo();
    repo.commit({ first: '1' });
    repo.stage({ skewed: '2' });
    git(repo.path, ['commit', '-qm', 'Skewed'], { env: { GIT_COMMITTER_DATE: '2001-01-01T00:00:00Z' } });
    expect(pathsIn(await historyOf(repo.path))).toEqual(['first', 'skewed']);
    expect(pathsIn(await historyOf(repo.path, { since: '2020-01-01' }))).toEqual(['first']);
  });

  test('what names nothing is an error', async () => {
    const { repo } = branchedRepo();
    const cases = [
      [{ branch: 'nope' }, /no branch "nope".*main, topic/],
      [{ sinceCommit: '--all' }, /--since-commit: "--all" names no commit/],
      [{ range: 'main' }, /is not a range/],
      [{ range: 'main..main~9' }, /names no commit/],
      [{ commits: ['main\ntopic'] }, /names no commit/],
      [{ commitsFile: join(repo.path, 'nope') }, /cannot read/],
      [{ since: 'last tuesday-ish' }, /is not a date/],
      [{ until: '2024-02-30' }, /is not a date/],
      [{ since: '2024-02-01', until: '2024-01-01' }, /is after/],
      [{ unreachable: true, maxDepth: 1 }, /cannot be used with --max-depth/],
    ];
    for (const [settings, error] of cases) await expect(historyOf(repo.path, settings)).rejects.toThrow(error);
  });

  test('unreachable commits and blobs count only when asked for', async () => {
    const { repo } = branchedRepo();
    repo.git('repack', '-adq');
    repo.git('branch', '-D', 'topic');
    const blob = git(repo.path, ['hash-object', '-w', '--stdin'], { input: 'lone' });
    expect(pathsIn(await historyOf(repo.path))).toEqual(['a', 'b', 'c']);
    const all = ['a', 'b', 'c', 'side', `(unreachable)/${blob.slice(0, 12)}`];
    expect(pathsIn(await historyOf(repo.path, { unreachable: true }))).toEqual(all);
  });

  test('replace refs and grafts hide nothing', async () => {
    const { repo, ids } = branchedRepo();
    repo.git('replace', ids.b, ids.a);
    repo.write({ '.git/info/grafts': `${ids.c}\n` });
    expect(await historyOf(repo.path, { branch: 'main' }).then(pathsIn)).toEqual(['a', 'b', 'c']);
  });

  test.each([
    ['a missing commit', (repo) => removeObject(repo, 'main~1'), 'a a b c side'],
    ['a missing tree', (repo) => removeObject(repo, 'main~1^{tree}'), 'a a b c side'],
    ['a corrupt tree', (repo) => overwrite(looseFile(repo, repo.git('rev-parse', 'topic^{tree}')), 'junk'), 'a b c'],
    ['a missing tip', (repo) => removeObject(repo, 'topic'), 'a b c'],
    ['an empty ref file', (repo) => repo.write({ '.git/refs/heads/topic': '' }), 'a b c'],
  ])('with %s, the rest is walked and the gap is recorded', async (_damage, damage, paths) => {
    const { repo } = branchedRepo();
    damage(repo);
    const history = await historyOf(repo.path);
    expect(pathsIn(history).join(' ')).toBe(paths);
    expect(history.skips).toEqual([expect.objectContaining({ reason: 'unreadable', detail: expect.any(String) })]);
  });

  test('a shallow clone warns, unless the range ends before its edge', async () => {
    const path = cloneOf(branchedRepo().repo, '--depth=2');
    expect(await historyOf(path)).toMatchObject({
      skips: [{ reason: 'history' }],
      warnings: [expect.stringContaining('--unshallow')],
    });
    expect((await historyOf(path, { range: 'HEAD~1..' })).warnings).toEqual([]);
    await expect(historyOf(path, { sinceCommit: 'HEAD~2' })).rejects.toThrow(/shallow clone/);
  });

  test('submodules are found in their checkout or their store, and never outside', async () => {
    const [repo, inner] = [makeRepo(), makeRepo()];
    inner.commit({ file: '1' });
    for (const path of ['absent', 'linked', 'out', 'stored']) addSubmodule(repo, inner, path);
    repo.commit({});
    for (const path of ['absent', '.git/modules/absent', 'linked', '.git/modules/linked', 'stored']) {
      rmSync(join(repo.path, path), { recursive: true });
    }
    symlinkSync(inner.path, join(repo.path, 'linked'));
    expect(await (await openRepository(repo.path)).submodules()).toEqual([
      { path: 'absent', location: undefined },
      { path: 'linked', location: undefined },
      { path: 'out', location: join(repo.path, 'out') },
      { path: 'stored', location: realpathSync(join(repo.path, '.git/modules/stored')) },
    ]);
    expect(pathsIn(await historyOf(repo.path))).toEqual(['.gitmodules']);
    expect(pathsIn(await historyOf(join(repo.path, '.git/modules/stored')))).toEqual(['file']);
  });
});

test('without git, what needs it says so', async () => {
  useEnvironment(BACKENDS[1][1]);
  const repo = makeRepo();
  repo.commit({ file: '1' });
  repo.git('update-index', '--split-index');
  const advice = /needs the git program.*Install git/;
  await expect(openRepository(makeRepo('--object-format=sha256').path)).rejects.toThrow(advice);
  await expect(historyOf(repo.path, { sinceCommit: 'main@{1}' })).rejects.toThrow(advice);
  await expect((await openRepository(repo.path)).listIndex()).rejects.toThrow(advice);
});
