/** A set of code points: inclusive ranges, sorted, that neither overlap nor touch. */
export type Ranges = readonly (readonly [first: number, last: number])[];

export const MAX_CODE_POINT = 0x10ffff;
export const ANY: Ranges = [[0, MAX_CODE_POINT]];
export const NON_ASCII: Ranges = [[0x80, MAX_CODE_POINT]];

export function single(code: number): Ranges {
  return [[code, code]];
}

/** `spelled('a-z_')` is the lower-case letters and the underscore. */
export function spelled(text: string): Ranges {
  const ranges: [number, number][] = [];
  for (let at = 0; at < text.length; at++) {
    const first = text.charCodeAt(at);
    if (text[at + 1] === '-' && at + 2 < text.length) at += 2;
    ranges.push([first, text.charCodeAt(at)]);
  }
  return union(ranges);
}

/** The sets given need not be sorted. */
export function union(...sets: Ranges[]): Ranges {
  const merged: [number, number][] = [];
  for (const [first, last] of ([] as Ranges).concat(...sets).sort((one, other) => one[0] - other[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: Ranges): Ranges {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  if (next <= MAX_CODE_POINT) gaps.push([next, MAX_CODE_POINT]);
  return gaps;
}

export function subtract(set: Ranges, taken: Ranges): Ranges {
  return complement(union(complement(set), taken));
}

export function overlap(one: Ranges, other: Ranges): boolean {
  return one.some(([first, last]) => other.some(([from, to]) => first <= to && from <= last));
}

export function holds(set: Ranges, code: number): boolean {
  return set.some(([first, last]) => first <= code && code <= last);
}

export function hasNonAscii(set: Ranges): boolean {
  return (set.at(-1)?.[1] ?? 0) > 0x7f;
}

/** Adds the other case of each ASCII letter. */
export function foldAscii(set: Ranges): Ranges {
  const others: [number, number][] = [];
  for (const [first, last] of set) {
    if (first <= 0x5a && last >= 0x41) others.push([Math.max(first, 0x41) + 32, Math.min(last, 0x5a) + 32]);
    if (first <= 0x7a && last >= 0x61) others.push([Math.max(first, 0x61) - 32, Math.min(last, 0x7a) - 32]);
  }
  return others.length > 0 ? union(set, others) : set;
}
