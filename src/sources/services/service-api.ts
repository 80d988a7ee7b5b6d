import type { ByteSource } from '../../core/content.js';
import { UsageError } from '../../core/errors.js';
import type { Reply, RetryPolicy } from '../../support/http/client.js';
import { HttpClient, isPassing } from '../../support/http/client.js';
import { pagedItems } from '../../support/http/paging.js';
import { checkedUrl, HttpError, readBody } from '../../support/http/request.js';
import { statusWithMessage } from '../../support/http/server-message.js';
import { isLoopback } from '../../support/http/urls.js';
import type { JsonObject } from '../../support/json.js';
import { objectOf } from '../../support/json.js';
import type { ServiceContext } from './service.js';
import { LoginError } from './service.js';

/** Slack lets some apps make one call a minute. */
const RETRY_POLICY = { attempts: 8, longestWaitMs: 3_700_000 };
const MAX_ANSWER_BYTES = 2 ** 27;
const MAX_REDIRECTS = 5;
const TIMEOUT_MS = 120_000;

type Headers = Record<string, string>;

export interface ApiSettings extends Pick<RetryPolicy, 'isFinal'> {
  /** Where paths begin. It may have a path of its own. */
  root: string;
  /** The headers that carry the token. They are sent only to the origin of `root`, and where `isOwnHost` holds. */
  credentials: Headers | (() => Promise<Headers>);
  headers?: Headers;
  isOwnHost?(url: URL): boolean;
  /** Where the token comes from, for messages. */
  tokenVariable: string;
}

export interface ApiCall {
  query?: Record<string, string | number | boolean | undefined>;
  /** Makes it a POST of JSON, which some services want for a search. */
  body?: object;
  /** What the token needs for this call. A refusal names it. */
  scope?: string;
}

export interface Download extends Pick<ApiCall, 'scope'> {
  /** Else a web page in its place is taken for one to sign in. */
  mayBeHtml?: boolean;
}

/** A service's JSON API and its files. A refusal is an HttpError whose `code` is the status; a 401 is a LoginError. */
export class ServiceApi {
  private readonly client: HttpClient;
  private readonly root: URL;

