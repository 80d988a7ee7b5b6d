/**
 * Reads a few small objects without git, since starting a process takes a commit hook a third of its time. It never
 * fails: whatever it cannot read is left to git, which may find a sound copy, and otherwise says what is wrong.
 */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../repository.js';
import { IndexOnDisk } from './index-on-disk.js';
import { PackKernel } from './kernel.js';
import { EntryType, indexOf, Pack, packsIn } from './pack.js';
import { PackedReader } from './packed-reader.js';

type ObjectKind = 'commit' | 'tree' | 'blob';

const LIMITS = { maxSize: 2 ** 20, maxDeltaDepth: 100 };
/** With more packs than this, asking each in turn takes longer than git does. */
const MAX_PACKS = 60;

/** One for all repositories: each instance of WebAssembly reserves gigabytes of addresses. */
let shared: { kernel: PackKernel; packed: PackedReader } | undefined;

export function readSmallObject(
  { objectDirs, idLength }: Pick<Repository, 'objectDirs' | 'idLength'>,
  id: string,
  kind: ObjectKind,
): Buffer | undefined {
  try {
    for (const folder of objectDirs) {
      const object = readLoose(folder, id, kind) ?? readPacked(join(folder, 'pack'), idLength, id, kind);
      if (object) return object;
    }
  } catch {
    shared = undefined;
  }
  return undefined;
}

function readers(): NonNullable<typeof shared> {
  if (!shared) {
    const kernel = new PackKernel();
    shared = { kernel, packed: new PackedReader(LIMITS, kernel) };
  }
  return shared;
}

function readLoose(folder: string, id: string, kind: ObjectKind): Buffer | undefined {
  const path = join(folder, id.slice(0, 2), id.slice(2));
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size > LIMITS.maxSize) return undefined;
  const object = readers().kernel.inflateAtMost(readFileSync(path), LIMITS.maxSize);
  const content = object?.subarray(object.indexOf(0) + 1);
  const header = `${kind} ${content?.length}\0`;
  return object?.toString('latin1', 0, header.length) === header ? content : undefined;
}

function readPacked(folder: string, idLength: number, id: string, kind: ObjectKind): Buffer | undefined {
  const paths = packsIn(folder);
  for (const path of paths.length <= MAX_PACKS ? paths : []) {
    const index = new IndexOnDisk(indexOf(path), idLength);
    let pack: Pack<IndexOnDisk> | undefined;
    try {
      const offset = index.find(id);
      if (offset === undefined) continue;
      pack = new Pack(path, idLength, index);
      const bytes = readers().packed.read(pack, offset, EntryType[kind]);
      return bytes === 'large' ? undefined : Buffer.from(bytes);
    } finally {
      pack?.close();
      index.close();
    }
  }
  return undefined;
}
