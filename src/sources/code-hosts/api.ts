import { setTimeout as sleep } from 'node:timers/promises';
import type { Reply } from '../../support/http/client.js';
import { HttpClient, isPassing } from '../../support/http/client.js';
import { pagedItems } from '../../support/http/paging.js';
import { HttpError } from '../../support/http/request.js';
import { statusWithMessage } from '../../support/http/server-message.js';
import type { JsonObject } from '../../support/json.js';
import { objectOf } from '../../support/json.js';
import type { ApiPage } from './page-shapes.js';
import { itemsOf, nextPageOf } from './page-shapes.js';
import { pauseAfterMs } from './quota.js';

/** A rate limit lasts an hour at most. */
const RETRY_POLICY = { attempts: 6, longestWaitMs: 3_700_000 };
const MAX_PAGE_BYTES = 64 * 2 ** 20;

export interface ApiContext {
  signal: AbortSignal;
  log: { info(message: string): void; warn(message: string): void };
}

/** How a host refuses. */
export interface Refusals {
  /** What a token needs, such as `the scope Code (Read)`. */
  access: string;
  /** The reason for a refusal that does not give it in its body. */
  reasonOf?(reply: Reply, authorization?: string): string | undefined;
}

/** A code host's REST API. Every request goes to the origin of `root`, wherever a link points. */
export class Api {
  readonly client: HttpClient;
  private resumeAt = 0;

  constructor(
    private readonly root: string,
    private readonly authorization: string | undefined,
    private readonly refusals: Refusals,
    private readonly context: ApiContext,
  ) {
    this.client = new HttpClient({ ...RETRY_POLICY, onWait: (message) => context.log.info(message) });
  }

  get hasToken(): boolean {
    return this.authorization !== undefined;
  }

  /** The same API, for requests that count against a limit of their own. */
  withOwnLimit(): Api {
    return new Api(this.root, this.authorization, this.refusals, this.context);
  }

  async get(path: string): Promise<JsonObject> {
    return objectOf((await this.page(path)).body);
  }

  page(path: string): Promise<ApiPage> {
    return this.pageAt(new URL(this.root + path));
  }

  /** The items of every page. */
  async *list(path: string): AsyncIterable<JsonObject> {
    for await (const items of this.pages(path)) yield* items;
  }

  pages(path: string): AsyncIterable<JsonObject[]> {
    return pagedItems<JsonObject[], string>(this.root, async (address = this.root + path) => {
      const url = new URL(address);
      const page = await this.pageAt(url);
      return [[itemsOf(page, url)], () => nextPageOf(page, url)?.href];
    });
  }

  /** A refusal's `code` is its status. */
  private async pageAt(url: URL): Promise<ApiPage> {
    const { authorization, refusals } = this;
    let reply = await this.send(url);
    // The client does not read every host's header, and may have given up before the limit lifts.
    if (reply.status === 429 && this.resumeAt > Date.now()) reply = await this.send(url);
    if (reply.status === 200) return { body: parse(reply.body.toString(), url), headers: reply.headers };
    const reason = refusals.reasonOf?.(reply, authorization);
    const answer = reason ? `${reply.status} (${reason})` : statusWithMessage(reply, [authorization]);
    const isThrottled = isPassing(reply.status) || /rate limit/i.test(answer);
    const fix = isThrottled
      ? 'Try again later'
      : `Check the name, --base-url and the token, which needs ${refusals.access}`;
    throw new HttpError(
      `${url.origin}${url.pathname} answered ${answer}. ${fix}`,
      isThrottled ? undefined : `${reply.status}`,
    );
  }

  private async send(url: URL): Promise<Reply> {
    const { authorization } = this;
    const { signal, log } = this.context;
    const wait = this.resumeAt - Date.now();
    if (wait > 0) {
      log.info(`${url.origin} limits requests; going on in ${Math.ceil(wait / 1000)} s`);
      await sleep(wait, undefined, { signal });
    }
    const headers = { accept: 'application/json', ...(authorization && { authorization }) };
    const reply = await this.client.fetch(url, { headers, signal }, MAX_PAGE_BYTES);
    const pause = pauseAfterMs(reply);
    if (pause <= RETRY_POLICY.longestWaitMs) this.resumeAt = Math.max(this.resumeAt, Date.now() + pause);
    return reply;
  }
}

/** Whether the error says that this token may not see the thing, or that there is none. */
export function isDenied(error: unknown): error is HttpError {
  return error instanceof HttpError && ['403', '404'].includes(error.code ?? '');
}

/** What `request` gives, or undefined if it is denied. */
export function unlessDenied<Result>(request: Promise<Result>): Promise<Result | undefined> {
  return request.catch((error: unknown) => {
    if (!isDenied(error)) throw error;
    return undefined;
  });
}

function parse(text: string, url: URL): unknown {
  try {
    // Azure DevOps may begin with a byte order mark.
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new HttpError(
      `${url.origin} did not answer with JSON: the page is cut, or is one to sign in. Check --base-url and the token`,
    );
  }
}
