import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { TartufoError } from '../../src/core/errors.js';
import { CorruptObjectError, PackKernel } from '../../src/git/pack/kernel.js';
import { ObjectStore } from '../../src/git/pack/object-store.js';
import { randomSteps, randomText } from '../history/edits.js';
import { CLEAN_ENV } from '../support/command.js';
import { applySteps, blobId, commitBlobs, encodeDelta, writePack } from '../support/pack.js';
import { forSeeds } from '../support/property.js';
import { slow } from '../support/slow.js';
import { makeRepo } from '../support/workspace.js';

const kernel = new PackKernel();

function load(bytes) {
  const region = kernel.allocate(bytes.length);
  bytes.copy(kernel.bytes, region.address);
  return region;
}

/** The bytes, or undefined if our reader calls them corrupt. Any other error fails the test. */
function orCorrupt(read) {
  try {
    return Buffer.from(kernel.view(read()));
  } catch (error) {
    if (error instanceof CorruptObjectError) return undefined;
    throw error;
  } finally {
    kernel.reset();
  }
}

function mutate({ below }, bytes) {
  if (!below(5)) return bytes.subarray(0, below(bytes.length));
  const changed = Buffer.from(bytes);
  for (let left = 1 + below(3); left > 0; left--)
    changed[below(below(2) ? Math.min(80, bytes.length) : bytes.length)] ^= 1 << below(8);
  return changed;
}

function randomBytes(dice) {
  const { below, pick, random } = dice;
  const length = below(pick([4, 300, 5000, 200_000]));
  return pick([
    () => randomText(dice, below(300)),
    () => Buffer.from(Array.from({ length }, () => below(256))),
    // A steep distribution gives the longest codes.
    () => Buffer.from(Array.from({ length }, () => Math.floor(-Math.log2(1 - random()) * 1.2) * 7)),
    () => Buffer.alloc(length, 'abcdefghijklmnopqrstuvw'.slice(0, 1 + below(22))),
  ])();
}

test('inflate agrees with zlib, on sound streams and on damaged ones', async () => {
  const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
  await forSeeds(250, (dice) => {
    const data = randomBytes(dice);
    const strategy = dice.pick([Z_DEFAULT_STRATEGY, Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE]);
    const stream = deflateSync(data, { level: dice.below(10), memLevel: 1 + dice.below(9), strategy });
    expect(orCorrupt(() => kernel.inflate(load(stream), data.length))?.equals(data)).toBe(true);
    expect(orCorrupt(() => kernel.inflate(load(stream), data.length + 1))).toBeUndefined();
    for (let tries = 0; tries < 12; tries++) {
      const damaged = mutate(dice, stream);
      const ours = orCorrupt(() => kernel.inflate(load(damaged), data.length));
      if (ours) expect(inflateSync(damaged).equals(ours)).toBe(true);
    }
  });
});

slow.test('a delta gives what git makes of it, and a damaged one is refused when git refuses it', async () => {
  const repo = makeRepo();
  let refused = 0;
  await forSeeds(60, (dice, seed) => {
    const base = Buffer.concat([randomText(dice, 40), Buffer.from(`${seed}`)]);
    const steps = randomSteps(dice, base);
    const delta = encodeDelta(base.length, steps);
    const apply = (bytes) =>
      orCorrupt(() => {
        const read = kernel.readDelta(load(bytes));
        if (read.resultSize > 2 ** 24) throw new CorruptObjectError('too big');
        return kernel.applyDelta(read, load(base));
      });
    expect(apply(delta).equals(applySteps(base, steps))).toBe(true);

    const damaged = mutate(dice, delta);
    const id = blobId(Buffer.from(`delta ${seed}`));
    writePack(repo.path, [
      { id: blobId(base), data: base },
      { id, data: damaged, base: 0 },
    ]);
    let gits;
    try {
      gits = execFileSync('git', ['cat-file', 'blob', id], { cwd: repo.path, env: CLEAN_ENV, stdio: 'pipe' });
    } catch {
      refused++;
    }
    expect(apply(damaged)?.toString('hex')).toBe(gits?.toString('hex'));
  });
  expect(refused).toBeGreaterThan(10);
});

test('a damaged pack or index gives the right blob or an error of ours, never other bytes', async () => {
  await forSeeds(2, (dice, seed) => {
    const repo = makeRepo();
    const blobs = [randomText(dice, 60)];
    while (blobs.length < 25) blobs.push(applySteps(blobs.at(-1), randomSteps(dice, blobs.at(-1))));
    const distinct = [...new Map(blobs.map((data) => [blobId(data), data]))];
    writePack(
      repo.path,
      distinct.map(([id, data]) => ({ id, data })),
    );
    commitBlobs(
      repo.path,
      distinct.map(([id]) => [['file', id]]),
    );
    repo.git(
      '-c',
      `repack.useDeltaBaseOffset=${seed % 2 === 0}`,
      '-c',
      `pack.indexVersion=${1 + (seed % 2)}`,
      'repack',
      '-adf',
    );
    const objectDir = join(repo.path, '.git/objects');
    const files = readdirSync(join(objectDir, 'pack')).filter((name) => /\.(pack|idx)$/.test(name));

    const readAll = (mayBeWrong) => {
      let failures = 0;
      const store = new ObjectStore(
        { objectDirs: [objectDir], idLength: 20 },
        { maxSize: 2 ** 24, maxDeltaDepth: 100 },
        () => failures++,
      );
      for (const [id] of distinct) {
        let blob;
        try {
          blob = store.readBlob(id);
        } catch (error) {
          expect(error).toBeInstanceOf(TartufoError);
        }
        if (!Buffer.isBuffer(blob)) failures++;
        else if (!mayBeWrong) expect(blobId(blob)).toBe(id);
      }
      store.close();
      return failures;
    };
    expect(readAll(false)).toBe(0);

    let noticed = 0;
    for (let tries = 0; tries < 150; tries++) {
      const path = join(objectDir, 'pack', dice.pick(files));
      const sound = readFileSync(path);
      const damaged = mutate(dice, sound);
      // A crafted index has a good checksum. It may then lie, as it may to git, but must not crash the reader.
      const isCrafted = path.endsWith('idx') && damaged.length > 20 && dice.below(2) === 0;
      const body = damaged.subarray(0, -20);
      chmodSync(path, 0o600);
      writeFileSync(path, isCrafted ? Buffer.concat([body, createHash('sha1').update(body).digest()]) : damaged);
      if (readAll(isCrafted) > 0) noticed++;
      writeFileSync(path, sound);
    }
    expect(noticed).toBeGreaterThan(50);
  });
});
