// However a repository is stored, it scans like a plain clone.
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findProgram } from '../../src/support/program-path.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import { addSubmodule, BACKENDS, cloneOf, leak, packFile, scan, writeProgram } from './support.js';

const SEEDS = [1, 2, 3, 4];
const FILLER = Array.from({ length: 200 }, (_, index) => `an ordinary line, number ${index}\n`).join('');

/** Versions of one file, alike enough to be stored as deltas. Each has a secret of its own. */
function versionedRepo(initArgs = [], afterCommit = () => {}) {
  const repo = makeRepo(...initArgs);
  for (const seed of SEEDS) {
    repo.commit({ 'src/app.conf': FILLER + leak(seed) + FILLER });
    afterCommit(repo);
  }
  return repo;
}

function repacked(...config) {
  const repo = versionedRepo();
  repo.git(...config, 'repack', '-adfq');
  return repo;
}

function reindexed(version) {
  const repo = repacked();
  rmSync(packFile(repo, '.idx'));
  repo.git('index-pack', `--index-version=${version}`, packFile(repo, '.pack'));
  return repo.path;
}

const LAYOUTS = {
  'loose objects': () => versionedRepo().path,
  'deltas by offset': () => repacked().path,
  'deltas by id': () => repacked('-c', 'repack.useDeltaBaseOffset=false').path,
  'many packs': () => versionedRepo([], (repo) => repo.git('repack', '-dq', '--write-midx')).path,
  'a bare clone': () => cloneOf(versionedRepo(), '--bare'),
  'a mirror': () => cloneOf(versionedRepo(), '--mirror'),
  'a subfolder': () => join(versionedRepo().path, 'src'),
  'the git folder': () => join(versionedRepo().path, '.git'),
  'a linked worktree': () => {
    const path = join(makeFolder(), 'linked');
    repacked().git('worktree', 'add', '-q', path);
    return path;
  },
  "a submodule's checkout": () => {
    const outer = makeRepo();
    addSubmodule(outer, versionedRepo(), 'lib');
    return join(outer.path, 'lib');
  },
  'objects borrowed twice over': () => {
    const [middle, last] = [makeFolder(), makeFolder()];
    repacked().git('clone', '-q', '--shared', '.', middle);
    git(middle, ['clone', '-q', '--shared', '.', last]);
    return last;
  },
};

const ONLY_WITH_GIT = {
  '64-bit offsets': () => reindexed('2,12'),
  'a pack index of version 1': () => reindexed('1'),
  'SHA-256': () => versionedRepo(['--object-format=sha256'], (repo) => repo.git('repack', '-adq')).path,
  'a newline in its path': () => {
    const path = join(makeFolder(), 'two\nlines');
    renameSync(cloneOf(repacked()), path);
    return join(path, '.git/refs');
  },
};

function expectPlainResult({ code, findings }) {
  const places = findings.map((finding) => [finding.file_path, finding.line, finding.matched_string, finding.in_head]);
  expect(places).toEqual(SEEDS.map((seed) => ['src/app.conf', 201, awsKeyId(seed), seed === SEEDS.at(-1)]));
  expect(code).toBe(1);
}

test.each(Object.keys(LAYOUTS))('%s', async (layout) => {
  const path = LAYOUTS[layout]();
  for (const [, env] of BACKENDS) expectPlainResult(await scan(['scan-local-repo', path], { env }));
});

test.each(Object.keys(ONLY_WITH_GIT))('%s', async (layout) => {
  expectPlainResult(await scan(['scan-local-repo', ONLY_WITH_GIT[layout]()]));
});

test.each(BACKENDS)('an empty repository is clean on %s', async (_name, env) => {
  expect(await scan(['scan-local-repo', makeRepo().path], { env })).toMatchObject({ code: 0, findings: [] });
});

test('a repack while we read', async () => {
  const repo = versionedRepo([], ({ git: run }) => run('repack', '-dq'));
  repo.commit({ loose: 'clean' });
  // Every pack and loose object is replaced between the opening of the repository and the walk of its history.
  const PATH = makeFolder();
  const repack = `'${findProgram('git')}' -C '${repo.path}' repack -adfq && echo done > '${PATH}/repacked'`;
  writeProgram(join(PATH, 'git'), `case "$*" in *' log '*) ${repack};; esac; exec '${findProgram('git')}' "$@"`);
  expectPlainResult(await scan(['scan-local-repo', repo.path], { env: { PATH } }));
  expect(readFileSync(join(PATH, 'repacked'), 'utf8')).toBe('done\n');
});
