import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toml, utf16 } from '../config/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, randomString } from '../support/secrets.js';
import { makeFolder, makeRepo, writeFiles } from '../support/workspace.js';

const FILE = 'tartufo-baseline.json';
const read = (folder, file = FILE) => readFileSync(join(folder, file), 'utf8');

test('a baseline of history leaves only new findings, and can be renewed while the config names it', async () => {
  const repo = makeRepo();
  repo.commit({ 'gone.txt': awsKeyId(1), 'tartufo.toml': toml(`baseline = "${FILE}"`) });
  repo.commit({ 'gone.txt': null });
  const cwd = repo.path;
  expect(await tartufo(['baseline'], { cwd })).toMatchObject({ code: 0, stdout: '' });
  repo.commit({ 'new.txt': awsKeyId(2) });
  const { values, report } = await scanJson(['scan-local-repo'], { cwd });
  expect([values, report.summary.allowed.baseline]).toEqual([[awsKeyId(2)], 1]);
  await tartufo(['baseline'], { cwd });
  expect(JSON.parse(read(cwd))).toMatchObject({ version: 1, findings: [{ path: 'gone.txt' }, { path: 'new.txt' }] });
});

test.each(['default', 'classic'])(
  'in the %s profile it holds no value, and is the same when written twice',
  async (profile) => {
    const secrets = [awsKeyId(1), randomString(2), randomString(3)];
    const cwd = makeFolder({ 'a.txt': `${secrets[0]}\n${secrets[1]}\n`, [`${secrets[2]}/b.txt`]: secrets[0] });
    const write = async () => {
      await tartufo(['baseline', '-o', 'known.json', '--profile', profile], { cwd });
      return read(cwd, 'known.json');
    };
    const first = await write();
    expect(await write()).toBe(first);
    expect(secrets.filter((secret) => first.includes(secret.slice(4, 16)))).toEqual([]);
    writeFiles(cwd, { 'known.json': utf16(first.replaceAll('\n', '\r\n')) });
    expect(
      (await scanJson(['scan-folder', '.', '--baseline', 'known.json', '--profile', profile], { cwd })).values,
    ).toEqual([]);
  },
);

test('an incomplete scan writes none', async () => {
  const cwd = makeFolder({ 'a.txt': awsKeyId(1), 'big.txt': 'text\n'.repeat(1000) });
  const { code, stderr } = await tartufo(['baseline', '--max-file-size', '1K'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining('was not written')]);
  expect(existsSync(join(cwd, FILE))).toBe(false);
});

test("a JSON report, ours or gitleaks', serves as one", async () => {
  const target = makeFolder({ 'a.txt': `${awsKeyId(1)}\n` });
  const gitleaks = [{ RuleID: 'aws-access-token', File: 'a.txt', StartLine: 1, Commit: '' }];
  const cwd = makeFolder({ ours: (await scanJson(['scan-folder', target])).stdout, theirs: JSON.stringify(gitleaks) });
  writeFiles(target, { 'a.txt': `${awsKeyId(1)}\n${awsKeyId(2)}\n` });
  for (const file of ['ours', 'theirs']) {
    expect((await scanJson(['scan-folder', target, '--baseline', file], { cwd })).values).toEqual([awsKeyId(2)]);
  }
});

test.each([
  ['{"format": "tartufo-baseline", "version": 2}', 'has version 2, and this tartufo reads up to 1; upgrade'],
  ['{"format": "tartufo-baseline", "version": 1, "findings": [{}]}', 'finding 1 is malformed'],
  ['{\n"a": 1\n<<<<<<< HEAD', `${FILE}:3: the baseline is not valid JSON`],
  ['{"name": "a-package"}', 'this is no baseline'],
  ['', 'the baseline is empty'],
])('%j is refused', async (text, message) => {
  const { code, stderr } = await tartufo(['scan-folder', '.', '--baseline', FILE], {
    cwd: makeFolder({ [FILE]: text }),
  });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test.each(['--store', '--baseline'])('it refuses %s, which would do nothing', async (flag) => {
  const { code, stderr } = await tartufo(['baseline', flag, 'other'], { cwd: makeFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining('baseline')]);
});
