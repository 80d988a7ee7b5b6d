import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { codeOf, GitError, messageOf } from '../../core/errors.js';
import { isPartialClone, unreadableObject } from '../layout.js';
import type { Repository } from '../repository.js';
import { CorruptObjectError } from './kernel.js';
import { readLoose } from './loose.js';
import { indexOf, Pack, packsIn } from './pack.js';
import { PackIndex } from './pack-index.js';
import { PackedReader, type ReadLimits } from './packed-reader.js';

const FIX = 'Run "git fsck", and fetch or clone again to fix it.';

/** A repository can have more packs than a process may have files open. */
const MAX_OPEN_PACKS = 8;

/** A repository's blobs, read straight from its packs and loose objects. */
export class ObjectStore {
  readonly packs: Pack[] = [];
  private readonly listed = new Set<string>();
  private readonly reader: PackedReader;

  constructor(
    private readonly repository: Pick<Repository, 'objectDirs' | 'idLength'>,
    private readonly limits: ReadLimits,
    private readonly onDamagedPack: (path: string, detail: string) => void,
  ) {
    this.reader = new PackedReader(limits);
    this.openNewPacks();
  }

  /** A blob's bytes, from the first copy that is sound, valid until the next call. Throws, with the cause and the fix, if none is. */
  readBlob(id: string): Buffer | 'large' {
    let failure: unknown;
    for (const [where, read] of this.copiesOf(id)) {
      try {
        const blob = read();
        if (blob) return blob;
      } catch (error) {
        const isDamage = error instanceof CorruptObjectError;
        failure ??= isDamage ? new GitError(`Object ${id} in ${where} is corrupt: ${error.message}. ${FIX}`) : error;
      }
    }
    throw failure ?? unreadableObject(id, isPartialClone(this.repository.objectDirs));
  }

  close(): void {
    for (const pack of this.packs.splice(0)) pack.close();
  }

  private *copiesOf(id: string): Iterable<[where: string, read: () => Buffer | 'large' | undefined]> {
    const known = this.packs.length;
    yield* this.packedCopiesOf(id, this.packs);
    for (const folder of this.repository.objectDirs)
      yield [folder, () => readLoose(folder, id, 'blob', this.limits.maxSize, inflateByZlib)];
    // A repack may have just moved it from a loose file into a new pack.
    this.openNewPacks();
    yield* this.packedCopiesOf(id, this.packs.slice(known));
  }

  private *packedCopiesOf(id: string, packs: readonly Pack[]): Iterable<[string, () => Buffer | 'large']> {
    for (const pack of packs) {
      const offset = pack.index.find(id);
      if (offset !== undefined) yield [pack.path, () => this.reader.read(pack, offset)];
    }
  }

  private openNewPacks(): void {
    const paths = this.repository.objectDirs
      .flatMap((objectDir) => packsIn(join(objectDir, 'pack')))
      .filter((path) => !this.listed.has(path));
    const kept = largest(paths, MAX_OPEN_PACKS - this.packs.filter(({ file }) => typeof file === 'number').length);
    const { idLength } = this.repository;
    for (const path of paths) {
      try {
        this.packs.push(new Pack(path, idLength, PackIndex.read(indexOf(path), idLength), kept.has(path)));
      } catch (error) {
        // A repack has removed it since the listing, and its objects are in a newer pack.
        if (codeOf(error) === 'ENOENT' || !existsSync(path)) continue;
        const isDamage = error instanceof CorruptObjectError;
        this.onDamagedPack(
          path,
          isDamage ? `This pack is corrupt: ${error.message}. ${FIX}` : `This pack is unreadable: ${messageOf(error)}`,
        );
      }
      this.listed.add(path);
    }
  }
}

function largest(paths: readonly string[], count: number): Set<string> {
  if (paths.length <= count) return new Set(paths);
  const sized = paths.map((path) => ({ path, size: statSync(path, { throwIfNoEntry: false })?.size ?? 0 }));
  return new Set(
    sized
      .sort((a, b) => b.size - a.size)
      .slice(0, count)
      .map(({ path }) => path),
  );
}

function inflateByZlib(packed: Buffer, maxSize: number): Buffer | 'large' {
  try {
    return inflateSync(packed, { maxOutputLength: maxSize });
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') return 'large';
    throw codeOf(error)?.startsWith('Z_') ? new CorruptObjectError('its compressed data is damaged') : error;
  }
}
