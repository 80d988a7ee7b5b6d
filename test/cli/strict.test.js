import { expect, test } from 'vitest';
import { toml } from '../config/support.js';
import { tartufo } from '../support/command.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const binary = (head) =>
  Buffer.concat([Buffer.from(head, 'latin1'), Buffer.alloc(64, '\0\0\x01\0\x02\x03\xff', 'latin1')]);
const PLAIN = { 'a.txt': 'plain\n', 'logo.png': binary('\x89PNG\r\n\x1a\n'), 'font.woff2': binary('wOF2') };

async function scans(files, ...flags) {
  const repo = makeRepo();
  repo.commit({ ...PLAIN, ...files });
  const targets = { 'scan-local-repo': repo.path, 'scan-folder': makeFolder({ ...PLAIN, ...files }) };
  return Promise.all(Object.entries(targets).map((target) => tartufo([...target, ...flags])));
}

test('--strict passes pictures, fonts and what the user excluded', async () => {
  for (const { code, stdout } of await scans({ 'tool.exe': binary('MZ') }, '--strict', '-xp', 'tool'))
    expect([code, stdout]).toEqual([0, expect.stringContaining('All clear')]);
});

slow.test.each([
  ['tool.exe', binary('MZ'), 'All clear'],
  ['plan.pdf', binary('%PDF-1.7\n'), 'but 1 archive or document was not read'],
  ['backup.png', binary("7z\xbc\xaf'\x1c"), 'but 1 archive or document was not read'],
  ['cut.gz', binary('\x1f\x8b\x08'), 'but 1 archive or document was not read'],
])('%s passes a plain scan, and fails a strict one', async (name, content, lastLine) => {
  for (const { code, stdout } of await scans({ [name]: content }))
    expect([code, stdout]).toEqual([0, expect.stringContaining(lastLine)]);
  for (const { code, stderr } of await scans({ [name]: content, 'tartufo.toml': toml('strict = false') }, '--strict'))
    expect([code, stderr]).toEqual([2, expect.stringMatching(`${name}.*--strict`)]);
});
