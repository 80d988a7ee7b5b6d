import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { signatureOf } from '../../dist/index.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { toml } from './support.js';

const [OLD, NEW] = [awsKeyId(1), awsKeyId(2)];

/** main accepts the old key. A branch adds a key, and accepts it too in one of several ways. */
function withBranch(files) {
  const repo = makeRepo();
  repo.commit({ 'old.txt': OLD, 'skip.txt': 'old.txt\n', 'tartufo.toml': toml('exclude-paths = "skip.txt"') });
  repo.git('switch', '--create', 'topic');
  repo.commit({ 'new.txt': `${NEW}\n`, ...files });
  return repo;
}

test.each([
  { 'skip.txt': '.*\n' },
  { '.gitleaksignore': 'new.txt:aws:1\n' },
  { 'tartufo.toml': toml('exclude-paths = "skip.txt"', `exclude-signatures = ['${signatureOf(NEW, 'new.txt')}']`) },
])("a branch is judged by its base's files, here and as a remote: %j", async (files) => {
  const { path } = withBranch(files);
  for (const target of [
    ['scan-local-repo', path],
    ['scan-remote-repo', pathToFileURL(path).href],
    ['scan-repos', path],
  ]) {
    const by = async (ref) => (await scanJson([...target, '--config-ref', ref])).values;
    expect([await by('main'), await by('topic')]).toEqual([[NEW], []]);
  }
});

test('a commit with no config does not fall back on the working copy', async () => {
  const repo = makeRepo();
  const base = repo.commit({ 'a.txt': OLD });
  repo.commit({ 'tartufo.toml': toml("exclude-path-patterns = ['.*']") });
  expect((await scanJson(['scan-local-repo', repo.path, '--config-ref', base])).values).toEqual([OLD]);
});

test('a ref that names nothing, or a target that is no repository, is an error', async () => {
  const missing = await tartufo(['scan-local-repo', withBranch({}).path, '--config-ref', 'gone']);
  expect([missing.code, missing.stderr]).toEqual([2, expect.stringMatching(/config-ref.*gone|gone.*config-ref/)]);
  expect((await tartufo(['scan-folder', makeFolder(), '--config-ref', 'main'])).code).toBe(2);
});
