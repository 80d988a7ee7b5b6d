// The archives and methods that libarchive reads for us, on a thread of its own.

import { BrokenFile, PastLimit } from '../broken.js';
import type { Pieces } from '../byte-reader.js';
import { asBuffer, ByteReader } from '../byte-reader.js';
import type { ArchivePart, Entry } from '../isolated/protocol.js';
import { readIsolated } from '../isolated/read-isolated.js';
import type { ReaderContext } from '../text-file.js';
import type { Seekable } from './seekable.js';
import { seekableOf } from './seekable.js';

/** Each entry of a 7z or RAR archive, with its content. That must be read, or left, before the next is asked for. */
export async function* entriesOf(
  file: Seekable,
  context: ReaderContext,
): AsyncIterable<[Entry, AsyncIterable<Buffer>]> {
  if (file.size > context.options.maxReaderMemory) throw new PastLimit('maxReaderMemory');
  const parts = readIsolated<ArchivePart>({ reader: 'archive' }, file, context)[Symbol.asyncIterator]();
  async function* contentOf({ isFile, isEncrypted }: Entry): AsyncIterable<Buffer> {
    for (let isLast = !isFile || isEncrypted; !isLast; ) {
      const { value: part } = await parts.next();
      if (part?.is !== 'content') return;
      yield asBuffer(part.bytes);
      if (part.fault) throw new BrokenFile(part.fault);
      isLast = part.isLast;
    }
  }
  try {
    for (let next = await parts.next(); !next.done; next = await parts.next()) {
      if (next.value.is === 'entry') yield [next.value.entry, contentOf(next.value.entry)];
    }
  } finally {
    await parts.return?.();
  }
}

/** The content of the one entry in an archive that we have put together. */
export async function* onlyEntry(archive: Pieces, context: ReaderContext): AsyncIterable<Buffer> {
  const file = await seekableOf(new ByteReader(archive), context.options);
  try {
    for await (const [, content] of entriesOf(file, context)) yield* content;
  } finally {
    await file.close();
  }
}
