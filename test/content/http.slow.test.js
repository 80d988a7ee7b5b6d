import { expect, test } from 'vitest';
import { HttpClient } from '../../src/support/http/client.js';
import { proxySettings } from '../../src/support/http/proxy.js';
import { checkedUrl, httpRequest, readBody, retryAfterMs } from '../../src/support/http/request.js';
import { serve } from '../image/servers.js';

test('gives any status, and follows no redirect', async () => {
  const server = await serve((_request, response) => response.writeHead(302, { Location: '/next' }).end('moved'));
  const response = await httpRequest(`${server.origin}/first?a=1`, { method: 'POST', body: 'sent' });
  expect([response.status, response.headers.location, String(await readBody(response))]).toEqual([
    302,
    '/next',
    'moved',
  ]);
  expect(server.requests).toMatchObject([{ method: 'POST', url: '/first?a=1', body: 'sent' }]);
});

test('times out before the answer and within it, and names only the origin', async () => {
  const server = await serve(({ url }, response) => url === '/drip' && response.write('start'));
  const message = `No answer from ${server.origin}: it timed out`;
  const address = `${server.origin.replace('//', '//user:hidden@')}/hidden?hidden`;
  const error = await httpRequest(address, { timeoutMs: 50, headers: { authorization: 'hidden' } }).catch(
    (caught) => caught,
  );
  expect([error.message, error.cause, error.code]).toEqual([message, undefined, 'ETIMEDOUT']);
  await expect(httpRequest(`${server.origin}/drip`, { timeoutMs: 300 }).then(readBody)).rejects.toThrow(message);
});

test("throws a signal's own reason", async () => {
  const controller = new AbortController();
  const server = await serve(() => controller.abort(new Error('enough')));
  await expect(httpRequest(server.origin, { signal: controller.signal })).rejects.toThrow('enough');
});

test('bounds a body, and notices one that is cut short', async () => {
  const server = await serve(({ url }, response) => {
    if (url === '/long') response.end('x'.repeat(101));
    else response.writeHead(200, { 'content-length': 10 }).write('12345', () => response.destroy());
  });
  await expect(readBody(await httpRequest(`${server.origin}/long`), 100)).rejects.toThrow('longer than 100 bytes');
  await expect(httpRequest(`${server.origin}/cut`).then(readBody)).rejects.toThrow('was cut');
});

test('plain HTTP is for loopback only', () => {
  const check = (address) => () => checkedUrl(address);
  for (const address of ['http://example.test/?hidden', 'http://127.0.0.1.example.test', 'ftp://localhost']) {
    expect(check(address)).toThrow(/^[^?]* is refused/);
  }
  for (const address of ['http://localhost', 'http://[::1]:1', 'https://example.test'])
    expect(check(address)).not.toThrow();
});

test.for([
  [{}, undefined],
  [
    { HTTPS_PROXY: 'http://one', HTTP_PROXY: 'http://two' },
    { httpsProxy: 'http://one', noProxy: '' },
  ],
  [{ http_proxy: 'two:3128' }, { httpsProxy: 'http://two:3128', noProxy: '' }],
  [{ HTTPS_PROXY: 'http://one', no_proxy: 'a, *' }, undefined],
  [
    { HTTPS_PROXY: 'http://one', NO_PROXY: 'a.test:8443, *.b.test' },
    { httpsProxy: 'http://one', noProxy: 'a.test:8443,.a.test:8443,b.test,.b.test' },
  ],
])('the proxy under %j', ([env, expected]) => {
  expect(proxySettings(env)).toEqual(expected);
});

test('reads Retry-After', () => {
  const now = Date.UTC(2024, 0, 1);
  const headers = ['2', 'Mon, 01 Jan 2024 00:00:05 GMT', 'Sun, 31 Dec 2023 00:00:00 GMT', 'soon', '-1', undefined];
  expect(headers.map((header) => retryAfterMs(header, now))).toEqual([2000, 5000, 0, undefined, undefined, undefined]);
});

test.for([true, false])(
  'a download that is cut goes on where it ended (the server knows ranges: %s)',
  async (ranges) => {
    const whole = '0123456789';
    const server = await serve(({ headers }, response) => {
      const from = Number((ranges && /\d+/.exec(headers.range ?? '')?.[0]) || 0);
      response.writeHead(from ? 206 : 200, { 'content-length': whole.length - from });
      if (server.requests.length === 3) response.end(whole.slice(from));
      else
        response.write(whole.slice(from, 3 * server.requests.length), () => setTimeout(() => response.destroy(), 50));
    });
    const client = new HttpClient({ attempts: 3, longestWaitMs: 1000 });
    expect(String(await readBody(await client.download(new URL(server.origin), {})))).toBe(whole);
  },
);

test.for([
  [500, {}, 3],
  [404, {}, 1],
  [403, {}, 1],
  [403, { 'retry-after': 0 }, 3],
  [429, { 'ratelimit-remaining': 0, 'ratelimit-reset': 600 }, 1],
  [403, { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': 1_700_000_000 }, 3],
  [403, { 'x-ratelimit-remaining': 0, 'x-ratelimit-reset': 99_000_000_000 }, 1],
])('a %i with %j is asked for %i times', async ([status, headers, times]) => {
  const server = await serve((_request, response) => response.writeHead(status, headers).end());
  const reply = await new HttpClient({ attempts: 3, longestWaitMs: 5000 }).fetch(new URL(server.origin), {});
  expect([reply.status, server.requests.length]).toEqual([status, times]);
});
