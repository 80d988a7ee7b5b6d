import type { DeltaForest } from './delta-forest.js';
import type { PackFile } from './pack.js';
import type { ReadLimits } from './packed-reader.js';

/** The numbers that a job gives for each of its entries. */
export enum JobEntry {
  number = 0,
  depth = 1,
  offset = 2,
  length = 3,
  size = 4,
  width = 5,
}

/** Some of a pack's blobs, depth first, each after its base. */
export interface PackJob {
  /** The forest's place in the list that was planned. */
  forest: number;
  file: PackFile;
  entries: Float64Array;
}

/** The fixed cost of an entry, and the share of its result that copying costs, both in bytes of scanning. */
const ENTRY_WEIGHT = 4096;
const COPY_WEIGHT = 1 / 16;

const JOBS_PER_THREAD = 48;
const MIN_JOB_WEIGHT = 2 ** 18;
const MAX_JOB_WEIGHT = 2 ** 24;

export interface PlannedForest {
  forest: DeltaForest;
  /** Marks the entries to read, bases included. Without it, all are. */
  wanted?: Uint8Array;
}

/** Cuts the forests into jobs of about equal weight, the heaviest first. */
export function planJobs(forests: readonly PlannedForest[], limits: ReadLimits, threads: number): PackJob[] {
  const packBytes = forests.reduce((sum, { forest }) => sum + forest.pack.end, 0);
  // Text inflates to about four times its size in the pack.
  const target = Math.min(MAX_JOB_WEIGHT, Math.max(MIN_JOB_WEIGHT, (4 * packBytes) / (threads * JOBS_PER_THREAD)));
  const jobs: (PackJob & { weight: number })[] = [];
  forests.forEach(({ forest, wanted }: PlannedForest, index: number) => {
    let rows: number[] = [];
    let weight = 0;
    const add = (entry: number, depth: number): void => {
      const offset = forest.offsets[entry] + forest.headerLengths[entry];
      rows.push(entry, depth, offset, forest.offsets[entry + 1] - offset, forest.sizes[entry]);
    };
    const finishJob = (): void => {
      if (rows.length > 0)
        jobs.push({ forest: index, file: forest.pack.file, entries: new Float64Array(rows), weight });
      rows = [];
      weight = 0;
    };
    const isWanted = (entry: number, depth: number): boolean =>
      wanted?.[entry] !== 0 && depth <= limits.maxDeltaDepth && forest.sizes[entry] <= limits.maxSize;

    for (const root of forest.roots) {
      const { entries, depths } = forest.walk(root, isWanted);
      const chain: number[] = [];
      const fixedWeight = ENTRY_WEIGHT + forest.sizes[root] * COPY_WEIGHT;
      for (let at = 0; at < entries.length; at++) {
        const depth = depths[at];
        // A job that begins inside a tree must rebuild the chain above it, so cut only where that is cheap by comparison.
        if (weight > (depth ? 3 * target + 8 * (forest.sizes[root] + depth * fixedWeight) : target)) {
          finishJob();
          chain.slice(0, depth).forEach(add);
        }
        chain[depth] = entries[at];
        add(entries[at], depth);
        weight += forest.sizes[entries[at]] + fixedWeight;
      }
    }
    finishJob();
  });
  return jobs.sort((a, b) => b.weight - a.weight);
}

/** Marks these entries and every base of theirs. */
export function withBases(forest: DeltaForest, entries: Iterable<number>): Uint8Array {
  const wanted = new Uint8Array(forest.sizes.length);
  for (const entry of entries) {
    for (let at = entry; at >= 0 && !wanted[at]; at = forest.parents[at]) wanted[at] = 1;
  }
  return wanted;
}
