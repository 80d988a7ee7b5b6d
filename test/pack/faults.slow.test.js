import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { applySteps, blobId, commitBlobs, encodeDelta, writePack } from '../support/pack.js';
import { awsKeyId, noise } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const base = Buffer.from('Nothing to see here.\n'.repeat(20));
const steps = [{ from: 0, length: base.length }, Buffer.from('Nor here.\n')];
const derived = applySteps(base, steps);
const whole = { id: blobId(base), data: base };
const delta = { id: blobId(derived), data: encodeDelta(base.length, steps), base: 0 };

/** A secret in a sound file, beside a pack that holds `derived.txt` and that `damage` then spoils. */
function repoWith(damage) {
  const repo = makeRepo();
  const pack = writePack(repo.path, [whole, delta]);
  commitBlobs(repo.path, [[['derived.txt', delta.id]]]);
  repo.git('reset', '--hard');
  repo.commit({ 'sound.txt': `${awsKeyId(1)}\n` });
  damage(pack, repo);
  return repo;
}

function edit(path, change) {
  chmodSync(path, 0o600);
  writeFileSync(path, change(readFileSync(path)));
}

const flip = (at) => (bytes) =>
  bytes.map((byte, index) => (index === (at + bytes.length) % bytes.length ? byte ^ 0x10 : byte));
const indexOf = (pack) => pack.replace(/pack$/, 'idx');

const replaceWith = (entry) => (pack, repo) => {
  for (const file of [pack, indexOf(pack)]) rmSync(file);
  writePack(repo.path, [whole, { ...delta, ...entry }]);
};

describe.each([
  ['the sweep', {}],
  ['the plain path', { TARTUFO_NO_SWEEP: '1' }],
])('through %s', (_name, env) => {
  test.each([
    ['a flipped bit in a delta', (pack) => edit(pack, flip(-28)), /corrupt: its compressed data is damaged/],
    ['a flipped bit in its base', (pack) => edit(pack, flip(22)), /corrupt: its compressed data is damaged/],
    ['a truncated pack', (pack) => edit(pack, (bytes) => bytes.subarray(0, -30)), /cut short/],
    ['an empty pack', (pack) => edit(pack, () => ''), /header is damaged/],
    [
      'a truncated index',
      (pack) => edit(indexOf(pack), (bytes) => bytes.subarray(0, 500)),
      /index is cut short or damaged/,
    ],
    ['a flipped bit in an index', (pack) => edit(indexOf(pack), flip(-44)), /index is cut short or damaged/],
    ['a pack that is gone', (pack) => rmSync(pack), /is missing/],
    [
      'a delta that leaves its base',
      replaceWith({ data: encodeDelta(base.length, [{ from: 400, length: 99 }]) }),
      /outside its base/,
    ],
    ['a delta on itself by offset', replaceWith({ base: 1 }), /its own base/],
    ['a delta on itself by id', replaceWith({ baseId: delta.id }), /its own base/],
  ])('%s exits 2 with the cause, and the rest is scanned', async (_case, damage, cause) => {
    const { code, stderr, values, report } = await scanJson(['scan-local-repo', repoWith(damage).path], { env });
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect({ code, values, complete: report.summary.complete }).toEqual({
      code: 2,
      values: [awsKeyId(1)],
      complete: false,
    });
  });

  test('a chain past --max-delta-depth names the flag', async () => {
    const repo = makeRepo();
    const entries = [whole];
    for (let content = base; entries.length < 6; ) {
      const more = [{ from: 0, length: content.length }, Buffer.from('More.\n')];
      const data = encodeDelta(content.length, more);
      content = applySteps(content, more);
      entries.push({ id: blobId(content), data, base: entries.length - 1 });
    }
    writePack(repo.path, entries);
    commitBlobs(repo.path, [[['deep.txt', entries.at(-1).id]]]);
    const scan = (depth) => tartufo(['scan-local-repo', repo.path, '--max-delta-depth', depth], { env });
    expect(await scan('4')).toMatchObject({ code: 2, stderr: expect.stringContaining('--max-delta-depth') });
    expect((await scan('5')).code).toBe(0);
  });
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -6)],
  ['empty', () => ''],
  ['of the wrong size', () => deflateSync('blob 99\0short')],
])('a loose object that is %s exits 2', async (_name, change) => {
  const repo = makeRepo();
  repo.commit({ 'file.txt': base });
  edit(join(repo.path, '.git/objects', whole.id.slice(0, 2), whole.id.slice(2)), change);
  const { code, stderr } = await tartufo(['scan-local-repo', repo.path]);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/file\.txt.*is corrupt/) });
});

describe('worker threads', () => {
  /** Every worker dies at its first job. */
  function withDyingWorkers(death) {
    const script = `import { parentPort } from 'node:worker_threads'; parentPort?.once('message', () => { ${death} });`;
    const folder = makeFolder({ 'die.mjs': script });
    return { NODE_OPTIONS: `--import ${pathToFileURL(join(folder, 'die.mjs'))}` };
  }

  function repoOfSize(megabytes) {
    const repo = makeRepo();
    const entries = Array.from({ length: 40 }, (_, seed) => noise((megabytes * 2 ** 20) >> 5, seed)).map((data) => ({
      id: blobId(data),
      data,
    }));
    writePack(repo.path, entries);
    commitBlobs(repo.path, [entries.map(({ id }, index) => [`${index}.bin`, id])]);
    return repo;
  }

  test.each(['process.exit(0)', 'throw new Error("out of luck")'])(
    'one that dies by %s ends the scan with exit 2',
    async (death) => {
      const { code, stderr, stdout } = await tartufo(['scan-local-repo', repoOfSize(5).path, '--threads', '2'], {
        env: withDyingWorkers(death),
      });
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('A worker thread died') });
      expect(stdout).not.toContain('All clear');
      expect(stderr).not.toMatch(/^\s+at /m);
    },
  );

  test('a small job starts none', async () => {
    const { code } = await tartufo(['scan-local-repo', repoOfSize(0.01).path, '--threads', '4'], {
      env: withDyingWorkers('process.exit(0)'),
    });
    expect(code).toBe(0);
  });
});
