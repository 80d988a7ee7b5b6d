import { GitError } from '../../core/errors.js';
import { keyOf } from '../../detect/match.js';
import { findRenameSource } from '../../git/renames.js';
import type { HistoryEntry, Repository } from '../../git/repository.js';
import { versionsAt } from '../../git/versions-at.js';
import type { BlobScans } from './blob-scans.js';
import type { ScannedBlob } from './scanned-blob.js';

/**
 * What holds for a file across its whole history: the names it has had, and the values that a comment in it allows. What
 * another version or name accepts never covers a value that a tip still holds, or a scan of its files would disagree.
 */
export class Lineage {
  private readonly names = new Map<string, Set<string>>();
  private readonly allowed = new Map<string, Set<string>>();

  private readonly versions = new Map<string, Set<ScannedBlob>>();
  private readonly held = new Map<string, Set<string>>();
  /** By path, the values that a tip holds there with no comment. Null if a tip's version is not known. */
  private readonly exposed = new Map<string, Set<string> | null>();

  constructor(
    private readonly blobs: BlobScans,
    private readonly hasScopes: boolean,
  ) {}

  get allowsInline(): boolean {
    return this.allowed.size > 0;
  }

  noteVersion(path: string, version: ScannedBlob | undefined): void {
    if (this.hasScopes && version?.hasMatches)
      this.versions.set(path, (this.versions.get(path) ?? new Set<ScannedBlob>()).add(version));
    for (const value of version?.allowedInline() ?? []) {
      this.allowed.set(path, (this.allowed.get(path) ?? new Set<string>()).add(value));
    }
  }

  /** Only files that held a match when they moved are followed: no other has anything accepted to carry over. */
  async followRenames(entries: readonly HistoryEntry[]): Promise<void> {
    for (const { changes } of entries) {
      if (changes.every((change) => change.blob)) continue;
      for (const change of changes) {
        if (!change.blob || change.previous.length > 0 || this.blobs.get(change.blob)?.hasMatches === false) continue;
        const source = await findRenameSource(change, changes, async (id) => this.blobs.bytesOf(id));
        if (source) this.join(change.path, source.path);
      }
    }
  }

  otherNames(path: string): string[] {
    return [...(this.names.get(path) ?? [])].filter((name) => name !== path);
  }

  /** Reads the tips' versions of each file that could inherit an allowance. Call it once the renames are known. */
  async readTips(tips: readonly string[], repository: Repository): Promise<void> {
    const commented = [...this.allowed.keys()].flatMap((path) => [...(this.names.get(path) ?? [path])]);
    const paths = new Set([...commented, ...(this.hasScopes ? this.names.keys() : [])]);
    try {
      for (const [path, ids] of await versionsAt(repository, tips, paths))
        for (const id of ids) this.expose(path, this.blobs.get(id));
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      // The walk names what is damaged. Here it only means that nothing may be inherited.
      for (const path of paths) this.expose(path, undefined);
    }
  }

  /** Whether a comment in some version of the file accepts the value's history at this path. */
  isCommented(path: string, value: string): boolean {
    const names = this.names.get(path) ?? [path];
    return (
      this.allowsInline && [...names].some((name) => this.allowed.get(name)?.has(value)) && !this.isExposed(path, value)
    );
  }

  /** Whether a pattern that is scoped to the file's other name covers the value at this path. */
  isCoveredBy(name: string, path: string, value: string): boolean {
    let values = this.held.get(name);
    if (!values) {
      values = new Set();
      for (const version of this.versions.get(name) ?? [])
        for (const match of version.allMatches()) values.add(keyOf(match));
      this.held.set(name, values);
    }
    return values.has(value) && !this.isExposed(path, value);
  }

  private isExposed(path: string, value: string): boolean {
    const values = this.exposed.get(path);
    return values === null || Boolean(values?.has(value));
  }

  private expose(path: string, version: ScannedBlob | undefined): void {
    const values = version && this.exposed.get(path) !== null ? (this.exposed.get(path) ?? new Set<string>()) : null;
    this.exposed.set(path, values);
    if (!values || !version?.hasMatches) return;
    const commented = new Set(version.allowedInline());
    for (const key of version.allMatches().map(keyOf)) if (!commented.has(key)) values.add(key);
  }

  private join(one: string, other: string): void {
    const joined = new Set([one, other, ...this.otherNames(one), ...this.otherNames(other)]);
    for (const name of joined) this.names.set(name, joined);
  }
}
