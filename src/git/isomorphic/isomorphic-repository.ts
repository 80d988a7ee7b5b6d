import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { existsSync, readFileSync } from 'node:fs';
import { listRemotes } from 'isomorphic-git';
import type { ByteSource } from '../../core/content.js';
import { GitError, messageOf } from '../../core/errors.js';
import type { StoredEntry } from '../index-file.js';
import { IndexFile } from '../index-file.js';
import type { Layout } from '../layout.js';
import { flattenTree, logObjects, walkObjects } from '../object-walk.js';
import { FOLDER_MODE, isObjectId, parseCommit, parseTag } from '../objects.js';
import type {
  CommitRange,
  Complaints,
  Difference,
  GraphNode,
  LoggedCommit,
  ObjectName,
  Ref,
  Repository,
  TreeEntry,
} from '../repository.js';
import { RepositoryBase } from '../repository-base.js';
import { differencesBetween } from '../staged/differences.js';
import { needsGit } from './needs-git.js';
import { findRef, listRefs } from './refs.js';
import { IsomorphicObjects } from './store.js';

/** A name, then steps such as `~2`, `^2` and `^{}`. */
const REVISION = /^([^~^:\0]*)((?:~\d*|\^\{(?:commit)?\}|\^\d*)*)$/;

/** A repository read through isomorphic-git, where there is no git program. */
export class IsomorphicRepository extends RepositoryBase implements Repository {
  private readonly store: IsomorphicObjects;

  constructor(
    layout: Layout,
    private readonly signal?: AbortSignal,
  ) {
    super(layout);
    this.store = new IsomorphicObjects(this.objectDirs);
  }

  openBlob(id: string): ByteSource {
    const read = (): Promise<Buffer> => this.readObject(id);
    return {
      async *open(): AsyncIterable<Buffer> {
        yield await read();
      },
    };
  }

  async readObject(id: string): Promise<Buffer> {
    this.signal?.throwIfAborted();
    const object = await this.store.read(id);
    if (typeof object !== 'object') throw this.unreadable(id, object);
    return object.content;
  }

  async resolve(revision: string): Promise<ObjectName | undefined> {
    const [, name, steps] = REVISION.exec(revision) ?? [];
    if (name === undefined || name.includes('@{')) throw needsGit(`The revision "${revision.replace(/\^\{\}$/, '')}"`);
    let object = await this.named(isObjectId(name) ? name : this.findName(name === '@' ? 'HEAD' : name));
    for (const [, operator, digits] of steps.matchAll(/(\^\{\w*\}|[~^])(\d*)/g)) {
      object = await this.peeled(object);
      const count = Number(digits || 1);
      if (operator === '^' && count > 0) object = await this.parentOf(object, count);
      for (let step = 0; operator === '~' && step < count && object; step++) object = await this.parentOf(object, 1);
    }
    return object;
  }

  async listTree(id: string): Promise<TreeEntry[]> {
    const isCommit = (await this.named(id))?.type === 'commit';
    return flattenTree(this, isCommit ? parseCommit(id, await this.readObject(id)).tree : id);
  }

  async listObjects(complaints: Complaints): Promise<ObjectName[]> {
    const objects: ObjectName[] = [];
    for (const id of this.store.ids()) {
      const object = await this.named(id);
      if (object) objects.push(object);
      else complaints.unreadable('(repository)', this.unreadable(id).message);
    }
    return objects;
  }

  async listRefs(complaints: Complaints): Promise<Ref[]> {
    return listRefs(this.layout, complaints);
  }

  graph(range: CommitRange, complaints: Complaints): Promise<GraphNode[]> {
    return walkObjects(this, range, complaints);
  }

  log(commits: CommitRange | readonly string[], complaints: Complaints): Promise<LoggedCommit[]> {
    return logObjects(this, commits, complaints);
  }

  async listIndex(): Promise<StoredEntry[]> {
    const entries: StoredEntry[] = [];
    for (const entry of readIndex(this.indexFile)) {
      // A sparse index holds a whole folder as one entry.
      const inside = entry.mode === FOLDER_MODE ? await flattenTree(this, entry.id, entry.path) : undefined;
      for (const file of inside ?? [entry]) {
        entries.push({ rawPath: Buffer.from(file.path).toString('latin1'), intended: false, ...file });
      }
    }
    return entries;
  }

  async diffIndex(commit: string | undefined): Promise<Difference[]> {
    const staged = (await this.listIndex()).filter((entry) => !entry.intended);
    return differencesBetween(staged, commit ? await this.listTree(commit) : []);
  }

  async listUntracked(complaints: Complaints): Promise<string[]> {
    return (await import('./untracked.js')).listUntracked(this, complaints);
  }

  async hooksDir(): Promise<string> {
    // Only git knows every config file that may move the hooks, and without git no hook would run.
    throw needsGit('A hook');
  }

  async remotes(): Promise<Map<string, string>> {
    return new Map((await listRemotes({ fs, gitdir: this.commonDir })).map(({ remote, url }) => [remote, url]));
  }

  private findName(name: string): string | undefined {
    const id = findRef(this.layout, name);
    if (id || !/^[0-9a-f]{4,40}$/i.test(name)) return id;
    const matches = this.store.ids().filter((candidate) => candidate.startsWith(name.toLowerCase()));
    return matches.length === 1 ? matches[0] : undefined;
  }

  private async named(id: string | undefined): Promise<ObjectName | undefined> {
    this.signal?.throwIfAborted();
    const object = id && (await this.store.read(id));
    return id && typeof object === 'object' ? { id, type: object.type } : undefined;
  }

  private async peeled(object: ObjectName | undefined): Promise<ObjectName | undefined> {
    if (object?.type !== 'tag') return object;
    return this.peeled(await this.named(parseTag(object.id, await this.readObject(object.id)).target));
  }

  private async parentOf(object: ObjectName | undefined, number: number): Promise<ObjectName | undefined> {
    if (object?.type !== 'commit') return undefined;
    return this.named(parseCommit(object.id, await this.readObject(object.id)).parents[number - 1]);
  }
}

const ID_BYTES = 20;

function readIndex(path: string): StoredEntry[] {
  if (!existsSync(path)) return [];
  let index: IndexFile;
  try {
    const file = readFileSync(path);
    const [body, checksum] = [file.subarray(0, -ID_BYTES), file.subarray(-ID_BYTES)];
    // With index.skipHash the checksum is all zeros.
    if (checksum.some(Boolean) && !createHash('sha1').update(body).digest().equals(checksum))
      throw new Error('it is damaged');
    index = new IndexFile(file, ID_BYTES);
  } catch (error) {
    throw new GitError(`Cannot read the index ${path}: ${messageOf(error)}`, { cause: error });
  }
  if (!index.isKnownVersion) throw needsGit(`An index of version ${index.version}`);
  // Sparse folders are understood.
  const unknown = index.required.find((name) => name !== 'sdir');
  if (unknown) throw needsGit(unknown === 'link' ? 'A split index' : 'This index');
  return Array.from({ length: index.count }, (_, entry) => index.entryAt(entry));
}
