// The b-trees of a SQLite file (sqlite.org/fileformat2.html). SQLite itself was the alternative: it would need the file on
// disk under a name, evaluates the generated columns that the file defines, and gives nothing of a file with a bad schema.

import { WHOLE_TEXT_LIMIT } from '../../core/content.js';
import type { Seekable } from '../archive/seekable.js';
import { BrokenFile, CUT_SHORT, DAMAGED, PastLimit } from '../broken.js';
import type { WideEncoding } from '../encoding.js';
import { transcode } from '../encoding.js';
import { decodeBytes } from '../utf8.js';
import { ByteCursor, sliceOf } from './cursor.js';

export type SqlValue = string | Buffer | bigint | number | null;

export interface Row {
  /** Undefined in a table without rowids, and for one that is negative or huge. */
  id: number | undefined;
  values: SqlValue[];
}

const PageType = { innerIndex: 2, innerTable: 5, leafIndex: 10, leafTable: 13 } as const;
const FILE_HEADER = 100;
const ENCODINGS: Record<number, WideEncoding> = { 2: 'utf-16le', 3: 'utf-16be' };
/** By serial type, below those of blobs and texts. */
const SIZES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];
/** Pages are read this many bytes at a time, since a table's lie mostly in a row. */
const BLOCK = 2 ** 16;

export class SqliteFile {
  /** The first fault that was passed over. */
  fault: BrokenFile | undefined;
  private readonly pageSize: number;
  private readonly usable: number;
  private readonly firstTrunk: number;
  private readonly encoding: WideEncoding | undefined;
  /** A bit for each page. No page has two owners, so one that comes again marks a circle. */
  private readonly visited: Uint8Array;
  /** The free space of the table pages read so far, where deleted rows stay until it is used again. */
  private readonly freed: Buffer[] = [];
  private block = { start: -1, bytes: Buffer.alloc(0) as Buffer };

  constructor(
    private readonly file: Seekable,
    header: Buffer,
    private readonly largestRow: number,
  ) {
    const stated = sliceOf(header, 0, FILE_HEADER).readUInt16BE(16);
    this.pageSize = stated === 1 ? 65_536 : stated;
    if (this.pageSize < 512 || this.pageSize & (this.pageSize - 1)) throw new BrokenFile('its header is damaged');
    this.usable = this.pageSize - header[20];
    this.encoding = ENCODINGS[header.readUInt32BE(56)];
    this.firstTrunk = header.readUInt32BE(32);
    this.visited = new Uint8Array(file.size / this.pageSize / 8 + 2);
  }

  /** A table's rows, a page at a time. A damaged page is passed over, and noted in `fault`. */
  async *rows(root: number): AsyncIterable<Row[]> {
    for (const waiting = [root]; waiting.length > 0; ) {
      const rows: Row[] = [];
      try {
        await this.readPage(waiting.pop() ?? 0, rows, waiting);
      } catch (error) {
        if (!(error instanceof BrokenFile) || error instanceof PastLimit) throw error;
        this.fault ??= error;
      }
      if (rows.length > 0) yield rows;
    }
  }

  private async readPage(number: number, rows: Row[], waiting: number[]): Promise<void> {
    const page = await this.page(number);
    const header = new ByteCursor(page, number === 1 ? FILE_HEADER : 0);
    const [type, firstFree, count, cellsStart] = [
      header.big(1),
      header.big(2),
      header.big(2),
      header.big(2),
      header.big(1),
    ];
    if (!Object.values<number>(PageType).includes(type)) throw new BrokenFile(DAMAGED);
    const isInner = type === PageType.innerIndex || type === PageType.innerTable;
    const children = isInner ? [header.big(4)] : [];
    const cells = Array.from({ length: count }, () => new ByteCursor(page, header.big(2)));
    if (type === PageType.leafTable) this.keepFreed(page, header.at, cellsStart || page.length, firstFree);
    // The rightmost first, so that the leftmost is taken next.
    for (const cell of isInner ? cells.toReversed() : []) children.push(cell.big(4));
    for (const child of children) waiting.push(child);
    if (type === PageType.innerTable) return;
    let room = page.length;
    for (const cell of cells) {
      const size = varint(cell);
      const id = type === PageType.leafTable ? varint(cell) : undefined;
      const local = cell.take(this.localSize(size, type));
      room -= local.length;
      if (room < 0) throw new BrokenFile(DAMAGED);
      const payload = local.length === size ? local : await this.withOverflow(local, size, cell.big(4));
      rows.push({ id: Number.isSafeInteger(id) ? id : undefined, values: this.valuesIn(payload) });
    }
  }

