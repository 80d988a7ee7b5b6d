import { fstatSync, readFileSync, readSync } from 'node:fs';
import { nodeCrypto } from '../../support/builtins.js';
import { CorruptObjectError } from './kernel.js';

const MAGIC = 0xff744f63;
const FANOUT_BYTES = 256 * 4;

/** The part of a DataView that an index is read through. */
type Words = Pick<DataView, 'byteLength' | 'getUint32'>;

/** A pack's `.idx` file, version 1 or 2: object ids to offsets. */
export class PackIndex {
  readonly count: number;
  private readonly fanoutAt: number;
  private readonly idsAt: number;
  private readonly idStride: number;
  private readonly offsetsAt: number;
  private readonly offsetStride: number;

  /** Reads all of it, and checks it. */
  static read(path: string, idLength: number): PackIndex {
    const bytes = readFileSync(path);
    const checksum = nodeCrypto()
      .createHash(idLength === 20 ? 'sha1' : 'sha256')
      .update(bytes.subarray(0, -idLength))
      .digest();
    if (bytes.length < FANOUT_BYTES + 2 * idLength || !checksum.equals(bytes.subarray(-idLength)))
      throw new CorruptObjectError('its index is cut short or damaged');
    const index = new PackIndex(new DataView(bytes.buffer, bytes.byteOffset, bytes.length), idLength);
    for (let byte = 1; byte < 256; byte++)
      if (index.countThrough(byte - 1) > index.countThrough(byte)) throw contradiction();
    return index;
  }

  /** Searches an open file where it lies. For a few objects, that is much quicker than reading all of it. */
  static onDisk(file: number, idLength: number): PackIndex {
    const word = Buffer.alloc(4);
    const getUint32 = (at: number): number => {
      if (readSync(file, word, 0, word.length, at) < word.length) throw contradiction();
      return word.readUInt32BE();
    };
    return new PackIndex({ byteLength: fstatSync(file).size, getUint32 }, idLength);
  }

  private constructor(
    private readonly view: Words,
    private readonly idLength: number,
  ) {
    const isOld = this.view.getUint32(0) !== MAGIC;
    if (!isOld && this.view.getUint32(4) !== 2) throw new CorruptObjectError('its index has an unknown version');
    this.fanoutAt = isOld ? 0 : 8;
    this.count = this.view.getUint32(this.fanoutAt + FANOUT_BYTES - 4);
    const tablesAt = this.fanoutAt + FANOUT_BYTES;
    this.idsAt = isOld ? tablesAt + 4 : tablesAt;
    this.idStride = isOld ? idLength + 4 : idLength;
    this.offsetsAt = isOld ? tablesAt : tablesAt + this.count * (idLength + 4);
    this.offsetStride = isOld ? idLength + 4 : 4;
    if (this.offsetsAt + this.count * this.offsetStride > view.byteLength - 2 * idLength) throw contradiction();
  }

  /** The checksum that ends the pack which this index describes, in hex. */
  get packChecksum(): string {
    return this.hexAt(this.view.byteLength - 2 * this.idLength);
  }

  ids(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.hexAt(this.idsAt + index * this.idStride));
  }

  /** The offset of an object in the pack. `id` is hex. */
  find(id: string): number | undefined {
    const head = wordOf(id, 0);
    const firstByte = head >>> 24;
    let low = firstByte ? this.countThrough(firstByte - 1) : 0;
    for (let high = this.countThrough(firstByte); low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.view.getUint32(this.idsAt + middle * this.idStride) < head) low = middle + 1;
      else high = middle;
    }
    for (; low < this.count; low++) {
      const at = this.idsAt + low * this.idStride;
      if (this.view.getUint32(at) !== head) break;
      let same = 4;
      while (same < this.idLength && this.view.getUint32(at + same) === wordOf(id, 2 * same)) same += 4;
      if (same === this.idLength) return this.offsetAt(low);
    }
    return undefined;
  }

  /** Every object's offset, ascending. */
  sortedOffsets(): Float64Array {
    const offsets = new Float64Array(this.count);
    for (let index = 0; index < offsets.length; index++) offsets[index] = this.offsetAt(index);
    return offsets.sort();
  }

  private hexAt(start: number): string {
    let hex = '';
    for (let at = start; at < start + this.idLength; at += 4)
      hex += this.view.getUint32(at).toString(16).padStart(8, '0');
    return hex;
  }

  private countThrough(firstByte: number): number {
    return this.view.getUint32(this.fanoutAt + 4 * firstByte);
  }

  private offsetAt(index: number): number {
    const small = this.view.getUint32(this.offsetsAt + index * this.offsetStride);
    if (small < 2 ** 31 || this.fanoutAt === 0) return small;
    const at = this.offsetsAt + 4 * this.count + 8 * (small - 2 ** 31);
    if (at + 8 > this.view.byteLength - 2 * this.idLength) throw contradiction();
    return this.view.getUint32(at) * 2 ** 32 + this.view.getUint32(at + 4);
  }
}

const contradiction = (): CorruptObjectError => new CorruptObjectError('its index contradicts itself');

/** Eight lower-case hex digits as a number. */
function wordOf(hex: string, from: number): number {
  let word = 0;
  for (let at = from; at < from + 8; at++) {
    const code = hex.charCodeAt(at);
    word = (word << 4) | (code - (code > 57 ? 87 : 48));
  }
  return word >>> 0;
}
