import type { ScannerBase } from '../pipeline/scanner-base.js';
import type { Sink } from '../report/context.js';

/** Such as standard output. If `write` gives a promise, the report waits for it. */
export interface TextWriter {
  write(text: string): unknown;
}

const sinkOf = (writer: TextWriter): Sink => ({ write: async (text) => void (await writer.write(text)) });

export interface ReportRequest {
  /** What reports and the store call the source. A rescan resumes under the same name. */
  name: string;
  /** Gets the report. */
  stdout: TextWriter;
  /** Gets the warnings, and the lines that close a report. */
  stderr: TextWriter;
  signal?: AbortSignal;
}

/** Does with a scanner what the command does with its own: verifies, stores and reports as its options say. Gives the exit code. */
export async function scanAndReport(scanner: ScannerBase, request: ReportRequest): Promise<number> {
  const { name, signal = new AbortController().signal } = request;
  const [stdout, stderr] = [sinkOf(request.stdout), sinkOf(request.stderr)];
  const { options } = scanner;
  const [{ runScan }, { SafeText }] = await Promise.all([import('./run-scan.js'), import('../report/safe-text.js')]);
  const safe = new SafeText(options);
  const say =
    (prefix: string, isWanted = true) =>
    (text: string, path?: string): void => {
      if (isWanted) stderr.write(`${prefix}${safe.message(text, path)}\n`);
    };
  const log = {
    error: say('error: '),
    warn: say('warning: '),
    info: say('', !options.quiet),
    debug: say('', options.verbose > 0),
  };
  const screen = (): { color: boolean } => ({ color: options.color ?? false });
  return runScan(scanner, { stdout, stderr, signal, log, screen, progress: () => {} }, { projectPath: name });
}
