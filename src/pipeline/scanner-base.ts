import { EventEmitter } from 'node:events';
import { settledOptions } from '../config/settled-options.js';
import type { Chunk } from '../core/chunk.js';
import { UsageError } from '../core/errors.js';
import type { Finding, MaskedFinding } from '../core/finding.js';
import { itemOf } from '../core/origin.js';
import type { Summary } from '../core/summary.js';
import { Ledger } from '../core/summary.js';
import type { Options } from '../settings/options.js';
import { collect, collectWithResult, WithResult } from '../support/streams.js';
import type { Checkpoint, FindingSource, Resumption, ScannerEvents, ScanRequest } from './finding-source.js';
import { identityOf, RESUME } from './finding-source.js';
import { blankPersonalData, impersonalSkip } from './impersonal.js';
import { Pipeline } from './pipeline.js';
import { targetNotes } from './target-notes.js';
import { isUnreadDocument, strictly } from './unread.js';

type Chunks = AsyncIterable<Chunk> | Iterable<Chunk>;

/** Owns the way from chunks to findings. A subclass only supplies the chunks. */
export abstract class ScannerBase<Cursor = unknown> extends EventEmitter<ScannerEvents> implements FindingSource {
  readonly options: Options;
  /** Where a subclass records what it could not read. */
  protected ledger: Ledger = new Ledger();
  #pipeline: Pipeline | undefined;

  constructor(options: Partial<Options> = {}) {
    super();
    this.options = settledOptions(options);
  }

  get summary(): Summary {
    return this.ledger.summary;
  }

  /**
   * A generator that can resume returns a cursor, which may be any JSON. A later scan with the same store is given that
   * cursor, and supplies only what is new since.
   */
  protected abstract chunks(signal?: AbortSignal, cursor?: Cursor): Chunks;

  /** The chunks that hold these stored findings. Without it, a scan that must show their values whole cannot resume. */
  protected chunksOfFindings?(findings: readonly MaskedFinding[], signal?: AbortSignal): Chunks;

  /** Whether the settings that narrow history apply to this scan. @internal */
  protected get readsRange(): boolean {
    return false;
  }

  /** False if a source has too many paths to remember, and gives each one's chunks together. @internal */
  protected get revisitsPaths(): boolean {
    return true;
  }

  /** Adds to a finding what was too costly to look up for every chunk. @internal */
  protected complete?(finding: Finding): Promise<void>;

  /** Whether the path filters leave this file in. The pipeline asks too; a source asks to save itself the reading. */
  protected includesPath(path: string): boolean {
    return this.pipeline.includesPath(path);
  }

  /** @internal */
  protected get pipeline(): Pipeline {
    if (!this.#pipeline) throw new UsageError('No scan is under way: call scan() first');
    return this.#pipeline;
  }

  /** Each finding once, in the same order on every run. Afterwards, `summary.complete` says whether all was read. */
  scan(signal?: AbortSignal): AsyncIterable<Finding>;
  /** @internal */
  scan(signal?: AbortSignal, request?: ScanRequest): AsyncIterable<Finding>;
  scan(signal?: AbortSignal, { lazyPlaces }: ScanRequest = {}): AsyncIterable<Finding> {
    return this.#findingsIn(() => this.chunks(signal), signal, lazyPlaces);
  }

  /** What the chunks of these stored findings hold now. @internal */
  findAgain(stored: readonly MaskedFinding[], signal?: AbortSignal): AsyncIterable<Finding> {
    return this.#findingsIn(() => this.chunksOfFindings?.(stored, signal) ?? [], signal);
  }

  /** @internal */
  async [RESUME](earlier: Checkpoint, needsWhole: boolean, signal?: AbortSignal): Promise<Resumption | undefined> {
    const old = needsWhole ? await this.#reread(earlier.findings, signal) : earlier.findings;
    if (!old) return undefined;
    const unchanged = new Set(old.map(({ origin }) => itemOf(origin)));
    const chunks = (): Chunks => withoutItems(unchanged, this.chunks(signal, earlier.cursor as Cursor));
    const { items, result: cursor } = await collectWithResult(this.#findingsIn(chunks, signal));
    // An edited post comes again, and its findings take the place of the old ones.
    const kept = old.filter(({ origin }) => unchanged.has(itemOf(origin)));
    const findings = new Map([...kept, ...items].map((finding) => [identityOf(finding), finding]));
    return { findings: [...findings.values()], summary: this.summary, cursor };
  }

  /** Undefined unless every one of the stored findings is found again, or is in an item that no longer holds it. */
  async #reread(stored: readonly MaskedFinding[], signal?: AbortSignal): Promise<Finding[] | undefined> {
    if (stored.length === 0) return [];
    const unread = new Set(stored.map(({ origin }) => itemOf(origin)));
    const chunks = (): Chunks => withoutItems(unread, this.chunksOfFindings?.(stored, signal) ?? []);
    const found = await collect(this.#findingsIn(chunks, signal));
    if (!this.summary.complete) return undefined;
    if (unread.size === 0) return found;
    const byIdentity = new Map(found.map((finding) => [identityOf(finding), finding]));
    const again = stored.flatMap((finding) => byIdentity.get(identityOf(finding)) ?? []);
    return again.length === stored.length ? again : undefined;
  }

  /** Returns what the chunks' generator does. */
  async *#findingsIn(chunks: () => Chunks, signal?: AbortSignal, lazyPlaces = false): AsyncGenerator<Finding, unknown> {
    if (this.#pipeline) throw new UsageError('This scanner is already scanning: make another for a second scan');
    const { strict, pii } = this.options;
    this.ledger = new Ledger(
      {
        skip: (skip) => {
          if (isUnreadDocument(skip)) summary.unread = (summary.unread ?? 0) + 1;
          this.emit('skip', skip);
        },
        warning: (message) => this.emit('warning', message),
        progress: (progress) => this.emit('progress', progress),
      },
      (skip) => {
        const revised = strict ? strictly(skip) : skip;
        return pii ? impersonalSkip(revised) : revised;
      },
    );
    const { summary } = this.ledger;
    let finished = false;
    try {
      const pipeline = new Pipeline(this.options, this.ledger, signal, lazyPlaces && !pii, this.revisitsPaths);
      this.#pipeline = pipeline;
      const source = new WithResult(chunks());
      for await (const chunk of source) {
        await pipeline.pause();
        for await (const finding of pipeline.findings(chunk)) {
          if (!finding.hiddenBy) summary.findings++;
          if (this.complete) await this.complete(finding);
          if (pii) blankPersonalData(finding);
          yield finding;
        }
      }
      signal?.throwIfAborted();
      if (summary.scanned.files === 0 && summary.skipped.excluded) {
        this.ledger.warn(
          'The path filters left no file to scan. Check include-path-patterns and exclude-path-patterns.',
        );
      }
      const { acceptedThroughRule } = pipeline.filter;
      const notes = targetNotes(this.options, summary, { readsRange: this.readsRange, acceptedThroughRule });
      if (notes.length > 0) summary.notes = notes;
      finished = true;
      return source.result;
    } finally {
      this.#pipeline = undefined;
      if (!finished) summary.complete = false;
    }
  }
}

/** The same chunks, and the same result. Each one's item is taken out of the set as it passes. */
async function* withoutItems(items: Set<string | undefined>, chunks: Chunks): AsyncGenerator<Chunk, unknown> {
  const source = new WithResult(chunks);
  for await (const chunk of source) {
    const item = itemOf(chunk.origin);
    if (item !== undefined) items.delete(item);
    yield chunk;
  }
  return source.result;
}
