// Walks an archive and hands each file in it back to `extract`. Nothing is written under an entry's name.

import { posix } from 'node:path';
import { BrokenFile, CUT_SHORT, EncryptedFile, untilBreak } from '../broken.js';
import { ByteReader } from '../byte-reader.js';
import { type ArchiveKind, type Compression, isCompression, isTarHeader, TAR_BLOCK } from '../kind.js';
import type { NestedFile, OpenFile } from '../open-file.js';
import { readerOf } from '../open-file.js';
import type { Form } from '../text.js';
import type { TextFile } from '../text-file.js';
import { withAsides } from './asides.js';
import { decompress } from './decompress.js';
import { descend, pathInside, readStray, reportBreak } from './inside.js';
import { outlineOf } from './outline.js';
import { readZip } from './read-zip.js';
import { rangeOf, type Seekable, seekableOf, spool } from './seekable.js';
import { tarEntries } from './tar.js';
import { withUnar } from './unar.js';
import { findDirectory } from './zip.js';

export function unpack(file: OpenFile, kind: ArchiveKind): AsyncIterable<TextFile> {
  return openArchive(file, async function* (archive) {
    if (kind === 'tar') return yield* readTar(archive, new ByteReader(archive.nest.metered(readerOf(file).take())));
    if (isCompression(kind)) return yield* readCompressed(archive, kind);
    const whole = await seekableOf(file.bytes, file.context.options);
    try {
      yield* kind === 'zip' ? readZip(archive, whole, await findDirectory(whole)) : readByLibrary(archive, whole);
    } finally {
      await whole.close();
    }
  });
}

function openArchive(file: OpenFile, read: (archive: NestedFile) => AsyncIterable<TextFile>): AsyncIterable<TextFile> {
  return descend(file, (archive) => withAsides(archive, read));
}

/** A long script or program that may end in a zip, which only its last bytes can tell. If not, it is read as `form`. */
export async function* unpackLauncher(file: OpenFile, form: Form): AsyncIterable<TextFile> {
  const copy = await spool(readerOf(file).take(), file.context.options.tempDir);
  try {
    const directory = await findDirectory(copy);
    if (directory) yield* openArchive(file, (archive) => readZip(archive, copy, directory));
    else yield* file.texts.textsOf({ ...file, bytes: new ByteReader(rangeOf(copy, 0, copy.size)) }, form);
  } finally {
    await copy.close();
  }
}

async function* readByLibrary(archive: NestedFile, file: Seekable): AsyncIterable<TextFile> {
  const { context, nest } = archive;
  const { end, isSplit, hasExtras, hasEntries } = await outlineOf(file);
  let isAccountedFor = !hasEntries;
  const onBreak = (cause: BrokenFile): void => {
    isAccountedFor = true;
    nest.reportBreak(archive.path, cause);
  };
  if (isSplit) onBreak(new BrokenFile('it is one of several volumes, and an entry goes on in another'));
  const entries = withUnar((await import('./libarchive.js')).entriesOf(file, context), file, context);
  for await (const [entry, content] of untilBreak(entries, onBreak)) {
    isAccountedFor = true;
    if (!(await nest.admit(entry.size))) return;
    const path = pathInside(archive, entry.name);
    // The rest of an entry is unpacked whether it is wanted or not, so it counts too.
    const reader = new ByteReader(nest.metered(untilBreak(content, reportBreak(nest, path))));
    if ((entry.isFile || entry.link) && context.enter(path)) {
      if (entry.isEncrypted) onBreak(new EncryptedFile());
      else if (entry.link) context.setAside?.(entry.link);
      else yield* archive.texts.extract(path, { open: () => reader.take() }, context, nest);
    }
    await reader.skipTo(Number.POSITIVE_INFINITY);
    if (nest.stopped) return;
  }
  if (end > file.size) onBreak(new BrokenFile(CUT_SHORT));
  if (!isAccountedFor) onBreak(new BrokenFile('it holds data, but no file was found in it'));
  if (hasExtras) onBreak(new BrokenFile('it has a comment or a second stream of a file, which cannot be read'));
  yield* readStray(archive, file, end, file.size);
}

async function* readCompressed(archive: NestedFile, compression: Compression): AsyncIterable<TextFile> {
  const { context, nest } = archive;
  const unpacked = untilBreak(decompress(readerOf(archive), compression, context), reportBreak(nest, archive.path));
  const reader = new ByteReader(nest.metered(unpacked));
  try {
    if (isTarHeader(await reader.peek(TAR_BLOCK))) return yield* readTar(archive, reader);
    const name = posix.basename(archive.path.replaceAll('!', '/')).replace(/(?<=.)\.(gz|gzip|bz2|xz|zstd?)$/i, '');
    const path = pathInside(archive, name);
    if ((await nest.admit(0)) && context.enter(path))
      yield* archive.texts.extract(path, { open: () => reader.take() }, context, nest);
  } finally {
    await reader.close();
  }
}

async function* readTar(archive: NestedFile, reader: ByteReader): AsyncIterable<TextFile> {
  const { context, nest } = archive;
  for await (const { name, type, size } of untilBreak(
    tarEntries(reader, context.setAside),
    reportBreak(nest, archive.path),
  )) {
    if (!(await nest.admit(0))) return;
    const path = pathInside(archive, name);
    if (type === 'folder' || !context.enter(path) || type !== 'file') continue;
    // A size that is past the limit all by itself is refused unread. The meter has counted some of a smaller one.
    if (size > context.options.maxArchiveSize && !nest.hasRoomFor(size, 0)) return;
    yield* archive.texts.extract(path, { size, open: () => reader.take(size) }, context, nest);
  }
}
