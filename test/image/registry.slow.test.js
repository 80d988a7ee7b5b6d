// Tokens, redirects and faults, against a mock: docker-registry has no token service and does not redirect.
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import { blobPath, Layout } from './layout.js';
import { serve } from './servers.js';

const PASSWORD = madeUp('<alnum:20>');
const BASIC = btoa(`tester:${PASSWORD}`);

/** Each token is good for two requests. `intercept` may answer a request to the registry in its place. */
async function mockRegistry({ admits = () => true, intercept = () => false, foreign } = {}) {
  const layout = new Layout();
  const layer = await layout.layer({ file: `key=${awsKeyId(1)}\n` });
  const manifest = layout.image(foreign ? [layer, foreign] : [layer]);
  const blobAt = (url) => layout.files[blobPath({ digest: url.split('/').at(-1).replace(/^v1$/, manifest.digest) })];
  const token = { value: undefined, uses: 0 };
  const storage = await serve(({ url }, response) => response.end(blobAt(url)));
  const tokens = await serve((request, response) => {
    if (!admits(request)) return response.writeHead(401).end();
    Object.assign(token, { value: `token-${tokens.requests.length}`, uses: 2 });
    return response.end(JSON.stringify({ [request.method === 'POST' ? 'access_token' : 'token']: token.value }));
  });
  const registry = await serve((request, response) => {
    const { url, headers } = request;
    if (headers.authorization !== `Bearer ${token.value}` || token.uses-- <= 0) {
      const challenge = `Bearer realm="${tokens.origin}/token",service="mock",scope="repository:other:pull,push"`;
      return response.writeHead(401, { 'www-authenticate': challenge }).end();
    }
    if (intercept(request, response)) return undefined;
    if (!blobAt(url)) return response.writeHead(404).end();
    if (url.includes('/blobs/')) return response.writeHead(307, { location: storage.origin + url }).end();
    return response.writeHead(200, { 'docker-content-digest': manifest.digest }).end(blobAt(url));
  });
  const scan = (config = {}, env = {}) => {
    const cwd = makeFolder({ 'config.json': JSON.stringify(config) });
    return tartufo(['scan-image', `${registry.host}/team/app:v1`, '-vv'], {
      cwd,
      env: { HOME: cwd, DOCKER_CONFIG: cwd, ...env },
    });
  };
  return { host: registry.host, storage, tokens, scan };
}

const hasPassword = ({ headers }) => headers.authorization === `Basic ${BASIC}`;

test('an anonymous token is fetched, only to pull, and again when it expires', async () => {
  const { scan, tokens } = await mockRegistry();
  expect((await scan()).code).toBe(1);
  const url = '/token?service=mock&scope=repository%3Ateam%2Fapp%3Apull';
  expect(tokens.requests.map((request) => [request.url, request.headers.authorization])).toEqual([
    [url, undefined],
    [url, undefined],
  ]);
});

test("a login buys a token, and neither goes on to a redirect's host, a proxy or the output", async () => {
  const { scan, host, storage } = await mockRegistry({ admits: hasPassword });
  const proxy = await serve((_request, response) => response.writeHead(502).end());
  const { code, stdout, stderr } = await scan(
    { auths: { [`https://${host}/v1/`]: { auth: BASIC } } },
    { HTTP_PROXY: proxy.origin },
  );
  expect(code).toBe(1);
  expect(storage.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  expect(proxy.requests).toEqual([]);
  expect(stdout + stderr).not.toMatch(new RegExp(`${PASSWORD}|${BASIC}|token-\\d`));
});

test("another registry's login is not used", async () => {
  const { scan, tokens } = await mockRegistry({ admits: hasPassword });
  const { code, stderr } = await scan({ auths: { '127.0.0.1': { auth: BASIC } } });
  expect([code, stderr]).toEqual([2, expect.stringContaining('docker login')]);
  expect(tokens.requests.some(hasPassword)).toBe(false);
});

const WRONG = btoa('tester:wrong');
const logins = (auths) =>
  JSON.stringify({ auths: Object.fromEntries(Object.entries(auths).map(([key, auth]) => [key, { auth }])) });

/** Each place for logins, in order of precedence: from its text to the variables that lead there. */
const PLACES = Object.entries({
  DOCKER_AUTH_CONFIG: (text) => text,
  REGISTRY_AUTH_FILE: (text) => join(makeFolder({ file: text }), 'file'),
  DOCKER_CONFIG: (text) => makeFolder({ 'config.json': text }),
  XDG_RUNTIME_DIR: (text) => makeFolder({ 'containers/auth.json': text }),
  XDG_CONFIG_HOME: (text) => makeFolder({ 'containers/auth.json': text }),
  HOME: (text) => makeFolder({ '.config/containers/auth.json': text }),
});
const placed = (name, text) => ({ [name]: Object.fromEntries(PLACES)[name](text) });

test.for(PLACES.map(([name], at) => [name, at]))('the login by %s wins over later ones', async ([name, at]) => {
  const { scan, host } = await mockRegistry({ admits: hasPassword });
  const earlier = PLACES.slice(0, Math.min(at, 4)).map(([other]) =>
    placed(other, logins({ 'other.test': WRONG, [host]: '' })),
  );
  const later = PLACES.slice(at + 1).map(([other]) => placed(other, logins({ [host]: WRONG })));
  expect((await scan({}, Object.assign(placed(name, logins({ [host]: BASIC })), ...earlier, ...later))).code).toBe(1);
});

test("the longest namespace wins, and another namespace's login is not sent", async () => {
  const { scan, host, tokens } = await mockRegistry({ admits: hasPassword });
  const codeWith = async (auths) => (await scan({}, placed('HOME', logins(auths)))).code;
  expect(await codeWith({ [`${host}/other`]: BASIC, [`${host}/te`]: BASIC, [`${host}/team/app/x`]: BASIC })).toBe(2);
  expect(tokens.requests.some(hasPassword)).toBe(false);
  expect(await codeWith({ [host]: WRONG, [`${host}/team`]: BASIC })).toBe(1);
  expect(await codeWith({ [`${host}/team`]: WRONG, [`${host}/team/app`]: BASIC })).toBe(1);
});

test('a broken place for logins is named, and not quoted', async () => {
  const { scan } = await mockRegistry();
  const { code, stderr } = await scan({}, { DOCKER_AUTH_CONFIG: `{${PASSWORD}` });
  expect([code, stderr]).toEqual([2, expect.stringContaining('DOCKER_AUTH_CONFIG is not valid JSON')]);
  expect(stderr).not.toContain(PASSWORD);
  const warned = await scan({}, { REGISTRY_AUTH_FILE: 'absent.json', ...placed('HOME', '{') });
  expect(warned).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/absent.json, which does not exist.*not valid JSON/s),
  });
});

