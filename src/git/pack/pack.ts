import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../core/errors.js';
import { listFolder } from '../layout.js';
import { CorruptObjectError } from './kernel.js';
import type { PackIndex } from './pack-index.js';

export enum EntryType {
  commit = 1,
  tree = 2,
  blob = 3,
  offsetDelta = 6,
  idDelta = 7,
}

const HEADER_BYTES = 12;
/** The longest that an entry's header can be: its size, then an id. */
const ENTRY_HEADER_BYTES = 10 + 32;

export interface PackEntry {
  type: number;
  /** Inflated. For a delta, the size of the delta itself. */
  size: number;
  /** Where the compressed data begins. */
  dataOffset: number;
  /** For a delta. */
  baseOffset: number | undefined;
}

/** An open descriptor, which worker threads share, or else the path. */
export type PackFile = number | string;

/** The bytes last read for a header. One for all packs, which may be thousands. */
const window = { pack: undefined as unknown, bytes: Buffer.allocUnsafe(65_536), start: 0, end: 0 };

export class Pack {
  readonly file: PackFile;
  /** Where the entries end and the checksum begins. */
  readonly end: number;

  /** A pack that `staysOpen` is quicker to read, and stays readable if a repack removes it. Others open for each read. */
  constructor(
    readonly path: string,
    private readonly idLength: number,
    readonly index: PackIndex,
    staysOpen = true,
  ) {
    this.file = staysOpen ? openSync(path, 'r') : path;
    try {
      this.end = withDescriptor(this.file, (file) => fstatSync(file).size) - idLength;
      this.checkEnds();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    if (window.pack === this) window.pack = undefined;
    if (typeof this.file === 'number') closeSync(this.file);
  }

  /** An entry's header. `readAhead` suits a walk through the whole pack. */
  entryAt(offset: number, readAhead = false): PackEntry {
    if (offset < HEADER_BYTES || offset >= this.end) throw new CorruptObjectError('it lies outside the pack');
    const { bytes } = window;
    if (window.pack !== this || offset < window.start || offset + ENTRY_HEADER_BYTES > window.end) {
      window.pack = undefined;
      const length = this.read(bytes.subarray(0, readAhead ? bytes.length : ENTRY_HEADER_BYTES), offset);
      Object.assign(window, { pack: this, start: offset, end: offset + length });
    }
    const start = offset - window.start;
    let at = start;
    let byte = bytes[at++];
    const type = (byte >> 4) & 7;
    let size = byte & 15;
    for (let scale = 16; byte & 0x80 && at < start + 9; scale *= 128) {
      byte = bytes[at++];
      size += (byte & 0x7f) * scale;
    }
    let baseOffset: number | undefined;
    if (type === EntryType.offsetDelta && byte < 0x80) {
      let distance = -1;
      do {
        byte = bytes[at++];
        distance = (distance + 1) * 128 + (byte & 0x7f);
      } while (byte & 0x80 && at < start + 18);
      baseOffset = offset - distance;
    } else if (type === EntryType.idDelta) {
      baseOffset = this.index.find(bytes.toString('hex', at, at + this.idLength));
      at += this.idLength;
      if (baseOffset === undefined) throw new CorruptObjectError('the base of its delta is not in the pack');
    }
    const dataOffset = offset + at - start;
    if (byte & 0x80 || dataOffset >= this.end) throw new CorruptObjectError('its header is damaged');
    return { type, size, dataOffset, baseOffset };
  }

  private read(into: Buffer, position: number): number {
    return withDescriptor(this.file, (file) => readSync(file, into, 0, into.length, position));
  }

  private checkEnds(): void {
    const header = Buffer.alloc(HEADER_BYTES);
    const checksum = Buffer.alloc(this.idLength);
    this.read(header, 0);
    this.read(checksum, Math.max(0, this.end));
    const isPack = header.toString('latin1', 0, 4) === 'PACK' && [2, 3].includes(header.readUInt32BE(4));
    if (!isPack || header.readUInt32BE(8) !== this.index.count) throw new CorruptObjectError('its header is damaged');
    if (checksum.toString('hex') !== this.index.packChecksum)
      throw new CorruptObjectError('it is cut short, or does not match its index');
  }
}

function withDescriptor<Result>(file: PackFile, use: (descriptor: number) => Result): Result {
  if (typeof file === 'number') return use(file);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    return use(descriptor);
  } catch (error) {
    // As with damage, the object is then looked for in other packs, new ones included.
    throw codeOf(error) === 'ENOENT' ? new CorruptObjectError('the pack is gone') : error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Fills a range of `into` from a position of a pack. */
export function readFully(file: PackFile, into: Buffer, at: number, length: number, position: number): void {
  withDescriptor(file, (descriptor) => {
    for (let done = 0; done < length; ) {
      const read = readSync(descriptor, into, at + done, length - done, position + done);
      if (read === 0) throw new CorruptObjectError('the pack is cut short');
      done += read;
    }
  });
}

/** The paths of a folder's packs that have an index. */
export function packsIn(folder: string): string[] {
  const indexes = listFolder(folder).filter((name) => name.endsWith('.idx') && !name.startsWith('.'));
  return indexes.map((name) => join(folder, name.replace(/idx$/, 'pack')));
}

export function indexOf(pack: string): string {
  return pack.replace(/pack$/, 'idx');
}
