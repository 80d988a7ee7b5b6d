import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toml } from '../config/support.js';
import { tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const KEY = awsKeyId(1);

test.each(['report', 'html', 'toon', 'json'])(
  "%s masks a secret in the target's path and in an exclusion",
  async (format) => {
    const chosen = madeUp('Heron!Quay<digit:2>');
    const config = toml(`exclude-regex-patterns = [{pattern = '^${chosen}$'}, {pattern = 'build-[0-9a-f]{12}'}]`);
    const folder = makeFolder({ [`${KEY}/a.txt`]: awsKeyId(2), [`${KEY}/tartufo.toml`]: config });
    const { code, stdout, stderr } = await tartufo(['scan-folder', join(folder, KEY), '--format', format, '--redact']);
    expect([code, [KEY, chosen].filter((value) => (stdout + stderr).includes(value))]).toEqual([1, []]);
    if (format === 'report') expect(stdout).toContain('build-[0-9a-f]{12}');
  },
);

test('-o report.json is the same on a rescan with a store, and under scan-repos', async () => {
  const [repo, cwd] = [makeRepo(), makeFolder()];
  repo.commit({ 'a.txt': KEY });
  for (const command of ['scan-local-repo', 'scan-local-repo', 'scan-repos']) {
    await tartufo([command, repo.path, '--store', 'db', '-o', 'report.json'], { cwd });
    expect(JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8')).found_issues[0].matched_string).toBe(KEY);
  }
});

test('a rule that is scoped to a path masks only there', async () => {
  const repo = makeRepo();
  const config = toml("rule-patterns = [{reason = 'Vault', pattern = '.+', path-pattern = 'vault/'}]");
  repo.commit({ 'tartufo.toml': config, 'vault/a': 'first line\nsecond line\n', 'app.txt': `plain words ${KEY}\n` });
  const { stdout } = await tartufo(['scan-local-repo', repo.path, '--format', 'jsonl']);
  expect(['app.txt', 'plain words', 'Test Author'].filter((text) => !stdout.includes(text))).toEqual([]);
  expect(['first line', 'second line', KEY].filter((text) => stdout.includes(text))).toEqual([]);
});
