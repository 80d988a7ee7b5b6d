import type { Chunk } from '../../core/chunk.js';
import { codeOf, ScanError, TartufoError } from '../../core/errors.js';
import type { JsonObject } from '../../support/json.js';
import { objectOf, stringOf } from '../../support/json.js';
import { dateBefore } from '../atlassian/query-date.js';
import type { Product } from '../atlassian/site.js';
import { baseUrlOf, Site } from '../atlassian/site.js';
import type { Changes } from '../services/changes.js';
import type { Connect, Container, Service, ServiceContext } from '../services/service.js';
import { LoginError, pathPart } from '../services/service.js';
import { CloudApi } from './cloud-api.js';
import type { ConfluenceApi, Entry } from './confluence-api.js';
import { PAGE_TYPES, results } from './confluence-api.js';
import { DataCenterApi } from './data-center-api.js';
import type { Page } from './page-reader.js';
import { itemIdOf, PageReader } from './page-reader.js';

/** In seconds. The search index lags behind edits. */
const LOOK_BACK = 3600;
/** With more new comments and attachments than this, every page is asked for its own. */
const MAX_SEARCH_RESULTS = 10_000;

export const connectConfluence: Connect = async (context) => {
  const { site, user } = await logIn(context);
  // Only Cloud has account ids.
  const api = user.accountId ? new CloudApi(site.http) : new DataCenterApi(site.http);
  return new Confluence(site, api, site.linkRoot(objectOf(user._links).base), context);
};

class Confluence implements Service {
  readonly containerNoun = 'spaces';
  readonly filter = 'space';
  readonly lookBack = LOOK_BACK;
  readonly blindSpot =
    'nor older content that was moved, restored or opened to the token since, nor a comment or attachment that the search index lacks';
  private readonly reader: PageReader;

  constructor(
    private readonly site: Site,
    private readonly api: ConfluenceApi,
    readonly name: string,
    private readonly context: ServiceContext,
  ) {
    this.reader = new PageReader(api, site.http, name, context);
  }

  async *containers(): AsyncIterable<Container> {
    for await (const space of this.site.whileLoggedIn(this.api.spaces()))
      yield {
        id: String(space.id),
        names: [space.key, space.name, space.currentActiveAlias].map(stringOf).filter(Boolean),
        path: `confluence/${pathPart(space.key)}`,
        read: (changes) => this.site.whileLoggedIn(this.pages(space, changes)),
      };
  }

  reread(ids: ReadonlySet<string>): AsyncIterable<Chunk> {
    return this.site.whileLoggedIn(this.items(ids));
  }

  async nameOf(author: string): Promise<string | undefined> {
    return this.api.nameOf?.(author).catch(unlessRefused);
  }

  private async *items(ids: ReadonlySet<string>): AsyncIterable<Chunk> {
    for (const pageId of new Set([...ids].map((id) => id.split('/', 3).join('/')))) {
      const [spaceKey, type, id] = pageId.split('/');
      const page: Page = { spaceKey, type: type === 'blogpost' ? type : 'page', id };
      const latest = await this.api.page(page);
      if (!latest) continue;
      if (ids.has(pageId)) yield* this.reader.versions(page, latest);
      yield* this.reader.commentsAndAttachments(page, (each) => ids.has(each));
    }
  }

  private async *pages(space: JsonObject, changes: Changes): AsyncIterable<Chunk> {
    const isNew = (id: string, { time, version }: Entry): boolean => changes.isNew(id, time, `${version}`);
    const active = await this.pagesWithActivity(space, changes.since);
    for (const type of PAGE_TYPES)
      for await (const entry of this.api.pages(space, type, changes.since === undefined)) {
        const page = { spaceKey: stringOf(space.key), type, id: entry.id };
        const isEdited = isNew(itemIdOf(page), entry);
        if (isEdited) yield* this.reader.versions(page, entry);
        if (!active || active.has(page.id) || isEdited || entry.isArchived)
          yield* this.reader.commentsAndAttachments(page, isNew);
      }
  }

  /**
   * A comment or an attachment does not change its page, so a search finds the pages that have new ones. That saves up to
   * three requests for each of the others. Undefined if it cannot tell: the search leaves out what is archived.
   */
  private async pagesWithActivity(space: JsonObject, since: number | undefined): Promise<Set<string> | undefined> {
    if (since === undefined || stringOf(space.status).toLowerCase() !== 'current') return undefined;
    const cql = `space = ${JSON.stringify(space.key)} AND type IN (comment, attachment) AND lastmodified >= "${dateBefore(since)}" ORDER BY created`;
    const call = { query: { cql, expand: 'container' }, scope: this.api.scopes.search };
    const pages = new Set<string>();
    let count = 0;
    try {
      for await (const { container } of results(this.site.http, 'rest/api/content/search', call)) {
        const { id } = objectOf(container);
        if (!id || ++count > MAX_SEARCH_RESULTS) return undefined;
        pages.add(String(id));
      }
      return pages;
    } catch (error) {
      unlessRefused(error);
      this.context.log.info(`Confluence refused a search of ${stringOf(space.key)}, so every page is asked instead.`);
      return undefined;
    }
  }
}

/** For a call that the scan can do without. The gateway answers 401 to a missing scope; an expired token is noticed later. */
function unlessRefused(error: unknown): undefined {
  if (!(error instanceof ScanError || error instanceof LoginError)) throw error;
}

const CONFLUENCE: Product = {
  name: 'Confluence',
  userPath: 'rest/api/user/current',
  userScope: 'read:content-details:confluence, if it has scopes',
};

/** Finds Confluence at --base-url, or below it at `/wiki`, where Cloud has it. */
async function logIn(context: ServiceContext): Promise<{ site: Site; user: JsonObject }> {
  const given = new Site(CONFLUENCE, baseUrlOf(CONFLUENCE, context), context);
  const at = async (site: Site): Promise<{ site: Site; user: JsonObject }> => ({ site, user: await site.user() });
  if (given.root.endsWith('/wiki')) return at(given);
  const wiki = new Site(CONFLUENCE, `${given.root}/wiki`, context);
  if (given.isGateway) return at(wiki);
  return at(given).catch((first: unknown) => {
    if (!(first instanceof TartufoError)) throw first;
    return at(wiki).catch((second: unknown) => {
      // The error to show is that of the address where Confluence is.
      const isAtWiki = second instanceof LoginError || (codeOf(first) === '404' && codeOf(second) !== '404');
      throw isAtWiki && !(first instanceof LoginError) ? second : first;
    });
  });
}
