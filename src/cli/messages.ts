import { codeOf } from '../core/errors.js';
import type { SafeText } from '../report/safe-text.js';
import type { Options } from '../settings/options.js';

interface Message {
  /** Written as it is. */
  prefix: string;
  text: string;
  path?: string;
}

/** Most runs have nothing to say, so what masks messages is loaded for the first one. They wait for it in order. */
export class Messages {
  /** Resolves once no message is waiting. */
  written: Promise<void> | undefined;
  private readonly waiting: Message[] = [];
  private maskerFor: ((options: Options) => SafeText) | undefined;
  private masker: SafeText | undefined;

  constructor(
    private options: Options,
    private readonly write: (line: string) => void,
  ) {}

  configure(options: Options): void {
    this.options = options;
    this.masker = undefined;
  }

  add(message: Message): void {
    this.waiting.push(message);
    if (this.maskerFor) this.writeWaiting(this.maskerFor);
    else this.written ??= this.load();
  }

  private async load(): Promise<void> {
    try {
      const { SafeText } = await import('../report/safe-text.js');
      this.maskerFor = (options: Options): SafeText => new SafeText(options);
      this.writeWaiting(this.maskerFor);
    } catch (error) {
      this.write(`Messages are withheld, since the code that masks them did not load (${codeOf(error)})\n`);
    }
  }

  private writeWaiting(maskerFor: (options: Options) => SafeText): void {
    this.masker ??= maskerFor(this.options);
    for (const { prefix, text, path } of this.waiting.splice(0))
      this.write(`${prefix}${this.masker.message(text, path)}\n`);
  }
}
