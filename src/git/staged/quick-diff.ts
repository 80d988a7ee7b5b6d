/**
 * `git diff-index --cached` without a process, for the usual small commit. Like git, it passes over each folder whose id
 * in the index's cache is the commit's own. Anything unusual, large or damaged is left to git.
 */
import { readFileSync, statSync } from 'node:fs';
import { type CachedTree, IndexFile } from '../index-file.js';
import { fromLatin1 } from '../layout.js';
import { FOLDER_MODE, parseTree } from '../objects.js';
import { readSmallObject } from '../pack/small-objects.js';
import type { Difference, Repository, TreeEntry } from '../repository.js';

type Source = Pick<Repository, 'workTree' | 'gitDir' | 'indexFile' | 'objectDirs' | 'idLength'>;

/** Beyond these, git is quicker, its start included. The index has about 5,000 files at this size. */
const MAX_INDEX_BYTES = 2 ** 19;
const MAX_TREES = 40;
const FILES_PER_FOLDER = 5;

/** The paths whose content differs, in git's order. Undefined if git must be asked. */
export function quickDiff(source: Source, commit: string): Difference[] | undefined {
  try {
    // Whether another user's repository may be opened is for git's config to say.
    const us = process.getuid?.();
    if (us !== undefined && [source.workTree ?? '.', source.gitDir].some((path) => statSync(path).uid !== us))
      return undefined;
    const stats = statSync(source.indexFile);
    if (!stats.isFile() || stats.size > MAX_INDEX_BYTES) return undefined;
    const index = new IndexFile(readFileSync(source.indexFile), source.idLength);
    if (!index.isKnownVersion || index.hasUnsettled || index.required.length > 0) return undefined;
    if (foldersToRead(index) > MAX_TREES) return undefined;
    const tree = /^tree ([0-9a-f]{40,64})\n/.exec(
      readSmallObject(source, commit, 'commit')?.toString('latin1') ?? '',
    )?.[1];
    return tree ? new Comparison(source, index).with(tree) : undefined;
  } catch {
    return undefined;
  }
}

/** At least this many. `git commit` fills the cache before it runs the hook, but `git add` empties it along each path. */
function foldersToRead({ root, count }: IndexFile): number {
  const stale = ({ id, children }: CachedTree): number =>
    id === undefined ? [...children.values()].reduce((sum, child) => sum + stale(child), 1) : 0;
  return root ? stale(root) : count / FILES_PER_FOLDER;
}

class Comparison {
  private readonly differences: Difference[] = [];
  /** The first entry of the index that is yet to be compared. */
  private next = 0;
  private treesRead = 0;

  constructor(
    private readonly source: Source,
    private readonly index: IndexFile,
  ) {}

  with(tree: string): Difference[] | undefined {
    this.compare('', tree, this.index.root);
    if (this.next !== this.index.count) return undefined;
    return this.differences
      .sort((a, b) => (a.path < b.path ? -1 : 1))
      .map(({ path: rawPath, now, before }) => {
        const path = fromLatin1(rawPath);
        return { path, now: now && { ...now, path }, before: before && { ...before, path }, unmerged: false };
      });
  }

  /** `folder` ends in a slash, or is empty at the top. */
  private compare(folder: string, tree: string | undefined, cached: CachedTree | undefined): void {
    const { index } = this;
    const isInside = (entry: number): boolean => entry < index.count && index.pathAt(entry).startsWith(folder);
    if (tree !== undefined && cached?.id === tree) {
      const end = this.next + cached.entryCount;
      if (end > this.next && isInside(end - 1) && !isInside(end)) {
        this.next = end;
        return;
      }
    }
    const left = this.entriesOf(tree);
    while (isInside(this.next)) {
      const path = index.pathAt(this.next);
      const name = path.slice(folder.length, path.indexOf('/', folder.length) + 1 || path.length);
      const before = left.get(name);
      left.delete(name);
      if (name.endsWith('/')) this.compare(folder + name, before?.id, cached?.children.get(name.slice(0, -1)));
      else this.compareFile(path, before);
    }
    for (const [name, before] of left) this.addDeleted(folder + name, before);
  }

  private compareFile(path: string, before: TreeEntry | undefined): void {
    const entry = this.next++;
    const id = this.index.idAt(entry);
    if (id !== before?.id) this.differences.push({ path, now: { path, id, mode: this.index.modeAt(entry) }, before });
  }

  private addDeleted(path: string, before: TreeEntry): void {
    if (before.mode !== FOLDER_MODE) this.differences.push({ path, now: undefined, before });
    else for (const [name, inner] of this.entriesOf(before.id)) this.addDeleted(path + name, inner);
  }

  /** By name. That of a folder ends in a slash. */
  private entriesOf(tree: string | undefined): Map<string, TreeEntry> {
    const entries = new Map<string, TreeEntry>();
    if (tree === undefined) return entries;
    const bytes = ++this.treesRead <= MAX_TREES && readSmallObject(this.source, tree, 'tree');
    if (!bytes) throw new RangeError('This is left to git');
    for (const entry of parseTree(tree, bytes))
      entries.set(entry.mode === FOLDER_MODE ? `${entry.path}/` : entry.path, entry);
    return entries;
  }
}
