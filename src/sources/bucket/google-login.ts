// Google's usual credentials: an access token, a service account's key file, or the file of `gcloud auth application-default login`.

import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { readText } from '../../content/read-file.js';
import { UsageError } from '../../core/errors.js';
import { checkedUrl } from '../../support/http/request.js';
import { statusWithMessage } from '../../support/http/server-message.js';
import type { JsonObject } from '../../support/json.js';
import { objectIn, stringOf } from '../../support/json.js';
import { JWT_GRANT, signedAssertion } from '../../support/jwt-bearer.js';
import type { ServiceContext } from '../services/service.js';
import { LoginError } from '../services/service.js';
import { serviceClient } from '../services/service-api.js';

const GOOGLE_TOKEN_URL = 'https://oauth2.googleapis.com/token';

const READ_ONLY = 'https://www.googleapis.com/auth/devstorage.read_only';
/** A token is renewed this long before it ends, since a scan may outlast it. */
const MARGIN_MS = 300_000;
const WAYS =
  'Set GOOGLE_APPLICATION_CREDENTIALS to a key file, or GOOGLE_OAUTH_ACCESS_TOKEN to what `gcloud auth print-access-token` prints; for a public bucket, pass --anonymous';

/** Gives the headers for a request, each time that it is called. */
export async function googleLogin(
  context: ServiceContext,
  env = process.env,
): Promise<() => Promise<Record<string, string>>> {
  if (context.options.anonymous) return async () => ({});
  const given = (env.GOOGLE_OAUTH_ACCESS_TOKEN || env.CLOUDSDK_AUTH_ACCESS_TOKEN)?.trim();
  if (given) return async () => ({ authorization: `Bearer ${given}` });
  const folder =
    env.CLOUDSDK_CONFIG ||
    join(process.platform === 'win32' ? (env.APPDATA ?? '') : join(homedir(), '.config'), 'gcloud');
  const path = env.GOOGLE_APPLICATION_CREDENTIALS || join(folder, 'application_default_credentials.json');
  if (!env.GOOGLE_APPLICATION_CREDENTIALS && !existsSync(path)) throw new UsageError(WAYS);
  const file = objectIn(await readText(path, context.options.maxConfigSize));
  let grant: Promise<Grant> | undefined;
  return async () => {
    const last = grant;
    if ((!last || (await last).renewAt < Date.now()) && grant === last) grant = requestGrant(file, path, context);
    return { authorization: `Bearer ${(await grant)?.token}` };
  };
}

interface Grant {
  token: string;
  renewAt: number;
}

async function requestGrant(file: JsonObject, path: string, context: ServiceContext): Promise<Grant> {
  const form = formFor(file, path);
  // The file is the user's own, so its address is trusted, as Google's libraries trust it.
  const url = checkedUrl(stringOf(file.token_uri) || GOOGLE_TOKEN_URL);
  const headers = { 'content-type': 'application/x-www-form-urlencoded' };
  const request = { method: 'POST', headers, body: String(new URLSearchParams(form)), signal: context.signal } as const;
  const reply = await serviceClient(context).fetch(url, request);
  const { access_token: token, expires_in: seconds } = objectIn(reply.body);
  if (reply.status === 200 && typeof token === 'string')
    return { token, renewAt: Date.now() + (Number(seconds) || 3600) * 1000 - MARGIN_MS };
  const answer = statusWithMessage(reply, [form.assertion, form.refresh_token, form.client_secret]);
  throw new LoginError(`${url.origin} answered ${answer}. Check the credentials in ${path}: they may have expired`);
}

function formFor(file: JsonObject, path: string): Record<string, string> {
  if (file.type === 'authorized_user') {
    const [client_id, client_secret, refresh_token] = [file.client_id, file.client_secret, file.refresh_token].map(
      stringOf,
    );
    return { grant_type: 'refresh_token', client_id, client_secret, refresh_token };
  }
  if (file.type !== 'service_account')
    throw new UsageError(`${path} holds neither a service account's key nor a user's login. ${WAYS}`);
  try {
    return {
      grant_type: JWT_GRANT,
      assertion: signedAssertion(
        { iss: stringOf(file.client_email), scope: READ_ONLY, aud: GOOGLE_TOKEN_URL },
        stringOf(file.private_key),
      ),
    };
  } catch {
    throw new UsageError(`The private key in ${path} is damaged. Make a new key file`);
  }
}
