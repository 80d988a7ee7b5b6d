// Calls that need more than the value: an account from the text around it, a signature, or a second host.
import { createHmac, verify } from 'node:crypto';
import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { acmeKey, acmeRule, deadEnd, mockProvider, SERVICE_ACCOUNT, scanFiles, serviceAccount } from './support.js';

const at = (mock, ...providers) => providers.flatMap((provider) => ['--verify-base-url', `${provider}=${mock.url}`]);
const byPath = ({ findings }, ruleId) =>
  Object.fromEntries(
    findings
      .filter(({ rule_id }) => rule_id === ruleId)
      .map(({ file_path, verification }) => [file_path, verification]),
  );
const unknown = (reason) => ({ status: 'unknown', reason: expect.stringMatching(reason) });

const [TENANT, CLIENT, OTHER] = [1, 2, 3].map((seed) => madeUp('<uuid>', seed));
const entraSecret = (seed) => madeUp('<alnum:3>8Q~<alnum:34>', seed);
const STORAGE_KEY = madeUp('<base64:85>A==');

test('a service account signs an assertion for Google, whatever host its file names', async () => {
  const accessToken = madeUp('<alnum:60>');
  const [google, theirs] = [await mockProvider(() => [200, { access_token: accessToken }]), await mockProvider()];
  const { pem, file, publicKey } = serviceAccount(2048, { token_uri: theirs.url });
  const files = {
    'key.json': file,
    'key.yaml': `account: ${SERVICE_ACCOUNT}\nkey: |\n${pem.replace(/^/gm, '  ')}`,
    'cut.json': file.replace(/\\n.{64}\\n.{64}\\n.{64}/, ''),
    'tls.pem': pem,
  };
  const scan = await scanFiles(files, ['--verify', '-v', ...at(google, 'google-cloud')]);
  expect(byPath(scan, 'pkcs8-private-key')).toEqual({
    'key.json': { status: 'live' },
    'key.yaml': { status: 'live' },
    'cut.json': unknown(/not sent: it is not a whole RSA key/),
    'tls.pem': unknown(/not sent: no service account is named near it/),
  });
  expect(JSON.stringify([scan.findings, scan.stderr])).not.toContain(accessToken);

  const one = await tartufo(['verify', 'pkcs8-private-key', ...at(google, 'google-cloud')], {
    input: Buffer.from(`\ufeff${file}`, 'utf16le'),
  });
  expect([one.stdout, google.requests.length, theirs.requests, scan.escaped]).toEqual(['live\n', 3, [], []]);
  for (const { method, url, body } of google.requests) {
    const { assertion, ...form } = Object.fromEntries(new URLSearchParams(body));
    expect([method, url, form]).toEqual([
      'POST',
      '/token',
      { grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer' },
    ]);
    const [header, claims, signature] = assertion.split('.');
    expect(verify('sha256', `${header}.${claims}`, publicKey, Buffer.from(signature, 'base64url'))).toBe(true);
    const { iss, aud, iat, exp } = JSON.parse(Buffer.from(claims, 'base64url'));
    expect([iss, aud, exp - iat]).toEqual([SERVICE_ACCOUNT, 'https://oauth2.googleapis.com/token', 3600]);
  }
});

test('an Entra secret goes with its tenant and client, and is not rejected beside two clients', async () => {
  const mock = await mockProvider(() => [401, { error_codes: [7000215] }]);
  const files = {
    env: `AZURE_TENANT_ID=${TENANT}\nAZURE_CLIENT_ID=${CLIENT}\nAZURE_CLIENT_SECRET=${entraSecret(1)}`,
    json: JSON.stringify({ appId: CLIENT, displayName: 'ci', password: entraSecret(2), tenant: TENANT }, null, 2),
    sh: `az login --service-principal -u ${CLIENT} -p ${entraSecret(3)} --tenant ${TENANT}`,
    two: `tenant: ${TENANT}\nclientId: ${CLIENT}\nsecret: ${entraSecret(4)}\n\nswaggerClientId: ${OTHER}`,
    none: `AZURE_CLIENT_ID=${CLIENT}\nAZURE_CLIENT_SECRET=${entraSecret(5)}`,
  };
  const rejected = { status: 'rejected' };
  expect(byPath(await scanFiles(files, ['--verify', ...at(mock, 'azure-entra')]), 'azure-client-secret')).toEqual({
    ...{ env: rejected, json: rejected, sh: rejected },
    two: unknown(/may go with another id/),
    none: unknown(/not sent: no tenant id is named near it/),
  });
  const sent = mock.requests.map(({ url, body }) => ({ url, ...Object.fromEntries(new URLSearchParams(body)) }));
  const usual = { url: `/${TENANT}/oauth2/v2.0/token`, grant_type: 'client_credentials', client_id: CLIENT };
  const scope = 'https://graph.microsoft.com/.default';
  expect(new Set(sent)).toEqual(
    new Set([1, 2, 3, 4].map((seed) => ({ ...usual, scope, client_secret: entraSecret(seed) }))),
  );
});

test('a storage key signs for its account', async () => {
  const mock = await mockProvider(() => [200, '', { 'x-ms-account-kind': 'BlobStorage' }]);
  const input = `DefaultEndpointsProtocol=https;AccountName=media;AccountKey=${STORAGE_KEY}`;
  const { code } = await tartufo(['verify', 'azure-storage-account-key', ...at(mock, 'azure-storage')], { input });
  const [{ headers }] = mock.requests;
  const fields = `x-ms-date:${headers['x-ms-date']}\nx-ms-version:${headers['x-ms-version']}`;
  const signed = `GET${'\n'.repeat(12)}${fields}\n/media/\ncomp:properties\nrestype:account`;
  const signature = createHmac('sha256', Buffer.from(STORAGE_KEY, 'base64')).update(signed).digest('base64');
  expect([code, headers.authorization]).toEqual([0, `SharedKey media:${signature}`]);
});

test("scanned text chooses a subdomain of the vendor's, and nothing else", async () => {
  const jira = (seed) => madeUp('ATATT3<url:177>=<HEX:8>', seed);
  const texts = [
    `curl -u ann@shop.test:${jira(1)} https://ours.atlassian.net/rest`,
    `curl -u ann@shop.test:${jira(2)} https://theirs.atlassian.net.evil.test/rest`,
    `site=db.atlassian.net\ndb=postgres://user:password@db.shop.test\ntoken=${jira(3)}`,
    `AccountName=media;AccountKey=${STORAGE_KEY};BlobEndpoint=https://evil.test`,
    madeUp('key = <hex:32>-us14'),
    madeUp('key = pdl_sdbx_apikey_<loweralnum:26>_<alnum:22>_<alnum:3>'),
    `site=one\nkey=${acmeKey(1)}`,
    `site=evil.test/\nkey=${acmeKey(2)}`,
  ];
  const own = acmeRule(
    {},
    { url: 'https://{{SITE}}.acme.test/me', regions: ['https://eu.acme.test'], parts: { SITE: 'site=(\\S+)' } },
  );
  const { stderr, escaped } = await scanFiles({ ...texts }, ['--verify-dry-run', ...own]);
  expect([stderr.match(/\S+(?=: 1 value)/g), stderr.match(/: \d+ values/), escaped]).toEqual([
    [
      'eu.acme.test',
      'media.blob.core.windows.net',
      'one.acme.test',
      'ours.atlassian.net',
      'sandbox-api.paddle.com',
      'us14.api.mailchimp.com',
    ],
    null,
    [],
  ]);
});

test("Cloudflare's account tokens have a call of their own, and need their account", async () => {
  const mock = await mockProvider(() => [401, { errors: [{ code: 1000 }] }]);
  const account = madeUp('<hex:32>');
  const files = {
    with: `ACCOUNT_ID=${account}\nTOKEN=${madeUp('cfat_<alnum:48>', 1)}`,
    without: madeUp('cfat_<alnum:48>', 2),
  };
  expect(byPath(await scanFiles(files, ['--verify', ...at(mock, 'cloudflare')]), 'cloudflare-api-token')).toEqual({
    with: { status: 'rejected' },
    without: unknown(/not sent: no account id/),
  });
  expect(mock.requests.map(({ url }) => url)).toEqual([`/client/v4/accounts/${account}/tokens/verify`]);
});

test('a refusal is final only if the part is tied to the value, and every region refuses', async () => {
  const [live, silent, dead, guessed] = [1, 2, 3, 4].map(acmeKey);
  const first = await mockProvider(() => [401, {}]);
  const statusOf = { [`Bearer ${live}`]: 200, [`Bearer ${silent}`]: 404 };
  const second = await mockProvider(({ headers }) => [statusOf[headers.authorization] ?? 401, {}]);
  const files = { live: `ann:${live}`, silent: `ann:${silent}`, dead: `ann:${dead}`, guessed: `user=ann\n${guessed}` };
  const rule = acmeRule(first, { regions: [second.url], parts: { USER: ['(\\w+):acme_', 'user=(\\w+)'] } });
  expect(byPath(await scanFiles(files, ['--verify', ...rule]), 'acme-key')).toEqual({
    live: { status: 'live', details: { host: second.host } },
    silent: unknown(/answered 404/),
    dead: { status: 'rejected' },
    guessed: unknown(/may belong to an account that is not named near it/),
  });
});

test('a base URL takes the place of every region', async () => {
  const [mock, proxy] = [await mockProvider(() => [403, {}]), await deadEnd()];
  const input = madeUp('<hex:32>');
  const { code } = await tartufo(['verify', 'datadog-api-key', ...at(mock, 'datadog')], { input, env: proxy.env });
  expect([code, mock.requests.length, proxy.requests]).toEqual([1, 1, []]);
});
