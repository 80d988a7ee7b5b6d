import { distance } from 'fastest-levenshtein';
import type { Span } from '../../core/finding.js';
import type { Options } from '../../settings/options.js';
import type { Detector } from '../detector.js';
import type { Match } from '../match.js';
import { byPosition, ENTROPY_RULE_ID, OCR_NOISE_ID, Specificity, type Verdict } from '../match.js';
import { Passage } from '../passage.js';
import { findKeyBlocks } from './key-blocks.js';
import { hasMisreadMask, looksRandom, Page, PIECE } from './page.js';
import { findTokens } from './tokens.js';

const RANDOM_PIECE: Verdict = {
  ruleId: ENTROPY_RULE_ID,
  ruleName: 'Random text in a picture',
  confidence: 'low',
  specificity: Specificity.entropy,
  hiddenBy: OCR_NOISE_ID,
};
const SHORTEST_PIECE = 6;

/**
 * The matches in a text that OCR has read, in order of position. `earlier` gathers the matches of one video: a token that
 * is read differently in a later frame keeps its first value, and so stays one finding.
 */
export function findApproximate(text: Buffer, detector: Detector, options: Options, earlier: Match[] = []): Match[] {
  const passage = new Passage(text, 0, text.length);
  const inBytes = (match: Match): Match => ({
    ...match,
    start: passage.toByte(match.start),
    end: passage.toByte(match.end),
  });
  const { ocrDistance } = options;
  const keys = ocrDistance > 0 ? findKeyBlocks(passage.text, detector) : [];
  const tokens = ocrDistance > 0 ? findTokens(new Page(passage.text), detector, ocrDistance) : [];
  const repaired = [...keys, ...outside(tokens, keys)].map(inBytes);

  const ordinary = detector.scan(text).concat(detector.personal?.find(text) ?? []);
  const isCustom = ({ verdict }: Match): boolean => verdict.specificity === Specificity.custom;
  const matches = [...repaired, ...ordinary.filter((match) => isCustom(match) || !isWithin(match, repaired))];
  const noise = outside(randomPieces(passage.text).map(inBytes), matches);
  const all = [...matches, ...noise].map(marked);
  return withFirstReadings(options.disableFilter.includes(OCR_NOISE_ID) ? all.map(shown) : all, earlier).sort(
    byPosition,
  );
}

/** Randomness alone is noise: OCR breaks hashes into pieces that no filter knows, and reads icons as random letters. */
function marked(match: Match): Match {
  const { value, verdict } = match;
  if (verdict.hiddenBy) return match;
  const isBare = verdict.traits?.subject === 'bare';
  const isNoise = isBare || hasMisreadMask(value);
  return { ...match, verdict: { ...verdict, approximate: true, ...(isNoise && { hiddenBy: OCR_NOISE_ID }) } };
}

function shown(match: Match): Match {
  const { hiddenBy, ...verdict } = match.verdict;
  return hiddenBy === OCR_NOISE_ID ? { ...match, verdict: { ...verdict, approximate: true } } : match;
}

/** Hidden as noise, but masked beside a finding: any of them may be a part of a secret that OCR broke up. */
function randomPieces(text: string): Match[] {
  return [...text.matchAll(PIECE)]
    .filter(([value]) => value.length >= SHORTEST_PIECE && looksRandom(value))
    .map(({ 0: value, index }) => ({ start: index, end: index + value.length, value, verdict: RANDOM_PIECE }));
}

function isWithin({ start, end }: Span, others: readonly Span[]): boolean {
  return others.some((other) => other.start <= start && end <= other.end);
}

function outside(matches: Match[], others: readonly Span[]): Match[] {
  return matches.filter((match) => !isWithin(match, others));
}

/** Short passwords may differ in one character on purpose. */
const SHORTEST = 16;
/** Two readings of one token differ in no more than this share of it, and no more than this many characters. */
const [MOST_SHARE, MOST_EDITS] = [0.15, 10];

/** Gives each match the value that its token had in an earlier frame, if any, and adds the new ones to `earlier`. */
function withFirstReadings(matches: Match[], earlier: Match[]): Match[] {
  const fresh: Match[] = [];
  const settled = matches.map((match) => {
    if (match.verdict.hiddenBy) return match;
    const first = earlier.find(
      ({ value, verdict }) => verdict.isDiscovered === match.verdict.isDiscovered && isSameToken(value, match.value),
    );
    if (!first) fresh.push(match);
    return first ? { ...match, value: first.value } : match;
  });
  earlier.push(...fresh);
  return settled;
}

/** One of them may be cut short: the token was being typed, or was scrolling into view. */
function isSameToken(one: string, other: string): boolean {
  const length = Math.min(one.length, other.length);
  if (length < SHORTEST) return one === other;
  return distance(one.slice(0, length), other.slice(0, length)) <= Math.min(MOST_SHARE * length, MOST_EDITS);
}
