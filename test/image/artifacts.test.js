// What a layout or registry may hold besides images.
import { expect, test } from 'vitest';
import { tar } from '../content/packing.js';
import { execute, scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { blobPath, Layout } from './layout.js';
import { serve, startRegistry } from './servers.js';

const key = (seed) => `key=${awsKeyId(seed)}\n`;
const scan = (files, ...flags) => scanJson(['scan-image', '.', ...flags], { cwd: makeFolder(files) });
const outcome = ({ code, findings }) => [code, findings.map(({ file_path }) => file_path).sort()];

async function pushed() {
  const layout = new Layout();
  const files = [
    layout.file('deploy/.env', key(1)),
    layout.file('long.txt', 'text\n'.repeat(500) + key(2)),
    layout.file('bundle.tar', await tar({ inner: key(3) })),
    layout.file('typed.txt', key(4), 'text/plain'),
    layout.file('', key(5)),
  ];
  const manifest = layout.artifact(files, layout.blob(Buffer.from(key(6)), 'application/vnd.example.config'));
  return { ...layout.of(manifest), 'oci-layout': '{"imageLayoutVersion":"1.0.0"}' };
}
const PUSHED = [1, ['deploy/.env', 'image:attachment', 'image:attachment', 'image:config', 'inner', 'long.txt']];

test('plain files and a config that is no JSON, in a layout', async () => {
  expect(outcome(await scan(await pushed()))).toEqual(PUSHED);
});

needs('skopeo', 'docker-registry').test('plain files and a config that is no JSON, in a registry', async () => {
  const name = `${await startRegistry()}/files:v1`;
  const args = [
    '--insecure-policy',
    'copy',
    '--preserve-digests',
    '--dest-tls-verify=false',
    'oci:.',
    `docker://${name}`,
  ];
  expect(await execute('skopeo', args, { cwd: makeFolder(await pushed()) })).toMatchObject({ code: 0 });
  expect(outcome(await scanJson(['scan-image', name], { cwd: makeFolder() }))).toEqual(PUSHED);
});

test.for([
  ['a JSON list', JSON.stringify([awsKeyId(1)])],
  ['broken JSON', `{${key(1)}`],
  ["JSON with an image's key", JSON.stringify({ config: { key: awsKeyId(1) } })],
])('a config that is %s is scanned', async ([, text]) => {
  const layout = new Layout();
  const manifest = layout.artifact([], layout.blob(Buffer.from(text), 'application/vnd.example.config'));
  expect(outcome(await scan(layout.of(manifest)))).toEqual([1, ['image:config']]);
});

test("an image's layer that is no tar is still a fault", async () => {
  const layout = new Layout();
  const layer = layout.file('rootfs.tar', Buffer.alloc(2048, 1));
  expect((await scan(layout.of(layout.image([layer], { rootfs: { diff_ids: [layer.digest] } })))).code).toBe(2);
});

test('content that only its descriptor holds is scanned', async () => {
  const layout = new Layout();
  const file = { ...new Layout().file('embedded', key(1)), data: btoa(key(1)) };
  expect(outcome(await scan(layout.of(layout.artifact([file]))))).toEqual([1, ['embedded']]);
});

test('index entries of unknown type are scanned, and do not stand in for a platform', async () => {
  const layout = new Layout();
  const index = layout.index(
    layout.image([await layout.layer({ image: key(1) })]),
    layout.blob(Buffer.from(`<a>${key(2)}</a>`), 'application/xml'),
    layout.blob({ layers: [{ blob: 'none' }], key: awsKeyId(3) }, 'application/vnd.buildkit.cacheconfig.v0'),
    await layout.layer({ cached: key(4) }),
    layout.blob({ blobs: [layout.file('listed', key(5))] }, 'application/vnd.oci.artifact.manifest.v1+json'),
  );
  const expected = [1, ['cached', 'image', 'image:attachment', 'image:attachment', 'listed']];
  expect(outcome(await scan(layout.of(index)))).toEqual(expected);

  const { manifests } = JSON.parse(layout.files[blobPath(index)]);
  const asManifests = [index, manifests[0], manifests[1], manifests[4]].map(({ digest }) => digest);
  const { host } = await serve(({ url }, response) => {
    const [kind, digest] = url.split('/').slice(-2);
    const bytes = (kind === 'manifests') === asManifests.includes(digest) && layout.files[blobPath({ digest })];
    response.writeHead(bytes ? 200 : 404).end(bytes || '');
  });
  expect(outcome(await scanJson(['scan-image', `${host}/app@${index.digest}`], { cwd: makeFolder() }))).toEqual(
    expected,
  );

  const folder = makeFolder(layout.of(manifests[0], manifests[1]));
  const { code, stderr } = await tartufo(['scan-image', folder, '--platform', 'linux/s390x']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('no platform linux/s390x')]);
});

test.for(['default', 'classic'])('annotations are scanned, but not the digests in them (%s)', async (profile) => {
  const layout = new Layout();
  const annotated = (holder, seed) => ({ ...holder, annotations: { key: awsKeyId(seed), base: holder.digest } });
  const manifest = layout.artifact([annotated(await layout.layer({ a: 'a' }), 1)], annotated(layout.blob({}), 2));
  const inner = annotated({ manifests: [annotated(manifest, 3), annotated(manifest, 4)] }, 5);
  const root = annotated({ manifests: [layout.blob(inner, 'application/vnd.oci.image.index.v1+json')] }, 6);
  const result = await scan({ ...layout.files, 'index.json': JSON.stringify(root) }, '--profile', profile);
  expect(outcome(result)).toEqual([1, Array(6).fill('image:labels')]);
  expect(result.values.sort()).toEqual([1, 2, 3, 4, 5, 6].map(awsKeyId).sort());
});
