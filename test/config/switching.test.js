// What the configs and habits of tartufo's users hold.
import { expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import { toml } from './support.js';

const KEY = awsKeyId(1);

test('a missing file of paths is a warning in a config, and an error on the command line', async () => {
  const cwd = makeFolder({ 'a.txt': KEY, 'tartufo.toml': toml('exclude-paths = "gone.txt"') });
  const { values, stderr } = await scanJson(['scan-folder', '.'], { cwd });
  expect([values, stderr]).toEqual([[KEY], expect.stringContaining('gone.txt does not exist')]);
  expect((await tartufo(['scan-folder', '.', '--exclude-paths', 'gone.txt'], { cwd })).code).toBe(2);
});

test('dropped keys are told only with -v, and raw values as signatures in one line', async () => {
  const raw = Array.from({ length: 12 }, (_, index) => madeUp('<lower:10>', index + 1));
  const config = toml('repo-path = "."', 'cleanup = true', `exclude-signatures = ${JSON.stringify(raw)}`);
  const cwd = makeFolder({ 'tartufo.toml': config });
  const warnings = async (...flags) =>
    (await tartufo(['scan-folder', '.', ...flags], { cwd })).stderr.match(/warning.*/g);
  expect(await warnings()).toEqual([expect.stringContaining('this and 11 more')]);
  expect(await warnings('-v')).toHaveLength(3);
});

test('a new branch that is pushed by URL has only its new commits scanned', async () => {
  const [repo, remote] = [makeRepo(), makeFolder()];
  git(remote, ['init', '--bare']);
  repo.commit({ 'old.txt': KEY });
  repo.git('remote', 'add', 'origin', remote);
  repo.git('push', 'origin', 'main');
  const input = `refs/heads/new ${repo.commit({ 'new.txt': awsKeyId(2) })} refs/heads/new ${'0'.repeat(40)}\n`;
  const pushed = async (url) => (await scanJson(['pre-push', url, url], { cwd: repo.path, input })).values;
  expect(await pushed(remote)).toEqual([awsKeyId(2)]);
  expect(await pushed(makeFolder())).toEqual([KEY, awsKeyId(2)]);
});

test('UTF-16 that PowerShell appends to a long file is read', async () => {
  const [repo, plain] = [makeRepo(), Buffer.from('a line of text\n'.repeat(1000))];
  repo.commit({ 'a.txt': plain });
  repo.commit({ 'a.txt': Buffer.concat([plain, Buffer.from(`id = ${KEY}\r\n`, 'utf16le'), plain]) });
  for (const command of ['scan-local-repo', 'scan-folder'])
    expect((await scanJson([command, repo.path])).values).toEqual([KEY]);
});

test("a setting below an entry's header is told which table it is in", async () => {
  const config = toml('[[tool.tartufo.exclude-path-patterns]]', "path-pattern = 'docs/'", 'entropy = false');
  const { stderr } = await tartufo(['scan-folder', makeFolder({ 'tartufo.toml': config })]);
  expect(stderr).toContain('entropy is ignored: it stands in an entry of tool.tartufo.exclude-path-patterns');
});

test.each([
  [KEY, [awsKeyId(2)]],
  ['REDACTED', []],
])("gitleaks' report accepts only its own value on a line, if it holds it", async (Secret, left) => {
  const report = JSON.stringify([{ RuleID: 'aws-access-token', File: 'a.txt', StartLine: 1, Commit: '', Secret }]);
  const cwd = makeFolder({ 'target/a.txt': `${KEY} ${awsKeyId(2)}\n`, 'report.json': report });
  expect((await scanJson(['scan-folder', 'target', '--baseline', 'report.json'], { cwd })).values).toEqual(left);
});

test("a rule that extends gitleaks' defaults skips what they skip, and ours do not", async () => {
  const folder = makeFolder({
    '.gitleaks.toml':
      "[extend]\nuseDefault = true\n[[rules]]\nid = 'acme'\nregex = 'acme_[0-9]{4}' # as in acme_1111\n",
    'app.js': 'acme_2222\n',
    'web/yarn.lock': 'acme_3333\n',
    'node_modules/a/index.js': `acme_4444\n${KEY}\n`,
  });
  expect((await scanJson(['scan-folder', folder])).values).toEqual(['acme_2222', KEY]);
});
