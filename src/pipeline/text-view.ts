import type { ClassicValue, Fences } from '../allow/allowlist.js';
import type { Excerpt, Span } from '../core/finding.js';
import type { Detector } from '../detect/detector.js';
import { formerValues } from '../detect/former-values.js';
import { Line } from '../detect/line.js';
import { kindOf, type Match } from '../detect/match.js';
import { Passage } from '../detect/passage.js';
import { markSearched } from '../detect/secret-finder.js';
import { firstAbove } from '../support/search.js';
import { blocksIn } from './blocks.js';
import { DetectedText } from './detected-text.js';
import type { Examined } from './examiner.js';
import { excerptOf } from './excerpt.js';
import { advance, type Position } from './position.js';

/** Answers questions about the places of matches. It reads the text at the first one, and is quickest asked in order. */
export class TextView {
  private bytes: Buffer | undefined;
  private offset = 0;
  private position: Position;
  private lines: Passage | undefined;
  private blocks: Map<Fences, { starts: number[]; ends: number[] }> | undefined;
  private classic: { lines: Passage; detected: DetectedText } | undefined;

  constructor(
    private readonly examined: Examined,
    private readonly applies: (match: Match) => boolean,
    /** Masking has nothing to add to this text's matches. */
    private readonly isSearched: boolean,
  ) {
    this.position = examined.position;
  }

  private get text(): Buffer {
    this.bytes ??= this.examined.detected.read();
    return this.bytes;
  }

  positionOf({ start }: Span): Position {
    const [from, known] = start < this.offset ? [0, this.examined.position] : [this.offset, this.position];
    this.position = advance(this.text, from, start, known);
    this.offset = start;
    return this.position;
  }

  excerptOf(match: Match, line: number): Excerpt {
    const excerpt = excerptOf(this.text, this.examined.detected, match, line, this.applies);
    if (this.isSearched) markSearched(excerpt);
    return excerpt;
  }

  /** The whole lines that a span touches. */
  linesOf({ start, end }: Span): Passage {
    const { lines, text } = this;
    const isSameLine = lines instanceof Line && start >= lines.start && end <= lines.end;
    if (isSameLine) return lines;
    const first = Line.around(text, start);
    this.lines = end <= first.end ? first : new Passage(text, first.start, Line.around(text, end - 1).end);
    return this.lines;
  }

  liesBetween({ start, end }: Span, fences: Fences): boolean {
    this.blocks ??= new Map();
    let known = this.blocks.get(fences);
    if (!known) {
      // A name is no part of any block.
      const blocks = this.examined.foundIn === 'name' ? [] : blocksIn(this.text, fences);
      known = { starts: blocks.map((block) => block.start), ends: blocks.map((block) => block.end) };
      this.blocks.set(fences, known);
    }
    return end <= (known.ends[firstAbove(known.starts, start) - 1] ?? -1);
  }

  formerValuesOf(match: Match): string[] {
    return formerValues(match, this.examined.detected.matchesOver(match.start, match.end));
  }

  /** What the classic profile finds over a match. */
  classicOverlaps(match: Match, classicDetector: Detector): ClassicValue[] {
    const lines = this.linesOf(match);
    if (this.classic?.lines !== lines) {
      const part = this.text.subarray(lines.start, lines.end);
      this.classic = { lines, detected: new DetectedText(classicDetector.scan(part), part.length, () => part) };
    }
    const overlaps = this.classic.detected.matchesOver(match.start - lines.start, match.end - lines.start);
    const counted = overlaps.filter(({ verdict }) => !verdict.isDiscovered || match.verdict.isDiscovered);
    return counted.map(({ start, value, verdict }: Match): ClassicValue => {
      const lineText = lines instanceof Line ? lines.text : Line.around(this.text, lines.start + start).text;
      return { value, kind: kindOf(verdict), lineText };
    });
  }
}
