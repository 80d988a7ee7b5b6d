import type { OutputError } from '../core/errors.js';
import type { Log } from '../core/run.js';
import type { Progress } from '../core/summary.js';
import type { ReportContext, Sink } from '../report/context.js';
import { printable } from '../report/printable.js';
import type { Tint } from '../report/text/paint.js';
import { painter } from '../report/text/paint.js';
import { type Options, withDefaults } from '../settings/options.js';
import { Channel } from './channel.js';
import type { Invocation } from './invocation.js';
import { Messages } from './messages.js';
import { ProgressBar } from './progress-bar.js';

/** A scan that takes longer gets a progress bar unasked. */
const LONG_SCAN_MS = 1000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: escape sequences are what it finds
const COLOR_CODE = /\x1b\[[\d;]*m/g;

/** Standard output and error together, so that findings, messages and the progress bar keep out of each other's way. */
export class Terminal {
  readonly stdout: Channel;
  private readonly errors = new Channel(2);
  private readonly startedAt = Date.now();
  private options = withDefaults();
  private readonly messages = new Messages(this.options, (line) => this.say(line));
  private verbosity = 0;
  /** Null once it is known that no progress bar is shown. */
  private bar: ProgressBar | null | undefined;

  constructor(onFailure: (failure: OutputError) => void) {
    this.stdout = new Channel(1, { beforeSend: () => this.bar?.erase(), failure: onFailure });
  }

  readonly stderr: Sink = {
    write: async (text: string): Promise<void> => {
      await this.messages.written;
      await this.stdout.flush();
      // These lines would close a report that nobody has seen.
      if (this.stdout.failure) return;
      this.bar?.erase();
      await this.errors.flush(this.hasColor(this.errors) ? text : text.replace(COLOR_CODE, ''));
    },
  };

  readonly log: Log = {
    error: (text: string): void => this.messages.add({ prefix: this.label('error', 'red'), text }),
    warn: (text: string, path?: string): void =>
      this.messages.add({ prefix: this.label('warning', 'yellow'), text, path }),
    info: (text: string): void => {
      if (this.verbosity >= 0) this.messages.add({ prefix: '', text });
    },
    debug: (text: string, path?: string): void => {
      if (this.verbosity > 0) this.messages.add({ prefix: this.options.logTimestamps ? timestamp() : '', text, path });
    },
  };

  /** Called with the switches of the command line, and again with the loaded options. A flag beats the config. */
  configure(options: Options, flags: Invocation['flags']): void {
    this.options = options;
    this.messages.configure(options);
    this.verbosity = options.quiet && !flags.verbose ? -1 : options.verbose;
  }

  screen(): Pick<ReportContext, 'color' | 'columns'> {
    return { color: this.hasColor(this.stdout), columns: this.stdout.columns };
  }

  progress(progress?: Progress): void {
    if (!progress) {
      this.bar?.erase();
      return;
    }
    if (this.bar === undefined && (this.options.progress !== undefined || Date.now() - this.startedAt > LONG_SCAN_MS))
      this.bar = this.createBar();
    if (!this.bar?.isDue(progress)) return;
    this.stdout.flush();
    // Drawing would wipe a line of the report that is not yet complete.
    if (this.stdout.atLineStart || !this.stdout.columns) this.bar.draw(progress, printable(progress.stage));
  }

  /** Resolves once the readers have taken everything. */
  async drain(): Promise<void> {
    await this.messages.written;
    this.bar?.erase();
    await this.stdout.flush();
    await this.errors.flush();
  }

  private createBar(): ProgressBar | null {
    const columns = process.env.TERM === 'dumb' ? undefined : this.errors.columns;
    const wanted = this.options.progress ?? (columns !== undefined && this.verbosity >= 0);
    return wanted ? new ProgressBar((text) => this.errors.flush(text), columns) : null;
  }

  private say(line: string): void {
    this.stdout.flush();
    this.bar?.erase();
    this.errors.flush(line);
  }

  private label(word: string, tint: Tint): string {
    return `${painter(this.hasColor(this.errors))(tint, `${word}:`)} `;
  }

  private hasColor(channel: Channel): boolean {
    const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
    if (this.options.color !== undefined) return this.options.color;
    if (NO_COLOR) return false;
    if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
    return TERM !== 'dumb' && channel.columns !== undefined;
  }
}

function timestamp(): string {
  const now = new Date();
  return `[${now.toTimeString().slice(0, 8)}.${String(now.getMilliseconds()).padStart(3, '0')}] `;
}
