/**
 * Text in, matches out. A prefilter picks the candidate lines, the profile's finders propose values on each, and the evidence
 * on them is weighed. A line's result depends only on the bytes that it read, which is what lets the pack sweep carry
 * results from one version of a file to the next. A user's own rules can look anywhere, so they get the whole text.
 */

import { ScanError } from '../core/errors.js';
import type { Options } from '../settings/options.js';
import { CustomRules } from './custom-rules.js';
import { Scales } from './evidence/scales.js';
import { isAllowedInline } from './inline-allow.js';
import { isLineEnd, Line } from './line.js';
import { LineMemo } from './line-memo.js';
import { type LineResult, LineScanner, type Pass } from './line-scanner.js';
import { byPosition, type Match } from './match.js';
import { Passage } from './passage.js';
import { PersonalData } from './personal/personal-data.js';
import { LineRecord, nextRecord } from './prefilter.js';

export interface ScanOptions {
  rulesOnly?: boolean;
  /** The text is all of a file, and not a name, a message or an excerpt. */
  isFile?: boolean;
  onTimeout?(error: ScanError): void;
}

interface Mode extends Pick<ScanOptions, 'onTimeout'> {
  entropy: boolean;
  /** How many layers of encoding have been undone. */
  depth: number;
}

/** A line that was met before comes as the very same result. `shift` leads from its offsets to those in this text. */
export type LineReport = (result: LineResult, shift: number) => void;

const CONTENT: Mode = { entropy: true, depth: 0 };

/** The prefilter takes this much at a time, which stays in the processor's cache. */
const PIECE = 128 * 1024;
const TEXTS_AT_ONCE = 256;

export class Detector {
  readonly custom: CustomRules | undefined;
  readonly scales: Scales;
  readonly personal: PersonalData | undefined;
  private readonly lines: LineScanner;
  private readonly memo = new LineMemo();
  private readonly alwaysTriggered: number[] = [];

  constructor(private readonly options: Options) {
    this.scales = new Scales(options.disableFilter, options.showFiltered || options.verbose > 0);
    this.lines = new LineScanner(options, this.scales);
    this.personal = options.pii ? new PersonalData(options) : undefined;
    const hasCustom = options.ruleSet.rules.length > 0 || Boolean(options.ruleSet.allowlists?.length);
    this.custom = hasCustom ? new CustomRules(options.ruleSet, options.patternTimeout) : undefined;
    options.ruleSet.rules.forEach((rule, index) => {
      if (options.regex && rule.keywords.length === 0 && !options.disableRule.includes(rule.id))
        this.alwaysTriggered.push(index);
    });
  }

  /**
   * Every match in a UTF-8 text, hidden and overlapping ones too, in order of position. If a user's pattern runs out of
   * time, that is thrown, or told to `onTimeout` while the other matches stand.
   */
  scan(text: Buffer, { rulesOnly = false, isFile, onTimeout }: ScanOptions = {}): Match[] {
    const matches = this.scanWhole(text, { entropy: !rulesOnly, depth: 0, onTimeout });
    const ofFile = isFile ? this.scanFile(text) : [];
    return ofFile.length > 0 ? [...matches, ...ofFile].sort(byPosition) : matches;
  }

  /** Which of many short texts are worth a `scan`. One pass over all of them is much quicker than one over each. */
  mayMatch(texts: readonly string[]): boolean[] {
    const results = texts.map(() => this.alwaysTriggered.length > 0);
    for (let first = 0; first < texts.length; first += TEXTS_AT_ONCE) {
      const part = texts.slice(first, first + TEXTS_AT_ONCE);
      const bytes = Buffer.from(part.join('\n'));
      const records = this.lines.prefilter.findLines(bytes, 0, bytes.length);
      for (let at = 0, index = -1, end = 0; at < records.length; at = nextRecord(records, at)) {
        while (end <= records[at + LineRecord.start]) end += Buffer.byteLength(part[++index]) + 1;
        results[first + index] = true;
      }
    }
    return results;
  }

  /** The matches that belong to no line, because they depend on all that a file holds. */
  scanFile(text: Buffer): Match[] {
    const matches = this.lines.scanFile(text);
    return this.personal ? matches.concat(this.personal.find(text)) : matches;
  }

  /** Reports each line in `text[from, to)` that matched, triggered a custom rule, or looked beyond itself. */
  scanLines(text: Buffer, from: number, to: number, report: LineReport, mode: Mode = CONTENT): void {
    while (from < to) {
      let end = Math.min(to, from + PIECE);
      while (end < to && !isLineEnd(text[end])) end++;
      const records = this.lines.prefilter.findLines(text, from, end);
      for (let at = 0; at < records.length; at = nextRecord(records, at)) {
        let result = mode.entropy ? this.memo.recall(text, from, records, at) : undefined;
        if (result === undefined) {
          result = this.lines.scan(text, from, records, at, this.passFor(mode));
          if (mode.entropy) this.memo.keep(text, from, records, at, result);
        }
        if (result) report(result, from + records[at + LineRecord.start] - result.start);
      }
      from = end;
    }
  }

  /** The matches of the user's own rules, given those that the text's lines triggered. */
  scanCustom(text: Buffer, triggered: ReadonlySet<number>): Match[] {
    if (!this.custom || triggered.size + this.alwaysTriggered.length === 0) return [];
    const passage = new Passage(text, 0, text.length);
    const rules = [...this.alwaysTriggered, ...triggered].sort((a, b) => a - b);
    let line: Line | undefined;
    const matches = this.custom.find(passage.text, rules).sort(byPosition);
    return matches.map(({ value, verdict, ...span }: Match): Match => {
      const [start, end] = [passage.toByte(span.start), passage.toByte(span.end)];
      if (this.lines.inlineAllow && !(line && start <= line.end)) line = Line.around(text, start);
      const allowed = line && isAllowedInline(line, { start, end });
      return {
        start,
        end,
        value,
        verdict: allowed ? { ...verdict, allowedInline: true } : verdict,
      };
    });
  }

  private passFor(mode: Mode): Pass {
    const deeper = (): Mode => ({ ...mode, entropy: false, depth: mode.depth + 1 });
    const mayDecode = mode.depth < this.options.maxDecodeDepth;
    return {
      entropy: mode.entropy,
      scanDecoded: (decoded: Buffer): Match[] => (mayDecode ? this.scanWhole(decoded, deeper()) : []),
    };
  }

  private scanWhole(text: Buffer, mode: Mode): Match[] {
    const matches: Match[] = [];
    const triggered = new Set<number>();
    const collect = (result: LineResult, shift: number): void => {
      for (const { start, end, value, verdict } of result.matches)
        matches.push({ start: start + shift, end: end + shift, value, verdict });
      for (const rule of result.triggeredRules ?? []) triggered.add(rule);
    };
    this.scanLines(text, 0, text.length, collect, mode);
    try {
      for (const match of this.scanCustom(text, triggered)) matches.push(match);
    } catch (error) {
      if (!mode.onTimeout || !(error instanceof ScanError)) throw error;
      mode.onTimeout(error);
    }
    return matches.sort(byPosition);
  }
}
