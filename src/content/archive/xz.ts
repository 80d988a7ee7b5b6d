import xz from 'xz-decompress';
import { messageOf } from '../../core/errors.js';
import { BrokenFile, CUT_SHORT, DAMAGED } from '../broken.js';
import { asBuffer, type ByteReader } from '../byte-reader.js';
import type { ReaderContext } from '../text-file.js';

const STEP = 2 ** 16;
/** The decoder's codes for a filter, check or dictionary that it does not take. */
const NEEDS_LIBLZMA = ['2', '3', '4', '6'];
const CUT_SHORT_CODE = '8';
/** So much of the input is kept, to start again with. Such a feature shows in a file's first bytes, unless files were joined. */
const MAX_KEPT = 2 ** 24;

/** The small decoder runs one stream at a time, so an xz inside an xz would wait for it for ever. */
let isDecoderBusy = false;

/** All the xz streams that the reader has left. The small decoder streams, and takes what `xz` writes by default. */
export async function* unxz(reader: ByteReader, context: ReaderContext): AsyncIterable<Buffer> {
  if (isDecoderBusy) return yield* (await import('./xz-filtered.js')).unxzFiltered(reader.take(), context);
  const start = reader.position;
  const kept: Buffer[] = [];
  let given = 0;
  let sourceFailure: { error: unknown } | undefined;
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    try {
      if (await reader.atEnd()) return controller.close();
      const piece = await readToFooter(reader);
      if (reader.position - start <= MAX_KEPT) kept.push(piece);
      controller.enqueue(piece);
    } catch (error) {
      sourceFailure = { error };
      throw error;
    }
  };
  isDecoderBusy = true;
  try {
    for await (const piece of new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 }))) {
      given += piece.length;
      yield asBuffer(piece);
    }
    return;
  } catch (error) {
    if (sourceFailure) throw sourceFailure.error;
    const code = /error code (\d+)/.exec(messageOf(error))?.[1] ?? '';
    if (!NEEDS_LIBLZMA.includes(code)) throw new BrokenFile(code === CUT_SHORT_CODE ? CUT_SHORT : DAMAGED);
    if (reader.position - start > MAX_KEPT) throw new BrokenFile('it changes its xz filter or check far into the file');
  } finally {
    isDecoderBusy = false;
  }
  async function* again(): AsyncIterable<Buffer> {
    yield* kept;
    yield* reader.take();
  }
  for await (const piece of (await import('./xz-filtered.js')).unxzFiltered(again(), context)) {
    if (given < piece.length) yield piece.subarray(Math.max(given, 0));
    given -= piece.length;
  }
}

/** The output of a step that fails is lost. So a step stops where a stream may end, before whatever follows it. */
async function readToFooter(reader: ByteReader): Promise<Buffer> {
  const bytes = await reader.peek(STEP);
  // Streams and pieces are multiples of four bytes, and a stream's last four are 0, its checksum's type and `YZ`.
  let at = bytes.indexOf('YZ');
  while (at >= 0 && (at % 4 !== 2 || bytes[at - 2] !== 0)) at = bytes.indexOf('YZ', at + 2);
  return reader.read(at < 0 ? bytes.length : at + 2);
}