test('an identity token is exchanged', async () => {
  const admits = ({ body }) => new URLSearchParams(body).get('refresh_token') === PASSWORD;
  const { scan, host } = await mockRegistry({ admits });
  expect((await scan({ auths: { [host]: { identitytoken: PASSWORD } } })).code).toBe(1);
});

test('a credential helper is asked, and a missing one is a warning', async () => {
  const { scan, host } = await mockRegistry({ admits: hasPassword });
  const answer = JSON.stringify({ Username: 'tester', Secret: PASSWORD });
  const bin = makeFolder({
    'docker-credential-mock': `#!/bin/sh\n[ "$1 $(cat)" = "get ${host}" ] && echo '${answer}'\n`,
  });
  chmodSync(join(bin, 'docker-credential-mock'), 0o755);
  const env = { PATH: bin + delimiter + process.env.PATH };
  expect((await scan({ credsStore: 'absent', credHelpers: { [host]: 'mock' } }, env)).code).toBe(1);
  expect((await scan({ credsStore: 'absent' })).stderr).toContain('docker-credential-absent is not on PATH');
});

test("a redirect's host cannot ask for the login", async () => {
  const stranger = await serve((_request, response) => {
    response.writeHead(401, { 'www-authenticate': `Bearer realm="${stranger.origin}/token"` }).end();
  });
  const intercept = (_request, response) => response.writeHead(302, { location: stranger.origin }).end();
  const { scan, host } = await mockRegistry({ intercept });
  expect((await scan({ auths: { [host]: { auth: BASIC } } })).code).toBe(2);
  expect(stranger.requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([['/', undefined]]);
});

test("a foreign layer's URL is not fetched", async () => {
  const elsewhere = await serve((_request, response) => response.end());
  const foreign = { ...(await new Layout().layer({ far: 'away' })), urls: [elsewhere.origin] };
  const { code, stderr } = await (await mockRegistry({ foreign })).scan();
  expect([code, stderr, elsewhere.requests]).toEqual([2, expect.stringContaining('foreign layer'), []]);
});

test('a manifest that does not match its digest is refused', async () => {
  const headers = { 'docker-content-digest': `sha256:${'0'.repeat(64)}` };
  const { scan } = await mockRegistry({
    intercept: (_request, response) => response.writeHead(200, headers).end('{}'),
  });
  expect(await scan()).toMatchObject({ code: 2, stderr: expect.stringContaining('does not match its digest') });
});

test('a rate limit is waited out', async () => {
  let refusals = 1;
  const intercept = (_request, response) => refusals-- > 0 && response.writeHead(429, { 'retry-after': '0' }).end();
  expect((await (await mockRegistry({ intercept })).scan()).code).toBe(1);
});

test('any other registry is reached through the proxy, whose password is in no message', async () => {
  const proxy = await serve(() => {});
  const env = { HTTPS_PROXY: `http://tester:${PASSWORD}@${proxy.host}` };
  const { code, stderr } = await tartufo(['scan-image', 'registry.example.test/app'], { cwd: makeFolder(), env });
  expect([code, stderr]).toEqual([2, expect.stringContaining('the proxy refused')]);
  expect(stderr).not.toContain(PASSWORD);
  expect(proxy.requests).toMatchObject([
    { url: 'registry.example.test:443', headers: { 'proxy-authorization': `Basic ${BASIC}` } },
  ]);
});
