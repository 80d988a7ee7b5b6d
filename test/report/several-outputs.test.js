import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toml } from '../config/support.js';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { READERS } from './readers.js';

const KEY = awsKeyId(1);

function workplace(files) {
  const [cwd, target] = [makeFolder(files), makeFolder({ 'a.env': KEY })];
  return {
    cwd,
    scan: (...flags) => tartufo(['scan-folder', target, ...flags], { cwd }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
  };
}

test('one scan writes every report, each in the format of its name and with its own masking', async () => {
  const { scan, read } = workplace();
  const names = ['a.sarif', 'a.json', 'a.html', 'other'];
  const { code, stdout } = await scan(...names.flatMap((name) => ['-o', name]), '--format', 'csv');
  const found = ['sarif', 'json', 'html', 'csv'].map((format, index) => READERS[format](read(names[index])).found);
  expect([code, found]).toEqual([1, names.map(() => READERS.json(read('a.json')).found)]);
  expect([...names.map(read), stdout].map((text) => text.includes(KEY))).toEqual([false, true, false, false, false]);
});

test("a named config may list them, and the command line's take their place", async () => {
  const { scan, cwd } = workplace({ 'c.toml': toml("output = ['a.csv', 'b.csv']") });
  const written = () => ['a.csv', 'b.csv', 'c.csv'].filter((name) => existsSync(join(cwd, name)));
  await scan('--config', 'c.toml', '-o', 'c.csv');
  expect(written()).toEqual(['c.csv']);
  await scan('--config', 'c.toml');
  expect(written()).toHaveLength(3);
});

test('a place that is named twice, or cannot be written, is refused before the scan', async () => {
  const { scan, cwd } = workplace();
  for (const [second, cause] of [
    ['./a.csv', 'twice'],
    ['no/b.csv', 'its folder does not exist'],
  ])
    expect(await scan('-o', 'a.csv', '-o', second)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(join(cwd, 'a.csv'))).toBe(false);
});
