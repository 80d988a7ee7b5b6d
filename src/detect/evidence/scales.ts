/**
 * Weighs the evidence on a candidate. The sum of the weights is the log of the odds that it is worth a look, and gives
 * its confidence or hides it. The other design, a list of filters that each may veto, lost real secrets to one odd word
 * and could not add up several weak doubts. The text is weighed first and the path later, because the sweep needs a
 * blob's matches to depend on its bytes alone.
 */

import { CONFIDENCES, type Confidence, type WeighedEvidence } from '../../core/finding.js';
import type { Candidate } from '../candidate.js';
import { type Match, mayBeReported, type Subject, type Verdict } from '../match.js';
import { LISTS_AUTHORS } from '../personal/lists.js';
import { countUnexplained, isCrowd } from './crowd.js';
import { SECRET_FILE } from './files.js';
import type { Evidence, PathEvidence, TextEvidence } from './piece.js';
import { EVIDENCE, PATH_EVIDENCE, TEXT_EVIDENCE } from './pieces.js';
import type { EvidenceId } from './weights.js';
import { THRESHOLDS, WEIGHTS } from './weights.js';

interface EvidenceList {
  facts: TextEvidence[];
  supporting: TextEvidence[];
  /** The strongest first. */
  opposing: TextEvidence[];
  /** The most that a path can add. */
  maxPathGain: number;
}

/** What has been worked out for one verdict. Matches share the results: a lock file hides thousands of values alike. */
interface Outcomes {
  byEvidence: Map<string, Verdict>;
  /** The path evidence that could count, a bit each. */
  openTo?: number;
  byPath: Map<number, Verdict>;
}

const MAX_PATHS = 10_000;

function sumOf(evidence: readonly EvidenceId[]): number {
  // Tenths do not add up exactly.
  return Math.round(10 * evidence.reduce((sum, id) => sum + WEIGHTS[id], 0)) / 10;
}

/** What weighed for and against a match, the strongest first. */
export function evidenceOf({ weighing }: Verdict): WeighedEvidence[] | undefined {
  const weighed = weighing?.evidence.map((id) => ({ id, weight: WEIGHTS[id] }));
  return weighed?.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight));
}

export class Scales {
  private readonly pieces = new Map<Subject, EvidenceList>();
  private readonly pathPieces: PathEvidence[];
  private readonly crowdBits: number;
  private readonly outcomes = new WeakMap<Verdict, Outcomes>();
  /** By path, the path evidence that holds. A history goes back and forth among its files. */
  private readonly kinds = new Map<string, number>();

  /**
   * `disabled` holds ids of filters, and of single pieces of evidence against. Unless it `explains`, the weighing stops
   * once a value is hidden: most values are, and their verdict is the same.
   */
  constructor(
    private readonly disabled: readonly string[],
    private readonly explains: boolean,
  ) {
    this.pathPieces = PATH_EVIDENCE.filter((piece) => this.isOn(piece));
    this.crowdBits = this.bitsOf(({ needsCrowd }) => needsCrowd === true);
  }

  isOn({ id, filter }: Pick<Evidence, 'id' | 'filter'>): boolean {
    return !filter || !(this.disabled.includes(filter) || this.disabled.includes(id));
  }

  /** The candidate's verdict, hidden, if a fact explains its whole value. */
  settle(candidate: Candidate): Verdict | undefined {
    const fact = this.piecesFor(candidate).facts.find((piece) => piece.holds(candidate));
    return fact && this.shared(candidate.verdict, [fact.id]);
  }

  /** The verdict by the text, for a candidate that no fact settles. */
  weigh(candidate: Candidate): Verdict {
    const { supporting, opposing, maxPathGain } = this.piecesFor(candidate);
    const evidence: EvidenceId[] = [];
    for (const piece of supporting) if (piece.holds(candidate)) evidence.push(piece.id);
    for (const piece of opposing) {
      if (!piece.holds(candidate)) continue;
      evidence.push(piece.id);
      if (!this.explains && sumOf(evidence) + maxPathGain < THRESHOLDS.low) break;
    }
    return this.shared(candidate.verdict, evidence, maxPathGain);
  }

