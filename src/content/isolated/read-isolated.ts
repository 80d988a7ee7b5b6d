// pdf.js and libarchive are large parsers of hostile input, and one call into either can run for ever or fill the memory.
// So they run in a thread, which can be stopped. It reads only when asked, so what it has unpacked never piles up.

import { Worker } from 'node:worker_threads';
import { codeOf, messageOf, ScanError } from '../../core/errors.js';
import { packageFile } from '../../support/assets.js';
import type { Seekable } from '../archive/seekable.js';
import { BrokenFile, DAMAGED, EncryptedFile, PastLimit } from '../broken.js';
import type { ReaderContext } from '../text-file.js';
import type { ReaderReply, ReaderRequest, ReaderTask } from './protocol.js';

const WATCH_INTERVAL_MS = 50;
/** A thread is kept for the next file, unless this one may have left it large. */
const LARGEST_TO_KEEP = 16 * 2 ** 20;

const idle: Worker[] = [];

/** The parts that a library finds in a file. Throws BrokenFile after the last good one. */
export async function* readIsolated<Part>(
  task: ReaderTask,
  file: Seekable,
  context: ReaderContext,
): AsyncIterable<Part> {
  const worker = idle.pop() ?? startWorker();
  let isReusable = false;
  worker.ref();
  try {
    let request: ReaderRequest = { is: 'start', task, size: file.size };
    for (; ; request = { is: 'next' }) {
      const reply = await ask<Part>(worker, request, file, context);
      if (reply.is === 'part') {
        yield reply.part;
        continue;
      }
      isReusable = file.size <= LARGEST_TO_KEEP;
      if (reply.is === 'broken') throw reply.isEncrypted ? new EncryptedFile(reply.cause) : new BrokenFile(reply.cause);
      return;
    }
  } finally {
    worker.unref();
    if (isReusable) idle.push(worker);
    else await worker.terminate();
  }
}

function startWorker(): Worker {
  const worker = new Worker(packageFile('dist/reader.js'), { execArgv: [] });
  const forget = (): void => void (idle.includes(worker) && idle.splice(idle.indexOf(worker), 1));
  return worker.on('error', forget).on('exit', forget);
}

/** One step of the reader, within the limits. */
function ask<Part>(
  worker: Worker,
  request: ReaderRequest,
  file: Seekable,
  { options, signal }: ReaderContext,
): Promise<Exclude<ReaderReply<Part>, { is: 'read' }>> {
  signal?.throwIfAborted();
  const { promise, resolve, reject } = deferred<Exclude<ReaderReply<Part>, { is: 'read' }>>();
  const supply = (id: number, bytes: Buffer): void => {
    // A copy, since posting a view would send all the memory behind it.
    const copy = new Uint8Array(bytes);
    worker.postMessage({ is: 'bytes', id, bytes: copy } satisfies ReaderRequest, [copy.buffer]);
  };
  const onMessage = (reply: ReaderReply<Part>): void => {
    if (reply.is === 'read') file.read(reply.start, reply.length).then((bytes) => supply(reply.id, bytes), reject);
    else resolve(reply);
  };
  const onError = (error: unknown): void =>
    reject(
      codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY'
        ? new PastLimit('maxReaderMemory')
        : new ScanError(`its reader failed: ${messageOf(error)}`),
    );
  const onExit = (): void => reject(new BrokenFile(DAMAGED));
  // Ticks are counted, and not the time: while this thread is busy with other work, the reader's answer may be waiting.
  let ticks = 0;
  let memoryAtFirst: number | undefined;
  const watch = setInterval(() => {
    memoryAtFirst ??= process.memoryUsage.rss();
    if (signal?.aborted) reject(signal.reason);
    else if (++ticks * WATCH_INTERVAL_MS > options.readerTimeout * 1000) reject(new PastLimit('readerTimeout'));
    else if (process.memoryUsage.rss() - memoryAtFirst > options.maxReaderMemory)
      reject(new PastLimit('maxReaderMemory'));
  }, WATCH_INTERVAL_MS);
  worker.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(request);
  return promise.finally(() => {
    clearInterval(watch);
    worker.off('message', onMessage).off('error', onError).off('exit', onExit);
  });
}

interface Deferred<Value> {
  promise: Promise<Value>;
  resolve(value: Value): void;
  reject(reason: unknown): void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
function deferred<Value>(): Deferred<Value> {
  const ends: Partial<Deferred<Value>> = {};
  const promise = new Promise<Value>((resolve, reject) => Object.assign(ends, { resolve, reject }));
  return { ...ends, promise } as Deferred<Value>;
}
