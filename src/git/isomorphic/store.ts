import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { readObject } from 'isomorphic-git';
import pLimit from 'p-limit';
import { codeOf, messageOf } from '../../core/errors.js';
import { listFolder } from '../layout.js';
import type { ObjectType } from '../repository.js';
import { needsGit } from './needs-git.js';

export interface StoredObject {
  type: ObjectType;
  content: Buffer;
}

/** Each read has a file open, and callers ask for thousands at once. */
const limited = pLimit(8);

const ID_BYTES = 20;
const INDEX_VERSION_2 = 'ff744f6300000002';
const IDS_AT = 8 + 256 * 4;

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
    const folders = this.objectDirs.map((folder) => join(folder, 'pack'));
    const files = folders.flatMap((folder) => listFolder(folder).map((name) => join(folder, name)));
    return files.filter((file) => file.endsWith('.idx'));
  }
}

function idsInPackIndex(path: string): string[] {
  const bytes = fs.readFileSync(path);
  const count = bytes.length >= IDS_AT ? bytes.readUInt32BE(IDS_AT - 4) : Infinity;
  if (bytes.toString('hex', 0, 8) !== INDEX_VERSION_2 || IDS_AT + count * ID_BYTES > bytes.length) {
    throw needsGit(`The old or damaged pack index ${path}`);
  }
  return Array.from({ length: count }, (_, index) => {
    const at = IDS_AT + index * ID_BYTES;
    return bytes.toString('hex', at, at + ID_BYTES);
  });
}

/** isomorphic-git wraps a damaged object's cause in a plea to report a bug. */
function causeOf(error: unknown): string {
  return (
    messageOf(error)
      .split(/\n|with this error message: /)
      .at(-1) ?? ''
  );
}
