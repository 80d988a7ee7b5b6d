// The one policy for asking again, for code hosts, registries and providers. It follows no redirect, as `httpRequest`.

import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { bytesUpTo } from '../streams.js';
import type { HttpRequest, HttpResponse } from './request.js';
import { HttpError, httpRequest, readBody, retryAfterMs } from './request.js';

export interface RetryPolicy {
  /** How often one request is sent at most. */
  attempts: number;
  /** A server that asks for a longer wait is not asked again. */
  longestWaitMs: number;
  /** Whether an answer says that no wait will help, as when a month's allowance is spent. */
  isFinal?(response: HttpResponse): boolean;
  onWait?(message: string): void;
}

/** An answer, read whole. */
export interface Reply extends Pick<HttpResponse, 'status' | 'headers'> {
  body: Buffer;
}

const CUT = ['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET', 'UND_ERR_RES_CONTENT_LENGTH_MISMATCH', 'EAI_AGAIN'];
const LARGEST_ERROR = 2 ** 16;
/** A reset time below this counts seconds from now, and any other counts from 1970. Servers do both. */
const EARLIEST_EPOCH = 1e9;
/** The wait after a limit that names no time. */
const UNNAMED_LIMIT_MS = 60_000;

/** Sends the requests to one service. When that asks for a pause, all of them wait. */
export class HttpClient {
  private resumeAt = 0;

  constructor(private readonly retryPolicy: RetryPolicy) {}

  /** The last answer, whatever its status. Throws HttpError if there is none. */
  fetch(url: URL, request: HttpRequest, maxBytes?: number): Promise<Reply> {
    return this.persist(url, request, async (response) => {
      const body = await readBody(response, maxBytes);
      return [{ status: response.status, headers: response.headers, body }, body];
    });
  }

  /** For a body of any size. If the connection is cut, the body goes on where it ended. Check it against a digest. */
  async download(url: URL, request: HttpRequest): Promise<HttpResponse> {
    const response = await this.open(url, request);
    return response.status === 200 ? { ...response, body: this.resuming(response, url, request) } : response;
  }

  private open(url: URL, request: HttpRequest): Promise<HttpResponse> {
    return this.persist(url, { ...request, download: true }, async (response) => {
      if (response.status < 400) return [response];
      const body = (await bytesUpTo(response.body, LARGEST_ERROR)) ?? Buffer.alloc(0);
      return [{ ...response, body: Readable.from([body]) }, body];
    });
  }

  private async *resuming(first: HttpResponse, url: URL, request: HttpRequest): AsyncIterable<Buffer> {
    let delivered = 0;
    for (let response = first, attempt = 1; ; attempt++) {
      try {
        let position = response.status === 206 ? delivered : 0;
        for await (const piece of response.body) {
          const fresh = piece.subarray(Math.max(delivered - position, 0));
          position += piece.length;
          delivered += fresh.length;
          if (fresh.length > 0) yield fresh;
        }
        return;
      } catch (error) {
        if (!isCut(error) || attempt === this.retryPolicy.attempts) throw error;
        response = await this.open(url, { ...request, headers: { ...request.headers, range: `bytes=${delivered}-` } });
        if (response.status === 200 || response.status === 206) continue;
        response.discard();
        throw error;
      }
    }
  }

  private async persist<Result>(
    url: URL,
    request: HttpRequest,
    read: (response: HttpResponse) => Promise<[result: Result, body?: Buffer]>,
  ): Promise<Result> {
    const { attempts, longestWaitMs, onWait } = this.retryPolicy;
    const { signal } = request;
    for (let attempt = 1; ; attempt++) {
      await this.pause(url, signal);
      let wait = backoffMs(attempt);
      let cause = 'cut the connection';
      try {
        const response = await httpRequest(url, request);
        const [result, body] = await read(response);
        const asked = this.retryPolicy.isFinal?.(response) ? Infinity : askedWaitMs(response, body);
        if (asked === undefined && !isPassing(response.status)) return result;
        if (asked !== undefined) this.resumeAt = Math.max(this.resumeAt, Date.now() + asked);
        wait = asked ?? backoffMs(attempt, response.status);
        if (attempt === attempts || wait > longestWaitMs) return result;
        cause = `answered ${response.status}`;
      } catch (error) {
        if (!isCut(error) || attempt === attempts) throw error;
      }
      onWait?.(`${url.origin} ${cause}; trying again in ${Math.ceil(wait / 1000)} s`);
      await sleep(wait, undefined, { signal });
    }
  }

  private async pause(url: URL, signal: AbortSignal | undefined): Promise<void> {
    for (let wait = this.resumeAt - Date.now(); wait > 0; wait = this.resumeAt - Date.now()) {
      if (wait > this.retryPolicy.longestWaitMs) throw new HttpError(`not sent: ${url.host} has had too many requests`);
      await sleep(wait, undefined, { signal });
    }
  }
}

/** The wait after this attempt, when the server names none. A limit takes longer to lift than a fault. */
export function backoffMs(attempt: number, status?: number): number {
  return status === 429 ? 1000 * 3 ** (attempt - 1) : 125 * 2 ** attempt;
}

/** Whether the same request may fare better later. */
export function isPassing(status: number): boolean {
  return status === 429 || (status >= 500 && status !== 501);
}

function isCut(error: unknown): boolean {
  return error instanceof HttpError && CUT.includes(error.code ?? '');
}

/** The wait that a refusal asks for. Some servers throttle with a 403, which otherwise means that access is denied. */
function askedWaitMs({ status, headers }: HttpResponse, body: Buffer | undefined): number | undefined {
  if (status !== 403 && !isPassing(status)) return undefined;
  const asked = retryAfterMs(headers['retry-after']);
  if (asked !== undefined || status >= 500) return asked;
  const remaining = headers['x-ratelimit-remaining'] ?? headers['ratelimit-remaining'];
  const reset = Number(headers['x-ratelimit-reset'] ?? headers['ratelimit-reset']);
  const isSpent = remaining === '0' || (status === 429 && remaining === undefined);
  if (isSpent && reset >= 0) return Math.max(1000, reset * 1000 - (reset < EARLIEST_EPOCH ? 0 : Date.now()));
  return status === 403 && /rate limit/i.test(String(body)) ? UNNAMED_LIMIT_MS : undefined;
}
