import { ExitCode } from '../core/run.js';

const SIGNAL_EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
/** How long a command has to clean up once it is told to stop. */
const GRACE_MS = 2000;

type StopSignal = keyof typeof SIGNAL_EXIT_CODES;

/** Every way in which a run ends early. Each aborts `signal`, and ends the process if the command does not. */
export class Lifetime {
  /** Set once the run is stopped, and final: nothing that the command returns afterwards counts. */
  private exitCode: number | undefined;
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private received: StopSignal | undefined;
  private deadline: NodeJS.Timeout | undefined;
  private finished = false;

  constructor(onCrash: (error: unknown) => void) {
    for (const name of Object.keys(SIGNAL_EXIT_CODES) as StopSignal[]) process.on(name, () => this.interrupt(name));
    const crash = (error: unknown): void => {
      if (this.exitCode !== undefined) return;
      onCrash(error);
      this.stop(ExitCode.error, error);
    };
    process.on('uncaughtException', crash).on('unhandledRejection', crash);
    process.on('beforeExit', () => {
      if (!this.finished) crash(new Error('the command stopped before it was done'));
    });
  }

  /** Tells the command to stop, and leaves the exit code to it: one that is already done keeps its result. */
  abort(reason?: unknown): void {
    this.deadline ??= setTimeout(() => this.exitNow(), GRACE_MS);
    this.controller.abort(reason);
  }

  /** The command has returned and its output is written. Gives the code to exit with. */
  finish(code: number): number {
    this.finished = true;
    clearTimeout(this.deadline);
    // What a command left open must not keep the process alive, and freeing the heap piece by piece takes time.
    setImmediate(() => this.exitNow(code));
    return this.exitCode ?? code;
  }

  private stop(exitCode: number, reason?: unknown): void {
    this.exitCode = exitCode;
    process.exitCode = exitCode;
    this.abort(reason);
  }

  private interrupt(name: StopSignal): void {
    if (this.received) this.exitNow();
    this.received = name;
    this.stop(SIGNAL_EXIT_CODES[name]);
    // Wakes a command that waits for input.
    process.stdin.on('error', () => {}).destroy(this.signal.reason);
  }

  private exitNow(code: number = ExitCode.error): never {
    // Exiting waits for Node's file threads, and a read from a pipe may never return. The signal waits for nothing.
    const { received } = this;
    if (received && process.getActiveResourcesInfo().some((resource) => resource.startsWith('FSReq')))
      process.on('exit', () => process.removeAllListeners(received).kill(process.pid, received));
    process.exit(this.exitCode ?? code);
  }
}
