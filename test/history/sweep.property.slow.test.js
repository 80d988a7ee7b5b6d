import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { Detector } from '../../src/detect/detector.js';
import { PackKernel } from '../../src/git/pack/kernel.js';
import { BatchBuilder } from '../../src/sources/history/blob-batch.js';
import { ScannedBlob, StoredBatch } from '../../src/sources/history/scanned-blob.js';
import { scanJson } from '../support/command.js';
import { applySteps, blobId, commitBlobs, encodeDelta, writePack } from '../support/pack.js';
import { forSeeds } from '../support/property.js';
import { noise } from '../support/secrets.js';
import { makeRepo } from '../support/workspace.js';
import { CUSTOM_RULE, randomSteps, randomText } from './edits.js';

/** A tree of distinct versions, each but the roots a delta on an earlier one. */
function randomVersions(dice, count) {
  const versions = [];
  while (versions.length < count) {
    const base =
      versions.length > 0 && dice.below(12) ? Math.max(0, versions.length - 1 - dice.pick([0, 0, 1, 5])) : undefined;
    const before = versions[base]?.content;
    const steps = before && before.length < 20_000 ? randomSteps(dice, before) : undefined;
    const content = steps ? applySteps(before, steps) : randomText(dice, 10 + dice.below(80));
    if (versions.some((version) => version.content.equals(content))) continue;
    const entry = steps ? { base, data: encodeDelta(before.length, steps) } : { data: content };
    versions.push({ ...entry, content, id: blobId(content) });
  }
  return versions;
}

test.each([
  ['classic', {}],
  ['default', {}],
  ['default', { rulePatterns: [CUSTOM_RULE] }],
])('what a version inherits from its base is what scanning it whole finds: %s %j', async (profile, overrides) => {
  const options = await loadConfig({ overrides: { profile, ...overrides } });
  const detector = new Detector(options);
  const kernel = new PackKernel();
  const load = (bytes) => {
    const region = kernel.allocate(bytes.length);
    bytes.copy(kernel.bytes, region.address);
    return region;
  };
  let scanned = 0;
  let listed = 0;
  await forSeeds(25, (dice) => {
    kernel.reset();
    const builder = new BatchBuilder(options, detector);
    const versions = randomVersions(dice, 40);
    const states = [];
    for (const [key, { base, data }] of versions.entries()) {
      const region =
        base === undefined ? load(data) : kernel.applyDelta(kernel.readDelta(load(data)), states[base].region);
      states.push({
        region,
        version: builder.add(key, kernel.view(region), states[base]?.version, kernel.keptLines()),
      });
    }
    const batch = new StoredBatch(builder.finish());
    scanned += batch.data.matches.starts.length;
    for (const [row, { content }] of versions.entries()) {
      const matches = new ScannedBlob(batch, row).allMatches();
      listed += matches.length;
      const whole = detector.scan(content, { isFile: true });
      if (!isDeepStrictEqual(matches, whole)) expect(matches).toEqual(whole);
    }
  });
  // Otherwise the test would pass with a sweep that inherits nothing.
  expect(listed).toBeGreaterThan(1.5 * scanned);
});

async function expectSameAsPlain(repo, flags, threads) {
  const scan = async (extra, env) => {
    const { report, code } = await scanJson(['scan-local-repo', repo.path, '--show-filtered', ...flags, ...extra], {
      env,
    });
    return { ...report, scan_time: undefined, code };
  };
  const [plain, swept] = await Promise.all([scan([], { TARTUFO_NO_SWEEP: '1' }), scan(['--threads', String(threads)])]);
  expect(plain.summary.complete).toBe(true);
  expect(plain.found_issues.length).toBeGreaterThan(20);
  expect(swept).toEqual(plain);
}

test('the sweep and the plain path report the same, for deltas across files and any thread count', async () => {
  await forSeeds(4, async (dice, seed) => {
    const repo = makeRepo();
    const versions = randomVersions(dice, 260);
    // Enough ballast for workers to start.
    const ballast = noise(5 * 2 ** 20, seed);
    const byId = versions.map((version) =>
      version.base !== undefined && seed % 2 ? { ...version, baseId: versions[version.base].id } : version,
    );
    writePack(repo.path, [...byId, { id: blobId(ballast), data: ballast }]);
    const order = dice.below(2) ? versions : versions.toReversed();
    const commits = order.map(({ id }) => [[dice.pick(['.env', 'src/app.py', 'config.yml']), id]]);
    commitBlobs(repo.path, commits);
    const flags = [['--profile', 'classic'], [], ['--branch', 'main'], ['--max-depth', '250']][seed % 4];
    await expectSameAsPlain(repo, flags, 1 + (seed % 3));
  });
});

test("they also agree on git's own deltas", async () => {
  await forSeeds(1, async (dice) => {
    const repo = makeRepo();
    const versions = randomVersions(dice, 120);
    writePack(repo.path, versions);
    commitBlobs(
      repo.path,
      versions.map(({ id }) => [[dice.pick(['a.txt', 'b.txt']), id]]),
    );
    repo.git('repack', '-adf');
    await expectSameAsPlain(repo, [], 2);
  });
});
