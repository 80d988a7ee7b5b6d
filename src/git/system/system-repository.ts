import { delimiter, resolve } from 'node:path';
import type { ByteSource } from '../../core/content.js';
import { piecesFrom } from '../../support/program.js';
import type { Layout } from '../layout.js';
import { readSmallObject } from '../pack/small-objects.js';
import type {
  CommitRange,
  Complaints,
  Difference,
  GraphNode,
  IndexEntry,
  LoggedCommit,
  ObjectName,
  ObjectType,
  Ref,
  Repository,
  TreeEntry,
} from '../repository.js';
import { RepositoryBase } from '../repository-base.js';
import { quickDiff } from '../staged/quick-diff.js';
import { Batch, type Found, type NotFound } from './batch.js';
import { causeOf, endOf, type Git } from './git.js';
import { diffIndex, listIndex, listUntracked } from './index-commands.js';
import { listRefs, readGraph, readLog } from './walk.js';

/** A repository read through the system's git. */
export class SystemRepository extends RepositoryBase implements Repository {
  private readonly names: Batch;
  private readonly contents: Batch;
  /** What a partial clone holds. git exits at each object that it lacks, so it is asked for no others. */
  private present: Promise<Set<string>> | undefined;

  constructor(
    readonly git: Git,
    layout: Layout,
  ) {
    const borrowed = git.env.GIT_ALTERNATE_OBJECT_DIRECTORIES?.split(delimiter) ?? [];
    super(
      layout,
      borrowed.map((folder) => resolve(git.folder, folder)),
    );
    this.contents = new Batch(git, '--batch');
    this.names = new Batch(git, '--batch-check');
  }

  openBlob(id: string): ByteSource {
    return { open: () => this.streamBlob(id) };
  }

  async readObject(id: string): Promise<Buffer> {
    const parts: Buffer[] = [];
    for await (const part of this.stream(id)) parts.push(part);
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  async resolve(revision: string): Promise<ObjectName | undefined> {
    const result = await this.names.ask(revision);
    return 'id' in result ? { id: result.id, type: result.type } : undefined;
  }

  async listTree(id: string): Promise<TreeEntry[]> {
    const listing = await this.git.attempt(['ls-tree', '-r', '-z', '--full-tree', id]);
    if (listing.code !== 0) throw this.unreadable(id, causeOf(listing));
    return listing.stdout
      .split('\0')
      .slice(0, -1)
      .map((record) => {
        const tab = record.indexOf('\t');
        return {
          mode: record.slice(0, 6),
          id: record.slice(tab - 2 * this.idLength, tab),
          path: record.slice(tab + 1),
        };
      });
  }

  async listObjects(complaints: Complaints): Promise<ObjectName[]> {
    const args = ['cat-file', '--batch-check=%(objectname) %(objecttype)', '--batch-all-objects', '--buffer'];
    const objects: ObjectName[] = [];
    for (const line of (await this.git.output(args, complaints)).split('\n').slice(0, -1)) {
      const [id, type] = line.split(' ');
      if (type === 'missing') complaints.unreadable('(repository)', this.unreadable(id).message);
      else objects.push({ id, type: type as ObjectType });
    }
    return objects;
  }

  listRefs(complaints: Complaints): Promise<Ref[]> {
    const refs = listRefs(this, complaints);
    this.names.warmUp();
    return refs;
  }

  graph(range: CommitRange, complaints: Complaints): Promise<GraphNode[]> {
    return readGraph(this, range, complaints);
  }

  log(commits: CommitRange | readonly string[], complaints: Complaints): Promise<LoggedCommit[]> {
    return readLog(this, commits, complaints);
  }

  listIndex(): Promise<IndexEntry[]> {
    return listIndex(this.git);
  }

  async diffIndex(commit: string | undefined): Promise<Difference[]> {
    return (commit && quickDiff(this, commit)) || diffIndex(this, commit);
  }

  listUntracked(complaints: Complaints): Promise<string[]> {
    return listUntracked(this.git, complaints);
  }

  async hooksDir(): Promise<string> {
    return resolve(this.git.folder, (await this.git.output(['rev-parse', '--git-path', 'hooks'])).slice(0, -1));
  }

  async remotes(): Promise<Map<string, string>> {
    const { stdout } = await this.git.attempt(['config', '-z', '--get-regexp', '^remote\\..*\\.url$']);
    return new Map(Array.from(stdout.matchAll(/remote\.(.*)\.url\n([^\0]*)/g), ([, name, url]) => [name, url]));
  }

  private async *streamBlob(id: string): AsyncIterable<Buffer> {
    const small = readSmallObject(this, id, 'blob');
    if (small) yield small;
    else yield* this.stream(id);
  }

  private async *stream(id: string): AsyncIterable<Buffer> {
    const object = await this.find(id);
    if (!('id' in object)) throw this.unreadable(id, object.cause);
    if (object.content) {
      yield object.content;
      return;
    }
    const child = this.git.start(['cat-file', object.type, object.id]);
    child.stdin.end();
    try {
      yield* piecesFrom(child, this.git.signal);
      const ended = await endOf(child, this.git.signal);
      if (ended.code !== 0) throw this.unreadable(id, causeOf(ended));
    } finally {
      child.stop();
    }
  }

  private async find(id: string): Promise<Found | NotFound> {
    if (this.present && !(await this.present).has(id)) return {};
    const result = await this.contents.ask(id);
    if (!('id' in result) && this.isPartialClone) {
      this.present ??= this.git
        .attempt(['cat-file', '--batch-check=%(objectname)', '--batch-all-objects', '--buffer'])
        .then(({ stdout }) => new Set(stdout.split('\n')));
      await this.present;
    }
    return result;
  }
}
