// Reads v7, ustar, GNU and pax tars. tar-stream was the alternative: it loses its place at a GNU sparse file, and
// drops what it has buffered when an archive breaks.

import { BrokenFile, CUT_SHORT } from '../broken.js';
import type { ByteReader } from '../byte-reader.js';
import { isTarHeader, TAR_BLOCK } from '../kind.js';
import type { ReaderContext } from '../text-file.js';
import { decodeBytes } from '../utf8.js';

export interface TarEntry {
  /** As the archive has it: a label, never a place to write to. */
  name: string;
  type: 'file' | 'folder' | 'symlink' | 'hardlink' | 'device';
  /** The reader stands at this many bytes of content. A sparse file comes without its holes. */
  size: number;
  linkTarget: string;
}

const TYPES: Record<string, TarEntry['type']> = {
  1: 'hardlink',
  2: 'symlink',
  3: 'device',
  4: 'device',
  5: 'folder',
  6: 'device',
};
const LARGEST_EXTENSION = 2 ** 20;
const ZERO_BLOCK = Buffer.alloc(TAR_BLOCK);

/** Goes on past end marks, since tars may be joined, and past a damaged header, which it reports at the end. */
export async function* tarEntries(reader: ByteReader, setAside?: ReaderContext['setAside']): AsyncIterable<TarEntry> {
  let extended = new Map<string, string>();
  let damage: string | undefined;
  for (let header = await reader.read(TAR_BLOCK); header.length > 0; header = await reader.read(TAR_BLOCK)) {
    if (!isTarHeader(header)) {
      const isPadding = header.equals(ZERO_BLOCK.subarray(0, header.length));
      if (!isPadding) damage ??= header.length < TAR_BLOCK ? CUT_SHORT : 'one of its headers is damaged';
      continue;
    }
    const flag = String.fromCharCode(header[156]);
    const isExtension = 'xXgLK'.includes(flag);
    const entry = entryOf(header, flag, isExtension ? new Map() : extended);
    if (flag === 'S') await skipSparseMap(reader, header);
    const end = reader.position + entry.size;
    if (isExtension) {
      if (entry.size > LARGEST_EXTENSION) throw new BrokenFile('one of its headers is larger than 1 MiB');
      extend(extended, flag, await reader.read(entry.size), setAside);
    } else {
      extended = new Map();
      if (entry.type === 'symlink') setAside?.(entry.linkTarget);
      yield entry;
    }
    if (!(await reader.skipTo(end))) throw new BrokenFile(CUT_SHORT);
    // Some writers leave out the last padding and the end mark.
    await reader.read((TAR_BLOCK - (entry.size % TAR_BLOCK)) % TAR_BLOCK);
  }
  // These were said of an entry that never came.
  for (const value of extended.values()) setAside?.(value);
  if (damage) throw new BrokenFile(damage);
}

function entryOf(header: Buffer, flag: string, extended: ReadonlyMap<string, string>): TarEntry {
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textAt(header, 345, 155) : '';
  const shortName = (prefix && `${prefix}/`) + textAt(header, 0, 100);
  const name = extended.get('GNU.sparse.name') ?? extended.get('path') ?? shortName;
  const size = TYPES[flag] ? 0 : Number(extended.get('size') ?? sizeIn(header));
  if (!Number.isSafeInteger(size) || size < 0) throw new BrokenFile('one of its headers is damaged');
  // GNU's `D` is a folder with a list of its files, which is read like any file.
  const isFolder = (flag === 'D' || name.endsWith('/')) && size === 0;
  const type = TYPES[flag] ?? (isFolder ? 'folder' : 'file');
  return { name, type, size, linkTarget: extended.get('linkpath') ?? textAt(header, 157, 100) };
}

function textAt(bytes: Buffer, start: number, length: number): string {
  const end = bytes.subarray(start, start + length).indexOf(0);
  return decodeBytes(bytes, start, start + (end < 0 ? length : end));
}

/** Octal, or binary for 8 GiB and more. */
function sizeIn(header: Buffer): number {
  return header[124] === 0x80 ? Number(header.readBigUInt64BE(128)) : Number(`0o0${textAt(header, 124, 12).trim()}`);
}

async function skipSparseMap(reader: ByteReader, header: Buffer): Promise<void> {
  for (let goesOn = header[482]; goesOn; ) goesOn = (await reader.read(TAR_BLOCK))[504];
}

/** Takes in what a GNU or pax header says about the next entry. Comments and attributes are set aside. */
function extend(extended: Map<string, string>, flag: string, data: Buffer, setAside: ReaderContext['setAside']): void {
  if (flag === 'L' || flag === 'K')
    return void extended.set(flag === 'L' ? 'path' : 'linkpath', textAt(data, 0, data.length));
  for (let at = 0; at < data.length; ) {
    const length = Number.parseInt(data.toString('latin1', at, at + 12), 10);
    if (!(length > 0)) return void setAside?.(data.subarray(at));
    const record = textAt(data, at, length);
    const [, key, value] = /^\d+ (path|linkpath|size|GNU\.sparse\.name)=(.+)\n$/s.exec(record) ?? [];
    if (key && flag !== 'g') extended.set(key, value);
    else if (!/^\d+ [\w.]+=[\d.,-]*\n$/.test(record)) setAside?.(data.subarray(at, at + length));
    at += length;
  }
}
