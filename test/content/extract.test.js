import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { WHOLE_TEXT_LIMIT } from '../../src/core/content.js';
import { madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { COMPRESSORS, compress, extracted, inPieces, tar, zip } from './packing.js';

const FILES = { 'a.txt': 'first\n'.repeat(50), 'folder/b.txt': 'second\n' };
const inside = (path, files = FILES) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${path}!${name}`, text]));
const clean = (texts) => ({ texts, streamed: [], skips: [] });
const broken = (path, cause) => ({ path, reason: 'broken-archive', detail: expect.stringContaining(cause) });
const pastLimit = (path, flag) => ({ path, reason: 'limit', detail: expect.stringContaining(flag) });

needs(...Object.keys(COMPRESSORS)).describe.for(Object.entries(COMPRESSORS))('%s', ([program, suffix]) => {
  test('a bare file is named without its suffix; a tar adds no name; either may be nested', async () => {
    const archive = compress(
      program,
      await tar({ [`db/dump.sql.${suffix}`]: compress(program, 'text\n'), z: 'last\n' }),
    );
    const texts = { [`x!db/dump.sql.${suffix}!dump.sql`]: 'text\n', 'x!z': 'last\n' };
    expect(await extracted('x', archive)).toEqual(clean(texts));
  });

  test('what comes before a cut is still read', async () => {
    const archive = compress(program, await tar({ a: 'first\n', b: madeUp('<alnum:400000>') }), '-1');
    const { texts, skips } = await extracted('x', archive.subarray(0, -2000));
    expect(texts['x!a']).toBe('first\n');
    expect(skips).toEqual([broken('x', 'cut short')]);
  });

  test('data after the end is reported', async () => {
    const { texts, skips } = await extracted(
      'x',
      Buffer.concat([compress(program, 'text\n'), Buffer.from('more text')]),
    );
    expect([texts, skips]).toEqual([{ 'x!x': 'text\n' }, [broken('x', 'only what could be unpacked')]]);
  });
});

needs('xz').test('xz with another checksum or a filter is read, or named as unsupported', async () => {
  for (const flags of [
    ['--check=none'],
    ['--check=crc32'],
    ['--check=sha256'],
    ['--x86', '--lzma2'],
    ['-T2', '--block-size=2'],
  ]) {
    const { texts, skips } = await extracted('x', compress('xz', 'text\n', ...flags));
    if (skips.length > 0) expect(skips).toEqual([broken('x', 'not supported')]);
    else expect(texts).toEqual({ 'x!x': 'text\n' });
  }
});

needs('zstd').test('a zstd window that would take too much memory is refused', async () => {
  expect((await extracted('x', compress('zstd', 'text\n', '--long=30'))).skips).toEqual([broken('x', '128 MiB')]);
});

test('a wrong gzip checksum loses no text', async () => {
  const archive = gzipSync('text\n');
  archive[archive.length - 8] ^= 1;
  expect(await extracted('x', archive)).toMatchObject({ texts: { 'x!x': 'text\n' }, skips: [broken('x', 'checksum')] });
});

describe('tar', () => {
  const systemTar = (cwd, ...args) => execFileSync('tar', ['-cf', '-', ...args], { cwd });

  needs('tar').test.for(['v7', 'ustar', 'oldgnu', 'gnu', 'pax'])('in the %s format', async (format) => {
    const files = format === 'v7' ? FILES : { ...FILES, [`${'long-näme/'.repeat(12)}c.txt`]: 'third\n' };
    const archive = systemTar(makeFolder(files), `--format=${format}`, '.');
    expect(await extracted('x', inPieces(archive, 100))).toEqual(clean(inside('x', files)));
  });

  needs('tar').test.for(['gnu', 'pax'])('with a sparse file in the %s format', async (format) => {
    const folder = makeFolder({ last: 'last\n' });
    const file = openSync(join(folder, 'sparse'), 'w');
    for (let part = 0; part < 30; part++) writeSync(file, `island ${part}\n`.padEnd(4096), part * 65_536);
    closeSync(file);
    const { texts } = await extracted('x', systemTar(folder, '--sparse', `--format=${format}`, 'sparse', 'last'), {
      binary: true,
    });
    expect(texts).toEqual({ 'x!sparse': expect.stringContaining('island 29'), 'x!last': 'last\n' });
  });

  test('joined tars are read to the end', async () => {
    const archive = Buffer.concat([await tar({ a: 'first\n' }), await tar({ b: 'second\n' })]);
    expect(await extracted('x', archive)).toEqual(clean({ 'x!a': 'first\n', 'x!b': 'second\n' }));
  });

  test('names are labels, links are not followed, and `enter` can refuse', async () => {
    const files = { '../../up': 'one\n', '/absolute': 'two\n' };
    const archive = await tar({ ...files, refused: 'three\n', link: { type: 'symlink', linkname: '/absolute' } });
    const asked = [];
    const enter = (path) => asked.push(path) && path !== 'x!refused';
    expect(await extracted('x', archive, {}, { enter })).toEqual(clean({ ...inside('x', files), x: '/absolute\n\n' }));
    expect(asked).toEqual(['x!../../up', 'x!/absolute', 'x!refused', 'x!link']);
  });
});

needs('zip').describe('zip', () => {
  const streamedZip = (...flags) =>
    execFileSync('zip', ['-q', ...flags, '-', ...Object.keys(FILES)], { cwd: makeFolder(FILES) });

  test.for([['-0'], ['-9'], ['-fz'], ['-Z', 'bzip2']])('made with %s', async (flags) => {
    expect(await extracted('x', zip(FILES, ...flags))).toEqual(clean(inside('x')));
  });

  test('written to a pipe', async () => {
    expect(await extracted('x', streamedZip())).toEqual(clean(inside('x')));
  });

  test.for([[[]], [['-fz']]])('after a launcher, which is scanned too (%j)', async ([flags]) => {
    const launcher = `#!/bin/sh\n${'# a long script\n'.repeat(600)}`;
    const archive = Buffer.concat([Buffer.from(launcher), zip(FILES, ...flags)]);
    expect(await extracted('x', archive)).toEqual(clean({ x: launcher, ...inside('x') }));
  });

  test('after a program, with its offsets adjusted', async () => {
    const path = join(makeFolder(), 'setup.exe');
    writeFileSync(path, Buffer.concat([Buffer.from('MZ\x01\x02'), Buffer.alloc(300), zip(FILES)]));
    execFileSync('zip', ['-q', '-A', path]);
    expect(await extracted('x', readFileSync(path))).toMatchObject({
      texts: inside('x'),
      skips: [{ reason: 'binary' }],
    });
  });

  test.for(['', '#!/bin/sh\n'])('too large for memory, through a file that has no name (%j)', async (launcher) => {
    const tempDir = makeFolder();
    const archive = Buffer.concat([
      Buffer.from(launcher),
      zip({ zeros: Buffer.alloc(WHOLE_TEXT_LIMIT), ...FILES }, '-0'),
    ]);
    const enter = () => readdirSync(tempDir).length === 0;
    expect((await extracted('x', inPieces(archive, 65_536), { tempDir }, { enter })).texts).toMatchObject(inside('x'));
    await expect(extracted('x', archive, { tempDir: join(tempDir, 'none') })).rejects.toThrow('--temp-dir');
  });

  test('without its directory', async () => {
    for (const archive of [zip(FILES), streamedZip(), streamedZip('-0')]) {
      const { texts, skips } = await extracted('x', archive.subarray(0, archive.indexOf('PK\x01\x02')));
      expect([texts, skips]).toEqual([inside('x'), [broken('x', 'directory is missing')]]);
    }
  });

  test('cut short after a zip that it stores', async () => {
    const archive = zip({ 'in.jar': zip(FILES), last: 'last\n' }, '-0');
    const { texts } = await extracted('x', archive.subarray(0, -10));
    expect(texts).toEqual({ ...inside('x!in.jar'), 'x!last': 'last\n' });
  });

  test('encrypted', async () => {
    const { texts, skips } = await extracted('x', zip(FILES, '-P', 'word'));
    expect([texts, skips]).toEqual([{}, [{ path: 'x', reason: 'encrypted-archive', detail: expect.any(String) }]]);
  });

  test('runs in a document are joined, and what is no prose is kept apart', async () => {
    const part = (body) => `<root xmlns="http://schemas.openxmlformats.org/x">${body}</root>`;
    const files = {
      'word/document.xml': part(
        '<w:p><w:r><w:t>key: ab</w:t></w:r><w:proofErr/><w:del><w:r><w:delText>old</w:delText></w:r></w:del>\n' +
          '<w:r><w:t xml:space="preserve">cd&amp;é&#233;</w:t></w:r></w:p><w:p><w:fldSimple w:instr="LINK x"/></w:p>',
      ),
      'xl/sharedStrings.xml': part('<si><r><t>ab</t></r><r><rPr><b/></rPr><t>cd</t></r></si><si><t>ef</t></si>'),
      'xl/worksheets/sheet1.xml': part('<c><is><t>ab</t></is></c><c><f>"cd"</f><v>ef</v></c>'),
      'ppt/slides/slide1.xml': part('<a:p><a:r><a:t>ab</a:t></a:r><a:r><a:t>cd</a:t></a:r><a:br/><a:t>ef</a:t></a:p>'),
      'xl/connections.xml': part('<dbPr connection="as it is"/>'),
    };
    expect(Object.values((await extracted('x', zip(files))).texts).map((text) => text.trim())).toEqual([
      'key: abcd&éé\told\n\tLINK x',
      'abcd\nef',
      'ab\n\t"cd"\tef',
      'abcd\nef',
      files['xl/connections.xml'],
    ]);
  });

  test('a bomb is refused by its directory, before anything is unpacked', async () => {
    const result = await extracted('x', zip(FILES), { maxArchiveSize: 305 });
    expect([result.texts, result.skips]).toEqual([{}, [pastLimit('x', '--max-archive-size')]]);
  });

  test('an entry that understates its size still counts in full', async () => {
    const archive = zip({ big: 'a'.repeat(500_000) });
    archive.writeUInt32LE(10, archive.indexOf('PK\x01\x02') + 24);
    expect((await extracted('x', archive, { maxArchiveSize: 100_000 })).skips).toEqual([
      pastLimit('x', '--max-archive-size'),
    ]);
  });
});

