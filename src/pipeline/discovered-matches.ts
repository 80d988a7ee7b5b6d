// A discovered rule only adds. Where it matches the same secret as another rule, there is still one finding, but the
// other's confidence is never lowered, and a known format keeps its rule, and with it its verifier.

import { CONFIDENCES } from '../core/finding.js';
import { standsFor } from '../detect/custom/allowlists.js';
import type { Ruling } from '../detect/custom-rules.js';
import type { Match } from '../detect/match.js';
import { Specificity } from '../detect/match.js';
import { DetectedText } from './detected-text.js';

/** One text's matches of discovered rules. */
export class DiscoveredMatches {
  private readonly byPlace: DetectedText;
  private readonly byValue = new Map<string, Match>();

  /** `folds`: the profile takes overlapping matches for one secret. */
  constructor(
    readonly all: readonly Match[],
    private readonly folds: boolean,
  ) {
    this.byPlace = new DetectedText(all, 0, () => Buffer.alloc(0));
    for (const match of all.toReversed()) this.byValue.set(match.value, match);
  }

  /** Those that stand for the same secret as another rule's match. */
  twinsOf(match: Match): Match[] {
    const { start, end, value, verdict } = match;
    const overlapping = this.folds ? this.byPlace.matchesOver(start, end) : [];
    const twins = overlapping.filter((other) => {
      // One encoded text can hide several secrets.
      if (other.verdict.byPath || (verdict.encodings && other.verdict.encodings)) return false;
      return verdict.specificity === Specificity.entropy || coversMostOf(other, match);
    });
    const same = this.byValue.get(value);
    return same && !twins.includes(same) ? [same, ...twins] : twins;
  }
}

export function coversMostOf(one: Match, other: Match): boolean {
  const overlap = Math.min(one.end, other.end) - Math.max(one.start, other.start);
  return one.value === other.value || 2 * overlap >= other.end - other.start;
}

/** From the catalog, or from a rule that the user named. */
export function isKnownFormat({ verdict }: Match): boolean {
  return verdict.specificity >= Specificity.context || verdict.personal !== undefined;
}

/** The match that is reported for a secret that discovered rules have matched too. */
export function leadOf(match: Match, twins: readonly Match[]): Match {
  const rankOf = ({ verdict }: Match): number => CONFIDENCES.indexOf(verdict.confidence);
  const [best] = twins.toSorted((a, b) => rankOf(a) - rankOf(b));
  if (!best || rankOf(best) > rankOf(match)) return match;
  return isKnownFormat(match) ? { ...match, verdict: { ...match.verdict, confidence: best.verdict.confidence } } : best;
}

/** A discovered rule's own allowlist speaks for a known format only if the rule takes the place of gitleaks' rule for it. */
export function mayAcceptFor(twin: Match, match: Match, excused: ReadonlyMap<Match, Ruling>): boolean {
  return (
    excused.get(twin) !== 'allowed-by-rule' || !isKnownFormat(match) || standsFor(match.verdict, twin.verdict.ruleId)
  );
}
