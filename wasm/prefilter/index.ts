// The byte loop of detection, in AssemblyScript: which lines deserve a closer look, and why.
// src/detect/prefilter.ts is the other side, and lays out the memory.
import { lineEndFrom, lineStartBefore } from '../lines';
import { findKeywords } from './keywords';
import { findRuns, mayBeRandom } from './runs';

export { addKeywords } from './keywords';

export function heapBase(): usize {
  return __heap_base;
}

function isAscii(start: usize, end: usize): bool {
  for (; start < end; start += 16) {
    const bits = i8x16.bitmask(v128.load(start));
    if (bits) return start + <usize>ctz(bits) >= end;
  }
  return true;
}

let seed: u64 = 0;

/** Unknown to whoever wrote the text, so that no two lines can be made to share a hash. */
export function seedHash(value: f64): void {
  seed = reinterpret<u64>(value);
}

function storeHash(at: usize, end: usize, out: usize): void {
  let first = seed ^ <u64>(end - at);
  let second = rotl(seed, 32);
  for (; at < end; at += 8) {
    const word = load<u64>(at) << (end - at < 8 ? 64 - 8 * <u64>(end - at) : 0);
    first = (first ^ word) * 0x9e3779b97f4a7c15;
    first ^= first >> 32;
    second = (second ^ bswap(word)) * 0xd6e8feb86659fd93 + first;
    second ^= second >> 29;
  }
  store<u32>(out, <u32>first);
  store<u64>(out, second, 4);
}

const EMPTY_BITS = 16;
/** Hashes of texts that gave no record. Deltas against one base insert the same stretches again and again. */
const EMPTY_TEXTS = memory.data(8 << EMPTY_BITS, 16);
/** A longer text is seldom met twice. */
const MAX_REMEMBERED: usize = 1 << 14;
const HASH = memory.data(16, 16);

/**
 * Writes a record for each line of note: start, end, whether it is ASCII, the number of keywords, the number of runs,
 * three words of its hash, then (offset, id) per keyword and (start, end) per run. Offsets count from `text`.
 * Gives the end of the records, or 0 for want of room. `scratch` to `out` is working space, a fifth the size of the
 * space from `out` on, or less; 128 bytes after the text are overwritten.
 */
export function findLines(text: usize, end: usize, scratch: usize, out: usize, minDistinct: u32, minBreaks: u32): usize {
  if (end - text > MAX_REMEMBERED) return writeRecords(text, end, scratch, out, minDistinct, minBreaks);
  storeHash(text, end, HASH);
  const slot = EMPTY_TEXTS + (<usize>(load<u32>(HASH) >>> (32 - EMPTY_BITS)) << 3);
  const hash = load<u64>(HASH, 4) | 1;
  if (load<u64>(slot) === hash) return out;
  const outEnd = writeRecords(text, end, scratch, out, minDistinct, minBreaks);
  if (outEnd === out) store<u64>(slot, hash);
  return outEnd;
}

function writeRecords(text: usize, end: usize, scratch: usize, out: usize, minDistinct: u32, minBreaks: u32): usize {
  for (let at = end; at < end + 128; at += 16) v128.store(at, i8x16.splat(0x0a));
  if (scratch + (end - text) / 2 + 8 > out) return 0;
  let run = scratch;
  const runsEnd = findRuns(text, end, run);
  let hit = runsEnd;
  let hitsEnd = hit;
  for (let at = text, next = run; at < end; ) {
    const lineStart = next < runsEnd ? lineStartBefore(load<usize>(next), at) : end;
    const lineEnd = next < runsEnd ? lineEndFrom(load<usize>(next, 4), end) : end;
    hitsEnd = findKeywords(at, lineStart, false, hitsEnd, out);
    if (hitsEnd) hitsEnd = findKeywords(lineStart, lineEnd, true, hitsEnd, out);
    if (!hitsEnd) return 0;
    while (next < runsEnd && load<usize>(next) < lineEnd) next += 8;
    at = lineEnd;
  }

  while (run < runsEnd || hit < hitsEnd) {
    const first = min(run < runsEnd ? load<usize>(run) : end, hit < hitsEnd ? load<usize>(hit) : end);
    const lineEnd = lineEndFrom(first, end);
    const hitsAt = out + 32;
    let next = hitsAt;
    for (; hit < hitsEnd && load<usize>(hit) < lineEnd; hit += 8) {
      store<usize>(next, load<usize>(hit) - text);
      store<u32>(next, load<u32>(hit, 4), 4);
      next += 8;
    }
    const runsAt = next;
    for (; run < runsEnd && load<usize>(run) < lineEnd; run += 8) {
      if (!minDistinct || !mayBeRandom(load<usize>(run), load<usize>(run, 4), minDistinct, minBreaks)) continue;
      store<usize>(next, load<usize>(run) - text);
      store<usize>(next, load<usize>(run, 4) - text, 4);
      next += 8;
    }
    if (next === hitsAt) continue;
    const lineStart = lineStartBefore(first, text);
    store<usize>(out, lineStart - text);
    store<usize>(out, lineEnd - text, 4);
    store<u32>(out, isAscii(lineStart, lineEnd), 8);
    store<usize>(out, (runsAt - hitsAt) / 8, 12);
    store<usize>(out, (next - runsAt) / 8, 16);
    storeHash(lineStart, lineEnd, out + 20);
    out = next;
  }
  return out;
}
