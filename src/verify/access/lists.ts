// Reads lists page by page. Whatever keeps one from being whole is said, so that a short list is never taken for all.

import { nextInLinks, onSameOrigin, pagedItems } from '../../support/http/paging.js';
import { HttpError } from '../../support/http/request.js';
import { type JsonObject, objectOf } from '../../support/json.js';
import type { Answer } from '../answer.js';
import { type Api, reasonOf } from './api.js';
import { CapReached, MAX_PAGES, MAX_PARENTS } from './budget.js';
import type { Query } from './endpoint.js';
import { type Item, type Items, type List, notKnown } from './report.js';

export interface Page {
  /** A list, unless the answer is malformed. */
  entries: unknown;
  /** The next page's link, or its cursor by the parameter's name. Empty on the last page. */
  next?: { link: unknown } | { parameter: string; cursor: unknown };
  /** Why the provider left entries out, if it says that it did. */
  gap?: string;
}

export interface Listing extends Query {
  page(answer: Answer): Page;
  item(entry: JsonObject): { name: unknown; note?: unknown };
}

export async function readList(api: Api, listing: Listing): Promise<Items> {
  const items: Item[] = [];
  let gap: string | undefined;
  try {
    const origin = api.originOf(listing);
    let pages = 0;
    const entries = pagedItems<unknown, Query['cursor']>(origin, async (cursor = {}) => {
      if (pages++ === MAX_PAGES) throw new CapReached(`the cap of ${MAX_PAGES} pages was reached`);
      const page = listing.page(await api.get({ ...listing, cursor }));
      if (!Array.isArray(page.entries)) throw new HttpError('the answer holds no list');
      gap ??= page.gap;
      return [page.entries, () => cursorOf(page, origin)];
    });
    for await (const entry of entries) {
      const { name, note } = typeof entry === 'string' ? { name: entry, note: '' } : listing.item(objectOf(entry));
      if (typeof name !== 'string' || !name) gap ??= 'the answer has an entry without a name';
      else items.push(typeof note === 'string' && note ? { name, note } : { name });
    }
  } catch (error) {
    const reason = reasonOf(error);
    if (error instanceof CapReached && items.length > 0) return { status: 'truncated', reason, items };
    gap = reason;
  }
  if (!gap) return { status: 'complete', items };
  return items.length > 0 ? { status: 'partial', reason: gap, items } : notKnown(gap);
}

/** Of a link, only the query is used, so that it cannot lead to another call. */
function cursorOf({ next }: Page, origin: string): Query['cursor'] {
  if (!next) return undefined;
  const given = 'link' in next ? next.link : next.cursor;
  if (given === undefined || given === null || given === '') return undefined;
  if (typeof given !== 'string') throw new HttpError('the answer names its next page in an unknown way');
  if ('parameter' in next) return { [next.parameter]: given };
  const url = onSameOrigin(given, new URL(origin));
  if (!url) throw new HttpError('the next page is on another host, and is not asked for');
  return Object.fromEntries(url.searchParams);
}

/** For GitHub and GitLab. */
export function nextInLinkHeader({ headers }: Answer): Page['next'] {
  return { link: nextInLinks(headers) };
}

/** These lists for each of the first items of `parents`. For the parents that are left out, each is unknown. */
export async function listsWithin(
  parents: List,
  readers: Record<string, (parent: string) => Promise<Items>>,
): Promise<List[]> {
  const names = parents.status === 'unknown' ? [] : parents.items.map(({ name }) => name);
  const lists: List[] = [];
  for (const of of names.slice(0, MAX_PARENTS))
    for (const [name, read] of Object.entries(readers)) lists.push({ name, of, ...(await read(of)) });
  if (parents.status === 'complete' && names.length <= MAX_PARENTS) return lists;
  const of = `${names.length > 0 ? 'other' : 'any'} ${parents.name}`;
  const reason =
    names.length > MAX_PARENTS
      ? `the cap of ${MAX_PARENTS} ${parents.name} was reached`
      : `those ${parents.name} could not be listed`;
  return [...lists, ...Object.keys(readers).map((name) => ({ name, of, ...notKnown(reason) }))];
}
