import type { Change } from './repository.js';

/** The most deleted files to compare an added one with. Those with its name or extension come first. */
const MAX_CANDIDATES = 200;
const PIECE_BYTES = 64;
const NEWLINE = 10;
const RETURN = 13;

type Read = (blob: string) => Promise<Buffer | undefined>;

/** How many of a file's bytes lie in pieces with each hash. A piece is a line, or 64 bytes of a longer one. */
interface Fingerprint {
  size: number;
  pieces: Map<number, number>;
}

interface Deletions {
  all: Change[];
  byBlob: Map<string, Change[]>;
  /** For each added file that kept its name and content, its source. */
  moved: Map<Change, Change>;
  fingerprints: Map<string, Promise<Fingerprint | undefined>>;
}

/** A commit that moves a folder asks about the same deletions for each file. Only the last commit's are kept. */
let last: { changes: WeakRef<readonly Change[]>; deletions: Deletions } | undefined;

/**
 * The deleted file, among one commit's changes, that an added file was moved from: the same blob, or else the most
 * similar one with at least half of its content. `read` gives a blob's bytes, or undefined if it is too big or unreadable.
 */
export async function findRenameSource(
  added: Change,
  changes: readonly Change[],
  read: Read,
): Promise<Change | undefined> {
  if (added.blob === undefined) return undefined;
  const { all, byBlob, moved, fingerprints } = deletionsIn(changes);
  if (moved.has(added)) return moved.get(added);
  const identical = byBlob.get(added.blob);
  if (identical) return mostAlikeInName(identical, added, 1)[0];
  const own = all.length > 0 ? await fingerprintOf(added.blob, read) : undefined;
  if (!own) return undefined;

  let best: { source: Change; score: number } | undefined;
  if (fingerprints.size > 4 * MAX_CANDIDATES) fingerprints.clear();
  for (const source of mostAlikeInName(all, added, MAX_CANDIDATES)) {
    const [blob] = source.previous;
    if (!fingerprints.has(blob)) fingerprints.set(blob, fingerprintOf(blob, read));
    const other = await fingerprints.get(blob);
    const score = other ? similarity(own, other) : 0;
    if (score >= 0.5 && score > (best?.score ?? 0)) best = { source, score };
  }
  return best?.source;
}

function deletionsIn(changes: readonly Change[]): Deletions {
  if (last?.changes.deref() === changes) return last.deletions;
  const all = changes.filter((change) => change.blob === undefined && change.previous.length > 0);
  const byBlob = new Map<string, Change[]>();
  for (const change of all) {
    for (const blob of change.previous) byBlob.get(blob)?.push(change) ?? byBlob.set(blob, [change]);
  }
  last = {
    changes: new WeakRef(changes),
    deletions: { all, byBlob, moved: pairedByName(changes, all), fingerprints: new Map() },
  };
  return last.deletions;
}

const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** One to one and in order, so that a folder of identical files does not become one file with a thousand names. */
function pairedByName(changes: readonly Change[], deleted: readonly Change[]): Map<Change, Change> {
  const sources = new Map<string, Change[]>();
  for (const change of deleted.toReversed()) {
    const key = `${change.previous[0]} ${baseName(change.path)}`;
    sources.get(key)?.push(change) ?? sources.set(key, [change]);
  }
  const moved = new Map<Change, Change>();
  for (const change of changes) {
    const source =
      change.blob && change.previous.length === 0 && sources.get(`${change.blob} ${baseName(change.path)}`)?.pop();
    if (source) moved.set(change, source);
  }
  return moved;
}

function mostAlikeInName(candidates: readonly Change[], { path }: Change, limit: number): Change[] {
  const name = baseName(path);
  const extension = name.slice(Math.max(name.lastIndexOf('.'), 0));
  const sameName = candidates.filter((other) => other.path === name || other.path.endsWith(`/${name}`));
  const sameExtension = candidates.filter((other) => other.path.endsWith(extension));
  return [...new Set([sameName, sameExtension, candidates].flatMap((some) => some.slice(0, limit)))].slice(0, limit);
}

async function fingerprintOf(blob: string, read: Read): Promise<Fingerprint | undefined> {
  const bytes = await read(blob);
  if (!bytes?.length) return undefined;
  const pieces = new Map<number, number>();
  let size = 0;
  let length = 0;
  let hash = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === RETURN && bytes[at + 1] === NEWLINE) continue;
    hash = Math.imul(hash ^ byte, 0x01000193) + 1;
    if (++length < PIECE_BYTES && byte !== NEWLINE && at < bytes.length - 1) continue;
    pieces.set(hash, (pieces.get(hash) ?? 0) + length);
    size += length;
    length = 0;
    hash = 0;
  }
  return { size, pieces };
}

/** The share of the larger file that both hold. */
function similarity(one: Fingerprint, other: Fingerprint): number {
  const larger = Math.max(one.size, other.size);
  if (Math.min(one.size, other.size) * 2 < larger) return 0;
  let shared = 0;
  for (const [hash, bytes] of one.pieces) shared += Math.min(bytes, other.pieces.get(hash) ?? 0);
  return shared / larger;
}
