import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { signatureOf } from '../../src/allow/signature.js';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const KEY = awsKeyId(1);
const copies = (count, folder = '') =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${folder}${index}.txt`, `${KEY}\n`]));
const accepted = (cwd) => readFileSync(join(cwd, 'tartufo.toml'), 'utf8').match(/[0-9a-f]{8,}/g);

/** Runs the one command that a scan prints, after which the scan must pass. */
async function acceptAsPrinted(scan, cwd) {
  const commands = (await tartufo(scan, { cwd })).stdout.match(/tartufo allow .*(?= "…")/g);
  expect(commands).toHaveLength(1);
  expect(commands[0].length).toBeLessThan(80);
  expect((await tartufo([...commands[0].split(' ').slice(1), 'A fixture'], { cwd })).code).toBe(0);
  expect((await tartufo(scan, { cwd })).code).toBe(0);
  return commands[0];
}

test.each([1, 6, 30])('one short command accepts a secret in %i places of the history', async (count) => {
  const repo = makeRepo();
  repo.commit(copies(count));
  repo.commit({ '0.txt': null });
  await acceptAsPrinted(['scan'], repo.path);
  expect(accepted(repo.path).sort()).toEqual(
    Object.keys(copies(count))
      .map((path) => signatureOf(KEY, path))
      .sort(),
  );
});

test('so it does for what is only staged, and a second time changes nothing', async () => {
  const repo = makeRepo();
  repo.stage(copies(2));
  repo.write({ '0.txt': null, '1.txt': 'gone\n' });
  const command = await acceptAsPrinted(['pre-commit'], repo.path);
  const { code, stderr } = await tartufo([...command.split(' ').slice(1), 'Again'], { cwd: repo.path });
  expect([code, stderr, accepted(repo.path).length]).toEqual([0, expect.stringContaining('already allows'), 2]);
});

test('so it does for a folder outside git, and for an ignored folder that was scanned by itself', async () => {
  await acceptAsPrinted(['scan'], makeFolder(copies(2)));
  const repo = makeRepo();
  repo.commit({ '.gitignore': 'dist\n', ...copies(8, 'dist/web/') });
  await acceptAsPrinted(['scan', 'dist'], repo.path);
  expect(accepted(repo.path)).toContain(signatureOf(KEY, 'web/7.txt'));
});

test('an ambiguous prefix lists its matches, masked, and nothing is written', async () => {
  const seen = new Map();
  let pair;
  for (let index = 0; !pair; index++) {
    const prefix = signatureOf(KEY, `${index}.txt`).slice(0, 8);
    if (seen.has(prefix)) pair = [seen.get(prefix), `${index}.txt`];
    seen.set(prefix, `${index}.txt`);
  }
  const cwd = makeFolder(Object.fromEntries(pair.map((path) => [path, `${KEY}\n`])));
  const [first, second] = pair.map((path) => signatureOf(KEY, path));
  const { code, stderr } = await tartufo(['allow', first.slice(0, 8), '--reason', 'x'], { cwd });
  expect([code, existsSync(join(cwd, 'tartufo.toml'))]).toEqual([2, false]);
  for (const text of [first, second, ...pair, 'give more']) expect(stderr).toContain(text);
  expect(stderr).not.toContain(KEY);
  await tartufo(['allow', second.slice(0, 14).toUpperCase(), '--reason', 'x'], { cwd });
  expect(accepted(cwd)).toEqual([second]);
});

test.each([7, 32])('%i digits that name nothing are refused, and not repeated', async (length) => {
  const cwd = makeFolder(copies(1));
  const word = signatureOf(KEY, length === 7 ? '0.txt' : 'other').slice(0, length);
  const { code, stderr } = await tartufo(['allow', word, '--reason', 'x'], { cwd });
  expect([code, stderr.includes(word), existsSync(join(cwd, 'tartufo.toml'))]).toEqual([2, false, false]);
});

test('where allow could not find a finding again, the command has whole signatures', async () => {
  const cwd = makeFolder(copies(1));
  for (const args of [['.', '--profile', 'classic'], ['.', '-v'], ['-']])
    expect((await tartufo(['scan', ...args], { cwd, input: `${KEY}\n` })).stdout).toMatch(
      /tartufo allow [0-9a-f]{64} /,
    );
});
