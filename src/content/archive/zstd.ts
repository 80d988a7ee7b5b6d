// fzstd unpacks all that it is given at once, takes any window size and checks no checksum. So frames are walked here,
// and it gets one block at a time.
import { Decompress } from 'fzstd';
import { BrokenFile, CUT_SHORT, WRONG_CHECKSUM } from '../broken.js';
import { asBuffer, type ByteReader } from '../byte-reader.js';
import type { ReaderContext } from '../text-file.js';
import { Xxh64 } from './xxh64.js';

/** The zstd command's own default. */
const LARGEST_WINDOW = 2 ** 27;
const LARGEST_BLOCK = 2 ** 17;
const FRAME_MAGIC = 0xfd2fb528;
const REPEATED_BYTE_BLOCK = 1;
const SKIPPABLE_FRAME = Buffer.from([0x50, 0x2a, 0x4d, 0x18, 10, ...new Array(13).fill(0)]);

/** One zstd frame. */
export async function* unzstd(reader: ByteReader, { setAside }: ReaderContext): AsyncIterable<Buffer> {
  const start = await exactly(reader.peek(8), 8);
  if (start.readUInt32LE() !== FRAME_MAGIC) {
    reader.advance(8);
    const end = reader.position + start.readUInt32LE(4);
    for await (const piece of reader.take(end - reader.position)) setAside?.(piece);
    if (reader.position < end) throw new BrokenFile(CUT_SHORT);
    return;
  }
  const read = (length: number): Promise<Buffer> => exactly(reader.read(length), length);
  const frame = await readFrameHeader(read, start[4]);
  const output: Buffer[] = [];
  const decoder = new Decompress((piece) => output.push(asBuffer(piece)));
  const hash = frame.hasChecksum ? new Xxh64() : undefined;
  let [unfed, length] = [[frame.header], 0];

  for (let isLast = false; !isLast; unfed = []) {
    const header = await read(3);
    const size = header.readUIntLE(0, 3) >> 3;
    if (size > LARGEST_BLOCK) throw new BrokenFile('its data is damaged');
    isLast = (header[0] & 1) === 1;
    unfed.push(header, await read(((header[0] >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : size));
    // The decoder does not start on fewer than 18 bytes, so a short frame is filled up with one that it skips.
    if (isLast) unfed.push(frame.hasChecksum ? Buffer.alloc(4) : Buffer.alloc(0), SKIPPABLE_FRAME);
    try {
      decoder.push(Buffer.concat(unfed));
    } catch {
      throw new BrokenFile('its data is damaged');
    }
    for (const piece of output.splice(0)) {
      hash?.update(piece);
      length += piece.length;
      yield piece;
    }
  }
  if (hash && (await read(4)).readUInt32LE() !== hash.low32()) throw new BrokenFile(WRONG_CHECKSUM);
  if (length !== (frame.size ?? length)) throw new BrokenFile('its data is damaged');
}

interface ZstdFrame {
  header: Buffer;
  size: number | undefined;
  hasChecksum: boolean;
}

async function readFrameHeader(read: (length: number) => Promise<Buffer>, flags: number): Promise<ZstdFrame> {
  const windowLength = flags & 0x20 ? 0 : 1;
  const dictionaryLength = [0, 1, 2, 4][flags & 3];
  const sizeLength = [1 - windowLength, 2, 4, 8][flags >> 6];
  const sizeAt = 5 + windowLength + dictionaryLength;
  const header = await read(sizeAt + sizeLength);
  if (header.subarray(5 + windowLength, sizeAt).some(Boolean)) throw new BrokenFile('it needs a zstd dictionary');
  const size = sizeLength
    ? header.readUIntLE(sizeAt, Math.min(sizeLength, 6)) + (sizeLength === 2 ? 256 : 0)
    : undefined;
  const window = windowLength ? 2 ** (10 + (header[5] >> 3)) * (1 + (header[5] & 7) / 8) : Number(size);
  if (window > LARGEST_WINDOW) throw new BrokenFile('its zstd window is larger than 128 MiB');
  return { header, size, hasChecksum: (flags & 4) !== 0 };
}

async function exactly(reading: Promise<Buffer>, length: number): Promise<Buffer> {
  const bytes = await reading;
  if (bytes.length < length) throw new BrokenFile(CUT_SHORT);
  return bytes;
}
