import { WHOLE_TEXT_LIMIT } from '../../core/content.js';
import type { Program } from '../../support/program.js';
import type { ObjectName, ObjectType } from '../repository.js';
import { causeOf, endOf, type Git } from './git.js';

export interface Found extends ObjectName {
  size: number;
  /** Left out by `--batch-check`, and for an object too big to hold. */
  content?: Buffer;
}

export interface NotFound {
  /** Set if git gave up over this object. */
  cause?: string;
}

interface ObjectRequest {
  name: string;
  answer(result: Found | NotFound): void;
  fail(error: unknown): void;
}

const HEADER = /^([0-9a-f]{40,64}) (commit|tree|blob|tag) (\d+)$/;
const NEWLINE = 10;
const IDLE_MS = 250;

/**
 * One `git cat-file` that answers many requests in order. It is started again after an object that kills it, never
 * keeps Node alive while idle, and ends by itself, so that a repository needs no closing.
 */
export class Batch {
  private process: Program | undefined;
  private waiting: ObjectRequest[] = [];
  private answered = 0;
  private idleTimer: NodeJS.Timeout | undefined;
  private partialHeader = '';
  private body: { found: Found; bytes: Buffer; filled: number } | undefined;

  constructor(
    private readonly git: Git,
    private readonly mode: '--batch' | '--batch-check',
  ) {}

  /** Starts git ahead of the first request. */
  warmUp(): void {
    this.running();
    if (this.waiting.length === 0) this.rest();
  }

  async ask(name: string): Promise<Found | NotFound> {
    if (/[\0\r\n]/.test(name)) return {};
    const { stdin } = this.running();
    if (this.waiting.length === 0) this.keepAlive(true);
    if (!stdin.writableCorked) {
      stdin.cork();
      process.nextTick(() => stdin.uncork());
    }
    stdin.write(`${name}\n`);
    const result = await new Promise<Found | NotFound>((answer, fail) => this.waiting.push({ name, answer, fail }));
    this.git.signal?.throwIfAborted();
    return result;
  }

  private running(): Program {
    if (this.process) return this.process;
    const started = this.git.start(['cat-file', this.mode]);
    this.process = started;
    this.partialHeader = '';
    this.body = undefined;
    started.stdout.on('data', (data: Buffer) => this.take(data, started));
    endOf(started, this.git.signal).then(
      (exit) => this.process === started && this.restartAfter({ cause: causeOf(exit) }),
      (error: unknown) => {
        for (const { fail } of this.process === started ? this.end() : []) fail(error);
      },
    );
    return started;
  }

  private take(data: Buffer, from: Program): void {
    for (let at = 0; at < data.length && this.process === from; ) {
      at = this.body ? this.takeBody(data, at, this.body) : this.takeHeader(data, at);
    }
  }

  private takeHeader(data: Buffer, at: number): number {
    const end = data.indexOf(NEWLINE, at);
    this.partialHeader += data.toString('latin1', at, end < 0 ? data.length : end);
    if (end < 0) return data.length;
    const header = HEADER.exec(this.partialHeader);
    this.partialHeader = '';
    const found = header && { id: header[1], type: header[2] as ObjectType, size: Number(header[3]) };
    if (!found || this.mode === '--batch-check') this.answer(found ?? {});
    else if (found.size > WHOLE_TEXT_LIMIT) this.restartAfter(found);
    else this.body = { found, bytes: Buffer.allocUnsafe(found.size + 1), filled: 0 };
    return end + 1;
  }

  private takeBody(data: Buffer, at: number, body: NonNullable<Batch['body']>): number {
    const copied = data.copy(body.bytes, body.filled, at);
    body.filled += copied;
    if (body.filled === body.bytes.length) {
      this.body = undefined;
      this.answer({ ...body.found, content: body.bytes.subarray(0, -1) });
    }
    return at + copied;
  }

  private answer(result: Found | NotFound): void {
    this.waiting[this.answered++]?.answer(result);
    if (this.answered < this.waiting.length && this.answered < 1024) return;
    this.waiting = this.waiting.slice(this.answered);
    this.answered = 0;
    if (this.waiting.length === 0) this.rest();
  }

  /** Gives the first request this result, and the others to a new process. */
  private restartAfter(result: Found | NotFound): void {
    const [first, ...others] = this.end();
    first?.answer(result);
    for (const { name, answer, fail } of others) this.ask(name).then(answer, fail);
  }

  /** Stops git, and gives the requests that it has not answered. */
  private end(): ObjectRequest[] {
    const open = this.waiting.slice(this.answered);
    this.process?.stop();
    this.process = undefined;
    this.waiting = [];
    this.answered = 0;
    return open;
  }

  private rest(): void {
    this.keepAlive(false);
    this.idleTimer = setTimeout(() => {
      this.process?.stdin.end();
      this.process = undefined;
    }, IDLE_MS).unref();
  }

  private keepAlive(alive: boolean): void {
    clearTimeout(this.idleTimer);
    this.process?.keepAlive(alive);
  }
}
