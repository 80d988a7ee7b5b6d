import type { Span } from '../core/finding.js';
import type { Options } from '../settings/options.js';
import type { Candidate } from './candidate.js';
import type { Scales } from './evidence/scales.js';
import type { DetectionProfile, LineScan } from './finder.js';
import { isAllowedInline } from './inline-allow.js';
import { Line, type Reach } from './line.js';
import { type Match, mayBeReported } from './match.js';
import { LineRecord, Prefilter } from './prefilter.js';
import { profileFor } from './profile.js';
import { NO_TRIGGERS, withTriggers } from './triggers.js';

/** What one line gave. */
export interface LineResult {
  start: number;
  end: number;
  reach: Reach;
  matches: Match[];
  /** The user's rules whose keywords the line holds. */
  triggeredRules: number[] | undefined;
}

export interface Pass extends Pick<LineScan, 'scanDecoded'> {
  entropy: boolean;
}

/** Runs a profile's finders on one line that its prefilter picked, and weighs what they propose. */
export class LineScanner {
  readonly prefilter: Prefilter;
  readonly inlineAllow: boolean;
  private readonly profile: DetectionProfile;
  /** Per trigger: the number of its finder, the catalog's first, or the complement of its custom rule's index. */
  private readonly owners: number[];
  private readonly catalogSize: number;

  constructor(options: Options, scales: Scales) {
    this.profile = profileFor(options, scales);
    this.inlineAllow = options.inlineAllow && options.profile === 'default';
    const { catalog, keywordFinders } = this.profile;
    this.catalogSize = catalog?.index.ruleCount ?? 0;
    const builtIn = withTriggers(
      catalog?.index.keywords ?? NO_TRIGGERS,
      keywordFinders.map((finder) => finder.triggers),
      (index) => this.catalogSize + index,
    );
    const custom = options.ruleSet.rules.map(({ id, keywords }) =>
      options.regex && !options.disableRule.includes(id)
        ? keywords.map((each) => ({ keyword: each.toLowerCase() }))
        : [],
    );
    const triggers = withTriggers(builtIn, custom, (index) => ~index);
    this.owners = triggers.owners;
    const gates = this.profile.runFinders.map((finder) => finder.gate);
    const widest = (key: 'minDistinct' | 'minBreaks'): number => Math.min(...gates.map((gate) => gate[key]));
    const gate = gates.length > 0 ? { minDistinct: widest('minDistinct'), minBreaks: widest('minBreaks') } : undefined;
    this.prefilter = new Prefilter(triggers, gate);
  }

  /** Scans the line of the record at `at`, whose offsets count from `base`. Null if it is of no note after all. */
  scan(text: Buffer, base: number, records: Int32Array, at: number, { entropy, scanDecoded }: Pass): LineResult | null {
    const ascii = records[at + LineRecord.isAscii] === 1;
    const line = new Line(text, base + records[at + LineRecord.start], base + records[at + LineRecord.end], ascii);
    const scan: LineScan = { line, found: [], scanDecoded };
    const runsAt = at + LineRecord.header + 2 * records[at + LineRecord.keywords];
    const triggeredRules = this.runKeywordFinders(scan, base, records, at + LineRecord.header, runsAt);
    this.runRunFinders(scan, base, records, runsAt, runsAt + 2 * records[at + LineRecord.runs], entropy);

    const matches = scan.found.map((candidate) => this.judge(candidate));
    const { start, end, reach } = line;
    const isCandidate = matches.length > 0 || triggeredRules || reach.from < start || reach.to > end;
    return isCandidate ? { start, end, reach, matches, triggeredRules } : null;
  }

  /** What matches in a file's text as a whole. */
  scanFile(text: Buffer): Match[] {
    const candidate = this.profile.findInFile?.(text);
    return candidate ? [this.judge(candidate)] : [];
  }

  private runKeywordFinders(
    scan: LineScan,
    base: number,
    records: Int32Array,
    from: number,
    to: number,
  ): number[] | undefined {
    let triggeredRules: Set<number> | undefined;
    // Each hit as one number that sorts by finder, then by place.
    const keys: number[] = [];
    for (let at = from; at < to; at += 2) {
      const owner = this.owners[records[at + 1]];
      if (owner >= 0) keys.push(owner * 2 ** 31 + scan.line.toIndex(base + records[at]));
      else triggeredRules = (triggeredRules ?? new Set<number>()).add(~owner);
    }
    if (keys.length > 1) keys.sort((a, b) => a - b);
    for (let next = 0; next < keys.length; ) {
      const owner = Math.floor(keys[next] / 2 ** 31);
      const first = owner * 2 ** 31;
      const hits: number[] = [];
      while (next < keys.length && keys[next] < first + 2 ** 31) hits.push((keys[next++] - first) | 0);
      const { catalog, keywordFinders } = this.profile;
      (owner < this.catalogSize ? catalog?.finder(owner) : keywordFinders[owner - this.catalogSize])?.find(scan, hits);
    }
    return triggeredRules && [...triggeredRules];
  }

  private runRunFinders(
    scan: LineScan,
    base: number,
    records: Int32Array,
    from: number,
    to: number,
    entropy: boolean,
  ): void {
    if (from === to) return;
    const runs: Span[] = [];
    for (let at = from; at < to; at += 2) {
      runs.push({ start: scan.line.toIndex(base + records[at]), end: scan.line.toIndex(base + records[at + 1]) });
    }
    for (const finder of this.profile.runFinders) {
      if (entropy || !finder.isEntropy) finder.find(scan, runs);
    }
  }

  private judge(candidate: Candidate): Match {
    const { passage, start, end, value, line } = candidate;
    const weighed = this.profile.weigh(candidate);
    const span = { start: passage.toByte(start), end: passage.toByte(end) };
    const allowed = this.inlineAllow && mayBeReported(weighed) && isAllowedInline(line, span);
    const verdict = allowed ? { ...weighed, allowedInline: true } : weighed;
    return { start: span.start, end: span.end, value, verdict };
  }
}
