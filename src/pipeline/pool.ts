/**
 * Shares jobs between worker threads and this one. A worker costs tens of milliseconds to start and must warm up its own
 * compiler, so the calling thread, which would otherwise only wait, counts as one of the threads.
 */
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf, ScanError } from '../core/errors.js';
import type { Options } from '../settings/options.js';
import { usualThreads } from '../settings/options.js';
import { packageFile } from '../support/assets.js';

/** Jobs sent to a worker ahead of time, so that it never waits for this thread to finish one of its own. */
const QUEUE_DEPTH = 3;
/** Workers are worth starting once this thread has worked this many milliseconds, with twice as much ahead. */
const SMALL_JOB = 80;
/** On two cores a worker shares its core with git and V8's compiler, so it pays only for this many times more work. */
const CRAMPED_COST = 4;

interface Helper {
  worker: Worker;
  /** The indexes of its jobs, oldest first. */
  queue: number[];
  takesJobs: boolean;
}

export interface RunOptions {
  signal?: AbortSignal;
  /** How many results may wait to be taken. */
  lookAhead?: number;
  /** This thread has other work until then, and leaves the jobs to the workers, if there are any. */
  busyUntil?: Promise<unknown>;
}

export function threadCount(options: Options): number {
  return options.threads ?? usualThreads();
}

export class Pool<Job, Result> {
  private helpers: Helper[] | undefined;
  private jobs: readonly Job[] = [];
  private nextJob = 0;
  private jobLimit = 0;
  private readonly results = new Map<number, Result>();
  private readonly startCost: number;
  private failure: ScanError | undefined;
  private wake: () => void = () => {};

  /** `runHere` is the same task, made for this thread. */
  constructor(
    private readonly setup: WorkerSetup,
    private readonly runHere: (job: Job) => Result,
  ) {
    this.startCost = setup.options.threads === undefined && availableParallelism() <= 2 ? CRAMPED_COST : 1;
  }

  /** Starts workers early for large work. A `size` of 1 is what a worker with a core of its own is worth starting for. */
  expect(size: number): void {
    if (size >= this.startCost) this.startWorkers(true);
  }

  /** The results, in the order of the jobs. */
  async *run(jobs: readonly Job[], { signal, lookAhead = jobs.length, busyUntil }: RunOptions): AsyncIterable<Result> {
    this.jobs = jobs;
    let isFree = !busyUntil || !this.helpers?.length;
    const release = (): void => {
      isFree = true;
      this.wake();
    };
    busyUntil?.then(release, release);
    signal?.addEventListener('abort', release);
    let timeHere = 0;
    try {
      for (let index = 0; index < jobs.length; index++) {
        this.jobLimit = Math.min(jobs.length, index + lookAhead);
        for (this.handOut(); !this.results.has(index); this.handOut()) {
          signal?.throwIfAborted();
          if (this.failure) throw this.failure;
          if (isFree && this.nextJob < this.jobLimit) {
            const began = Date.now();
            const own = this.nextJob++;
            this.results.set(own, this.runHere(jobs[own]));
            timeHere += Date.now() - began;
            const timeLeft = (timeHere * (jobs.length - this.nextJob - QUEUE_DEPTH)) / (own + 1);
            if (Math.min(timeHere, timeLeft / 2) > SMALL_JOB * this.startCost) this.startWorkers(false);
            await new Promise(setImmediate);
          } else await new Promise<void>((resolve) => (this.wake = resolve));
        }
        yield this.results.get(index) as Result;
        this.results.delete(index);
      }
    } finally {
      signal?.removeEventListener('abort', release);
    }
  }

  /** Resolves once no worker can touch a file any more. An idle one cannot, so its end is not waited for. */
  async close(): Promise<void> {
    const ends = (this.helpers ?? []).splice(0).map(({ worker, queue }) => {
      const end = worker.terminate();
      return queue.length > 0 ? end : undefined;
    });
    await Promise.all(ends);
  }

  private startWorkers(isLarge: boolean): void {
    this.helpers ??= Array.from({ length: threadCount(this.setup.options) - 1 }, () => this.startWorker(isLarge));
  }

  private handOut(): void {
    // Near the end, a long queue would leave this thread idle while a worker still has jobs waiting.
    const left = this.jobs.length - this.nextJob;
    const depth = Math.min(QUEUE_DEPTH, Math.ceil(left / ((this.helpers?.length ?? 0) + 1)));
    for (const { worker, queue, takesJobs } of this.helpers ?? []) {
      while (takesJobs && queue.length < depth && this.nextJob < this.jobLimit) {
        queue.push(this.nextJob);
        worker.postMessage(this.jobs[this.nextJob++]);
      }
    }
  }

  /** Unless the work is large, a worker gets no job until it has started: by then this thread may have done them all. */
  private startWorker(isLarge: boolean): Helper {
    const worker = new Worker(packageFile('dist/worker.cjs'), { workerData: this.setup });
    const helper: Helper = { worker, queue: [], takesJobs: isLarge };
    const fail = (cause: string): void => {
      this.failure ??= new ScanError(`A worker thread died: ${cause}. Try again, with --threads 1 if memory is short.`);
      this.wake();
    };
    worker.on('message', (result: Result | 'ready') => {
      if (result === 'ready') helper.takesJobs = true;
      else this.results.set(helper.queue.shift() ?? -1, result);
      this.handOut();
      this.wake();
    });
    worker.on('error', (error: unknown) => fail(messageOf(error)));
    worker.on('messageerror', (error: unknown) => fail(messageOf(error)));
    worker.on('exit', (code: number) => fail(`exit code ${code}`));
    return helper;
  }
}

export interface WorkerSetup {
  /** Its name in the worker's table of tasks. */
  task: 'files' | 'sweep';
  options: Options;
}
