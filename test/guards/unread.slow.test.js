// What a reader passes over is read after all, or counted: `--strict` then fails, and the last line says so.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { linesOnPage } from '../../bench/support/pdf.js';
import { rar4, rar5, sevenZipOf, zipOf } from '../content/by-hand.js';
import { tar } from '../content/packing.js';
import { pdf, problemsOf, scanFiles } from '../documents/support.js';
import { Layout } from '../image/layout.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const PLAIN = { 'a.txt': 'nothing here\n' };
const NOISE = Buffer.from(madeUp('<hex:400>'), 'hex');
const latin1 = (text) => Buffer.concat([Buffer.from(text, 'latin1'), Buffer.alloc(8), NOISE]);

function withDeletedRows(key, count) {
  const path = join(makeFolder(), 'app.db');
  const database = new Database(path);
  database.exec(`PRAGMA secure_delete = 0; CREATE TABLE t (note); INSERT INTO t VALUES ('first');
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})
    INSERT INTO t SELECT 'it was ' || iif(i = ${Math.ceil(count / 2)}, '${key}', 'nothing') || ' then' FROM n;
    INSERT INTO t VALUES ('last'); DELETE FROM t WHERE note LIKE 'it was%'`);
  database.close();
  return readFileSync(path);
}

/** Saved again with another first page, as an editor does it. */
function savedAgain(first) {
  const page = '4 0 obj\n<< /Length 0 >>\nstream\n\nendstream\nendobj\n';
  const earlier = /startxref\n(\d+)/.exec(first.toString('latin1'))[1];
  const table = `xref\n4 1\n${String(first.length).padStart(10, '0')} 00000 n \n`;
  const trailer = `trailer\n<< /Size 6 /Root 1 0 R /Prev ${earlier} >>\nstartxref\n${first.length + page.length}\n%%EOF\n`;
  return Buffer.concat([first, Buffer.from(page + table + trailer)]);
}

function gzipWithComment(comment) {
  const packed = gzipSync('nothing here\n');
  packed[3] = 16;
  return Buffer.concat([packed.subarray(0, 10), Buffer.from(`${comment}\0`), packed.subarray(10)]);
}

const HIDING_PLACES = {
  'a 7z entry of no type': (key) => sevenZipOf('a.env', key, 0o644),
  'a 7z entry that claims to be a pipe': (key) => sevenZipOf('a.env', key, 0o010644),
  'a 7z entry that claims to be a folder': (key) => sevenZipOf('a.env', key, 0o040755),
  'a 7z link': (key) => sevenZipOf('a.env', key, 0o120777),
  'after a 7z': (key) => Buffer.concat([sevenZipOf('a.env', 'plain', 0o100644), Buffer.from(key)]),
  'after a RAR': (key) => Buffer.concat([rar5(PLAIN), Buffer.from(key)]),
  "a zip's comment": (key) => zipOf(PLAIN, { comment: key }),
  "an empty zip's comment": (key) => zipOf({}, { comment: key }),
  "a zip entry's comment": (key) => zipOf(PLAIN, { comments: { 'a.txt': key } }),
  'a zip entry that is not listed': (key) => zipOf({ ...PLAIN, old: key, last: 'x' }, { unlisted: ['old'] }),
  'after a zip': (key) => Buffer.concat([zipOf(PLAIN), Buffer.from(key)]),
  "a gzip's comment": gzipWithComment,
  "a tar's link": (key) => tar({ link: { type: 'symlink', linkname: `/keys/${key}` } }),
  "a tar's attributes": (key) => tar({ file: { type: 'directory', pax: { 'SCHILY.xattr.user.id': key } } }),
  'a deleted row': (key) => withDeletedRows(key, 3),
  'a deleted row on a free page': (key) => withDeletedRows(key, 3000),
  "a PDF's bookmark": (key) =>
    Buffer.from(
      pdf({ content: '' })
        .toString('latin1')
        .replace('/Pages 2', `/Outlines << /First 5 0 R >> $&`)
        .replace('null', `<< /Title (${key}) >>`),
      'latin1',
    ),
  "a PDF's earlier save": (key) => savedAgain(pdf({ content: linesOnPage([key]) })),
};

test('what lies beside the files of an archive, or is no longer shown by a document, is read', async () => {
  const places = Object.keys(HIDING_PLACES);
  const files = await Promise.all(places.map((place, index) => HIDING_PLACES[place](awsKeyId(index))));
  const { values, report } = await scanFiles({ ...files });
  expect(places.filter((_, index) => !values.includes(awsKeyId(index)))).toEqual([]);
  expect(report.summary.skipped).toEqual({});
});

test("so is a link in an image's layer, which counts as no file", async () => {
  const layout = new Layout();
  const image = layout.image([await layout.layer({ ...PLAIN, link: { type: 'symlink', linkname: awsKeyId(1) } })]);
  const folder = makeFolder({
    ...layout.files,
    'index.json': JSON.stringify({ manifests: [image] }),
    'oci-layout': '{}',
  });
  expect((await scanJson(['scan-image', folder])).findings).toMatchObject([{ file_path: 'image:links' }]);
});

const MANIFEST =
  '<manifest:file-entry manifest:full-path="content.xml"><manifest:encryption-data/></manifest:file-entry>';

