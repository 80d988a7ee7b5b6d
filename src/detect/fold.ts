import { CONFIDENCES } from '../core/finding.js';
import { type Match, Specificity } from './match.js';

/**
 * Among the matches that overlap, leaves the most specific. Takes and gives them in order of position. Those of
 * discovered rules are folded among themselves, and take the place of no other.
 */
export function fold(matches: readonly Match[]): Match[] {
  const discovered = matches.filter(({ verdict }) => verdict.isDiscovered);
  if (discovered.length === 0) return foldAlike(matches);
  const others = matches.filter(({ verdict }) => !verdict.isDiscovered);
  const kept = new Set([...foldAlike(others), ...foldAlike(discovered)]);
  return matches.filter((match) => kept.has(match));
}

function foldAlike(matches: readonly Match[]): Match[] {
  const standing: Match[] = [];
  for (let first = 0; first < matches.length; ) {
    let end = matches[first].end;
    let next = first + 1;
    while (next < matches.length && matches[next].start < end) end = Math.max(end, matches[next++].end);
    if (next === first + 1) standing.push(matches[first]);
    else for (const match of foldCluster(matches.slice(first, next))) standing.push(match);
    first = next;
  }
  return standing;
}

/** A cluster with more winners than this is compared only with the latest ones, which keeps the time linear. */
const MAX_RIVALS = 64;

function foldCluster(cluster: readonly Match[]): Match[] {
  const winners: Match[] = [];
  for (const match of [...cluster].sort(byRank)) {
    if (!winners.slice(-MAX_RIVALS).some((winner) => absorbs(winner, match))) winners.push(match);
  }
  const kept = new Set(winners);
  return cluster.filter((match) => kept.has(match));
}

function byRank(a: Match, b: Match): number {
  return (
    standingOf(b) - standingOf(a) ||
    b.verdict.specificity - a.verdict.specificity ||
    CONFIDENCES.indexOf(a.verdict.confidence) - CONFIDENCES.indexOf(b.verdict.confidence) ||
    b.end - b.start - (a.end - a.start) ||
    (a.verdict.encodings?.length ?? 0) - (b.verdict.encodings?.length ?? 0)
  );
}

/** A hidden rule match ranks below every visible one, but above entropy: it explains what the random text is. */
function standingOf({ verdict }: Match): number {
  return (verdict.specificity === Specificity.entropy ? 0 : 2) + (verdict.hiddenBy ? 0 : 1);
}

function absorbs(winner: Match, match: Match): boolean {
  if (winner.end <= match.start || match.end <= winner.start) return false;
  // One encoded text can hide several secrets.
  if (winner.verdict.encodings && match.verdict.encodings) return winner.value === match.value;
  if (!winner.verdict.hiddenBy || match.verdict.hiddenBy) return true;
  // Noise hides only what a known format covers whole, never a secret that it merely touches.
  return winner.verdict.specificity >= Specificity.format && winner.start <= match.start && match.end <= winner.end;
}