describe('limits', () => {
  test('are shared by the archives of a nest', async () => {
    const inner = gzipSync(await tar({ a: 'a'.repeat(30_000), b: 'b' }));
    const archive = await tar({ one: inner, two: inner, three: inner });
    expect((await extracted('x', archive, { maxArchiveEntries: 9, maxArchiveSize: 110_000 })).skips).toEqual([]);
    expect((await extracted('x', archive, { maxArchiveEntries: 8 })).skips).toEqual([
      pastLimit('x', '--max-archive-entries'),
    ]);
    expect((await extracted('x', archive, { maxArchiveSize: 80_000 })).skips).toEqual([
      pastLimit('x', '--max-archive-size'),
    ]);
  });

  test('on depth leave out only what lies deeper', async () => {
    const archive = gzipSync(await tar({ 'deep.gz': gzipSync('deep\n'), near: 'near\n' }));
    const { texts, skips } = await extracted('x', archive, { maxArchiveDepth: 1 });
    expect([texts, skips]).toEqual([{ 'x!near': 'near\n' }, [pastLimit('x!deep.gz', '--max-archive-depth')]]);
  });

  test('on file size refuse unread, or as soon as an unknown size passes them', async () => {
    const open = () => expect.unreachable();
    const expected = [pastLimit('x', '1 KiB; --max-file-size')];
    expect((await extracted('x', { size: 1025, open }, { maxFileSize: 1024 })).skips).toEqual(expected);
    expect((await extracted('x', inPieces(Buffer.alloc(1025, 'a'), 100), { maxFileSize: 1024 })).skips).toEqual(
      expected,
    );
  });
});

test('a source is closed when the rest of it is not needed', async () => {
  let isClosed = false;
  async function* open() {
    try {
      for (;;) yield Buffer.alloc(2 ** 20);
    } finally {
      isClosed = true;
    }
  }
  expect((await extracted('x', { open })).skips).toEqual([{ path: 'x', reason: 'binary' }]);
  expect(isClosed).toBe(true);
});

test('an error of the source is thrown, however deep the reading is', async () => {
  const failure = new Error('disk on fire');
  const archive = gzipSync(await tar({ zeros: Buffer.alloc(WHOLE_TEXT_LIMIT + 100_000) }), { level: 0 });
  async function* open() {
    yield archive.subarray(0, -50_000);
    throw failure;
  }
  await expect(extracted('x', { open })).rejects.toBe(failure);
});
