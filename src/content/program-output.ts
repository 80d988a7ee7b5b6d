import { Readable } from 'node:stream';
import { ProgramError, piecesFrom, startProgram } from '../support/program.js';

export interface ProgramRun {
  /** Bytes for its standard input, or an open file. */
  input: Uint8Array[] | number;
  signal: AbortSignal;
  /** A program may complain of its input and still exit with 0. */
  failsByComplaining?: boolean;
}

/** A program's output. The program is gone once that ends, is left early, or is aborted. */
export async function* outputOf(program: string, args: string[], run: ProgramRun): AsyncGenerator<Buffer> {
  const { input, signal } = run;
  // FFREPORT would have ffmpeg write a log into the current folder. Tesseract's threads only slow it down.
  const env = { ...process.env, FFREPORT: undefined, AV_LOG_FORCE_NOCOLOR: '1', OMP_THREAD_LIMIT: '1' };
  const file = typeof input === 'number' ? input : undefined;
  const child = startProgram(program, args, { env, input: file, signal, stopSignal: 'SIGKILL' });
  if (typeof input !== 'number') Readable.from(input).pipe(child.stdin);
  try {
    yield* piecesFrom(child, signal);
    const { code, killedBy, stderr, failure } = await child.exit;
    signal.throwIfAborted();
    if (failure) throw failure;
    if (code !== 0 || (run.failsByComplaining && stderr)) {
      const cause = firstLine(stderr) || `it ended with ${code ?? killedBy}`;
      throw new ProgramError(`${program} failed on it: ${cause}`, stderr);
    }
  } finally {
    child.stop();
    await child.exit;
  }
}

/** Without ffmpeg's `[png @ 0x55d0]`, which differs from run to run. */
function firstLine(complaint: string): string {
  return complaint
    .trim()
    .split(/[\r\n]/, 1)[0]
    .replace(/\[[^\]]* @ \w+\] /g, '')
    .slice(0, 200);
}
