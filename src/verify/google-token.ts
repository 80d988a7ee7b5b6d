// The JWT bearer grant of a Google service account. A key file's `token_uri` is scanned text, so it is never read.

import { createPrivateKey, type KeyObject } from 'node:crypto';
import { HttpError } from '../support/http/request.js';
import { JWT_GRANT, signedAssertion } from '../support/jwt-bearer.js';
import { type Grant, requestGrant, type Send } from './grant.js';
import type { Credential } from './request.js';
import type { Call } from './verifier.js';

const GOOGLE_TOKEN_URL = 'https://oauth2.googleapis.com/token';

const FORM = `grant_type=${encodeURIComponent(JWT_GRANT)}&assertion={{KEY}}`;
/** It reaches nothing but the account's own address. */
const LEAST_SCOPE = 'https://www.googleapis.com/auth/userinfo.email';

/** The value is a PKCS #8 key, and the part `SERVICE_ACCOUNT` the account's address. */
export async function googleAccessToken(
  send: Send,
  endpoint: Call,
  { value: key, parts }: Credential,
  scope: string = LEAST_SCOPE,
): Promise<Grant> {
  const value = signedAssertion({ iss: parts?.SERVICE_ACCOUNT, scope, aud: GOOGLE_TOKEN_URL }, rsaKeyOf(key));
  return await requestGrant(send, endpoint, FORM, { value, parts });
}

/** The key stands as its file wrote it: with `\n` for line ends, indented, or in joined strings. */
function rsaKeyOf(pem: string): KeyObject {
  const base64 = pem.replace(/-+(?:BEGIN|END) PRIVATE KEY-+|\\+[nrt]|["']\s*\+|[^\w+/]/g, '');
  try {
    const key = createPrivateKey({ key: Buffer.from(base64, 'base64'), format: 'der', type: 'pkcs8' });
    // Google issues no shorter key, and the shortest cannot sign at all.
    if (key.asymmetricKeyType === 'rsa' && (key.asymmetricKeyDetails?.modulusLength ?? 0) >= 1024) return key;
  } catch {
    // Reported below, without OpenSSL's words.
  }
  throw new HttpError('not sent: it is not a whole RSA key');
}
