// git is the oracle for the comparison of the index that the hook makes without it.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openRepository } from '../../src/git/open.js';
import { quickDiff } from '../../src/git/staged/quick-diff.js';
import { diffIndex } from '../../src/git/system/index-commands.js';
import { scanJson } from '../support/command.js';
import { forSeeds } from '../support/property.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const PATHS = ['a', 'a/b', 'a/b/c', 'a.b', 'a0', 'a-b/é', 'd/e', 'd/f', 'd/g/h', 'd/g/i', 'dd/e'];

/** Stages files, links and submodules in each other's places, and removes some. */
function stageAtRandom(repo, blobs, { below, pick }, edits) {
  const lines = Array.from({ length: edits }, () => {
    const mode = below(4) ? pick(['100644', '100644', '100755', '120000', '160000']) : '0';
    return `${mode} ${pick(blobs)}\t${pick(PATHS)}\n`;
  });
  git(repo.path, ['update-index', '--add', '--replace', '--index-info'], { input: lines.join('') });
}

test('it lists what git lists', () =>
  forSeeds(12, async (dice, seed) => {
    const repo = makeRepo(`--object-format=${seed % 4 ? 'sha1' : 'sha256'}`);
    const blobs = ['1', '2', '3'].map((input) => git(repo.path, ['hash-object', '-w', '--stdin'], { input }));
    for (let round = 0; round < 4; round++) {
      stageAtRandom(repo, blobs, dice, 6);
      repo.git('commit', '--quiet', '--allow-empty', '--message', 'Change');
      if (dice.below(2)) repo.git('-c', `repack.useDeltaBaseOffset=${seed % 2 === 0}`, 'repack', '-qadk');
      stageAtRandom(repo, blobs, dice, dice.below(5));
      // This fills the index's cache of trees, as `git commit` does before it runs the hook.
      if (dice.below(2)) repo.git('write-tree');
      const repository = await openRepository(repo.path);
      const expected = (await diffIndex(repository, repository.head)).filter(
        ({ now, before }) => now?.id !== before?.id,
      );
      expect(quickDiff(repository, repository.head)).toEqual(expected);
    }
  }));

test.each([
  ['a split index', (repo) => repo.git('update-index', '--split-index')],
  [
    'an intent to add',
    (repo) => {
      repo.write({ 'later.txt': 'x' });
      repo.git('add', '-N', 'later.txt');
    },
  ],
  ['a sparse index', (repo) => repo.git('sparse-checkout', 'set', '--sparse-index', 'other')],
])('%s is left to git, and the secret is found', async (_, change) => {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': 'a\n' });
  repo.stage({ 'b.txt': `${awsKeyId(1)}\n` });
  change(repo);
  const repository = await openRepository(repo.path);
  expect(quickDiff(repository, repository.head)).toBeUndefined();
  expect((await scanJson(['pre-commit'], { cwd: repo.path })).values).toEqual([awsKeyId(1)]);
});

test('an index of version 4 is read, and the secret is found', async () => {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': 'a\n' });
  repo.stage({ 'src/ab.txt': `${awsKeyId(1)}\n` });
  repo.git('update-index', '--index-version', '4');
  const repository = await openRepository(repo.path);
  expect(quickDiff(repository, repository.head)).toEqual(await diffIndex(repository, repository.head));
  expect((await scanJson(['pre-commit'], { cwd: repo.path })).values).toEqual([awsKeyId(1)]);
});

test('an index that is cut short anywhere is left to git', async () => {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': 'a\n' });
  repo.stage({ 'z.txt': 'z\n' });
  const repository = await openRepository(repo.path);
  const whole = readFileSync(repository.indexFile);
  for (let length = 0; length < whole.length; length++) {
    writeFileSync(repository.indexFile, whole.subarray(0, length));
    // Without its extensions, it is still a whole index.
    expect(quickDiff(repository, repository.head)?.map(({ path }) => path) ?? ['z.txt']).toEqual(['z.txt']);
  }
});

test('the hook starts no git for a usual commit, with the earlier version in a pack', async () => {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': `${awsKeyId(1)}\n`, 'docs/b.txt': 'b\n' });
  repo.git('gc', '--quiet');
  repo.stage({ 'src/a.txt': `${awsKeyId(1)}\n${awsKeyId(2)}\n` });
  const PATH = makeFolder({ git: '#!/bin/sh\nexit 99\n' });
  chmodSync(join(PATH, 'git'), 0o755);
  const { code, values } = await scanJson(['pre-commit'], { cwd: repo.path, env: { PATH } });
  expect({ code, values }).toEqual({ code: 1, values: [awsKeyId(2)] });
});
