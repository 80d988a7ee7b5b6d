import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { parseReference } from '../../src/sources/image/reference.js';
import { tar } from '../content/packing.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { blobPath, digestOf, Layout } from './layout.js';

const key = (seed) => `key=${awsKeyId(seed)}\n`;
const scan = (files, ...flags) => scanJson(['scan-image', '.', ...flags], { cwd: makeFolder(files) });
const fates = ({ findings }) =>
  findings.map(({ file_path, layer, in_final_image }) => `${file_path} ${layer.number} ${in_final_image}`).sort();

test('a value is in the final file system unless a later layer hides it', async () => {
  const layout = new Layout();
  const names = ['kept', 'same', 'changed', 'gone/a/b', 'opaque/old', 'linked/file', 'now-folder', 'keptx/file'];
  const base = await layout.layer(Object.fromEntries(names.map((name) => [`./${name}`, key(1)])), (plain) => plain);
  const upper = await layout.layer({
    same: `# moved down\n${key(1)}`,
    changed: 'key=\n',
    '.wh.gone': '',
    '.wh.kep': '',
    'opaque/new': key(1),
    'opaque/.wh..wh..opq': '',
    linked: { type: 'symlink', linkname: 'keptx' },
    'now-folder': { type: 'directory' },
    keptx: { type: 'directory' },
  });
  expect(fates(await scan(layout.of(layout.image([base, upper]))))).toEqual([
    'changed 1 false',
    'gone/a/b 1 false',
    'kept 1 true',
    'keptx/file 1 true',
    'linked/file 1 false',
    'now-folder 1 false',
    'opaque/new 2 true',
    'opaque/old 1 false',
    'same 2 true',
  ]);
});

const link = (linkname) => ({ type: 'link', linkname });

test('a hard link keeps a deleted file in the final file system', async () => {
  const layout = new Layout();
  const names = ['deleted', 'replaced', 'chained', 'both', 'from-above', 'rewritten'];
  const base = await layout.layer({
    ...Object.fromEntries(names.map((name) => [name, key(1)])),
    a: link('./deleted'),
    b: link('replaced'),
    c: link('chained'),
    d: link('c'),
    e: link('both'),
  });
  const middle = await layout.layer({ f: link('from-above'), rewritten: 'new\n', g: link('rewritten') });
  const whiteouts = ['deleted', 'chained', 'c', 'both', 'e', 'from-above'].map((name) => [`.wh.${name}`, '']);
  const top = await layout.layer({ ...Object.fromEntries(whiteouts), replaced: 'new\n' });
  expect(fates(await scan(layout.of(layout.image([base, middle, top]))))).toEqual([
    'both 1 false',
    'chained 1 true',
    'deleted 1 true',
    'from-above 1 true',
    'replaced 1 true',
    'rewritten 1 false',
  ]);
});

test('deleted files too large for memory are scanned, with or without a temporary folder', async () => {
  const layout = new Layout();
  const filler = Buffer.alloc(32 * 2 ** 20);
  const base = await layout.layer({ 'x/filler': filler, 'x/a': key(1), 'x/b': key(2), kept: link('x/b') });
  const cwd = makeFolder(layout.of(layout.image([base, await layout.layer({ '.wh.x': '' })])));
  const result = await scanJson(['scan-image', '.'], { cwd });
  expect([fates(result), result.values]).toEqual([
    ['x/a 1 false', 'x/b 1 true'],
    [awsKeyId(1), awsKeyId(2)],
  ]);
  const without = await scanJson(['scan-image', '.'], { cwd, env: { TMPDIR: join(cwd, 'absent') } });
  expect([without.values, without.stderr]).toEqual([result.values, expect.stringContaining('--temp-dir')]);
});

test('archives and long files in a layer are read, and layers are read without archives too', async () => {
  const layout = new Layout();
  const long = `${'. '.repeat(49).concat('.\n').repeat(170_000)}${key(3)}`;
  const files = layout.of(layout.image([await layout.layer({ 'a.gz': gzipSync(key(1)), long, plain: key(2) })]));
  expect(fates(await scan(files))).toEqual(['a.gz!a 1 true', 'long 1 true', 'plain 1 true']);
  expect(fates(await scan(files, '--profile', 'classic', '-xp', 'long'))).toEqual(['plain 1 true']);
});

async function platforms() {
  const layout = new Layout();
  const shared = await layout.layer({ shared: key(1) });
  const amd = layout.image([shared, await layout.layer({ amd: key(2), '.wh.shared': '' })]);
  const arm = layout.image([shared, await layout.layer({ arm: key(3) })], { architecture: 'arm64' });
  const provenance = layout.blob({ args: { 'build-arg:KEY': awsKeyId(4) } }, 'application/vnd.in-toto+json');
  const attestation = {
    ...layout.image([provenance], { os: 'unknown', architecture: 'unknown' }),
    annotations: { 'vnd.docker.reference.digest': arm.digest },
  };
  return { arm, files: layout.of(layout.index(amd, arm, attestation)) };
}

test('every platform is scanned, with its attestations, and a shared layer once', async () => {
  const result = await scan((await platforms()).files);
  expect(fates(result)).toEqual(['amd 2 true', 'arm 2 true', 'image:attachment 1 true', 'shared 1 true']);
  expect(result.report.summary.scanned.files).toBe(4);
});

