// Finds many keywords in one pass. Each position costs a hash of three bytes and one table look-up, and no position
// waits for the one before it, which makes this several times faster than stepping an Aho-Corasick automaton.
import { isAssigned } from './assignment';
import { hasStretch } from './stretch';

const MATCH_CASE = 1;
const NEEDS_RUN = 2;
const NEEDS_ASSIGNMENT = 4;
const IS_PASSWORD = 8;

const FOLD: u32 = 0x20202020;
const BLOCK: usize = 64;
/** A slot is 16 bits, so that a vector holds eight: the first two bytes times one of these, plus the third times the other. */
const PAIR_FACTOR: u16 = 0x9e37;
const THIRD_FACTOR: u16 = 0x85eb;

/** Per slot, a bit for the low three bits of each byte that may follow the three. */
const FOLLOWERS = memory.data(1 << 16, 16);
/** The same for the few keywords that count on a line with no run. Most lines have none. */
const FOLLOWERS_WITHOUT_RUN = memory.data(1 << 16, 16);
/** Per four slots, their first link. */
const CHAINS = memory.data(1 << 16, 16);

/** A keyword in a slot's chain. */
@unmanaged
class Link {
  next: usize;
  id: u32;
  text: usize;
  length: u32;
  /** Where in the keyword the hashed bytes begin. */
  offset: u32;
  flags: u32;
  /** The four bytes from `offset`, and which of their bits must agree: a quick first test. */
  word: u32;
  mask: u32;
}

/** Before a keyword's text stand these numbers, each counted from the space. */
const FLAGS = 4;
const SIGNS = 3;
const MIN_LENGTH = 2;
const REACH = 1;

@inline
function numberBefore(text: usize, distance: usize): u32 {
  return load<u8>(text - distance) - 0x20;
}

@inline
function slotOf(word: u32): usize {
  return <usize>((word * PAIR_FACTOR + ((word >>> 16) & 0xff) * THIRD_FACTOR) & 0xffff);
}

@inline
function chainOf(slot: usize): usize {
  return CHAINS + (slot & ~3);
}

const LETTER_COMMONNESS = memory.data<u8>([8, 4, 6, 5, 9, 5, 4, 4, 8, 1, 5, 6, 5, 7, 7, 6, 2, 7, 8, 9, 6, 3, 2, 4, 2, 2]);

/** How often a character is met in source code, roughly. */
function commonness(byte: u32): u32 {
  const letter = (byte | 0x20) - 0x61;
  if (letter >= 26) return byte === 0x20 ? 9 : 3;
  return load<u8>(LETTER_COMMONNESS + letter);
}

function rarestOffset(text: usize, length: u32): u32 {
  let best: u32 = 0;
  let bestScore = u32.MAX_VALUE;
  // The commonness of the last four bytes, a byte each.
  let window: u32 = 0;
  for (let at: u32 = 0; at < length; at++) {
    window = (window << 8) | commonness(load<u8>(text + at));
    // The product's top byte is the sum of the four.
    const score = (window * 0x01010101) >>> 24;
    if (at >= 3 && score < bestScore) {
      best = at - 3;
      bestScore = score;
    }
  }
  return best;
}

/**
 * Reads keywords, each four numbers, its text and a newline; their ids count from 0. Builds the chains at `free`,
 * and gives the first address after them.
 */
export function addKeywords(list: usize, end: usize, free: usize): usize {
  for (let id: u32 = 0; list < end; id++) {
    const text = list + FLAGS;
    let length: u32 = 0;
    while (load<u8>(text + length) !== 0x0a) length++;
    const offset = rarestOffset(text, length);
    const word = load<u32>(text + offset) | FOLD;
    // A keyword of two bytes is entered once for every third byte.
    for (let third: u32 = 0; third < (length === 2 ? <u32>256 : 1); third++) {
      if (length === 2 && !(third & 0x20)) continue;
      const slot = slotOf(length === 2 ? (word & 0xffff) | (third << 16) : word);
      const link = changetype<Link>(free);
      free += offsetof<Link>();
      link.next = load<usize>(chainOf(slot));
      link.id = id;
      link.text = text;
      link.length = length;
      link.offset = offset;
      link.flags = numberBefore(text, FLAGS);
      link.word = load<u32>(text + offset);
      link.mask = (link.flags & MATCH_CASE ? u32.MAX_VALUE : ~FOLD) >>> (32 - 8 * min<u32>(length, 4));
      store<usize>(chainOf(slot), changetype<usize>(link));
      const bits = length < 4 ? 0xff : 1 << ((word >>> 24) & 7);
      store<u8>(slot, load<u8>(slot, FOLLOWERS) | bits, FOLLOWERS);
      if (!(link.flags & NEEDS_RUN)) store<u8>(slot, load<u8>(slot, FOLLOWERS_WITHOUT_RUN) | bits, FOLLOWERS_WITHOUT_RUN);
    }
    list = text + length + 1;
  }
  return free;
}

