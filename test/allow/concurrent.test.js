import { mkdirSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';

test('allow commands that run at once all keep their entries, even after one was killed', async () => {
  const cwd = makeFolder();
  const lock = join(cwd, 'tartufo.toml.lock');
  mkdirSync(lock);
  utimesSync(lock, 0, 0);
  const signatures = Array.from({ length: 8 }, (_, index) => madeUp('<hex:64>', index + 1));
  const allow = (signature) => tartufo(['allow', signature, '--reason', 'Made up'], { cwd });
  const results = [await allow(signatures[0]), ...(await Promise.all(signatures.slice(1).map(allow)))];
  expect(results.map(({ code }) => code)).toEqual(signatures.map(() => 0));
  const config = readFileSync(join(cwd, 'tartufo.toml'), 'utf8');
  expect(signatures.filter((signature) => !config.includes(signature))).toEqual([]);
  expect(readdirSync(cwd)).toEqual(['tartufo.toml']);
});
