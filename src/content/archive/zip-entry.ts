import { inflateRawSync } from 'node:zlib';
import { BrokenFile, CUT_SHORT, WRONG_CHECKSUM } from '../broken.js';
import { ByteReader } from '../byte-reader.js';
import { type Compression, ZIP_ENTRY } from '../kind.js';
import type { ReaderContext } from '../text-file.js';
import { decodeBytes } from '../utf8.js';
import { crc32 } from './crc32.js';
import { decompress } from './decompress.js';
import { inflate } from './deflate.js';
import { rangeOf, type Seekable } from './seekable.js';

export interface ZipEntry {
  name: string;
  isEncrypted: boolean;
  /** Its sizes and checksum follow its data, and are zero in its own header. */
  isStreamed: boolean;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  /** Where its own header starts. */
  offset: number;
}

export const LOCAL_HEADER = 30;
export const Method = { stored: 0, deflate: 8, deflate64: 9, lzma: 14, ppmd: 98 } as const;
const COMPRESSIONS: Record<number, Compression> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const IN_ZIP64 = 0xffffffff;
/** Up to this size, one synchronous call is much faster than a stream. */
const SMALL = 2 ** 20;

/** `fields` starts at the flags, from where a directory's record and an entry's own header are alike. */
export function parseEntry(fields: Buffer, nameAndExtra: Buffer, offset: number): ZipEntry {
  const nameLength = fields.readUInt16LE(20);
  const large = zip64Numbers(nameAndExtra.subarray(nameLength));
  const widen = (value: number): number => (value === IN_ZIP64 ? (large.shift() ?? value) : value);
  return {
    name: decodeBytes(nameAndExtra, 0, nameLength).replaceAll('\\', '/'),
    isEncrypted: (fields[0] & 1) !== 0,
    isStreamed: (fields[0] & 8) !== 0,
    method: fields.readUInt16LE(2),
    crc: fields.readUInt32LE(8),
    size: widen(fields.readUInt32LE(16)),
    packedSize: widen(fields.readUInt32LE(12)),
    offset: widen(offset),
  };
}

function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const data = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: data.length >> 3 }, (_, index) => Number(data.readBigUInt64LE(index * 8)));
  }
  return [];
}

/** The length of an entry's own header, with its name and extra fields. */
export function localHeaderLength(header: Buffer): number {
  if (header.length < LOCAL_HEADER) throw new BrokenFile(CUT_SHORT);
  if (header.toString('latin1', 0, 4) !== ZIP_ENTRY) throw new BrokenFile('its header is damaged');
  return LOCAL_HEADER + header.readUInt16LE(26) + header.readUInt16LE(28);
}

/** The content of an entry that the directory lists, checked against its size and checksum. */
export async function* entryContent(zip: Seekable, entry: ZipEntry, context: ReaderContext): AsyncIterable<Buffer> {
  const start = entry.offset + localHeaderLength(await zip.read(entry.offset, LOCAL_HEADER));
  const isSmall = entry.method === Method.deflate && Math.max(entry.size, entry.packedSize) <= SMALL;
  const whole = isSmall ? inflateSmall(await zip.read(start, entry.packedSize), entry.size) : undefined;
  const pieces = whole ? [whole] : unpackEntry(new ByteReader(rangeOf(zip, start, entry.packedSize)), entry, context);
  let [size, checksum] = [0, 0];
  for await (const piece of pieces) {
    size += piece.length;
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (size !== entry.size || checksum !== entry.crc) throw new BrokenFile(WRONG_CHECKSUM);
}

/** Undefined on any fault. The streaming reader then recovers what it can, and names the cause. */
function inflateSmall(packed: Buffer, size: number): Buffer | undefined {
  try {
    return inflateRawSync(packed, { chunkSize: size + 64, maxOutputLength: size + 1 });
  } catch {
    return undefined;
  }
}

export async function* unpackEntry(packed: ByteReader, entry: ZipEntry, context: ReaderContext): AsyncIterable<Buffer> {
  const { method } = entry;
  if (method === Method.stored) yield* packed.take();
  else if (method === Method.deflate) yield* inflate(packed);
  else if (method === Method.deflate64) yield* (await import('./deflate64.js')).inflate64(packed);
  else if (COMPRESSIONS[method]) yield* decompress(packed, COMPRESSIONS[method], context);
  else if (method === Method.lzma || method === Method.ppmd)
    yield* (await import('./libarchive.js')).onlyEntry(zipOfOne(entry, packed), context);
  else throw new BrokenFile(`it is packed with method ${method}, which is not supported`);
}

/** A zip of just this entry, for libarchive. */
async function* zipOfOne({ method, crc, size, packedSize }: ZipEntry, packed: ByteReader): AsyncIterable<Buffer> {
  if (Math.max(size, packedSize) >= IN_ZIP64) throw new BrokenFile('it is an LZMA or PPMd entry of 4 GiB or more');
  const header = Buffer.alloc(LOCAL_HEADER + 1, `${ZIP_ENTRY}${'\0'.repeat(LOCAL_HEADER - 4)}a`);
  header.writeUInt16LE(method, 8);
  for (const [index, value] of [crc, packedSize, size, 1].entries()) header.writeUInt32LE(value, 14 + 4 * index);
  yield header;
  yield* packed.take(packedSize);
  // Where a directory begins, the entries end.
  yield Buffer.from('PK\x01\x02'.padEnd(LOCAL_HEADER, '\0'));
}

/** Where an entry's data ends. Infinity if its header is damaged, which reading it reports. */
export async function dataEndOf(zip: Seekable, { offset, packedSize }: ZipEntry): Promise<number> {
  const header = await zip.read(offset, LOCAL_HEADER);
  const isSound = header.length === LOCAL_HEADER && header.toString('latin1', 0, 4) === ZIP_ENTRY;
  return isSound ? offset + localHeaderLength(header) + packedSize : Infinity;
}
