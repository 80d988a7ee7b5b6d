/** Why something was not scanned, and whether that leaves the scan incomplete. */
export const SKIP_REASONS = {
  binary: { label: 'binary', incomplete: false },
  excluded: { label: 'excluded', incomplete: false },
  special: { label: 'not a regular file', incomplete: false },
  submodule: { label: 'submodule', incomplete: false },
  history: { label: 'git history', incomplete: false },
  lfs: { label: 'LFS object not here', incomplete: false },
  'encrypted-archive': { label: 'encrypted archive', incomplete: false },
  'broken-archive': { label: 'broken archive', incomplete: false },
  'encrypted-document': { label: 'encrypted document', incomplete: false },
  'broken-document': { label: 'broken document', incomplete: false },
  'scanned-pages': { label: 'with scanned pages', incomplete: false },
  withheld: { label: 'not given by the service', incomplete: false },
  partial: { label: 'searched only in part', incomplete: false },
  unreadable: { label: 'unreadable', incomplete: true },
  limit: { label: 'past a limit', incomplete: true },
} as const;

export type SkipReason = keyof typeof SKIP_REASONS;

export interface Skip {
  path: string;
  reason: SkipReason;
  /** The cause and the fix. A skip with a detail is worth a warning; one without is routine. */
  detail?: string;
}

export type AllowReason = 'signature' | 'pattern' | 'baseline' | 'inline' | 'triage';

export interface Summary {
  /** False if anything that was asked for could not be read. */
  complete: boolean;
  findings: number;
  /** `files` counts versions of files. */
  scanned: { files: number; bytes: number; commits: number };
  skipped: Partial<Record<SkipReason, number>>;
  /** Distinct values at a path that were hidden as noise, by filter. */
  hidden: Record<string, number>;
  allowed: Partial<Record<AllowReason, number>>;
  /** The first of the skips that have a detail. */
  problems: Skip[];
  warnings: string[];
  /** How many of the skipped files are archives or documents. Left out if none is. */
  unread?: number;
  /** Names each of the target's own config and ignore files that narrowed the scan or accepted findings. */
  notes?: string[];
}

export interface Progress {
  stage: string;
  done: number;
  total?: number;
}

const MAX_PROBLEMS = 1000;

export interface LedgerListener {
  skip?(skip: Skip): void;
  warning?(message: string): void;
  progress?(progress: Progress): void;
}

/** The one place that records what a scan read, skipped, hid and allowed. */
export class Ledger {
  readonly summary: Summary = {
    complete: true,
    findings: 0,
    scanned: { files: 0, bytes: 0, commits: 0 },
    skipped: {},
    hidden: {},
    allowed: {},
    problems: [],
    warnings: [],
  };

  /** `revise` may make more of a skip before it is recorded. */
  constructor(
    private readonly listener: LedgerListener = {},
    private readonly revise?: (skip: Skip) => Skip,
  ) {}

  scanned(files: number, bytes: number): void {
    this.summary.scanned.files += files;
    this.summary.scanned.bytes += bytes;
  }

  skip(given: Skip): void {
    const { summary } = this;
    const skip = this.revise?.(given) ?? given;
    count(summary.skipped, skip.reason);
    if (SKIP_REASONS[skip.reason].incomplete) summary.complete = false;
    if (skip.detail && summary.problems.length < MAX_PROBLEMS) summary.problems.push(skip);
    this.listener.skip?.(skip);
  }

  hide(filter: string, times = 1): void {
    count(this.summary.hidden, filter, times);
  }

  allow(reason: AllowReason): void {
    count(this.summary.allowed, reason);
  }

  warn(message: string): void {
    if (this.summary.warnings.includes(message)) return;
    this.summary.warnings.push(message);
    this.listener.warning?.(message);
  }

  progress(progress: Progress): void {
    this.listener.progress?.(progress);
  }
}

function count<Key extends string>(counts: Partial<Record<Key, number>>, key: Key, times = 1): void {
  counts[key] = (counts[key] ?? 0) + times;
}
