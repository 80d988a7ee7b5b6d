import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { pngOf } from '../../src/content/ocr/png.js';
import { toml } from '../config/support.js';
import { pdf } from '../documents/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { deadEnd, mockProvider } from '../verify/support.js';

const KEY = madeUp('<alnum:24>');
const grey = (shade) => ({ width: 16, height: 16, pixels: Buffer.alloc(256, shade) });
const PICTURES = { 'a.png': pngOf(grey(200)), 'b.png': pngOf(grey(100)) };
const completion = (message, reason = 'stop') => [
  200,
  { choices: [{ index: 0, finish_reason: reason, message: { role: 'assistant', ...message } }] },
];

const scan = (engine, url, { files = PICTURES, env = { TARTUFO_OCR_API_KEY: KEY, PATH: '' } } = {}) =>
  scanJson(['scan-folder', makeFolder(files), '--ocr', '--ocr-engine', engine, '--ocr-url', url], { env });

test('an OpenAI-compatible server gets each picture as it is, after the user was told where', async () => {
  let [stderr, saidBefore] = [''];
  const server = await mockProvider(() => {
    saidBefore ??= stderr;
    return completion({ content: `id ${awsKeyId(1)}` });
  });
  const flags = [
    '--ocr',
    '--ocr-engine',
    'openai',
    '--ocr-url',
    `${server.url}/v1/`,
    '--ocr-model',
    'llava',
    '--quiet',
    '--json',
  ];
  const run = tartufo(['scan-folder', makeFolder(PICTURES), ...flags], { env: { TARTUFO_OCR_API_KEY: KEY, PATH: '' } });
  run.child.stderr.on('data', (text) => (stderr += text));
  expect(JSON.parse((await run).stdout).found_issues).toMatchObject(
    Array(2).fill({ matched_string: awsKeyId(1), approximate: true }),
  );
  expect(saidBefore).toContain(`Pictures are sent to ${server.url}`);
  expect(stderr).toBe(saidBefore);
  const [{ url, headers, body }] = server.requests;
  expect([url, headers.authorization]).toEqual(['/v1/chat/completions', `Bearer ${KEY}`]);
  const picture = {
    type: 'image_url',
    image_url: { url: `data:image/png;base64,${PICTURES['a.png'].toString('base64')}` },
  };
  expect(JSON.parse(body)).toMatchObject({
    model: 'llava',
    messages: [{ role: 'user', content: [{ type: 'text' }, picture] }],
  });
});

needs('ffmpeg').test("Google Vision gets a PDF's picture as a PNG, with the key in a header", async () => {
  const server = await mockProvider(() => [200, { responses: [{ fullTextAnnotation: { text: awsKeyId(1) } }] }]);
  const files = { 'a.pdf': pdf({ content: '/P Do', picture: grey(200) }) };
  const { findings } = await scan('google', server.url, { files, env: { TARTUFO_OCR_API_KEY: KEY } });
  expect(findings).toMatchObject([{ matched_string: awsKeyId(1), document: { page: 1 } }]);
  const [{ url, headers, body }] = server.requests;
  expect([url, headers['x-goog-api-key']]).toEqual(['/v1/images:annotate', KEY]);
  const input = Buffer.from(JSON.parse(body).requests[0].image.content, 'base64');
  const pixels = execFileSync('ffmpeg', '-v error -f png_pipe -i - -pix_fmt gray -f rawvideo -'.split(' '), { input });
  expect(new Set(pixels)).toEqual(new Set([200]));
});

test.each([
  ['openai', [401, { error: { message: `Incorrect API key provided: ${KEY}` } }], 'Incorrect API key', 1],
  ['openai', completion({ content: 'half' }, 'length'), 'cut short', 2],
  ['openai', completion({ content: null, refusal: 'No' }), 'refused', 2],
  ['openai', [302, '', { location: '/elsewhere' }], 'answered 302', 2],
  ['google', [200, { responses: [{ error: { code: 3, message: 'Bad image data.' } }] }], 'Bad image data', 2],
  ['google', [200, '<html>'], 'check --ocr-url', 2],
])('%s: an answer without the text leaves the scan incomplete (%#)', async (engine, answer, cause, requests) => {
  const server = await mockProvider(() => answer);
  const { code, stderr, stdout, report } = await scan(engine, server.url);
  expect([code, report.summary.skipped, server.requests.length]).toEqual([2, { unreadable: 2 }, requests]);
  expect(stderr).toContain(cause);
  expect(stderr + stdout).not.toContain(KEY);
});

test("OpenAI's own key goes to no other server, and without a key nothing goes to OpenAI", async () => {
  const [server, proxy] = [await mockProvider(() => completion({ content: '' })), await deadEnd()];
  expect((await scan('openai', server.url, { env: { OPENAI_API_KEY: KEY } })).code).toBe(0);
  expect(server.requests[0].headers.authorization).toBeUndefined();
  const keyless = await tartufo(['scan-folder', makeFolder(PICTURES), '--ocr', '--ocr-engine', 'openai'], {
    env: proxy.env,
  });
  expect([keyless.code, keyless.stderr, proxy.requests]).toEqual([2, expect.stringContaining('OPENAI_API_KEY'), []]);
});

test("a target's config cannot choose a service, and an explicit one can", async () => {
  const server = await mockProvider(() => completion({ content: '' }));
  const cwd = makeFolder({ ...PICTURES, 'tartufo.toml': toml(`ocr-engine = "openai"\nocr-url = "${server.url}"`) });
  const { stderr } = await tartufo(['scan-folder', '.', '--ocr'], { cwd, env: { PATH: '' } });
  expect([stderr, server.requests]).toEqual([expect.stringContaining('ocr-engine is ignored'), []]);
  await tartufo(['scan-folder', '.', '--ocr', '--config', 'tartufo.toml'], { cwd });
  expect(server.requests).toHaveLength(2);
});

test.each([
  [['--ocr-engine', 'google'], 'add --ocr'],
  [['--ocr', '--ocr-url', 'http://127.0.0.1:1'], 'needs --ocr-engine'],
  [['--ocr', '--ocr-engine', 'openai', '--ocr-url', 'ftp://127.0.0.1'], 'https'],
])('%j is refused', async (flags, fix) => {
  expect(await tartufo(['scan-folder', makeFolder(), ...flags])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(fix),
  });
});
