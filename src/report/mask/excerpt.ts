import type { Excerpt, Finding, Span } from '../../core/finding.js';
import type { SecretFinder } from '../../detect/secret-finder.js';
import { isSearched } from '../../detect/secret-finder.js';
import { Extent, lineAround } from '../extent.js';
import { decodedForms } from './forms.js';
import type { KnownSecrets } from './known-secrets.js';
import { isNoise } from './known-secrets.js';
import { maskSpans, occurrences } from './spans.js';

/** An excerpt with this many bytes on one side of its value may have been cut there. */
const LONG_CONTEXT = 250;
/** Shorter values are masked where they were found, but not hunted through the text. */
const SHORTEST_REPEAT = 4;
/** Entropy takes `NAME=value` for one word. The name is what tells the reader what the value is for. */
const ASSIGNMENT = /^(?:[A-Z_]{2,40}|[a-z_-]{2,40})=(?=[^=]{16})/;

/** As much of the excerpt as is wanted, with all that is secret in it among the neighbours. `known` learns of those. */
export function markExcerpt(finding: Finding, finder: SecretFinder, known: KnownSecrets, extent: Extent): Excerpt {
  const { excerpt, value, partner, line } = finding;
  const { text } = excerpt;
  const neighbours = excerpt.neighbours.map((span) => withoutName(text, span));
  const beside = textsOf(text, neighbours);
  for (const [index, other] of beside.entries()) {
    const { hidden } = excerpt.neighbours[index];
    known.add(other, hidden);
    // An encoded neighbour that is accepted has no finding to tell what it hides.
    for (const decoded of hidden ? [] : decodedForms(other))
      for (const inner of textsOf(decoded, finder(decoded))) known.add(inner, true);
  }
  // It differs from the value if that was decoded.
  known.add(text.slice(excerpt.value.start, excerpt.value.end), isNoise(finding));

  const kept = extent === Extent.whole ? { start: 0, end: text.length } : lineAround(excerpt);
  const part = extent === Extent.none ? '' : text.slice(kept.start, kept.end);
  if (part === '') return { text: '', firstLine: excerpt.firstLine, value: { start: 0, end: 0 }, neighbours: [] };
  const inPart = ({ start, end }: Span): Span => ({
    start: Math.max(start - kept.start, 0),
    end: Math.min(end - kept.start, part.length),
  });
  const found = (isSearched(excerpt) ? [] : finder(part)).map((span) => withoutName(part, span));
  const foundTexts = textsOf(part, found);
  for (const other of foundTexts) known.add(other, true);
  const spans = [...[...neighbours, ...cutTokens(excerpt), ...keyEnds(text)].map(inPart), ...found];
  for (const secret of new Set([value, partner ?? '', ...beside, ...foundTexts]))
    if (secret.length >= SHORTEST_REPEAT) spans.push(...occurrences(part, secret));
  const firstLine = extent === Extent.whole ? excerpt.firstLine : line;
  return { text: part, firstLine, value: inPart(excerpt.value), neighbours: spans };
}

/** For an excerpt that `markExcerpt` gave. */
export function maskExcerpt({ text, firstLine, value, neighbours }: Excerpt, known: KnownSecrets): Excerpt {
  const { text: masked, masks } = maskSpans(text, [value, ...neighbours, ...known.inText(text)]);
  const own = masks.find(({ from }) => from.end > value.start);
  return {
    text: masked,
    firstLine,
    value: own?.to ?? { start: 0, end: 0 },
    neighbours: masks.filter((mask) => mask !== own).map(({ to }) => to),
  };
}

/** For an excerpt that was masked when fewer secrets were known. */
export function maskExcerptFurther(excerpt: Excerpt, known: KnownSecrets): Excerpt {
  const { text, firstLine, value } = excerpt;
  const [before, after] = [text.slice(0, value.start), text.slice(value.end)].map(
    (side) => maskSpans(side, known.inText(side)).text,
  );
  const own = text.slice(value.start, value.end);
  if (before + own + after === text) return excerpt;
  const place = { start: before.length, end: before.length + own.length };
  return { text: before + own + after, firstLine, value: place, neighbours: [] };
}

function withoutName(text: string, { start, end }: Span): Span {
  return { start: start + (ASSIGNMENT.exec(text.slice(start, end))?.[0].length ?? 0), end };
}

function textsOf(text: string, spans: Span[]): string[] {
  return spans.map(({ start, end }) => text.slice(start, end));
}

/** The last line of a key's body may be too short for entropy to find. */
function keyEnds(text: string): Span[] {
  if (!text.includes('-----END ')) return [];
  return [...text.matchAll(/[A-Za-z\d+/=]{1,80}(?=(?:\\[rn]|\s){0,20}-----END )/g)].map(({ 0: line, index }) => ({
    start: index,
    end: index + line.length,
  }));
}

/** What is left of a token that the excerpt's edge cuts matches no rule, yet may be most of a secret. */
function cutTokens({ text, value }: Excerpt): Span[] {
  const spans: Span[] = [];
  const isToken = (index: number): boolean => /[^\s"'`,;<>()[\]{}]/.test(text[index]);
  if (Buffer.byteLength(text.slice(0, value.start)) >= LONG_CONTEXT) {
    let end = 0;
    while (end < value.start && isToken(end)) end++;
    spans.push({ start: 0, end });
  }
  if (Buffer.byteLength(text.slice(value.end)) >= LONG_CONTEXT) {
    let start = text.length;
    while (start > value.end && isToken(start - 1)) start--;
    spans.push({ start, end: text.length });
  }
  return spans;
}
