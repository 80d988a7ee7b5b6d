// What Docker 25 and later save: an OCI layout with a manifest.json beside it.
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { tar } from '../content/packing.js';
import { scanJson } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { blobPath, digestOf, Layout } from './layout.js';

const paths = ({ findings }) => findings.map(({ file_path }) => file_path).sort();
const scan = async (files, suffix = '', ...flags) =>
  scanJson(['scan-image', `docker-archive:-${suffix}`, ...flags], { input: await tar(files) });

/** Two images on one base layer. `entry` is an image's place in manifest.json. */
async function twoImages() {
  const layout = new Layout();
  const layerWith = (name) => layout.layer({ [name]: `key=${awsKeyId(1)}\n` });
  const base = await layerWith('base');
  const make = async (name, architecture, RepoTags) => {
    const layers = [base, await layerWith(name)];
    const diff_ids = layers.map((layer) => digestOf(gunzipSync(layout.files[blobPath(layer)])));
    const manifest = layout.image(layers, { architecture, rootfs: { diff_ids } });
    const { config } = JSON.parse(layout.files[blobPath(manifest)]);
    return {
      manifest,
      config,
      top: layers[1],
      entry: { Config: blobPath(config), Layers: layers.map(blobPath), RepoTags },
    };
  };
  const saved = (indexed, listed) => ({
    ...layout.of(...indexed),
    'manifest.json': JSON.stringify(listed.map(({ entry }) => entry)),
  });
  return { layout, saved, amd: await make('amd', 'amd64', ['app:1']), arm: await make('arm', 'arm64', null) };
}

test('an image that only manifest.json lists is scanned, and a shared layer once', async () => {
  const { saved, amd, arm } = await twoImages();
  for (const indexed of [[], [amd.manifest], [amd.manifest, arm.manifest]]) {
    const result = await scan(saved(indexed, [amd, arm]));
    expect([result.code, paths(result), result.report.summary.scanned.files]).toEqual([1, ['amd', 'arm', 'base'], 3]);
  }
});

test('a name, a position or --platform picks from both lists', async () => {
  const { saved, amd, arm } = await twoImages();
  const files = saved([amd.manifest], [amd, arm]);
  expect(paths(await scan(files, ':docker.io/library/app:1'))).toEqual(['amd', 'base']);
  expect(paths(await scan(files, ':@1'))).toEqual(['arm', 'base']);
  expect(paths(await scan(files, '', '--platform', 'linux/arm64'))).toEqual(['arm', 'base']);
});

test("layers that the index's manifest lacks are taken from manifest.json", async () => {
  const { layout, saved, amd } = await twoImages();
  expect(paths(await scan(saved([layout.artifact(null, amd.config)], [amd])))).toEqual(['amd', 'base']);
});

test('a broken manifest.json leaves the scan incomplete', async () => {
  const { layout, amd } = await twoImages();
  const result = await scan({ ...layout.of(amd.manifest), 'manifest.json': '[' });
  expect([result.code, paths(result)]).toEqual([2, ['amd', 'base']]);
});

slow.test.for([
  [['config'], ['amd', 'arm', 'base']],
  [['top'], ['amd', 'base']],
  [
    ['config', 'top'],
    ['amd', 'base'],
  ],
])('a platform without its %s is a fault unless it was never pulled', async ([absent, found]) => {
  const { layout, saved, amd, arm } = await twoImages();
  const index = layout.index(amd.manifest, arm.manifest);
  for (const part of absent) delete layout.files[blobPath(arm[part])];
  const unpulled = await scan(saved([index], [amd]));
  expect([unpulled.code, paths(unpulled), unpulled.stderr]).toEqual([
    1,
    found,
    expect.stringContaining('does not hold'),
  ]);
  const asked = await scan(saved([index], [amd]), '', '--platform', 'linux/arm64');
  expect([asked.code, asked.stderr]).toEqual([2, expect.stringContaining('no whole image')]);
  const promised = await scan(saved([index], [amd, arm]));
  const plain = await scanJson(['scan-image', makeFolder(layout.of(index))]);
  for (const result of [promised, plain]) expect([result.code, paths(result)]).toEqual([2, found]);
});
