// What the headers of a 7z or RAR archive say of it as a whole. libarchive takes one that is cut short for one that ends
// there, and passes over other volumes' entries, comments and whatever follows the end.

import type { Seekable } from './seekable.js';

const SEVEN_ZIP_START = 32;
/** Enough for the sizes in any block's header, and a service block's name. */
const BLOCK_START = 64;
/** Service blocks that hold no text of their own: quick open, recovery, owners, permissions, signatures. */
const HARMLESS_SERVICE = /^(?:QO|RR|ACL|UOW|AV)$/;

export interface Outline {
  /** Where the archive ends, which may be beyond the file's end. */
  end: number;
  /** An entry begins or ends in another volume. */
  isSplit?: boolean;
  /** It has a comment, or a file's second stream. */
  hasExtras?: boolean;
  /** It lists something, so a reader that finds nothing has failed. */
  hasEntries?: boolean;
}

export async function outlineOf(file: Seekable): Promise<Outline> {
  const start = await file.read(0, SEVEN_ZIP_START);
  const signature = start.toString('latin1', 0, 7);
  if (signature === 'Rar!\x1a\x07\0') return rar4Outline(file);
  if (signature === 'Rar!\x1a\x07\x01') return rar5Outline(file);
  if (!signature.startsWith('7z')) return { end: file.size, hasEntries: true };
  if (start.length < SEVEN_ZIP_START) return { end: Infinity };
  // The directory comes last. These are its offset and its size.
  const length = Number(start.readBigUInt64LE(12) + start.readBigUInt64LE(20));
  return { end: SEVEN_ZIP_START + length, hasEntries: start.readBigUInt64LE(12) > 0 };
}

/** Its last block may be any, so a cut just between two does not show. */
async function rar4Outline(file: Seekable): Promise<Outline> {
  const [MAIN, FILE, COMMENT, SERVICE, END] = [0x73, 0x74, 0x75, 0x7a, 0x7b];
  const [IS_SPLIT, HAS_COMMENT, HIDES_HEADERS, IS_LARGE, HAS_DATA] = [3, 2, 0x80, 0x100, 0x8000];
  const outline: Outline = { end: 7 };
  while (outline.end < file.size) {
    const block = Buffer.concat([await file.read(outline.end, BLOCK_START)], BLOCK_START);
    const [type, flags, headerSize] = [block[2], block.readUInt16LE(3), block.readUInt16LE(5)];
    if (headerSize < 7) return { ...outline, end: Infinity };
    if (type === MAIN && flags & HIDES_HEADERS) return { end: file.size, hasEntries: true };
    const isEntry = type === FILE || type === SERVICE;
    const nameAt = flags & IS_LARGE ? 40 : 32;
    const name = block.toString('latin1', nameAt, nameAt + block.readUInt16LE(26));
    outline.hasEntries ||= type === FILE;
    outline.isSplit ||= type === FILE && (flags & IS_SPLIT) !== 0;
    outline.hasExtras ||=
      type === COMMENT ||
      (type === MAIN && (flags & HAS_COMMENT) !== 0) ||
      (type === SERVICE && !HARMLESS_SERVICE.test(name));
    outline.end += headerSize;
    if (isEntry || flags & HAS_DATA) outline.end += block.readUInt32LE(7);
    if (isEntry && flags & IS_LARGE) outline.end += block.readUInt32LE(32) * 2 ** 32;
    if (type === END) break;
  }
  return outline;
}

async function rar5Outline(file: Seekable): Promise<Outline> {
  const [FILE, SERVICE, ENCRYPTION, END] = [2, 3, 4, 5];
  const [HAS_EXTRA, HAS_DATA, IS_SPLIT] = [1, 2, 0x18];
  const [HAS_TIME, HAS_CHECKSUM] = [2, 4];
  const outline: Outline = { end: 8 };
  while (outline.end < file.size) {
    const block = await file.read(outline.end, BLOCK_START);
    // After the checksum come numbers of seven bits a byte.
    let offset = 4;
    const next = (): number => {
      for (let [value, scale] = [0, 1]; ; scale *= 0x80) {
        const byte = block[offset++] ?? 0;
        value += (byte & 0x7f) * scale;
        if (byte < 0x80) return value;
      }
    };
    const headerSize = next();
    outline.end += offset + headerSize;
    const [type, flags] = [next(), next()];
    if (type === END) return outline;
    if (type === ENCRYPTION) return { end: file.size, hasEntries: true };
    if (flags & HAS_EXTRA) next();
    if (flags & HAS_DATA) outline.end += next();
    outline.hasEntries ||= type === FILE;
    outline.isSplit ||= type === FILE && (flags & IS_SPLIT) !== 0;
    if (type !== SERVICE) continue;
    // Its flags, size and attributes; its time and checksum; its method and system; and then its name.
    const [fileFlags] = [next(), next(), next()];
    offset += (fileFlags & HAS_TIME ? 4 : 0) + (fileFlags & HAS_CHECKSUM ? 4 : 0);
    const [, , nameLength] = [next(), next(), next()];
    outline.hasExtras ||= !HARMLESS_SERVICE.test(block.toString('latin1', offset, offset + nameLength));
  }
  return { ...outline, end: Infinity };
}