test.for([
  ['the middle volume of a RAR 5', rar5(PLAIN, { flags: 0x18 }), 'broken-archive'],
  ['the last volume of a RAR 5', rar5(PLAIN, { flags: 0x08 }), 'broken-archive'],
  ['the middle volume of a RAR 4', rar4(PLAIN, { flags: 3 }), 'broken-archive'],
  ["a RAR's comment", rar5(PLAIN, { comment: 'Read me first' }), 'broken-archive'],
  [
    'an ODF file with a password',
    zipOf({ 'content.xml': 'Qk9', 'META-INF/manifest.xml': MANIFEST }),
    'encrypted-document',
  ],
  ['an Office file with a password', latin1('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), 'binary'],
  ['a Debian package', latin1('!<arch>\ndebian-binary'), 'binary'],
  ["a database's log", latin1('\x37\x7f\x06\x82\0\x2d\xe2\x18'), 'binary'],
])('%s is counted, whatever it is called', async ([, bytes, reason]) => {
  const folder = makeFolder({ x: bytes });
  const [text, json, strict] = await Promise.all([
    tartufo(['scan-folder', folder]),
    scanJson(['scan-folder', folder]),
    tartufo(['scan-folder', folder, '--strict', '--binary', '--no-entropy']),
  ]);
  expect([text.code, text.stdout]).toEqual([0, 'No secrets detected, but 1 archive or document was not read.\n']);
  expect([problemsOf(json), strict.code]).toEqual([[`x ${reason}`], 2]);
});

test('archives that are truly empty are clean', async () => {
  const files = {
    zip: zipOf({}),
    folders: zipOf({ 'a/': '' }),
    tar: await tar({ a: { type: 'directory' } }),
    rar: rar5({}),
  };
  expect((await tartufo(['scan-folder', makeFolder(files), '--strict'])).stdout).toMatch(/^All clear/);
});

test('a repository among files has its config read, and its history counted with the command that scans it', async () => {
  const cwd = makeFolder({ 'my app/a.txt': 'plain\n', 'new/a.txt': 'plain\n' });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) git(join(cwd, 'my app'), args);
  git(join(cwd, 'new'), ['init']);
  const run = (...flags) => tartufo(['scan-folder', '.', ...flags], { cwd });
  const [text, strict, excluded] = await Promise.all([run(), run('--strict'), run('--strict', '-xp', '.*\\.git/')]);
  expect([text.code, text.stdout]).toEqual([0, 'No secrets detected, but 1 git history was not read in full.\n']);
  expect(text.stderr).toContain("tartufo scan-local-repo 'my app'");
  expect([strict.code, excluded.code]).toEqual([2, 0]);
  git(join(cwd, 'new'), ['remote', 'add', 'origin', `https://ci:${madeUp('ghp_<alnum:36>')}@git.example.test/a.git`]);
  expect((await scanJson(['scan-folder', cwd])).findings).toMatchObject([{ file_path: 'new/.git/config' }]);
});

test('so has one in an archive or a layer, once', async () => {
  const objects = [1, 2].map((seed) => [`app/.git/objects/${madeUp('<hex:2>/<hex:38>', seed)}`, latin1('x\x01')]);
  const files = { ...Object.fromEntries(objects), 'app/.git/config': `id = ${awsKeyId(1)}\n` };
  const layout = new Layout();
  const index = JSON.stringify({ manifests: [layout.image([await layout.layer(files)])] });
  const image = makeFolder({ ...layout.files, 'index.json': index, 'oci-layout': '{}' });
  const results = await Promise.all([scanFiles({ 'a.zip': zipOf(files) }), scanJson(['scan-image', image])]);
  expect(results.map(problemsOf)).toEqual([['a.zip!app/.git history'], ['app/.git history']]);
  for (const { values, report } of results)
    expect([values, report.summary.skipped]).toEqual([[awsKeyId(1)], { history: 1 }]);
});

test('a range that a shallow clone cuts is an error, and a whole history that it cuts is counted', async () => {
  const repo = makeRepo();
  const base = repo.commit(PLAIN);
  repo.git('checkout', '-qb', 'topic');
  for (const text of ['one', 'two', 'three']) repo.commit({ 'b.txt': text });
  const cloneOf = (depth) => {
    const path = makeFolder();
    git(path, ['clone', '--depth', depth, '--branch', 'topic', pathToFileURL(repo.path).href, '.']);
    git(path, ['fetch', '--depth', '1', 'origin', 'main:refs/remotes/origin/main']);
    return (...flags) => tartufo(['scan-local-repo', path, ...flags]);
  };
  const [cut, enough] = ['2', '3'].map(cloneOf);
  for (const flags of [
    ['--range', 'origin/main..HEAD'],
    ['--since-commit', base],
  ]) {
    expect(await cut(...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining('git fetch --unshallow') });
    expect(await enough(...flags)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^All clear/) });
  }
  expect(await cut()).toMatchObject({ code: 0, stdout: expect.stringContaining('1 git history was not read') });
  expect((await cut('--strict')).code).toBe(2);
});

test('a drawing with no text is read in little memory, and a picture after it is still noticed', async () => {
  const strokes = Array.from({ length: 300_000 }, (_, n) => `${n % 600} ${n % 777} m ${n % 311} ${n % 500} l S`).join(
    '\n',
  );
  const picture = { width: 600, height: 600, pixels: Buffer.alloc(360_000) };
  const result = await scanFiles(
    { 'map.pdf': pdf({ content: `${strokes}\n/P Do`, picture }) },
    '--max-reader-memory',
    '160M',
  );
  expect([result.code, problemsOf(result)]).toEqual([0, ['map.pdf scanned-pages']]);
});
