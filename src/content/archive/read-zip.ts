import { WHOLE_TEXT_LIMIT } from '../../core/content.js';
import { firstAbove } from '../../support/search.js';
import { BrokenFile, EncryptedFile, untilBreak } from '../broken.js';
import type { Pieces } from '../byte-reader.js';
import { ByteReader } from '../byte-reader.js';
import type { NestedFile } from '../open-file.js';
import type { ReaderContext, TextFile } from '../text-file.js';
import { pathInside, readStray, reportBreak } from './inside.js';
import { withRunsJoined } from './office.js';
import type { Seekable } from './seekable.js';
import { rangeOf } from './seekable.js';
import type { Directory } from './zip.js';
import { listedEntries, salvagedEntries } from './zip.js';
import type { ZipEntry } from './zip-entry.js';
import { dataEndOf, entryContent, LOCAL_HEADER, Method } from './zip-entry.js';

const ODF_MANIFEST = 'META-INF/manifest.xml';
/** What deflate makes of nothing. */
const EMPTY_PACKED_SIZE = 2;

export async function* readZip(
  archive: NestedFile,
  zip: Seekable,
  directory: Directory | undefined,
): AsyncIterable<TextFile> {
  const { path, context, nest } = archive;
  const onBreak = reportBreak(nest, path);
  const offsets: number[] = [];
  let [size, isListed] = [0, directory !== undefined];
  let manifest: ZipEntry | undefined;
  // The directory says at once whether the zip is a bomb, however many of its entries share their bytes.
  for await (const entry of directory ? untilBreak(listedEntries(zip, directory), () => (isListed = false)) : []) {
    size += Math.max(entry.size, entry.packedSize);
    if (entry.name === ODF_MANIFEST) manifest = entry;
    if (!nest.hasRoomFor(size, offsets.push(entry.offset))) return;
  }
  if (!directory || !isListed) {
    onBreak(new BrokenFile('its directory is missing or damaged'));
    return yield* readSalvaged(archive, rangeOf(zip, 0, zip.size));
  }
  if (manifest && (await listsEncryption(zip, manifest, context)))
    nest.reportBreak(path, new EncryptedFile(), 'document');
  const starts = Float64Array.from([...offsets, directory.start]).sort();
  yield* readStray(archive, zip, 0, starts[0]);
  for await (const entry of listedEntries(zip, directory, context.setAside)) {
    if (!(await nest.admit(entry.size))) return;
    yield* readZipEntry(archive, entry, entryContent(zip, entry, context));
    // An entry that was taken out of the directory may still lie before the next.
    const next = starts[firstAbove(starts, entry.offset)] ?? 0;
    if (next - entry.offset - entry.packedSize - entry.name.length <= 2 * LOCAL_HEADER) continue;
    const end = await dataEndOf(zip, entry);
    if (next - end > LOCAL_HEADER) yield* readSalvaged(archive, rangeOf(zip, end, next - end));
  }
  context.setAside?.(await zip.read(directory.commentStart, zip.size - directory.commentStart));
}

async function* readSalvaged(archive: NestedFile, bytes: Pieces): AsyncIterable<TextFile> {
  const { path, context, nest } = archive;
  for await (const [entry, content] of untilBreak(salvagedEntries(bytes, context), reportBreak(nest, path))) {
    if (!(await nest.admit(0))) return;
    yield* readZipEntry(archive, entry, content);
  }
}

/** An OpenDocument file encrypts its parts by itself, so the zip calls them plain. Only its manifest tells. */
async function listsEncryption(zip: Seekable, manifest: ZipEntry, context: ReaderContext): Promise<boolean> {
  if (manifest.isEncrypted) return false;
  const xml = new ByteReader(untilBreak(entryContent(zip, manifest, context), () => {}));
  try {
    return (await xml.peek(WHOLE_TEXT_LIMIT)).includes(':encryption-data');
  } finally {
    await xml.close();
  }
}

async function* readZipEntry(
  archive: NestedFile,
  entry: ZipEntry,
  content: AsyncIterable<Buffer>,
): AsyncIterable<TextFile> {
  const { context, nest } = archive;
  const path = pathInside(archive, entry.name);
  const isEmpty =
    entry.size === 0 && (entry.packedSize <= EMPTY_PACKED_SIZE || entry.method > Method.deflate || entry.isEncrypted);
  if ((entry.name.endsWith('/') && isEmpty) || !context.enter(path)) return;
  if (entry.isEncrypted) return nest.reportBreak(archive.path, new EncryptedFile());
  const pieces = withRunsJoined(entry.name, nest.metered(untilBreak(content, reportBreak(nest, path))));
  yield* archive.texts.extract(path, { size: entry.size, open: () => pieces }, context, nest);
}
