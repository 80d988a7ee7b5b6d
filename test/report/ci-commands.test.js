import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';

const NAMES = ['::warning::a', '::warning::b', '::warning::c', ' ::error::d', '##vso[task.complete]e'];
const FORMATS = ['text', 'json', 'jsonl', 'compact', 'report', 'sarif', 'gitlab'];

test.each(FORMATS)('%s passes no command to a CI runner', async (format) => {
  const folder = makeFolder(Object.fromEntries(NAMES.map((name) => [name, `${awsKeyId(1)} ##vso[task.complete]\n`])));
  const { code, stdout, stderr } = await tartufo(['scan-folder', folder, '--format', format]);
  expect(code).toBe(1);
  expect(stdout + stderr).not.toMatch(/##vso\[|^\s*::/m);
  if (format === 'json') expect(JSON.parse(stdout).found_issues.map((each) => each.file_path)).toContain(NAMES[4]);
});
