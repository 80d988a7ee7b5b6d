// The entry of dist/reader.js: runs one reader at a time, a step for each request.

import { parentPort } from 'node:worker_threads';
import { packageFile } from '../../support/assets.js';
import { BrokenFile, EncryptedFile } from '../broken.js';
import type { Input, ReaderReply, ReaderRequest, ReaderTask } from './protocol.js';

const reads = new Map<number, (bytes: Uint8Array) => void>();
let lastRead = 0;
let parts: AsyncIterator<unknown> | undefined;

const reply = (message: ReaderReply<unknown>): void => parentPort?.postMessage(message);

function read(start: number, length: number): Promise<Uint8Array> {
  return new Promise((resolve) => {
    reads.set(++lastRead, resolve);
    reply({ is: 'read', id: lastRead, start, length });
  });
}

async function open(task: ReaderTask, input: Input): Promise<AsyncIterable<unknown>> {
  if (task.reader === 'archive') return (await import('./libarchive.js')).archiveParts(input);
  // pdf.js is written for the newest JavaScript. The polyfills change only this thread's globals.
  await import(String(packageFile('dist/vendor/polyfills.cjs')));
  return (await import('./pdf-parts.js')).pdfParts(input, task.maxPixels);
}

async function handle(request: ReaderRequest): Promise<void> {
  if (request.is === 'bytes') {
    reads.get(request.id)?.(request.bytes);
    reads.delete(request.id);
    return;
  }
  if (request.is === 'start') parts = (await open(request.task, { size: request.size, read }))[Symbol.asyncIterator]();
  try {
    const next = await parts?.next();
    reply(!next || next.done ? { is: 'end' } : { is: 'part', part: next.value });
  } catch (error) {
    if (!(error instanceof BrokenFile)) throw error;
    reply({ is: 'broken', cause: error.message, isEncrypted: error instanceof EncryptedFile });
  }
}

// pdf.js leaves promises of its own rejected on a damaged file, and tells of the damage by other ways too.
process.on('unhandledRejection', () => {});
parentPort?.on('message', (request: ReaderRequest) =>
  handle(request).catch((error: unknown) =>
    setImmediate(() => {
      throw error;
    }),
  ),
);