@inline
function standsAt(link: Link, at: usize): bool {
  const matchCase = link.flags & MATCH_CASE;
  for (let index: u32 = 0; index < link.length; index++) {
    let byte: u32 = load<u8>(at + index);
    if (!matchCase && byte - 0x41 < 26) byte |= 0x20;
    if (byte !== load<u8>(link.text + index)) return false;
  }
  return true;
}

/** `slotOf` for every second of 16 positions. */
@inline
function eightSlots(at: usize): v128 {
  const pairs = v128.or(v128.load(at), i8x16.splat(0x20));
  const thirds = v128.and(v128.or(v128.load(at, 2), i8x16.splat(0x20)), i16x8.splat(0xff));
  return i16x8.add(i16x8.mul(pairs, i16x8.splat(<i16>PAIR_FACTOR)), i16x8.mul(thirds, i16x8.splat(<i16>THIRD_FACTOR)));
}

/** A bit for each of 16 positions at which a keyword's hashed bytes may stand. */
@inline
function candidatesAt(followers: usize, at: usize): u64 {
  const even = eightSlots(at);
  const odd = eightSlots(at + 1);
  // A lane's number must be a constant, so this cannot be a loop.
  let bits = i8x16.splat(0);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 0), bits, 0);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 0), bits, 1);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 1), bits, 2);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 1), bits, 3);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 2), bits, 4);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 2), bits, 5);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 3), bits, 6);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 3), bits, 7);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 4), bits, 8);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 4), bits, 9);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 5), bits, 10);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 5), bits, 11);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 6), bits, 12);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 6), bits, 13);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(even, 7), bits, 14);
  bits = v128.load_lane<u8>(followers + <usize>i16x8.extract_lane_u(odd, 7), bits, 15);
  const bitByValue = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const fourths = i8x16.swizzle(bitByValue, v128.and(v128.load(at, 3), i8x16.splat(7)));
  return <u64>i8x16.bitmask(i8x16.ne(v128.and(bits, fourths), i8x16.splat(0)));
}

/**
 * Writes (address, id) for each keyword in some whole lines, all of which have a run, or none. Gives the end of what it
 * wrote, or 0 for want of room.
 */
export function findKeywords(text: usize, end: usize, hasRun: bool, out: usize, outEnd: usize): usize {
  const followers = hasRun ? FOLLOWERS : FOLLOWERS_WITHOUT_RUN;
  for (let block = text; block < end; block += BLOCK) {
    // Gathered as bits: a branch at each position would be mispredicted too often.
    let candidates: u64 = 0;
    for (let offset: usize = 0, length = min(BLOCK, end - block); offset < length; offset += 16) {
      candidates |= candidatesAt(followers, block + offset) << offset;
    }
    for (; candidates; candidates &= candidates - 1) {
      const at = block + <usize>ctz(candidates);
      const word = load<u32>(at);
      for (let chain = load<usize>(chainOf(slotOf(word | FOLD))); chain; chain = changetype<Link>(chain).next) {
        const link = changetype<Link>(chain);
        if ((word ^ link.word) & link.mask || (!hasRun && link.flags & NEEDS_RUN)) continue;
        const start = at - link.offset;
        if (start < text || start + link.length > end || !standsAt(link, start)) continue;
        if (link.flags & NEEDS_ASSIGNMENT && !isAssigned(start + link.length, (link.flags & IS_PASSWORD) !== 0)) continue;
        const minLength = numberBefore(link.text, MIN_LENGTH);
        if (!hasStretch(start, text, numberBefore(link.text, SIGNS), minLength, numberBefore(link.text, REACH))) continue;
        if (out + 8 > outEnd) return 0;
        store<usize>(out, start);
        store<u32>(out, link.id, 4);
        out += 8;
      }
    }
  }
  return out;
}
