// Lists a zip's entries. yauzl was the alternative: it refuses a zip that follows a launcher, gives nothing of one that
// is cut short, and checks no checksums.

import { BrokenFile } from '../broken.js';
import type { Pieces } from '../byte-reader.js';
import { ByteReader } from '../byte-reader.js';
import { ZIP_ENTRY, ZIP_TAIL, zipEndIn } from '../kind.js';
import type { ReaderContext } from '../text-file.js';
import { rangeOf, type Seekable } from './seekable.js';
import { LOCAL_HEADER, localHeaderLength, Method, parseEntry, unpackEntry, type ZipEntry } from './zip-entry.js';

const RECORD = 46;
const RECORD_SIGNATURE = 'PK\x01\x02';
const END_RECORD = 22;
const ZIP64_END_RECORD = 56;
const ZIP64_LOCATOR = 20;

export interface Directory {
  start: number;
  length: number;
  /** The number of entries. Some writers keep only its low 16 bits. */
  count: number;
  /** What to add to each offset: the length of a prefix that the zip does not know of. */
  shift: number;
  /** Where the zip's comment begins, and whatever follows it. */
  commentStart: number;
}

/** Undefined if the zip's end is missing or makes no sense. */
export async function findDirectory(zip: Seekable): Promise<Directory | undefined> {
  const tailStart = Math.max(0, zip.size - ZIP_TAIL - ZIP64_END_RECORD - ZIP64_LOCATOR);
  const tail = await zip.read(tailStart, zip.size - tailStart);
  const at = tail.lastIndexOf('PK\x05\x06', -END_RECORD);
  if (at < 0 || at + END_RECORD > tail.length) return undefined;
  const at64 = at - ZIP64_LOCATOR - ZIP64_END_RECORD;
  const isZip64 = at64 >= 0 && tail.toString('latin1', at64, at64 + 4) === 'PK\x06\x06';
  const length = isZip64 ? Number(tail.readBigUInt64LE(at64 + 40)) : tail.readUInt32LE(at + 12);
  const offset = isZip64 ? Number(tail.readBigUInt64LE(at64 + 48)) : tail.readUInt32LE(at + 16);
  const start = tailStart + (isZip64 ? at64 : at) - length;
  if (start < offset || (length === 0 && start > 0)) return undefined;
  // In a zip that is cut short, the last closing record may be that of a zip stored inside it.
  if (start > offset && zipEndIn(tail) !== at) return undefined;
  const count = isZip64 ? Number(tail.readBigUInt64LE(at64 + 32)) : tail.readUInt16LE(at + 10);
  return { start, length, count, shift: start - offset, commentStart: tailStart + at + END_RECORD };
}

export async function* listedEntries(
  zip: Seekable,
  directory: Directory,
  setAside?: ReaderContext['setAside'],
): AsyncIterable<ZipEntry> {
  const reader = new ByteReader(rangeOf(zip, directory.start, directory.length));
  let count = 0;
  for (let record = await reader.read(RECORD); record.length > 0; record = await reader.read(RECORD)) {
    if (record.length < RECORD || record.toString('latin1', 0, 4) !== RECORD_SIGNATURE) {
      throw new BrokenFile('its directory is damaged');
    }
    const nameAndExtra = await reader.read(record.readUInt16LE(28) + record.readUInt16LE(30));
    const comment = await reader.read(record.readUInt16LE(32));
    setAside?.(comment);
    const entry = parseEntry(record.subarray(8), nameAndExtra, record.readUInt32LE(42));
    count++;
    yield { ...entry, offset: entry.offset + directory.shift };
  }
  if (count < directory.count) throw new BrokenFile('its directory is damaged');
}

/** For what no directory lists: the entries that their own headers reveal, each with its content. */
export async function* salvagedEntries(
  bytes: Pieces,
  context: ReaderContext,
): AsyncIterable<[ZipEntry, AsyncIterable<Buffer>]> {
  const reader = new ByteReader(bytes);
  while (await skipToSignature(reader, ZIP_ENTRY)) {
    const header = await reader.read(LOCAL_HEADER);
    const entry = parseEntry(header.subarray(6), await reader.read(localHeaderLength(header) - LOCAL_HEADER), 0);
    if (!entry.isStreamed) {
      const end = reader.position + entry.packedSize;
      yield [entry, unpackEntry(new ByteReader(reader.take(entry.packedSize)), entry, context)];
      await reader.skipTo(end);
    } else if (entry.method === Method.stored) yield [entry, takeUntil(reader, 'PK\x07\x08')];
    else yield [entry, unpackEntry(reader, entry, context)];
  }
}

async function skipToSignature(reader: ByteReader, signature: string): Promise<boolean> {
  for await (const _ of takeUntil(reader, signature));
  return !(await reader.atEnd());
}

async function* takeUntil(reader: ByteReader, signature: string): AsyncIterable<Buffer> {
  const window = 2 ** 16;
  for (let isLast = false; !isLast; ) {
    const ahead = await reader.peek(window + signature.length);
    const at = ahead.indexOf(signature);
    isLast = at >= 0 || ahead.length <= window;
    yield await reader.read(at >= 0 ? at : window);
  }
}
