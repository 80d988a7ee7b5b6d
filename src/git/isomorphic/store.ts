import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readObject } from 'isomorphic-git';
import pLimit from 'p-limit';
import { codeOf, messageOf } from '../../core/errors.js';
import { listFolder } from '../layout.js';
import { CorruptObjectError } from '../pack/kernel.js';
import { indexOf, packsIn } from '../pack/pack.js';
import { PackIndex } from '../pack/pack-index.js';
import type { ObjectType } from '../repository.js';
import { needsGit } from './needs-git.js';

export interface StoredObject {
  type: ObjectType;
  content: Buffer;
}

/** Each read has a file open, and callers ask for thousands at once. */
const limited = pLimit(8);

const ID_BYTES = 20;

/** The objects in a repository's own folder and those that it borrows from. */
export class IsomorphicObjects {
  private cache = {};
  private packNames: string | undefined;

  constructor(private readonly objectDirs: readonly string[]) {
    if (objectDirs.some((folder) => basename(folder) !== 'objects')) throw needsGit('A moved object folder');
  }

  /** If it cannot be read, the cause, or undefined where it is simply not there. */
  async read(oid: string): Promise<StoredObject | string | undefined> {
    this.packNames ??= this.indexFiles().join();
    const packsBefore = this.packNames;
    let cause: string | undefined;
    for (const gitdir of this.objectDirs.map((folder) => dirname(folder))) {
      try {
        const { type, object } = await limited(() =>
          readObject({ fs, gitdir, oid, format: 'content', cache: this.cache }),
        );
        return { type: type as ObjectType, content: Buffer.from(object as Uint8Array) };
      } catch (error) {
        if (codeOf(error) !== 'NotFoundError') cause = `${causeOf(error)}; the git program may be able to read it`;
      }
    }
    // A repack may have moved it meanwhile.
    this.packNames = this.indexFiles().join();
    if (this.packNames === packsBefore) return cause;
    this.cache = {};
    return this.read(oid);
  }

  ids(): string[] {
    const loose = this.objectDirs.flatMap((folder) =>
      listFolder(folder).flatMap((start) =>
        start.length === 2 ? listFolder(join(folder, start)).map((rest) => start + rest) : [],
      ),
    );
    const packed = this.indexFiles().flatMap(idsInPackIndex);
    return [...new Set([...loose.filter((id) => /^[0-9a-f]{40}$/.test(id)), ...packed])].sort();
  }

  private indexFiles(): string[] {
    return this.objectDirs.flatMap((folder) => packsIn(join(folder, 'pack')).map(indexOf));
  }
}

function idsInPackIndex(path: string): string[] {
  try {
    return PackIndex.read(path, ID_BYTES).ids();
  } catch (error) {
    throw error instanceof CorruptObjectError ? needsGit(`The damaged pack index ${path}`) : error;
  }
}

/** isomorphic-git wraps a damaged object's cause in a plea to report a bug. */
function causeOf(error: unknown): string {
  return (
    messageOf(error)
      .split(/\n|with this error message: /)
      .at(-1) ?? ''
  );
}
