import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeRepo } from '../support/workspace.js';
import { toml } from './support.js';

function sparseRepo() {
  const repo = makeRepo();
  repo.commit({ 'tartufo.toml': toml('exclude-paths = "ci/skip.txt"'), 'ci/skip.txt': 'src/test\n' });
  repo.commit({ 'src/test.txt': awsKeyId(1), 'src/a.txt': awsKeyId(2) });
  repo.git('sparse-checkout', 'set', '--no-cone', '/src/');
  expect(existsSync(join(repo.path, 'tartufo.toml'))).toBe(false);
  return repo;
}

slow.test.for([['scan-local-repo'], ['scan-folder', '.'], ['pre-commit']])(
  '%s reads from the index a config that a sparse checkout leaves out',
  async (args) => {
    const repo = sparseRepo();
    repo.stage({ 'src/test2.txt': awsKeyId(3), 'src/b.txt': awsKeyId(2) });
    const { values, stderr } = await scanJson(args, { cwd: repo.path });
    expect(new Set(values)).toEqual(new Set([awsKeyId(2)]));
    expect(stderr).toContain('tartufo.toml leaves out paths');
  },
);

test('allow does not start a new config in its place', async () => {
  const { code, stderr } = await tartufo(['allow', 'a'.repeat(64), '--reason', 'x'], { cwd: sparseRepo().path });
  expect([code, stderr]).toEqual([2, expect.stringContaining('git sparse-checkout add')]);
});
