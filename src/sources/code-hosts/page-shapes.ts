// How the hosts wrap a list and point to its next page. No two ways clash, so one reader serves all.

import type { Reply } from '../../support/http/client.js';
import { nextInLinks, onSameOrigin } from '../../support/http/paging.js';
import { HttpError } from '../../support/http/request.js';
import type { JsonObject } from '../../support/json.js';
import { objectOf, stringOf } from '../../support/json.js';

export interface ApiPage {
  body: unknown;
  headers: Reply['headers'];
}

export function itemsOf({ body }: ApiPage, url: URL): JsonObject[] {
  const { values, repositories, value, count } = objectOf(body);
  const list = Array.isArray(body) ? body : (values ?? repositories ?? value);
  if (!Array.isArray(list)) throw new HttpError(`${url.origin} did not answer with a list. Check --base-url`);
  // Azure DevOps counts what it sends.
  if (list === value && Number(count) > list.length)
    throw new HttpError(`${url.origin} sent ${list.length} of ${count} items. Try again later`);
  return list.map(objectOf);
}

/** Undefined after the last page. */
export function nextPageOf({ body, headers }: ApiPage, url: URL): URL | undefined {
  const { next, isLastPage, nextPageStart } = objectOf(body);
  if (isLastPage === false) {
    if (typeof nextPageStart === 'number') return withParameter(url, 'start', String(nextPageStart));
    throw new HttpError(`${url.origin} has more pages, and does not say where the next starts. Try again later`);
  }
  const continuation = headers['x-ms-continuationtoken'];
  if (continuation) return withParameter(url, 'continuationToken', continuation);
  const link = nextInLinks(headers) ?? stringOf(next);
  if (!link) return undefined;
  const following = onSameOrigin(link, url);
  if (following) return following;
  throw new HttpError(`${url.origin} puts its next page on another host. Give --base-url as the server names itself`);
}

function withParameter(url: URL, name: string, value: string): URL {
  const next = new URL(url);
  next.searchParams.set(name, value);
  return next;
}
