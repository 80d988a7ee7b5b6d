import { lstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Chunk } from '../../core/chunk.js';
import type { ByteSource } from '../../core/content.js';
import { ScanError } from '../../core/errors.js';
import type { Skip } from '../../core/summary.js';
import { unpackMatch } from '../../detect/packed-matches.js';
import type { DetectedChunk } from '../../pipeline/detected-chunk.js';
import { DetectedText } from '../../pipeline/detected-text.js';
import { Pool, threadCount } from '../../pipeline/pool.js';
import { ScannerBase } from '../../pipeline/scanner-base.js';
import { unreadHistory } from '../../pipeline/unread.js';
import type { Options } from '../../settings/options.js';
import { displayPath } from '../../support/paths.js';
import { distrust } from '../../support/program-path.js';
import { type FilePath, type FilesResult, fileReader, OPEN_FLAGS, pathOf } from './read-files.js';
import { resolveTargets } from './targets.js';
import { type FolderFile, walk } from './walk.js';

const STDIN = '-';
const STDIN_PATH = 'stdin';
const FILES_PER_JOB = 48;
/** From this many files on, worker threads save more time than they take to start. */
const MANY_FILES = 500;

type FilePool = Pool<readonly FilePath[], FilesResult>;

/** Scans folders and single files. `-` is standard input. */
export class FolderScanner extends ScannerBase {
  readonly paths: readonly string[];

  constructor(paths: string | readonly string[], options?: Partial<Options>) {
    super(options);
    this.paths = typeof paths === 'string' ? [paths] : paths;
  }

  protected async *chunks(signal?: AbortSignal): AsyncIterable<Chunk> {
    const { options } = this;
    const pool: FilePool = new Pool({ task: 'files', options }, fileReader(options, this.pipeline.examiner.detector));
    const named = new Set(this.paths.includes(STDIN) ? [STDIN_PATH] : []);
    const warnIfNamed = ({ path, reason, detail }: Skip): void => {
      if (reason !== 'binary' || detail || !named.has(path)) return;
      this.ledger.warn(
        `${path} was not scanned: it is binary. --binary scans its printable runs, and --ocr reads pictures.`,
      );
    };
    this.on('skip', warnIfNamed);
    try {
      const files = await this.listFiles(pool, named);
      if (this.paths.includes(STDIN)) yield { path: STDIN_PATH, content: { open: () => process.stdin } };
      else if (files.length === 0 && !this.summary.skipped.excluded) this.ledger.warn('There is no file to scan.');

      const threads = threadCount(options);
      const perJob = Math.min(FILES_PER_JOB, Math.ceil(files.length / (16 * threads)));
      const jobs: FilePath[][] = [];
      for (let at = 0; at < files.length; at += perJob)
        jobs.push(files.slice(at, at + perJob).map((file) => file.location));
      let done = 0;
      for await (const result of pool.run(jobs, { signal, lookAhead: 8 * threads })) {
        for (const chunk of this.chunksOf(files.slice(done, done + perJob), result)) yield chunk;
        done += result.outcomes.length;
        this.ledger.progress({ stage: 'Scanning files', done, total: files.length });
      }
    } finally {
      this.off('skip', warnIfNamed);
      await pool.close();
    }
  }

  /** Adds to `named` the files that were asked for by name. */
  private async listFiles(pool: FilePool, named: Set<string>): Promise<FolderFile[]> {
    const { recurse, gitignore, gitCheck } = this.options;
    const IgnoreRules = gitignore ? (await import('./gitignore.js')).IgnoreRules : undefined;
    const files: FolderFile[] = [];
    const skip = (skipped: Skip): void => this.ledger.skip(skipped);
    const visit = (file: FolderFile): void => {
      if (this.includesPath(file.path)) pool.expect(files.push(file) / MANY_FILES);
    };
    const visitHistory = ({ path, location }: FolderFile): void => {
      const repository = displayPath(String(pathOf(location)).replace(/[\\/]\.git$/, ''));
      const { detail, ...unread } = unreadHistory(path, repository);
      if (this.includesPath(`${path}/`))
        this.pipeline.skipHistory(gitCheck || this.options.strict ? { ...unread, detail } : unread);
    };
    for (const target of resolveTargets(this.paths.filter((path) => path !== STDIN))) {
      distrust(target.location);
      if (target.isFolder) walk(target, { recurse, skip, visit, visitHistory }, IgnoreRules?.around(target.location));
      else {
        named.add(target.path);
        visit(target);
      }
    }
    return files;
  }

  private *chunksOf(files: readonly FolderFile[], { outcomes, matches }: FilesResult): Iterable<DetectedChunk> {
    let nextMatch = 0;
    for (const [index, outcome] of outcomes.entries()) {
      const { path, location } = files[index];
      const content = streamOf(location);
      if (outcome === 'other') yield { path, content };
      else if (outcome === 'binary') yield { path, content, detected: 'binary' };
      else {
        const own = Array.from({ length: outcome.matchCount }, () => unpackMatch(matches, nextMatch++));
        const { text = new Uint8Array() } = outcome;
        yield { path, content, detected: new DetectedText(own, outcome.size, () => Buffer.from(text.buffer)) };
      }
    }
  }
}

function streamOf(location: FilePath): ByteSource {
  return {
    get size(): number {
      return lstatSync(pathOf(location)).size;
    },
    async *open(): AsyncIterable<Uint8Array> {
      const file = await open(pathOf(location), OPEN_FLAGS);
      try {
        if (!(await file.stat()).isFile()) throw new ScanError('It stopped being a regular file during the scan.');
        yield* file.createReadStream({ highWaterMark: 2 ** 20, autoClose: false });
      } finally {
        await file.close();
      }
    },
  };
}
