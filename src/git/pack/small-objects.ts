import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import type { Repository } from '../repository.js';
import { PackKernel } from './kernel.js';
import type { ObjectKind } from './loose.js';
import { readLoose } from './loose.js';
import { EntryType, indexOf, Pack, packsIn } from './pack.js';
import { PackIndex } from './pack-index.js';
import { PackedReader } from './packed-reader.js';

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
      const object =
        readLoose(folder, id, kind, LIMITS.maxSize, inflate) ?? readPacked(join(folder, 'pack'), idLength, id, kind);
      if (object) return object === 'large' ? undefined : object;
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

function inflate(packed: Buffer, maxSize: number): Buffer | 'large' {
  return readers().kernel.inflateAtMost(packed, maxSize) ?? 'large';
}

function readPacked(folder: string, idLength: number, id: string, kind: ObjectKind): Buffer | undefined {
  const paths = packsIn(folder);
  for (const path of paths.length <= MAX_PACKS ? paths : []) {
    const file = openSync(indexOf(path), 'r');
    let pack: Pack | undefined;
    try {
      const index = PackIndex.onDisk(file, idLength);
      const offset = index.find(id);
      if (offset === undefined) continue;
      pack = new Pack(path, idLength, index);
      const bytes = readers().packed.read(pack, offset, EntryType[kind]);
      return bytes === 'large' ? undefined : Buffer.from(bytes);
    } finally {
      pack?.close();
      closeSync(file);
    }
  }
  return undefined;
}
