// Deflate64, which Windows uses for large zips. The zlib-streams package has it in WebAssembly. Its functions are called
// directly, since its stream unpacks all that it is given at once.

import { readFileSync } from 'node:fs';
import { packageFile } from '../../support/assets.js';
import { instantiate } from '../../support/wasm.js';
import { BrokenFile, CUT_SHORT, DAMAGED } from '../broken.js';
import type { ByteReader } from '../byte-reader.js';

interface Inflater {
  malloc(size: number): number;
  inflate9_new(): number;
  inflate9_init_raw(stream: number): number;
  /** Gives zlib's status in the highest byte, and the length of the output in the others. */
  inflate9_process(stream: number, input: number, length: number, output: number, room: number, flush: number): number;
  inflate9_last_consumed(stream: number): number;
}

const STEP = 2 ** 16;
const Status = { ok: 0, end: 1, needsInput: -5 } as const;

export async function* inflate64(reader: ByteReader): AsyncIterable<Buffer> {
  const code = readFileSync(packageFile('dist/vendor/zlib-streams.wasm'));
  const wasm = instantiate<Inflater>(code);
  const [stream, input, output] = [wasm.inflate9_new(), wasm.malloc(STEP), wasm.malloc(STEP)];
  wasm.inflate9_init_raw(stream);
  for (let status: number = Status.ok; status !== Status.end; ) {
    const packed = await reader.peekSome(STEP);
    packed.copy(Buffer.from(wasm.memory.buffer), input);
    const result = wasm.inflate9_process(stream, input, packed.length, output, STEP, 0);
    const [length, used] = [result & 0xffffff, wasm.inflate9_last_consumed(stream)];
    status = result >> 24;
    reader.advance(used);
    if (length > 0) yield Buffer.from(wasm.memory.buffer.slice(output, output + length));
    if (status < 0 && status !== Status.needsInput) throw new BrokenFile(DAMAGED);
    if (status !== Status.end && length + used === 0) throw new BrokenFile(CUT_SHORT);
  }
}
