import { fstatSync, statSync, writeSync } from 'node:fs';
import { codeOf, messageOf, OutputError } from '../core/errors.js';
import type { Sink } from '../report/context.js';

const BATCH_CHARACTERS = 64 * 1024;
const BATCH_DELAY_MS = 50;
/** The number of bytes that any pipe can buffer, so that a write does not block. */
const PIPE_BYTES = 4096;
const LINE_FEED = 10;

/**
 * Standard output or error, written in batches. Node's own stream takes milliseconds to set up, so it is used only
 * where a plain write could block, and with it the handling of signals: for more than a pipe is sure to hold.
 */
export class Channel implements Sink {
  /** Set by the first write that fails. Whatever follows is dropped. */
  failure: OutputError | undefined;
  /** Whether all that was sent ends in a line break. */
  atLineStart = true;
  private batch = '';
  private timer: NodeJS.Timeout | undefined;
  private written = 0;
  private stream: NodeJS.WriteStream | undefined;
  private drained: Promise<void> | undefined;

  constructor(
    private readonly fd: 1 | 2,
    private readonly listener: { beforeSend?(): void; failure?(failure: OutputError): void } = {},
  ) {}

  /** The width of the terminal, or undefined if the stream is not a terminal. */
  get columns(): number | undefined {
    if (process.platform !== 'win32') {
      const stats = fstatSync(this.fd);
      if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
        return undefined;
    }
    const { isTTY, columns } = this.nodeStream();
    return isTTY ? columns || 80 : undefined;
  }

  write(text: string): void | Promise<void> {
    this.batch += text;
    if (this.batch.length >= BATCH_CHARACTERS) return this.flush();
    this.timer ??= setTimeout(() => this.flush(), BATCH_DELAY_MS);
  }

  /** Sends the batch and then `text`. Gives a promise, which never rejects, if the reader has yet to take them. */
  flush(text = ''): void | Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const bytes = Buffer.from(this.batch + text);
    this.batch = '';
    if (bytes.length > 0 && !this.failure) this.send(bytes);
    return this.drained;
  }

  private send(bytes: Buffer): void {
    this.listener.beforeSend?.();
    this.atLineStart = bytes.at(-1) === LINE_FEED;
    let offset = 0;
    this.written += bytes.length;
    try {
      if (this.canWritePlainly()) while (offset < bytes.length) offset += writeSync(this.fd, bytes, offset);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') this.fail(error);
    }
    if (offset === bytes.length || this.failure) return;
    this.stream ??= this.nodeStream().on('error', (error) => this.fail(error));
    const { stream } = this;
    this.drained = new Promise((resolve) => {
      stream.write(bytes.subarray(offset), (error) => {
        if (error) this.fail(error);
        resolve();
      });
    });
  }

  private canWritePlainly(): boolean {
    if (this.stream) return false;
    // The Windows console shows UTF-8 only through the stream.
    return (this.written <= PIPE_BYTES && process.platform !== 'win32') || fstatSync(this.fd).isFile();
  }

  private nodeStream(): NodeJS.WriteStream {
    return this.fd === 1 ? process.stdout : process.stderr;
  }

  private fail(cause: unknown): void {
    if (this.failure) return;
    const reason = codeOf(cause) === 'ENOSPC' ? 'the disk is full' : messageOf(cause);
    this.failure = new OutputError(`Cannot write the output: ${reason}`, { cause });
    this.listener.failure?.(this.failure);
  }
}
