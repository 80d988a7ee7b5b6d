// The one place that starts and stops outside programs. Node's own `kill` and `signal` are not used: on a child that
// failed to start they signal pid 0, which is our whole process group, the caller's shell included.

import type * as ChildProcess from 'node:child_process';
import type { Socket } from 'node:net';
import { isAbsolute } from 'node:path';
import type * as Stream from 'node:stream';
import { codeOf, messageOf, ScanError } from '../core/errors.js';
import { onFirstUse } from './builtins.js';
import { findProgram, isOnPath, withTrustedPath } from './program-path.js';

const childProcess = onFirstUse<typeof ChildProcess>('node:child_process');

const streams = onFirstUse<typeof Stream>('node:stream');
const emptyStream = (): Stream.PassThrough => new (streams().PassThrough)();

const MAX_STDERR = 64 * 1024;

const CAUSES: Record<string, string> = {
  EMFILE: 'too many files are open; raise the limit with "ulimit -n"',
  ENFILE: 'the system has too many files open',
  EAGAIN: 'too many processes are running; raise the limit with "ulimit -u"',
  ENOMEM: 'memory is short',
};

/** A program failed. `complaint` is what it wrote to stderr. */
export class ProgramError extends ScanError {
  constructor(
    message: string,
    readonly complaint = '',
  ) {
    super(message);
  }
}

export class StartError extends ProgramError {}

export class NotInstalledError extends StartError {
  constructor(what: string) {
    super(`${what} is not installed`);
  }
}

export interface ProgramOptions {
  env?: NodeJS.ProcessEnv;
  /** An open file for its standard input, in place of a pipe. */
  input?: number;
  /** Which of our own streams it shares. */
  shares?: 'stderr' | 'terminal';
  /** In a session of its own it finds no terminal, and stopping it stops all that it has started. */
  hasOwnSession?: boolean;
  /** Stops it. */
  signal?: AbortSignal;
  stopSignal?: NodeJS.Signals;
  /** Its output is not cut off when it is stopped, so that `exit` waits until it has cleaned up. */
  isAwaited?: boolean;
}

export interface Exit {
  /** Null if it was killed, or never started. */
  code: number | null;
  /** The end of what it wrote there. */
  stderr: string;
  killedBy?: NodeJS.Signals | null;
  /** Set if it never started. */
  failure?: StartError;
}

export interface Program {
  /** Errors are ignored: a program need not read its input, and its exit says if it failed. */
  stdin: Stream.Writable;
  stdout: Stream.Readable;
  /** Never rejects. */
  exit: Promise<Exit>;
  /** Does nothing once it has ended. */
  stop(): void;
  /** Whether it keeps Node running, as it does at first. */
  keepAlive(isWanted: boolean): void;
}

/** `program` is a name on PATH, or an absolute path that no scanned content chose. */
export function startProgram(program: string, args: readonly string[], options: ProgramOptions = {}): Program {
  const { env = process.env, input = 'pipe', shares, signal } = options;
  signal?.throwIfAborted();
  const file = isAbsolute(program) ? program : findProgram(program);
  if (!file) return neverStarted(Promise.resolve(notFound(program)));
  const failure = (error: unknown): StartError =>
    new StartError(`${program} did not start: ${CAUSES[codeOf(error) ?? ''] ?? messageOf(error)}`);
  try {
    const child = childProcess().spawn(file, args, {
      env: withTrustedPath(env),
      stdio: shares === 'terminal' ? 'inherit' : [input, 'pipe', shares ? 'inherit' : 'pipe'],
      detached: options.hasOwnSession && process.platform !== 'win32',
      windowsHide: shares !== 'terminal',
    });
    if (child.pid) return running(child, child.pid, options);
    for (const pipe of child.stdio ?? []) pipe?.on('error', () => {}).destroy();
    return neverStarted(new Promise((resolve) => child.on('error', (error) => resolve(failure(error)))));
  } catch (error) {
    return neverStarted(Promise.resolve(failure(error)));
  }
}

function notFound(name: string): StartError {
  if (!isOnPath(name)) return new NotInstalledError(name);
  return new StartError(`${name} is not run from the working or the scanned folder; put a copy elsewhere on PATH`);
}

function neverStarted(cause: Promise<StartError>): Program {
  return {
    stdin: emptyStream().resume(),
    stdout: emptyStream().end(),
    exit: cause.then((failure) => ({ code: null, stderr: '', failure })),
    stop(): void {},
    keepAlive(): void {},
  };
}

function running(child: ChildProcess.ChildProcess, pid: number, options: ProgramOptions): Program {
  const { signal, stopSignal, hasOwnSession, isAwaited } = options;
  const stop = (): void => {
    // A helper that outlives it would hold the pipes open.
    if (!isAwaited) for (const pipe of child.stdio) pipe?.destroy();
    // Once it has ended, its pid may be another's.
    if (child.exitCode !== null || child.signalCode !== null) return;
    try {
      process.kill(hasOwnSession && process.platform !== 'win32' ? -pid : pid, stopSignal);
    } catch {
      // It has just ended by itself.
    }
  };
  let stderr = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(-MAX_STDERR);
  });
  signal?.addEventListener('abort', stop);
  return {
    stdin: child.stdin?.on('error', () => {}) ?? emptyStream().resume(),
    stdout: child.stdout ?? emptyStream().end(),
    exit: new Promise((resolve) =>
      child.on('close', (code, killedBy) => {
        signal?.removeEventListener('abort', stop);
        resolve({ code, killedBy, stderr });
      }),
    ),
    stop,
    keepAlive(isWanted: boolean): void {
      for (const handle of [child, ...(child.stdio as (Socket | null)[])]) handle?.[isWanted ? 'ref' : 'unref']();
    },
  };
}

/** Its output as it comes. If a signal stopped it, that signal's reason is thrown. */
export async function* piecesFrom({ stdout }: Program, signal: AbortSignal | undefined): AsyncIterable<Buffer> {
  try {
    yield* stdout;
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  }
}
