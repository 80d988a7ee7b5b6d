import type { HttpResponse } from '../../support/http/request.js';
import { HttpError } from '../../support/http/request.js';
import type { JsonObject } from '../../support/json.js';
import { listOf, objectOf, stringOf } from '../../support/json.js';
import type { ServiceContext } from '../services/service.js';
import { requiredVariable } from '../services/service.js';
import { ServiceApi } from '../services/service-api.js';

const TOKEN_VARIABLE = 'POSTMAN_API_KEY';
const PAGE_SIZE = 100;
/** A key has no scopes: it may do what its user may. */
const scope = 'a user with the Viewer role there';

export class PostmanApi {
  private readonly http: ServiceApi;

  constructor(context: ServiceContext) {
    const credentials = { 'x-api-key': requiredVariable([TOKEN_VARIABLE], 'a Postman API key') };
    const root = context.options.baseUrl ?? 'https://api.getpostman.com';
    this.http = new ServiceApi(
      { root, credentials, isFinal: isAllowanceSpent, tokenVariable: TOKEN_VARIABLE },
      context,
    );
  }

  /** What the answer holds under `key`. Its lack is an error, and never an empty collection. */
  async get(path: string, key: string): Promise<unknown> {
    const answer = await this.http.get(path, { scope });
    if (answer[key] !== undefined) return answer[key];
    const reason = stringOf(objectOf(answer.error).message) || 'check --base-url';
    throw new HttpError(`Postman answered ${path} without its ${key}: ${reason}`);
  }

  async userName(id: string): Promise<string> {
    return stringOf((await this.http.get(`users/${encodeURIComponent(id)}`)).name);
  }

  /** Workspaces come with a cursor, collections with a total to page to, and environments all at once. */
  list(kind: 'workspaces' | 'collections' | 'environments', workspace?: string): AsyncIterable<JsonObject> {
    return this.http.items<string | number>(async (next) => {
      const [cursor, offset] = typeof next === 'string' ? [next, 0] : [undefined, next ?? 0];
      const paging = kind === 'collections' ? { limit: PAGE_SIZE, offset } : { cursor };
      const answer = await this.http.get(kind, { query: { workspace, ...paging }, scope });
      const { nextCursor, total } = objectOf(answer.meta);
      if (kind !== 'collections') return [answer[kind], stringOf(nextCursor) || undefined];
      const count = listOf(answer[kind]).length;
      const hasMore = typeof total === 'number' ? offset + count < total : count === PAGE_SIZE;
      if (hasMore && count === 0) throw new HttpError(`Postman lists only ${offset} of ${total} collections`);
      return [answer[kind], hasMore ? offset + count : undefined];
    });
  }
}

/** The calls of the month are used up. */
function isAllowanceSpent({ status, headers }: HttpResponse): boolean {
  return status === 429 && (headers['ratelimit-remaining-month'] ?? headers['x-ratelimit-remaining-month']) === '0';
}
