import { isCrowd, isUnexplained } from '../../detect/evidence/crowd.js';
import { byPosition, keyOf, type Match, mayBeReported } from '../../detect/match.js';
import { packMatches, unpackMatch } from '../../detect/packed-matches.js';
import { DetectedText } from '../../pipeline/detected-text.js';
import { firstAbove } from '../../support/search.js';
import { type BlobBatch, BlobKind, BlobRow } from './blob-batch.js';

/** A batch, with what this thread keeps beside it. */
export class StoredBatch {
  /** Per match: the number of the path that it was last handed to the pipeline for, from 1; negative if in a crowd. */
  readonly handedFor: Int32Array;
  readonly allowsInline: boolean;
  private longestMatch: number | undefined;
  private totals: Int32Array | undefined;

  constructor(readonly data: BlobBatch) {
    this.handedFor = new Int32Array(data.matches.starts.length);
    this.allowsInline = data.matches.verdicts.some((verdict) => verdict.allowedInline);
  }

  /** Per match, and after the last: how many before it are unexplained random strings. */
  get unexplainedBefore(): Int32Array {
    if (this.totals) return this.totals;
    const { verdicts, verdictIndexes } = this.data.matches;
    const counts = verdicts.map((verdict) => (isUnexplained(verdict) ? 1 : 0));
    const totals = new Int32Array(verdictIndexes.length + 1);
    for (let at = 0; at < verdictIndexes.length; at++) totals[at + 1] = totals[at] + counts[verdictIndexes[at]];
    this.totals = totals;
    return totals;
  }

  get longest(): number {
    const { starts, ends } = this.data.matches;
    this.longestMatch ??= ends.reduce((longest, end, index) => Math.max(longest, end - starts[index]), 0);
    return this.longestMatch;
  }
}

const NO_MATCHES = new StoredBatch({ rows: new Int32Array(), runs: new Int32Array(), matches: packMatches([]) });

/** One blob of a batch. */
export class ScannedBlob {
  readonly kind: number;
  readonly size: number;
  private readonly batch: StoredBatch;
  private readonly runsStart: number;
  private readonly runsEnd: number;

  constructor(batch: StoredBatch, row: number) {
    const { rows } = batch.data;
    const at = row * BlobRow.width;
    this.kind = rows[at + BlobRow.kind];
    this.size = rows[at + BlobRow.size];
    this.runsStart = row ? rows[at - BlobRow.width + BlobRow.runsEnd] : 0;
    this.runsEnd = rows[at + BlobRow.runsEnd];
    // The plain path makes a batch for each blob, and most need not outlive this call.
    this.batch = this.hasMatches ? batch : NO_MATCHES;
  }

  get hasMatches(): boolean {
    return this.runsEnd > this.runsStart;
  }

  get isCrowded(): boolean {
    const { unexplainedBefore: before, data } = this.batch;
    let count = 0;
    for (let at = this.runsStart; at < this.runsEnd; at += 3)
      count += before[data.runs[at] + data.runs[at + 1]] - before[data.runs[at]];
    return isCrowd(count);
  }

  /** The keys of the values that an inline comment allows in this version. */
  allowedInline(): string[] {
    if (!this.batch.allowsInline) return [];
    return this.collect(0).flatMap((match) => (match.verdict.allowedInline ? keyOf(match) : []));
  }

  allMatches(): Match[] {
    return this.collect(0).sort(byPosition);
  }

  /**
   * The text with only the matches not yet handed over for this path, whose number is from 1. The pipeline would drop the
   * others anyway; leaving them out here is what makes a lock file's thousandth version cheap. With `again`, only noise is left out.
   */
  newAt(pathNumber: number, read: () => Buffer, again: boolean): DetectedText {
    if (this.kind === BlobKind.unordered) return new DetectedText(this.allMatches(), this.size, read);
    // A match that was hidden as one of many random strings is weighed again once the file has fewer of them.
    return new PartlyListedText(this.collect(this.isCrowded ? -pathNumber : pathNumber, again), this, read);
  }

  /** Only for a blob that is not unordered, whose runs are in order of position. */
  matchesOver(from: number, to: number): Match[] {
    const { runs, matches } = this.batch.data;
    const over: Match[] = [];
    for (let at = this.runsStart; at < this.runsEnd && matches.starts[runs[at]] + runs[at + 2] < to; at += 3) {
      const end = runs[at] + runs[at + 1];
      const shift = runs[at + 2];
      let index = firstAbove(matches.starts, from - this.batch.longest - shift, runs[at], end);
      for (; index < end && matches.starts[index] + shift < to; index++) {
        if (matches.ends[index] + shift > from) over.push(unpackMatch(matches, index, shift));
      }
    }
    return over;
  }

  private collect(pathNumber: number, again = false): Match[] {
    const { handedFor, data } = this.batch;
    const { runs } = data;
    const { verdicts, verdictIndexes } = data.matches;
    const matches: Match[] = [];
    for (let at = this.runsStart; at < this.runsEnd; at += 3) {
      for (let index = runs[at], end = index + runs[at + 1]; index < end; index++) {
        const isHanded = pathNumber !== 0 && handedFor[index] === pathNumber;
        if (isHanded && !(again && mayBeReported(verdicts[verdictIndexes[index]]))) continue;
        if (pathNumber) handedFor[index] = pathNumber;
        matches.push(unpackMatch(data.matches, index, runs[at + 2]));
      }
    }
    return matches;
  }
}

/** Lists some of a blob's matches, and still knows the others as their neighbours. */
class PartlyListedText extends DetectedText {
  constructor(
    matches: readonly Match[],
    private readonly blob: ScannedBlob,
    read: () => Buffer,
  ) {
    super(matches, blob.size, read);
  }

  override get isCrowded(): boolean {
    return this.blob.isCrowded;
  }

  override matchesOver(from: number, to: number): Match[] {
    return this.blob.matchesOver(from, to);
  }
}
