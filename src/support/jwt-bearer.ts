import { type KeyObject, sign } from 'node:crypto';

export const JWT_GRANT = 'urn:ietf:params:oauth:grant-type:jwt-bearer';
const LIFETIME_SECONDS = 3600;

/** What an account gives for an access token, after RFC 7523. The server gets a signature, never the key. */
export function signedAssertion(
  { iss, scope, aud }: Record<'iss' | 'scope' | 'aud', string | undefined>,
  key: KeyObject | string,
): string {
  const iat = Math.floor(Date.now() / 1000);
  const claims = { iss, scope, aud, iat, exp: iat + LIFETIME_SECONDS };
  const unsigned = [{ alg: 'RS256', typ: 'JWT' }, claims]
    .map((json) => Buffer.from(JSON.stringify(json)).toString('base64url'))
    .join('.');
  return `${unsigned}.${sign('sha256', Buffer.from(unsigned), key).toString('base64url')}`;
}
