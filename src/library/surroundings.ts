import type { Log } from '../core/run.js';
import type { Progress } from '../core/summary.js';
import type { ReportContext, Sink } from '../report/context.js';

/** What a scan needs of whoever runs it. */
export interface Surroundings {
  /** Aborted by SIGINT and SIGTERM. */
  signal: AbortSignal;
  stdout: Sink;
  /** Unlike `log`, it passes text as it is: for prompts and the lines that close a report. */
  stderr: Sink;
  /** How to draw on stdout. Settled once the options are loaded. */
  screen(): Pick<ReportContext, 'color' | 'columns'>;
  log: Log;
  /** Moves the progress bar, if one is shown. Without an argument, takes it away. */
  progress(progress?: Progress): void;
}
