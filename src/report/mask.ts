// Masking is one step before any format, so a masked format never holds a raw value and cannot print one by mistake.
import type { ExclusionEntry, PathPatternEntry } from '../config/entries.js';
import type { Options } from '../config/options.js';
import type { SecretFinder } from '../detect/secret-finder.js';
import { isPlainWords, looksChosen } from '../detect/values/shapes.js';
import type { Excerpt, Finding, Span } from '../finding.js';
import type { Summary } from '../summary.js';
import { Extent } from './extent.js';
import { maskExcerpt } from './mask-excerpt.js';
import { maskSpans, maskValue, occurrences } from './mask-spans.js';
import { secretIdOf } from './secret-id.js';
import { ValueSet } from './value-set.js';

const CLASS_OR_LITERAL = /\[(?:\\.|[^\]\\])*\]|\{[0-9,]+\}|\\[A-Za-z]|((?:[^\\^$.*+?()[\]{}|\s]|\\[^A-Za-z]){4,})/g;
const MAX_REMEMBERED = 2000;

/** The text with all that the finder finds masked. */
export function maskText(text: string, finder: SecretFinder): string {
  return maskSpans(text, secretsIn(text, finder)).text;
}

/** A copy with no raw value in any field. A finding that is already masked is returned as it is. */
export function maskFinding(finding: Finding, finder: SecretFinder, extent: Extent = Extent.whole): Finding {
  if (finding.secretId !== undefined) return finding;
  const { commit, layer, partner, verification, byPath } = finding;
  const value = byPath ? '' : finding.value;
  const mask = (text: string): string => maskShared(text, value, finder);
  // A password such as `postgres` is a folder's name by chance. A mask there would give it away and break the path.
  const isCoincidence = finding.foundIn !== 'name' && /^(?:[a-z]{1,8}|.{1,4})$/i.test(value);
  const maskName = isCoincidence ? (text: string): string => maskShared(text, '', finder) : mask;
  const masked: Finding = {
    // Before the spread, where V8 adds a field much faster.
    secretId: undefined,
    ...finding,
    value: byPath ? mask(finding.value) : maskValue(value),
    path: maskName(finding.path),
    excerpt: byPath
      ? wholeExcerpt(mask(finding.excerpt.text))
      : maskExcerpt(finding, excerptFinder(finding, finder), extent),
  };
  masked.secretId = secretIdOf(finding);
  if (commit) {
    for (const other of valuesBeside(finding)) maskShared(commit.message, other, finder);
    masked.commit = { ...commit, message: mask(commit.message), author: maskName(commit.author) };
  }
  if (layer?.instruction) masked.layer = { ...layer, instruction: mask(layer.instruction) };
  if (partner) masked.partner = maskValue(partner);
  for (const key of ['branch', 'url', 'repository'] as const) {
    const text = finding[key];
    if (text) masked[key] = maskName(text);
  }
  if (verification) {
    const { reason, details } = verification;
    masked.verification = {
      ...verification,
      ...(reason && { reason: mask(reason) }),
      ...(details && { details: Object.fromEntries(Object.entries(details).map(([key, text]) => [key, mask(text)])) }),
    };
  }
  return masked;
}

function wholeExcerpt(text: string): Excerpt {
  return { text, firstLine: 1, value: { start: 0, end: text.length }, neighbours: [] };
}

/** A message may repeat a password of the lines around, where no name gives it away. A mere word is there by chance. */
function valuesBeside({ excerpt: { text, neighbours } }: Finding): string[] {
  return neighbours
    .map(({ start, end }) => text.slice(start, end))
    .filter((other) => other.length >= 6 && !isPlainWords(other));
}

export function maskSummary(summary: Summary, finder: SecretFinder): Summary {
  const mask = (text: string): string => maskText(text, finder);
  return {
    ...summary,
    problems: summary.problems.map((skip) => ({ ...skip, path: mask(skip.path), detail: mask(skip.detail ?? '') })),
    warnings: summary.warnings.map(mask),
    ...(summary.notes && { notes: summary.notes.map(mask) }),
  };
}

/** A password has no shape to find it by, so literal text that could be one is masked in an exclusion. */
function withoutLiterals(entry: ExclusionEntry): ExclusionEntry {
  const isOneWord = /^\^?\w{4,}\$?$/.test(entry.pattern);
  const masked = (run: string): string => (isOneWord || looksChosen(run.replaceAll('\\', '')) ? maskValue('') : run);
  return { ...entry, pattern: entry.pattern.replace(CLASS_OR_LITERAL, (all, run) => (run ? masked(run) : all)) };
}

