import { execFileSync } from 'node:child_process';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { linesOnPage } from '../../bench/support/pdf.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { make, password, pdf, placesOf, problemsOf, scanFiles } from './support.js';

const onPage = (page) => ({ format: 'pdf', ...(page && { page }) });
const text = (...lines) => ({ content: linesOnPage(lines) });

needs('chromium', 'qpdf').test(
  "a browser's PDF: a table, two runs, a link, a title, and a token that the margin breaks",
  async () => {
    const long = madeUp('sk-ant-api03-<alnum:93>AA');
    const html = `<title>${awsKeyId(1)}</title><p>Runbook</p><table><tr><td>Id<td>${awsKeyId(2)}<td>Ours</table>
    <p style="break-before: page"><b>${awsKeyId(3).slice(0, 9)}</b>${awsKeyId(3).slice(9)}</p>
    <a href="https://shop.test/?id=${awsKeyId(4)}">Link</a><p style="word-break: break-all; font: 20px monospace">${long}</p><p>Then go on.`;
    const flags =
      '--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update';
    const read = make(
      `chromium ${flags} ${process.getuid() === 0 ? '--no-sandbox' : ''} --user-data-dir=profile --no-pdf-header-footer --print-to-pdf=a.pdf a.html
     qpdf a.pdf --object-streams=generate --add-attachment a.env -- --encrypt '' owner 256 -- open.pdf
     qpdf a.pdf --encrypt user owner 256 -- locked.pdf`,
      { 'a.html': html, 'a.env': awsKeyId(5) },
    );
    const result = await scanFiles(read('open.pdf', 'locked.pdf'));
    expect(placesOf(result)).toEqual({
      [awsKeyId(1)]: onPage(),
      [awsKeyId(2)]: onPage(1),
      [awsKeyId(3)]: onPage(2),
      [awsKeyId(4)]: onPage(2),
      [long]: onPage(2),
      [awsKeyId(5)]: undefined,
    });
    expect(result.findings.at(-1).file_path).toBe('open.pdf!a.env');
    expect(problemsOf(result)).toEqual(['locked.pdf encrypted-document']);
  },
);

test('form fields and comments are read; keys listed up to the margin stay apart; a signature outlives a new page', async () => {
  const field = `<< /Subtype /Widget /FT /Tx /T (password) /V (${password(1)}) /Rect [0 0 9 9] >>`;
  const comment = `<< /Subtype /Text /Contents (${awsKeyId(1)}) /Rect [0 0 9 9] >>`;
  const list = text(...[2, 3].map((seed) => `${'.'.repeat(99)} ${awsKeyId(seed)}`), `ID=${awsKeyId(4)}`);
  const page = { ...list, entries: `/Annots [${field} ${comment}]` };
  const [before, after] = await Promise.all(
    [pdf(page), pdf(text('Cover'), page)].map((file) => scanFiles({ 'a.pdf': file })),
  );
  expect(before.values.sort()).toEqual([...[1, 2, 3, 4].map(awsKeyId), password(1)].sort());
  expect(after.findings.map(({ signature, document }) => [signature, document])).toEqual(
    before.findings.map(({ signature }) => [signature, onPage(2)]),
  );
});

test('a damaged page and a file that is no PDF are named, and the rest is read', async () => {
  const damaged = pdf({ content: Buffer.from('not deflate') }, text(awsKeyId(1)));
  const result = await scanFiles({
    damaged,
    none: '%PDF-1.7\n\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0',
    prefixed: Buffer.concat([Buffer.alloc(9), pdf(text(awsKeyId(2)))]),
  });
  expect([result.code, result.values]).toEqual([1, [awsKeyId(1), awsKeyId(2)]]);
  expect(problemsOf(result)).toEqual(['damaged broken-document', 'none broken-document']);
});

slow.test.each([
  ['--max-reader-memory', '100M'],
  ['--reader-timeout', '1.5'],
])('a page that unpacks to far too much is stopped by %s, and the scan goes on', async (flag, limit) => {
  const run = Buffer.alloc(2 ** 22, 'q Q ');
  const block = deflateSync(run, { finishFlush: 3 });
  const bomb = pdf({ content: Buffer.concat([block, ...Array(400).fill(block.subarray(2))]) });
  const result = await scanFiles({ 'a.pdf': bomb, 'b.txt': awsKeyId(1) }, flag, limit);
  expect([result.code, result.values]).toEqual([2, [awsKeyId(1)]]);
  expect(result.report.summary.problems).toEqual([
    { path: 'a.pdf', reason: 'limit', detail: expect.stringContaining(flag) },
  ]);
});

needs('ffmpeg', 'tesseract').test(
  'scanned pages are named without --ocr, and read with it, also if they lie on their side',
  async () => {
    const keys = [1, 2, 3].map((seed) => madeUp('AKIA<[ABEHKMNPRTX]:16>', seed));
    const scan = (key, turn) => {
      const source = `color=white:s=900x300,drawtext=font=monospace:text=id ${key}:fontsize=30:x=20:y=40${turn ? `,transpose=${turn}` : ''}`;
      const pixels = execFileSync('ffmpeg', [
        '-v',
        'error',
        '-f',
        'lavfi',
        '-i',
        source,
        ...'-frames:v 1 -pix_fmt gray -f rawvideo -'.split(' '),
      ]);
      return turn ? { width: 300, height: 900, pixels } : { width: 900, height: 300, pixels };
    };
    const file = pdf(
      { content: '600 0 0 200 0 0 cm /P Do', picture: scan(keys[0]) },
      { content: '200 0 0 600 0 0 cm /P Do', picture: scan(keys[1], 'cclock'), entries: '/Rotate 90' },
      { content: '0 200 -600 0 600 0 cm /P Do', picture: scan(keys[2], 'clock') },
    );
    const [without, withOcr] = await Promise.all([scanFiles({ 'a.pdf': file }), scanFiles({ 'a.pdf': file }, '--ocr')]);
    expect([without.code, without.stderr]).toEqual([
      0,
      expect.stringContaining('only a picture is on pages 1, 2, 3; --ocr reads it'),
    ]);
    expect(placesOf(withOcr)).toEqual(Object.fromEntries(keys.map((key, index) => [key, onPage(index + 1)])));
    expect(problemsOf(withOcr)).toEqual([]);
  },
);