test('--platform keeps to one, and an unknown one lists the choices', async () => {
  const { files } = await platforms();
  expect(fates(await scan(files, '--platform', 'linux/amd64'))).toEqual(['amd 2 true', 'shared 1 false']);
  const { code, stderr } = await tartufo(['scan-image', makeFolder(files), '--platform', 'linux/s390x']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('linux/amd64, linux/arm64')]);
});

test('a platform that is missing is a fault in a layout, and a warning in what docker save wrote', async () => {
  const { arm, files } = await platforms();
  delete files[blobPath(arm)];
  expect((await scan(files)).code).toBe(2);
  const { code, stderr } = await scanJson(['scan-image', '-'], {
    input: await tar({ ...files, 'manifest.json': '[]' }),
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining('platforms that it does not hold')]);
});

test.for([
  ['is missing', () => undefined],
  ['does not match its digest', async () => gzipSync(await tar({ other: 'text' }))],
  ['cut short', (bytes) => bytes.subarray(0, -20)],
])('a layer that %s leaves the scan incomplete, and the others are read', async ([cause, damage]) => {
  const layout = new Layout();
  const [good, bad] = [await layout.layer({ good: key(1) }), await layout.layer({ bad: 'text\n' })];
  const { [blobPath(bad)]: bytes, ...files } = layout.of(layout.image([good, bad]));
  const damaged = await damage(bytes);
  const result = await scan({ ...files, ...(damaged && { [blobPath(bad)]: damaged }) });
  expect([result.code, fates(result)]).toEqual([2, ['good 1 true']]);
  expect(result.report.summary.problems).toMatchObject([
    { path: expect.stringContaining('layer 2'), reason: 'unreadable' },
  ]);
  if (cause !== 'cut short') expect(result.stderr).toContain(cause);
});

test('the limits on archives hold for a layer', async () => {
  const layout = new Layout();
  const files = layout.of(layout.image([await layout.layer({ a: 'a'.repeat(100_000), b: 'b' })]));
  for (const [flag, value] of [
    ['--max-archive-size', '50K'],
    ['--max-archive-entries', '1'],
  ]) {
    expect(await scan(files, flag, value)).toMatchObject({ code: 2, stderr: expect.stringContaining(flag) });
  }
});

test("an old docker save tar: a layer saved once, and a layer's digest checked", async () => {
  const layer = await tar({ file: key(1) });
  const saved = (content) =>
    tar({
      'a/layer.tar': content,
      'b/layer.tar': { type: 'symlink', linkname: '../a/layer.tar' },
      'config.json': JSON.stringify({ rootfs: { diff_ids: [digestOf(layer), digestOf(layer)] } }),
      'manifest.json': JSON.stringify([{ Config: 'config.json', Layers: ['a/layer.tar', 'b/layer.tar'] }]),
    });
  expect(fates(await scanJson(['scan-image', '-'], { input: await saved(layer) }))).toEqual(['file 2 true']);
  expect((await scanJson(['scan-image', '-'], { input: await saved(await tar({ other: 'text' })) })).code).toBe(2);
});

test('no digest or link leads out of a layout', async () => {
  const layout = new Layout();
  const layer = await layout.layer({ outside: key(1) });
  const { [blobPath(layer)]: bytes, ...files } = layout.of(layout.image([layer]));
  const folder = makeFolder(files);
  symlinkSync(join(makeFolder({ bytes }), 'bytes'), join(folder, blobPath(layer)));
  expect(await scanJson(['scan-image', folder])).toMatchObject({ code: 2, findings: [] });
  const { code, stderr } = await tartufo(['scan-image', makeFolder(layout.of({ digest: 'sha256:../../index.json' }))]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('no SHA-256')]);
});

test.for([
  ['notes.txt', 'use scan-folder'],
  ['.', 'use scan-folder'],
  ['broken', 'index.json is not valid JSON'],
  ['cut.tgz', 'cut short'],
  ['./missing', 'no file or folder'],
])('%s is refused with a reason', async ([name, reason]) => {
  const cwd = makeFolder({
    'notes.txt': 'text\n',
    'broken/index.json': '{',
    'cut.tgz': gzipSync('text').subarray(0, 12),
  });
  const { code, stderr } = await tartufo(['scan-image', name], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining(reason)]);
});

test.for([
  ['alpine', 'registry-1.docker.io library/alpine latest'],
  ['docker.io/team/app:1.0', 'registry-1.docker.io team/app 1.0'],
  ['localhost/app', 'localhost app latest'],
  ['[::1]:5000/a/b/c:v_1', '[::1]:5000 a/b/c v_1'],
  [`example.test/app:1@${digestOf('')}`, `example.test app ${digestOf('')}`],
])('the reference %s', ([text, expected]) => {
  expect(Object.values(parseReference(text)).join(' ')).toBe(expected);
});

test.for(['user:word@example.test/app', 'example.test/../app', 'app:', 'app@sha256:12', 'https://example.test/app'])(
  '%s is no reference',
  (text) => expect(() => parseReference(text)).toThrow('nor a reference'),
);
