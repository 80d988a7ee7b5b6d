import type { HttpResponse } from './request.js';
import { HttpError } from './request.js';

// The one loop over an API's pages. How a page holds its items and names the next is the caller's to know.

/** A function is asked once the page's items are taken, so that a bad link does not cost them. */
type Following<Next> = Next | undefined | (() => Next | undefined);

/** The items of every page. `pageAt` gives a page's items, and what leads to the next page if there is one. */
export async function* pagedItems<Item, Next>(
  server: string,
  pageAt: (next: Next | undefined) => Promise<[items: Item[], next: Following<Next>]>,
): AsyncIterable<Item> {
  // Brent's way to find a circle, in constant memory: remember one page, and another after twice as many.
  let landmark: Next | undefined;
  for (let next: Next | undefined, count = 1; ; count++) {
    const [items, given]: [Item[], Following<Next>] = await pageAt(next);
    yield* items;
    const following: Next | undefined = given instanceof Function ? given() : given;
    if (following === undefined) return;
    if (following === landmark) throw new HttpError(`The pages of ${server} run in a circle`);
    if ((count & (count - 1)) === 0) landmark = following;
    next = following;
  }
}

/** The next page that a Link header names (RFC 8288). */
export function nextInLinks(headers: HttpResponse['headers']): string | undefined {
  return /<([^<>]+)>\s*;\s*rel="?next\b/.exec(headers.link ?? '')?.[1];
}

/** A link as an address, if it stays on the origin of `base`. A credential goes with it, so no other may be followed. */
export function onSameOrigin(link: string, base: URL): URL | undefined {
  const url = URL.canParse(link, base.href) ? new URL(link, base) : undefined;
  return url?.origin === base.origin ? url : undefined;
}