  /** The free space that reading rows has passed since the last call. */
  takeFreed(): Buffer[] {
    return this.freed.splice(0);
  }

  /** The pages that are on the list of free ones. Call it once all tables are read. */
  async *freePages(): AsyncIterable<Buffer> {
    try {
      for (let trunk = this.firstTrunk; trunk !== 0; ) {
        const list = new ByteCursor(await this.page(trunk));
        trunk = list.big(4);
        for (let left = list.big(4); left > 0; left--) yield await this.page(list.big(4));
        yield list.take(this.usable - list.at);
      }
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      this.fault ??= error;
    }
  }

  /** The gap before a page's cells, and the chain of free blocks among them. */
  private keepFreed(page: Buffer, gapStart: number, gapEnd: number, firstFree: number): void {
    this.freed.push(page.subarray(gapStart, gapEnd));
    for (let at = firstFree, end = 0; at > end && at + 4 <= page.length; at = page.readUInt16BE(at)) {
      end = at + page.readUInt16BE(at + 2);
      this.freed.push(page.subarray(at + 4, end));
    }
  }

  /** How much of a payload its own page holds. */
  private localSize(size: number, type: number): number {
    const { usable } = this;
    const most = type === PageType.leafTable ? usable - 35 : Math.floor(((usable - 12) * 64) / 255) - 23;
    if (size <= most) return size;
    const least = Math.floor(((usable - 12) * 32) / 255) - 23;
    const filling = least + ((size - least) % (usable - 4));
    return filling <= most ? filling : least;
  }

  private async withOverflow(local: Buffer, size: number, first: number): Promise<Buffer> {
    if (size > this.file.size) throw new BrokenFile(CUT_SHORT);
    if (size > this.largestRow) throw new PastLimit('maxReaderMemory');
    const payload = Buffer.allocUnsafe(size);
    for (let at = local.copy(payload), next = first; at < size; ) {
      const page = await this.page(next);
      next = page.readUInt32BE();
      at += page.copy(payload, at, 4);
    }
    return payload;
  }

  private valuesIn(payload: Buffer): SqlValue[] {
    const types = new ByteCursor(payload);
    const data = new ByteCursor(payload, varint(types));
    const values: SqlValue[] = [];
    for (const end = data.at; types.at < end; ) {
      const type = varint(types);
      const size = SIZES[type] ?? Math.floor((type - 12) / 2);
      const at = data.pass(size);
      if (type >= 12) values.push(type % 2 ? this.textAt(payload, at, size) : payload.subarray(at, at + size));
      else if (type === 6) values.push(payload.readBigInt64BE(at));
      else values.push(type >= 1 && type <= 5 ? payload.readIntBE(at, size) : null);
    }
    return values;
  }

  private textAt(payload: Buffer, at: number, size: number): string | Buffer {
    const bytes = this.encoding
      ? transcode(payload.subarray(at, at + size), this.encoding)
      : payload.subarray(at, at + size);
    return bytes.length > WHOLE_TEXT_LIMIT ? bytes : decodeBytes(bytes, 0, bytes.length);
  }

  private async page(number: number): Promise<Buffer> {
    const at = (number - 1) * this.pageSize;
    if (at + this.pageSize > this.file.size) throw new BrokenFile(CUT_SHORT);
    if (number < 1 || this.visited[number >>> 3] & (1 << (number & 7))) throw new BrokenFile(DAMAGED);
    this.visited[number >>> 3] |= 1 << (number & 7);
    const start = at - (at % BLOCK);
    if (this.block.start !== start) this.block = { start, bytes: await this.file.read(start, BLOCK) };
    return this.block.bytes.subarray(at - start, at - start + this.usable);
  }
}

function varint(cursor: ByteCursor): number {
  let value = 0;
  for (let count = 0; count < 8; count++) {
    const byte = cursor.big(1);
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return value * 256 + cursor.big(1);
}