  constructor(
    private readonly settings: ApiSettings,
    private readonly context: ServiceContext,
  ) {
    this.root = checkedUrl(settings.root.replace(/\/*$/, '/'));
    if (this.root.username || this.root.password)
      throw new UsageError(`Leave the login out of --base-url: the token goes in ${settings.tokenVariable}`);
    this.client = serviceClient(context, settings.isFinal);
  }

  /** `path` is below the root, or a whole URL that an answer gave, which must be on the root's origin. */
  async get(path: string, { query = {}, body, scope }: ApiCall = {}): Promise<JsonObject> {
    const value = await this.json(this.urlOf(path, query), body, scope);
    return Array.isArray(value) ? { items: value } : objectOf(value);
  }

  /** Undefined if it is not found. */
  find(path: string, call?: ApiCall): Promise<JsonObject | undefined> {
    return this.get(path, call).catch((error: unknown) => {
      if (!(error instanceof HttpError && error.code === '404')) throw error;
      return undefined;
    });
  }

  /** The items of every page. An answer that lacks its list is an error, and never the end. */
  items<Next>(
    pageAt: (next: Next | undefined) => Promise<[items: unknown, next: Next | undefined]>,
  ): AsyncIterable<JsonObject> {
    return pagedItems<JsonObject, Next>(this.root.origin, async (given) => {
      const [items, next] = await pageAt(given);
      if (Array.isArray(items)) return [items.map(objectOf), next];
      throw new HttpError(`${this.root.origin} answered without the list that was asked for. Check --base-url`);
    });
  }

  /** An attachment, fetched when it is read. `size` is what the service lists. */
  file(address: string, size: unknown, download: Download): ByteSource {
    return { size: typeof size === 'number' ? size : undefined, open: () => this.download(address, download) };
  }

  /** A redirect is followed, and the token stays behind if that leaves the service. */
  async *download(address: string, { scope, mayBeHtml }: Download): AsyncIterable<Buffer> {
    const { isOwnHost } = this.settings;
    const credentials = await this.credentials();
    let [url, target] = [this.root, address];
    let hasLeft = false;
    for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
      if (!target || !URL.canParse(target, url.href)) throw new HttpError('the service gives no address for it');
      url = new URL(target, url);
      if (isLoopback(url) && !isLoopback(this.root)) throw new HttpError('its address leads to this machine');
      hasLeft ||= url.origin !== this.root.origin && !isOwnHost?.(url);
      const request = { headers: hasLeft ? {} : credentials, signal: this.context.signal, timeoutMs: TIMEOUT_MS };
      const response = await this.client.download(url, request);
      if (response.status >= 400) {
        const reply = { ...response, body: await readBody(response) };
        throw new HttpError(
          `its download was answered with ${refusalIn(reply, credentials, scope)}`,
          `${reply.status}`,
        );
      }
      const isSignIn = !mayBeHtml && response.headers['content-type']?.startsWith('text/html');
      if (response.status === 200 && !isSignIn) return yield* response.body;
      response.discard();
      if (response.status < 300)
        throw new HttpError(`a web page, such as one to sign in, came in its place${needs(scope)}`);
      target = response.headers.location ?? '';
    }
    throw new HttpError('its download is redirected too often');
  }

  private async credentials(): Promise<Headers> {
    const { credentials } = this.settings;
    return typeof credentials === 'function' ? credentials() : credentials;
  }

  private urlOf(path: string, query: NonNullable<ApiCall['query']>): URL {
    const url = URL.canParse(path) ? new URL(path) : new URL(path.replace(/^\//, ''), this.root);
    if (url.origin !== this.root.origin)
      throw new HttpError(
        `${this.root.origin} puts its next page on another host. Give --base-url as the server names itself`,
      );
    for (const [name, value] of Object.entries(query))
      if (value !== undefined) url.searchParams.set(name, String(value));
    return url;
  }

  private async json(url: URL, body: object | undefined, scope: string | undefined): Promise<unknown> {
    const credentials = await this.credentials();
    const headers = {
      accept: 'application/json',
      ...(body && { 'content-type': 'application/json' }),
      ...this.settings.headers,
      ...credentials,
    };
    const request = {
      method: body ? 'POST' : 'GET',
      body: body && JSON.stringify(body),
      headers,
      signal: this.context.signal,
      timeoutMs: TIMEOUT_MS,
    } as const;
    const reply = await this.client.fetch(url, request, MAX_ANSWER_BYTES);
    const asked = `${url.origin}${url.pathname} answered`;
    if (reply.status === 401)
      throw new LoginError(
        `${asked} ${refusalIn(reply, credentials, scope)}. Check the token in ${this.settings.tokenVariable}: it may have expired`,
      );
    if (reply.status !== 200)
      throw new HttpError(`${asked} ${refusalIn(reply, credentials, scope)}`, `${reply.status}`);
    try {
      return JSON.parse(reply.body.toString());
    } catch {
      throw new HttpError(`${asked} with JSON that is cut short, or with none. Try again, or check --base-url`);
    }
  }
}

export function serviceClient({ log }: ServiceContext, isFinal?: RetryPolicy['isFinal']): HttpClient {
  return new HttpClient({ ...RETRY_POLICY, isFinal, onWait: (message) => log.info(message) });
}

function needs(scope: string | undefined): string {
  return scope ? `. The token needs ${scope}` : '';
}

function refusalIn(reply: Reply, credentials: Headers, scope: string | undefined): string {
  const answer = statusWithMessage(reply, Object.values(credentials));
  if (isPassing(reply.status)) return `${answer}. Try again later`;
  return reply.status < 400 ? `${answer}. Check --base-url` : answer + needs(reply.status === 400 ? undefined : scope);
}
