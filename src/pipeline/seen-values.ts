const WORDS = 4;

/** What has become of a value at a path. */
export enum Disposition {
  hidden = 1,
  allowedHere = 2,
  settled = 4,
  /** A discovered rule has reported it, with at least this confidence. */
  addedLow = 8,
  addedMedium = 16,
  addedHigh = 32,
}

/**
 * Remembers each (path, value) in 16 bytes, outside the JavaScript heap: a 96-bit hash and its `Disposition` bits. Among a
 * billion values, the chance that two share a hash is below one in a hundred billion.
 */
export class SeenValues {
  private table = new Int32Array(256 * WORDS);
  private count = 0;

  /** The slot for this value, made if it is new. Valid until the next call. */
  find(pathId: number, value: string): number {
    if (this.count * 2 * WORDS > this.table.length) this.grow();
    let a = pathId ^ 0x9e3779b9;
    let b = Math.imul(pathId, 0x85ebca6b) ^ value.length;
    let c = Math.imul(pathId, 0xc2b2ae35);
    for (let index = 0; index < value.length; index++) {
      const code = value.charCodeAt(index);
      a = Math.imul(a ^ code, 0x9e3779b1);
      a ^= a >>> 15;
      b = Math.imul(b ^ code, 0x85ebca77);
      b ^= b >>> 13;
      c = Math.imul(c ^ code, 0xc2b2ae3d);
      c ^= c >>> 16;
    }
    return this.claim(a | 1, b, c);
  }

  has(slot: number, disposition: number): boolean {
    return (this.table[slot + 3] & disposition) === disposition;
  }

  /** True if the disposition is new. */
  add(slot: number, disposition: number): boolean {
    const isNew = !this.has(slot, disposition);
    this.table[slot + 3] |= disposition;
    return isNew;
  }

  private claim(a: number, b: number, c: number): number {
    const { table } = this;
    const mask = table.length - 1;
    let slot = (b * WORDS) & mask;
    for (; table[slot]; slot = (slot + WORDS) & mask) {
      if (table[slot] === a && table[slot + 1] === b && table[slot + 2] === c) return slot;
    }
    table[slot] = a;
    table[slot + 1] = b;
    table[slot + 2] = c;
    this.count++;
    return slot;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(old.length * 2);
    this.count = 0;
    for (let slot = 0; slot < old.length; slot += WORDS) {
      if (old[slot]) this.add(this.claim(old[slot], old[slot + 1], old[slot + 2]), old[slot + 3]);
    }
  }
}
