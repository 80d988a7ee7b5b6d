import { Allowlist } from '../allow/allowlist.js';
import type { Chunk } from '../core/chunk.js';
import { isExpected, messageOf } from '../core/errors.js';
import type { Finding } from '../core/finding.js';
import type { Ledger, Skip } from '../core/summary.js';
import type { Match } from '../detect/match.js';
import { discoveredKey, keyOf } from '../detect/match.js';
import type { Options } from '../settings/options.js';
import type { DetectedChunk, FileVersion } from './detected-chunk.js';
import { type ExamineContext, type Examined, Examiner } from './examiner.js';
import { FindingFilter } from './finding-filter.js';
import { gitFolderOf, unreadHistory } from './unread.js';

/** How long a scan may keep the event loop to itself, in milliseconds. Signals and timers wait that long. */
const TIME_SLICE = 50;

const MAX_PATHS = 20_000;

interface PathState {
  id: number;
  included: boolean;
  nameScanned: boolean;
}

/** A version's values by their keys, each with whether it stands anywhere that no filter hides. */
type Values = Map<string, boolean>;

/** The state of one scan, and the way of one chunk through it: path filters, examiner, finding filter. */
export class Pipeline {
  readonly allowlist: Allowlist;
  readonly examiner: Examiner;
  readonly filter: FindingFilter;
  private readonly paths = new Map<string, PathState>();
  private readonly histories = new Set<string>();
  private pathCount = 0;
  private readonly knownValues = new WeakMap<object, Values>();
  private readonly warn = (message: string): void => this.ledger.warn(message);
  private sliceEnd = Date.now() + TIME_SLICE;

  constructor(
    options: Options,
    private readonly ledger: Ledger,
    private readonly signal: AbortSignal | undefined,
    lazyPlaces: boolean,
    /** False: a path does not come again once many others have, so it can be forgotten. */
    private readonly revisitsPaths = true,
  ) {
    this.allowlist = new Allowlist(options);
    this.examiner = new Examiner(options);
    this.filter = new FindingFilter(options, this.examiner, this.allowlist, ledger, lazyPlaces);
  }

  /** Whether the path filters leave this file in. A path that they exclude is recorded once. */
  includesPath(path: string): boolean {
    return this.stateOf(path).included;
  }

  /** Counts a repository that lies among the files, once. */
  skipHistory(skip: Skip): void {
    if (this.histories.size < this.histories.add(skip.path).size) this.ledger.skip(skip);
  }

  /** Throws if the scan is aborted, and now and then lets the event loop turn, so that it can be. */
  pause(): Promise<void> | undefined {
    this.signal?.throwIfAborted();
    if (Date.now() < this.sliceEnd) return undefined;
    this.sliceEnd = Date.now() + TIME_SLICE;
    return new Promise((resolve) => setImmediate(resolve));
  }

  async *findings(chunk: DetectedChunk): AsyncIterable<Finding> {
    const { path, previous } = chunk;
    if (!this.includesPath(path)) return;
    let before: Values[] | undefined;
    try {
      for await (const examined of this.examine(chunk)) {
        if (examined.matches.length === 0) continue;
        let isOld: ((match: Match) => boolean) | undefined;
        if (previous?.length) {
          before ??= await this.valuesBefore(chunk);
          isOld = (match: Match): boolean => before?.some((values) => holds(values, match)) ?? false;
        }
        let now: Values | boolean | undefined;
        for (const finding of this.filter.findings(chunk, examined, this.stateOf(examined.path).id, isOld)) {
          if (chunk.current || chunk.currentVersion) {
            now ??= await this.valuesNow(chunk, examined);
            finding.inHead =
              typeof now === 'boolean' ? now : now.has(finding.value) || now.has(discoveredKey(finding.value));
          }
          yield finding;
        }
      }
    } catch (error) {
      if (!this.isReadFailure(error)) throw error;
      this.ledger.skip({ path, reason: 'unreadable', detail: messageOf(error) });
    }
  }

