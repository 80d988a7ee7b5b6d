// zlib's gunzip drops its last output when a checksum is wrong, and says nothing of data after the last member.
// So it only inflates here, and the framing is ours.
import zlib from 'node:zlib';
import { BrokenFile, CUT_SHORT, WRONG_CHECKSUM } from '../broken.js';
import type { ByteReader } from '../byte-reader.js';
import type { ReaderContext } from '../text-file.js';
import { crc32 } from './crc32.js';

/** Deflate packs about 1000 to 1 at most, so this bounds what one step holds. */
const LARGEST_STEP = 32 * 1024;
const SMALLEST_STEP = 256;

const GzipFlag = { headerCrc: 2, extra: 4, name: 8, comment: 16 } as const;

/** Inflates one raw deflate stream, and leaves the reader just after it. */
export async function* inflate(reader: ByteReader): AsyncIterable<Buffer> {
  const options = { chunkSize: 2 ** 17, readableHighWaterMark: 2 ** 29 };
  const inflater = zlib.createInflateRaw(options);
  let failure: Error | undefined;
  let wake = (): void => {};
  inflater.on('error', (error) => {
    failure = error;
    wake();
  });
  try {
    for (let done = false; !done; ) {
      const before = inflater.bytesWritten;
      // The output of a step that fails is lost, so steps start small.
      const input = await reader.peekSome(Math.min(SMALLEST_STEP + Math.floor(before / 2), LARGEST_STEP));
      await new Promise<void>((resolve) => {
        wake = resolve;
        if (input.length > 0) inflater.write(input, () => resolve());
        else inflater.flush(zlib.constants.Z_FINISH, resolve);
      });
      const used = inflater.bytesWritten - before;
      reader.advance(used);
      for (let piece = inflater.read(); piece; piece = inflater.read()) yield piece;
      if (failure) throw new BrokenFile(input.length > 0 ? `its data is damaged (${failure.message})` : CUT_SHORT);
      done = used < input.length || input.length === 0;
    }
  } finally {
    inflater.destroy();
  }
}

/** One member of a gzip file. */
export async function* gunzip(reader: ByteReader, { setAside }: ReaderContext): AsyncIterable<Buffer> {
  const flags = (await reader.read(10))[3];
  if (flags & GzipFlag.extra) {
    const [low = 0, high = 0] = await reader.read(2);
    const extra = await reader.read(low + 256 * high);
    setAside?.(extra);
  }
  for (const flag of [GzipFlag.name, GzipFlag.comment]) {
    const text = flags & flag ? await readString(reader) : '';
    setAside?.(text);
  }
  if (flags & GzipFlag.headerCrc) await reader.read(2);

  let checksum = 0;
  for await (const piece of inflate(reader)) {
    checksum = crc32(piece, checksum);
    yield piece;
  }
  const trailer = await reader.read(8);
  if (trailer.length < 8) throw new BrokenFile(CUT_SHORT);
  if (trailer.readUInt32LE() !== checksum) throw new BrokenFile(WRONG_CHECKSUM);
}

async function readString(reader: ByteReader): Promise<Buffer> {
  const end = (await reader.peek(0xffff)).indexOf(0);
  if (end < 0) throw new BrokenFile(CUT_SHORT);
  return (await reader.read(end + 1)).subarray(0, end);
}