/** The options that a report prints. An excluded signature may be the value itself, and a pattern may hold one. */
export function maskOptions(options: Options, finder: SecretFinder): Options {
  const mask = (text: string): string => maskText(text, finder);
  const withReason = <Entry extends { reason?: string }>(entry: Entry): Entry =>
    entry.reason ? { ...entry, reason: mask(entry.reason) } : entry;
  const withPattern = <Entry extends { pattern: string; reason?: string }>(entry: Entry): Entry => ({
    ...withReason(entry),
    pattern: mask(entry.pattern),
  });
  const withPath = (entry: PathPatternEntry): PathPatternEntry => ({
    ...withReason(entry),
    pathPattern: mask(entry.pathPattern),
  });
  return {
    ...options,
    configFiles: options.configFiles.map(mask),
    excludeSignatures: options.excludeSignatures.map((entry) => ({
      ...withReason(entry),
      signature: /^[0-9a-f]{64}$/.test(entry.signature) ? entry.signature : maskValue(entry.signature),
    })),
    includePathPatterns: options.includePathPatterns.map(withPath),
    excludePathPatterns: options.excludePathPatterns.map(withPath),
    excludeEntropyPatterns: options.excludeEntropyPatterns.map(withPattern).map(withoutLiterals),
    excludeRegexPatterns: options.excludeRegexPatterns.map(withPattern).map(withoutLiterals),
    rulePatterns: options.rulePatterns.map(withPattern),
  };
}

interface Remembered {
  /** By `keyOf`. */
  spans: Map<string, Span>;
  masked: string;
  /** The values that have been looked for in the text. */
  tried: Set<string>;
  /** The text of the spans, once an excerpt has asked. */
  values?: ValueSet;
}

const memories = new WeakMap<SecretFinder, Map<string, Remembered>>();
const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

/** For a text that many findings share. A value that one of them finds in it stays masked for the later ones. */
function maskShared(text: string, value: string, finder: SecretFinder): string {
  const memory = memories.get(finder) ?? new Map<string, Remembered>();
  memories.set(finder, memory);
  let known = memory.get(text);
  if (!known) {
    const found = secretsIn(text, finder);
    const spans = new Map(found.map((span) => [keyOf(span), span]));
    known = { spans, masked: maskSpans(text, found).text, tried: new Set() };
    if (memory.size >= MAX_REMEMBERED) memory.clear();
    memory.set(text, known);
  }
  const { spans, tried } = known;
  const places = tried.has(value) ? [] : occurrences(text, value);
  if (places.length > 0) tried.add(value);
  if (places.every((span) => spans.has(keyOf(span)))) return known.masked;
  for (const span of places) spans.set(keyOf(span), span);
  known.values?.add(value);
  known.masked = maskSpans(text, [...spans.values()]).text;
  return known.masked;
}

function valuesOf(known: Remembered, text: string): ValueSet {
  known.values ??= new ValueSet([...known.spans.values()].map(({ start, end }) => text.slice(start, end)));
  return known.values;
}

/** The excerpt of a finding in a message hides what earlier findings have shown to be secret in that message. */
function excerptFinder({ foundIn, commit }: Finding, finder: SecretFinder): SecretFinder {
  const known = foundIn === 'message' && commit && memories.get(finder)?.get(commit.message);
  if (!known) return finder;
  // The message's own masks hold for the excerpt too, wherever their text repeats.
  return (text: string): Span[] => [...finder(text), ...valuesOf(known, commit.message).in(text)];
}

/** A long path can have the entropy of a key. One that reads as words stays whole, but for the parts that are secret. */
function secretsIn(text: string, finder: SecretFinder): Span[] {
  return finder(text).flatMap((span) => {
    const found = text.slice(span.start, span.end);
    if (!isWordyPath(found)) return [span];
    return [...found.matchAll(/[^/]+/g)].flatMap(({ 0: part, index }) =>
      finder(part).map(({ start, end }) => ({ start: span.start + index + start, end: span.start + index + end })),
    );
  });
}

function isWordyPath(text: string): boolean {
  if (!/^[\w-]*(?:\/[\w-]*){2,}$/.test(text)) return false;
  return text.replace(/[A-Z]?[a-z]{3,}|[/_-]/g, '').length < text.length / 4;
}
