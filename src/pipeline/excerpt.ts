import { decodeBytes } from '../content/text.js';
import type { Excerpt, Span } from '../core/finding.js';
import { isLineEnd } from '../detect/line.js';
import type { Match } from '../detect/match.js';
import { blanked } from '../detect/personal/blanking.js';
import type { DetectedText } from './detected-text.js';
import { markLength } from './position.js';

const CONTEXT_LINES = 2;
const CONTEXT_BYTES = 300;
export const VALUE_BYTES = 2000;

const LF = 0x0a;
const CR = 0x0d;

/** The lines around a match that begins on `line`. */
export function excerptOf(
  text: Buffer,
  detected: DetectedText,
  match: Match,
  line: number,
  applies: (other: Match) => boolean,
): Excerpt {
  // The rest of its row is as personal as the value.
  if (match.verdict.personal)
    return { text: match.value, firstLine: line, value: { start: 0, end: match.value.length }, neighbours: [] };
  const { from, linesAbove } = findStart(text, match.start);
  const to =
    match.end - match.start > VALUE_BYTES ? wholeCharacter(text, match.start + VALUE_BYTES) : findEnd(text, match.end);
  const read = (end: number): string => decodeBytes(text, from, end).replace(/\r\n?/g, '\n');
  const whole = read(to);
  const indexOf = (offset: number): number => {
    const inside = Math.min(Math.max(offset, from), to);
    return whole.length === to - from ? inside - from : read(inside).length;
  };
  const place = ({ start, end }: Span): Span => ({ start: indexOf(start), end: indexOf(end) });
  const others = detected.matchesOver(from, to).filter(({ start, end }) => start !== match.start || end !== match.end);
  return {
    text: others.reduce((text, other) => (other.verdict.personal ? blanked(text, place(other)) : text), whole),
    firstLine: line - linesAbove,
    value: place(match),
    neighbours: others
      .filter(applies)
      .map((other) => (other.verdict.hiddenBy ? { ...place(other), hidden: true } : place(other))),
  };
}

function findStart(text: Buffer, start: number): { from: number; linesAbove: number } {
  const limit = wholeCharacter(text, Math.max(Math.min(markLength(text), start), start - CONTEXT_BYTES));
  let linesAbove = 0;
  let from = start;
  for (; from > limit; from--) {
    if (!isLineEnd(text[from - 1]) || (text[from - 1] === CR && text[from] === LF)) continue;
    if (linesAbove === CONTEXT_LINES) break;
    linesAbove++;
  }
  return { from, linesAbove };
}

function findEnd(text: Buffer, end: number): number {
  const limit = wholeCharacter(text, Math.min(text.length, end + CONTEXT_BYTES));
  let to = end;
  for (let linesBelow = 0; to < limit; to++) {
    if (!isLineEnd(text[to]) || (text[to] === LF && text[to - 1] === CR)) continue;
    if (linesBelow++ === CONTEXT_LINES) break;
  }
  return to;
}

/** Steps back out of the middle of a UTF-8 sequence. */
export function wholeCharacter(text: Buffer, offset: number): number {
  let at = offset;
  while (at > 0 && offset - at < 3 && (text[at] & 0xc0) === 0x80) at--;
  return at;
}
