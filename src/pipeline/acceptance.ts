import type { Allowlist } from '../allow/allowlist.js';
import type { Chunk } from '../core/chunk.js';
import type { Finding } from '../core/finding.js';
import type { Origin } from '../core/origin.js';
import type { AllowReason } from '../core/summary.js';
import type { Ruling } from '../detect/custom-rules.js';
import { Detector } from '../detect/detector.js';
import type { Match } from '../detect/match.js';
import { keyOf } from '../detect/match.js';
import type { Options } from '../settings/options.js';
import type { Examined, Examiner } from './examiner.js';
import { Disposition, SeenValues } from './seen-values.js';
import type { TextView } from './text-view.js';

/** One examined text, and where it stands. */
export interface PlacedText {
  chunk: Chunk;
  origin: Origin;
  examined: Examined;
  pathId: number;
  view: TextView;
  /** The matches that an allowlist in the user's rules files accepts. */
  excused: Map<Match, Ruling>;
}

/** A line that ends in an operator, and what may stand between that and its value on a later line. */
const OPERATOR_ABOVE = /(?:[=:>|,(]|[|>][+-])[ \t"'`]*(\n[\s"'`]{0,200})$/;

/** Asks the allowlist, and those in the user's rules files, whether a match is accepted where it stands. */
export class Acceptance {
  private readonly excusedLines = new SeenValues();
  /** The lines that are accepted for their commit, each after its path. */
  private readonly inAllowedCommits = new Set<string>();
  private classicDetector: Detector | undefined;

  constructor(
    private readonly options: Options,
    private readonly examiner: Examiner,
    private readonly allowlist: Allowlist,
  ) {}

  /** False if the match's rule does not apply here. Adds to `excused`. */
  applies(match: Match, text: PlacedText): boolean {
    if (match.verdict.hiddenBy) return true;
    const ruling = this.rulingOn(match, text, text.origin.commit?.hash);
    if (ruling === 'allowed' || ruling === 'allowed-by-rule') text.excused.set(match, ruling);
    return ruling !== 'outside';
  }

  reasonFor(finding: Finding, match: Match, text: PlacedText): AllowReason | undefined {
    const { chunk, view } = text;
    const inside = finding.path.slice(chunk.path.length);
    const otherNames = chunk.otherNames?.map((name) => name + inside) ?? [];
    if (this.examiner.detector.custom && this.isExcused(finding, match, text, otherNames)) return 'pattern';
    return this.allowlist.accepts(finding, {
      otherNames,
      stoodAt: (name) => chunk.stoodAt?.(name.slice(0, name.length - inside.length), keyOf(match)) ?? false,
      lineText: () => view.linesOf(match).text,
      nameLine: () => finding.line - linesBeforeValue(finding, match),
      liesBetween: (fences) => view.liesBetween(match, fences),
      formerValues: () => view.formerValuesOf(match),
      classicOverlaps: () => {
        this.classicDetector ??= new Detector({ ...this.options, profile: 'classic' });
        return view.classicOverlaps(match, this.classicDetector);
      },
    });
  }

  private rulingOn(match: Match, { examined: { path }, view }: PlacedText, commit: string | undefined): Ruling {
    const { custom } = this.examiner.detector;
    return custom?.judge(match, { path, commit, lineText: () => view.linesOf(match).text }) ?? 'report';
  }

  /** An allowlist may name the commit, and later versions that keep the line must not bring the value back. */
  private isExcused({ excerpt, path }: Finding, match: Match, text: PlacedText, otherNames: string[]): boolean {
    const line = excerpt.text.slice(excerpt.text.lastIndexOf('\n', excerpt.value.start) + 1).split('\n', 1)[0];
    const key = `${keyOf(match)}\n${line}`;
    const slot = this.excusedLines.find(text.pathId, key);
    if (text.excused.has(match)) {
      this.excusedLines.add(slot, Disposition.settled);
      // What is accepted for its path does not follow the file elsewhere.
      if (this.rulingOn(match, text, undefined) === 'report') this.inAllowedCommits.add(`${path}\n${key}`);
    }
    return (
      this.excusedLines.has(slot, Disposition.settled) ||
      otherNames.some((name) => this.inAllowedCommits.has(`${name}\n${key}`))
    );
  }
}

/** How many lines above its value a match begins, the name included. */
function linesBeforeValue({ excerpt, value }: Finding, { verdict: { matchedText } }: Match): number {
  const lead =
    matchedText?.slice(0, Math.max(matchedText.indexOf(value), 0)) ||
    OPERATOR_ABOVE.exec(excerpt.text.slice(0, excerpt.value.start))?.[1];
  return lead ? lead.split('\n').length - 1 : 0;
}
