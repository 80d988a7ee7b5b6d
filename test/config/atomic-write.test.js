import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeFileAtomic } from '../../src/support/atomic-write.js';
import { BIN, execute } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { toml } from './support.js';

test('a write follows a link, even a dangling one, and keeps the mode unless given one', () => {
  const folder = makeFolder();
  const [link, real] = [join(folder, 'link'), join(folder, 'real')];
  symlinkSync('real', link);
  writeFileAtomic(link, 'one', 0o600);
  expect(statSync(real).mode & 0o777).toBe(0o600);
  chmodSync(real, 0o666);
  writeFileAtomic(link, 'two');
  expect([readFileSync(real, 'utf8'), statSync(real).mode & 0o777]).toEqual(['two', 0o666]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(() => writeFileAtomic(folder, '')).toThrow('not a regular file');
  expect(readdirSync(folder)).toEqual(['link', 'real']);
});

test('a write that fails halfway leaves the config as it was, and nothing beside it', async () => {
  const config = toml(`# ${'long '.repeat(1000)}`);
  const cwd = makeFolder({ 'tartufo.toml': config });
  const script = 'ulimit -f 1; trap "" XFSZ; "$0" "$1" allow "$2" --reason Test';
  const { code, stderr } = await execute('sh', ['-c', script, process.execPath, BIN, madeUp('<hex:64>')], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: Cannot write .*tartufo\.toml: .*\n$/)]);
  expect(readdirSync(cwd)).toEqual(['tartufo.toml']);
  expect(readFileSync(join(cwd, 'tartufo.toml'), 'utf8')).toBe(config);
});
