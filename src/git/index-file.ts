// Reads git's index (gitformat-index(5)), for the hook, where starting git takes too long, and for machines without git.
// isomorphic-git reads only version 2, and only from its usual place.

import { fromLatin1 } from './layout.js';
import type { IndexEntry } from './repository.js';

export interface StoredEntry extends IndexEntry {
  /** From `git add --intent-to-add`: nothing is staged yet. */
  intended: boolean;
}

/** From the index's cache of trees: a folder's id, if none of its entries has changed since that was worked out. */
export interface CachedTree {
  id: string | undefined;
  entryCount: number;
  children: Map<string, CachedTree>;
}

const HEADER_BYTES = 12;
const [CHANGED_AT, MODIFIED_AT, MODE_AT, SIZE_AT, ID_AT] = [0, 8, 24, 36, 40];
const EXTENDED = 0x4000;
const STAGE = 0x3000;
const NAME_LENGTH = 0xfff;
const INTENT_TO_ADD = 0x2000;

/** It makes strings only of the entries that are asked for. Paths are Latin-1. The checksum is not looked at. */
export class IndexFile {
  readonly version: number;
  root: CachedTree | undefined;
  /** The extensions that change what the entries mean: `link` for a split index, `sdir` for a sparse one. */
  readonly required: string[] = [];
  /** Some entry is in conflict, or is from `git add --intent-to-add`. */
  hasUnsettled = false;
  /** Per entry: where it begins, and where its path begins and ends. */
  private readonly places: number[] = [];
  /** In version 4, where a path cannot be read without those before it. */
  private readonly paths: string[] = [];

  /** Throws at damage. Of an unknown version, no entry is read. */
  constructor(
    private readonly bytes: Buffer,
    private readonly idLength: number,
  ) {
    if (bytes.toString('latin1', 0, 4) !== 'DIRC') throw new Error('it is damaged');
    this.version = bytes.readUInt32BE(4);
    if (this.isKnownVersion) this.readExtensions(this.readEntries());
  }

  get isKnownVersion(): boolean {
    return this.version >= 2 && this.version <= 4;
  }

  get count(): number {
    return this.places.length / 3;
  }

  pathAt(entry: number): string {
    return this.paths[entry] ?? this.bytes.toString('latin1', this.places[3 * entry + 1], this.places[3 * entry + 2]);
  }

  idAt(entry: number): string {
    const at = this.places[3 * entry] + ID_AT;
    return this.bytes.toString('hex', at, at + this.idLength);
  }

  modeAt(entry: number): string {
    return this.bytes.readUInt32BE(this.places[3 * entry] + MODE_AT).toString(8);
  }

  entryAt(entry: number): StoredEntry {
    const start = this.places[3 * entry];
    const word = (at: number): number => this.bytes.readUInt32BE(start + at);
    const timeAt = (at: number): number => word(at) * 1000 + Math.floor(word(at + 4) / 1e6);
    const rawPath = this.pathAt(entry);
    return {
      rawPath,
      path: fromLatin1(rawPath),
      id: this.idAt(entry),
      mode: this.modeAt(entry),
      stats: { changed: timeAt(CHANGED_AT), modified: timeAt(MODIFIED_AT), size: word(SIZE_AT) },
      unmerged: (this.flagsAt(start) & STAGE) !== 0,
      intended: this.isIntended(start),
    };
  }

  private flagsAt(start: number): number {
    const at = start + ID_AT + this.idLength;
    return (this.bytes[at] << 8) | this.bytes[at + 1];
  }

  private isIntended(start: number): boolean {
    return (this.flagsAt(start) & EXTENDED) !== 0 && (this.flagsAt(start + 2) & INTENT_TO_ADD) !== 0;
  }

  /** Gives where they end. */
  private readEntries(): number {
    const { bytes, places, paths } = this;
    let at = HEADER_BYTES;
    for (let left = bytes.readUInt32BE(8); left > 0; left--) {
      const flags = this.flagsAt(at);
      this.hasUnsettled ||= (flags & STAGE) !== 0 || this.isIntended(at);
      let start = at + ID_AT + this.idLength + (flags & EXTENDED ? 4 : 2);
      let dropped = 0;
      if (this.version === 4) {
        // A path is the one before it, less this many bytes at its end, plus a new end.
        dropped = bytes[start] & 0x7f;
        while (bytes[start++] & 0x80) dropped = (dropped + 1) * 128 + (bytes[start] & 0x7f);
      }
      const length = flags & NAME_LENGTH;
      const end = this.version === 4 || length === NAME_LENGTH ? bytes.indexOf(0, start) : start + length;
      if (bytes[end] !== 0) throw new Error('it is cut short');
      places.push(at, start, end);
      if (this.version === 4) {
        const before = paths.at(-1) ?? '';
        paths.push(before.slice(0, before.length - dropped) + bytes.toString('latin1', start, end));
      }
      at = this.version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
    }
    return at;
  }

  private readExtensions(from: number): void {
    const { bytes } = this;
    const end = bytes.length - this.idLength;
    let at = from;
    for (; at < end; at += 8 + bytes.readUInt32BE(at + 4)) {
      const name = bytes.toString('latin1', at, at + 4);
      if (!/^[A-Z]/.test(name)) this.required.push(name);
      if (name === 'TREE')
        this.root = readTrees(bytes.subarray(at + 8, at + 8 + bytes.readUInt32BE(at + 4)), this.idLength);
    }
    if (at !== end) throw new Error('it is damaged');
  }
}

/** Each tree is `NAME\0ENTRIES SUBTREES\n`, its id unless ENTRIES is -1, and then its subtrees. */
function readTrees(bytes: Buffer, idLength: number): CachedTree | undefined {
  const text = bytes.toString('latin1');
  const header = /([^\0]*)\0(-?\d+) (\d+)\n/y;
  const readInto = (siblings: Map<string, CachedTree>): void => {
    const [, name, entries, subtrees] = header.exec(text) as RegExpExecArray;
    const tree: CachedTree = { id: undefined, entryCount: Number(entries), children: new Map() };
    if (tree.entryCount >= 0) {
      tree.id = bytes.toString('hex', header.lastIndex, header.lastIndex + idLength);
      header.lastIndex += idLength;
    }
    siblings.set(name, tree);
    for (let left = Number(subtrees); left > 0; left--) readInto(tree.children);
  };
  const top = new Map<string, CachedTree>();
  readInto(top);
  return top.get('');
}