  /** The chunk's name, its texts, and the names of the files inside it. */
  private async *examine(chunk: DetectedChunk): AsyncIterable<Examined> {
    const names: Examined[] = [];
    const skip = (skipped: Skip): void => {
      // A history counts once, and not for each of its objects.
      if (skipped.reason !== 'binary' || gitFolderOf(skipped.path) === undefined) this.ledger.skip(skipped);
    };
    const enter = (path: string): boolean => {
      const state = this.stateOf(path);
      if (!state.included || state.nameScanned) return state.included;
      state.nameScanned = true;
      const gitFolder = gitFolderOf(path);
      if (gitFolder) this.skipHistory(unreadHistory(gitFolder));
      const name = this.examiner.examineName(path, path === chunk.path ? 0 : path.lastIndexOf('!') + 1, { skip });
      if (name) names.push(name);
      return true;
    };
    const scanned = (files: number, bytes: number): void => this.ledger.scanned(chunk.isMessage ? 0 : files, bytes);
    const { signal } = this;
    const { isMessage, isAside, lfsObject } = chunk;
    if (!isMessage) enter(chunk.path);
    if (names.length > 0) yield* names.splice(0);
    for await (const text of this.examiner.examine(chunk, {
      skip,
      warn: this.warn,
      enter,
      scanned,
      signal,
      isMessage,
      isAside,
      lfsObject,
    })) {
      if (names.length > 0) yield* names.splice(0);
      yield text;
    }
    if (names.length > 0) yield* names;
  }

  private async valuesBefore(chunk: DetectedChunk): Promise<Values[]> {
    const versions: Values[] = [];
    for (const version of chunk.previous ?? []) {
      const name = this.examiner.examineName(version.path, 0, { skip: ignore });
      versions.push(await this.valuesOf(version, chunk), addValues(new Map(), name?.matches ?? []));
    }
    return versions;
  }

  private async valuesNow(chunk: DetectedChunk, examined: Examined): Promise<Values | boolean> {
    if (chunk.current === true) return true;
    const content = chunk.current?.() ?? null;
    const version = chunk.currentVersion?.() ?? (content === null ? null : { path: chunk.path, content });
    if (version === null) return false;
    return (examined.foundIn === 'name' && examined.path === chunk.path) || this.valuesOf(version, chunk);
  }

  /** The values in another version of a file. If it cannot be read, it has none: that reports more, never less. */
  private async valuesOf(version: FileVersion, { lfsObject }: Chunk): Promise<Values> {
    const { content } = version;
    const known = typeof content === 'object' && this.knownValues.get(content);
    if (known) return known;
    const values: Values = new Map();
    const enter = (inner: string): boolean => {
      addValues(values, this.examiner.examineName(inner, inner.lastIndexOf('!') + 1, { skip: ignore })?.matches ?? []);
      return true;
    };
    const context: ExamineContext = {
      skip: ignore,
      warn: this.warn,
      scanned: ignore,
      enter,
      signal: this.signal,
      lfsObject,
    };
    try {
      for await (const text of this.examiner.examine(version, context)) {
        addValues(values, this.examiner.detector.scales.inFile(text.matches, text.path, text.detected.isCrowded));
      }
    } catch (error) {
      if (!this.isReadFailure(error)) throw error;
    }
    if (typeof content === 'object') this.knownValues.set(content, values);
    return values;
  }

  private isReadFailure(error: unknown): boolean {
    return !this.signal?.aborted && isExpected(error);
  }

  private stateOf(path: string): PathState {
    let state = this.paths.get(path);
    if (!state) {
      if (!this.revisitsPaths && this.paths.size === MAX_PATHS) this.paths.clear();
      state = { id: this.pathCount++, included: this.allowlist.includesPath(path), nameScanned: false };
      this.paths.set(path, state);
      if (!state.included) this.ledger.skip({ path, reason: 'excluded' });
    }
    return state;
  }
}

function addValues(values: Values, matches: readonly Match[]): Values {
  for (const match of matches) values.set(keyOf(match), values.get(keyOf(match)) || !match.verdict.hiddenBy);
  return values;
}

/** A value that was only noise before is new once it stands as a secret. */
function holds(values: Values, match: Match): boolean {
  return match.verdict.hiddenBy ? values.has(keyOf(match)) : values.get(keyOf(match)) === true;
}

function ignore(): void {}
