// The older RAR archives that libarchive does not read, such as solid ones. The one library that does is not free software.

import { messageOf } from '../../core/errors.js';
import { listOf, objectIn, objectOf, stringOf } from '../../support/json.js';
import { NotInstalledError, ProgramError, StartError } from '../../support/program.js';
import { bytesUpTo } from '../../support/streams.js';
import { BrokenFile, CUT_SHORT, DAMAGED, EncryptedFile, PastLimit } from '../broken.js';
import { ByteReader } from '../byte-reader.js';
import type { Entry } from '../isolated/protocol.js';
import type { FileInput } from '../program-input.js';
import { programInput } from '../program-input.js';
import { outputOf } from '../program-output.js';
import type { ReaderContext } from '../text-file.js';
import type { Seekable } from './seekable.js';
import { rangeOf } from './seekable.js';

const INSTALL_HINT = 'an older RAR archive of this kind needs unar: `apt-get install unar` or `brew install unar`';
const LONGEST_LISTING = 2 ** 28;

type Entries = AsyncIterable<[Entry, AsyncIterable<Buffer>]>;

/** The entries that libarchive gives, and if it gives up on a RAR archive before version 5, the rest. */
export async function* withUnar(entries: Entries, file: Seekable, context: ReaderContext): Entries {
  if ((await file.read(0, 7)).toString('latin1') !== 'Rar!\x1a\x07\0') return yield* entries;
  const read = new Set<string>();
  try {
    for await (const entry of entries) {
      read.add(entry[0].name);
      yield entry;
    }
  } catch (error) {
    const isFinal = error instanceof EncryptedFile || error instanceof PastLimit || messageOf(error) === CUT_SHORT;
    if (!(error instanceof BrokenFile) || isFinal) throw error;
    for await (const entry of unarEntries(file, context)) if (!read.delete(entry[0].name)) yield entry;
  }
}

/** unar writes the entries' contents in a row, so they are told apart by the sizes that lsar lists. */
async function* unarEntries(file: Seekable, context: ReaderContext): Entries {
  const input = await programInput(rangeOf(file, 0, file.size), context.options.tempDir);
  const output = new ByteReader(run('unar', ['-quiet', '-output-directory', '-'], input, context));
  try {
    const listing = await bytesUpTo(run('lsar', ['-json'], input, context), LONGEST_LISTING);
    const entries = listOf(objectIn(listing ?? '').lsarContents).map(objectOf);
    if (entries.some((entry) => entry.XADIsEncrypted)) throw new EncryptedFile();
    if (entries.length === 0) throw new BrokenFile(DAMAGED);
    for (const { XADFileName, XADFileSize, XADIsDirectory } of entries) {
      const size = XADIsDirectory ? 0 : Number(XADFileSize) || 0;
      const end = output.position + size;
      yield [{ name: stringOf(XADFileName), size, isFile: !XADIsDirectory, isEncrypted: false }, output.take(size)];
      if (!(await output.skipTo(end))) throw new BrokenFile(CUT_SHORT);
    }
    if (!(await output.atEnd())) throw new BrokenFile(DAMAGED);
  } finally {
    await output.close();
    input.close();
  }
}

/** The program's output. It is stopped if it stalls while we wait for it. */
async function* run(
  program: string,
  args: string[],
  input: FileInput,
  { options, signal }: ReaderContext,
): AsyncIterable<Buffer> {
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const wait = (): NodeJS.Timeout => setTimeout(stop, options.readerTimeout * 1000);
  let timer = wait();
  signal?.addEventListener('abort', stop);
  try {
    for await (const piece of outputOf(program, [...args, '-no-recursion', input.path], {
      input: input.descriptor,
      signal: stopper.signal,
    })) {
      clearTimeout(timer);
      yield piece;
      timer = wait();
    }
  } catch (error) {
    signal?.throwIfAborted();
    if (stopper.signal.aborted) throw new PastLimit('readerTimeout');
    if (error instanceof NotInstalledError) throw new BrokenFile(INSTALL_HINT);
    if (!(error instanceof ProgramError)) throw error;
    throw new BrokenFile(error instanceof StartError ? error.message : 'unar finds it damaged, or wants a password');
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}