  /** The matches of a text as they stand in a file of this name. Say whether it is crowded if they are only some. */
  inFile(matches: readonly Match[], path: string, isCrowded = isCrowd(countUnexplained(matches))): Match[] {
    const placed: Match[] = [];
    const kinds = matches.length > 0 ? this.kindsOf(path) & (isCrowded ? -1 : ~this.crowdBits) : 0;
    for (const match of matches) {
      if (match.verdict.fillsFile && !SECRET_FILE.test(path)) continue;
      if (match.verdict.personal === 'list' && LISTS_AUTHORS.test(path)) continue;
      const verdict = this.withPath(match.verdict, kinds);
      placed.push(verdict === match.verdict ? match : { ...match, verdict });
    }
    return placed;
  }

  private withPath(verdict: Verdict, kinds: number): Verdict {
    const { weighing } = verdict;
    if (!weighing || !kinds || !mayBeReported(verdict)) return verdict;
    const outcomes = this.outcomesOf(verdict);
    outcomes.openTo ??= this.bitsOf((piece) => countsFor(piece, verdict, weighing.evidence));
    const bits = outcomes.openTo & kinds;
    if (!bits) return verdict;
    let placed = outcomes.byPath.get(bits);
    if (!placed) {
      const more = this.pathPieces.filter((_, index) => bits & (1 << index)).map(({ id }) => id);
      const all = [...weighing.evidence, ...more];
      // If the text alone would be reported, it is the path that hides it.
      placed = decided(verdict, all, weighing.ceiling, verdict.hiddenBy ? all : more);
      outcomes.byPath.set(bits, placed);
    }
    return placed;
  }

  private kindsOf(path: string): number {
    let kinds = this.kinds.get(path);
    if (kinds === undefined) {
      kinds = this.bitsOf((piece) => piece.path.test(path));
      if (this.kinds.size === MAX_PATHS) this.kinds.clear();
      this.kinds.set(path, kinds);
    }
    return kinds;
  }

  private bitsOf(holds: (piece: PathEvidence) => boolean): number {
    return this.pathPieces.reduce((bits, piece, index) => (holds(piece) ? bits | (1 << index) : bits), 0);
  }

  private shared(proposed: Verdict, evidence: EvidenceId[], maxPathGain = 0): Verdict {
    const { byEvidence } = this.outcomesOf(proposed);
    const key = evidence.join();
    let verdict = byEvidence.get(key);
    if (!verdict) {
      verdict = decided(proposed, evidence, proposed.confidence);
      const mayRise = sumOf(evidence) + maxPathGain >= THRESHOLDS.low;
      if (verdict.hiddenBy && verdict.weighing && mayRise) verdict.weighing.awaitsPath = true;
      byEvidence.set(key, verdict);
    }
    return verdict;
  }

  private outcomesOf(verdict: Verdict): Outcomes {
    let outcomes = this.outcomes.get(verdict);
    if (!outcomes) {
      outcomes = { byEvidence: new Map(), byPath: new Map() };
      this.outcomes.set(verdict, outcomes);
    }
    return outcomes;
  }

  private piecesFor({ verdict }: Candidate): EvidenceList {
    const subject = verdict.traits?.subject ?? 'token';
    let pieces = this.pieces.get(subject);
    if (!pieces) {
      const all = TEXT_EVIDENCE.filter((piece) => piece.on.includes(subject) && this.isOn(piece));
      pieces = {
        facts: all.filter(({ isFact }) => isFact),
        supporting: all.filter(({ filter }) => !filter),
        opposing: all.filter(({ filter, isFact }) => filter && !isFact).sort((a, b) => WEIGHTS[a.id] - WEIGHTS[b.id]),
        maxPathGain: sumOf(
          this.pathPieces.filter(({ on, filter }) => !filter && on.includes(subject)).map(({ id }) => id),
        ),
      };
      this.pieces.set(subject, pieces);
    }
    return pieces;
  }
}

function countsFor({ on, when }: PathEvidence, verdict: Verdict, evidence: readonly EvidenceId[]): boolean {
  return verdict.traits !== undefined && on.includes(verdict.traits.subject) && (when?.(verdict, evidence) ?? true);
}

function decided(
  { hiddenBy, ...verdict }: Verdict,
  evidence: EvidenceId[],
  ceiling: Confidence,
  causes = evidence,
): Verdict {
  const sum = sumOf(evidence);
  const weighing = { evidence, ceiling };
  const confidence = CONFIDENCES.slice(CONFIDENCES.indexOf(ceiling)).find((level) => sum >= THRESHOLDS[level]);
  if (confidence) return { ...verdict, confidence, weighing };
  const strongest = causes.reduce((one, other) => (WEIGHTS[other] < WEIGHTS[one] ? other : one));
  return { ...verdict, confidence: 'low', weighing, hiddenBy: EVIDENCE.get(strongest)?.filter };
}
