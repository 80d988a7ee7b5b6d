import { ScanError } from '../../core/errors.js';
import { CorruptObjectError, PackKernel, type Region } from './kernel.js';
import { EntryType, type Pack, type PackEntry, readFully } from './pack.js';

/** Past this, the cache is emptied. That is cruder than dropping the least used, and needs no bookkeeping. */
const CACHE_BYTES = 32 * 2 ** 20;

export interface ReadLimits {
  /** A blob above this size, or with such a base, is left for the caller to stream. */
  maxSize: number;
  maxDeltaDepth: number;
}

/** Reads single blobs from packs. It keeps each version that it passes: a file's history is mostly one chain of deltas. */
export class PackedReader {
  private cache = new Map<Pack, Map<number, Region>>();

  constructor(
    private readonly limits: ReadLimits,
    private readonly kernel = new PackKernel(),
  ) {}

  /** The bytes are valid until the next call. */
  read(pack: Pack, offset: number, type = EntryType.blob): Buffer | 'large' {
    const { kernel } = this;
    const chain = this.chainTo(pack, offset, type);
    let current = this.cache.get(pack)?.get(chain.base);
    if (chain.entries.some(({ entry }) => entry.size > this.limits.maxSize)) return 'large';
    for (const { at, entry } of chain.entries.reverse()) {
      if (kernel.used > CACHE_BYTES) current = this.emptyCache(current);
      const data = this.inflate(pack, entry);
      if (current) {
        const delta = kernel.readDelta(data);
        if (delta.resultSize > this.limits.maxSize) return 'large';
        current = kernel.applyDelta(delta, current);
        kernel.release(data);
      } else current = data;
      this.cache.set(pack, (this.cache.get(pack) ?? new Map<number, Region>()).set(at, current));
    }
    return kernel.view(current as Region);
  }

  /** The entries from this one back to a whole object, or to the cached version at `base`. */
  private chainTo(
    pack: Pack,
    offset: number,
    type: EntryType,
  ): { entries: { at: number; entry: PackEntry }[]; base: number } {
    const entries: { at: number; entry: PackEntry }[] = [];
    const passed = new Set<number>();
    let at = offset;
    while (!this.cache.get(pack)?.has(at)) {
      if (passed.has(at)) throw new CorruptObjectError('its delta is its own base');
      if (entries.length > this.limits.maxDeltaDepth) {
        throw new ScanError(
          `It lies more than ${this.limits.maxDeltaDepth} deltas deep. Raise --max-delta-depth, or run "git repack -adf".`,
        );
      }
      passed.add(at);
      const entry = pack.entryAt(at);
      entries.push({ at, entry });
      if (entry.type === type) break;
      if (entry.baseOffset === undefined) throw new CorruptObjectError(`it is no ${EntryType[type]}`);
      at = entry.baseOffset;
    }
    return { entries, base: at };
  }

  /** An entry does not say how long its compressed data is, so try the usual length first. */
  private inflate(pack: Pack, entry: PackEntry, length: number = Math.ceil(entry.size * 1.01) + 64): Region {
    const { dataOffset, size } = entry;
    const { kernel } = this;
    const input = kernel.allocate(Math.min(length, pack.end - dataOffset));
    try {
      readFully(pack.file, kernel.bytes, input.address, input.size, dataOffset);
      return kernel.inflate(input, size);
    } catch (error) {
      const generous = 2 * size + 65_536;
      if (length === generous) throw error;
      return this.inflate(pack, entry, generous);
    } finally {
      kernel.release(input);
    }
  }

  private emptyCache(keep: Region | undefined): Region | undefined {
    const { kernel } = this;
    kernel.reset();
    this.cache = new Map();
    if (!keep) return undefined;
    const moved = kernel.allocate(keep.size);
    kernel.bytes.copyWithin(moved.address, keep.address, keep.address + keep.size);
    return moved;
  }
}
