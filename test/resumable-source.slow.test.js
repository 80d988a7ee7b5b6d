import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ScannerBase, scanAndReport, signatureOf } from '../dist/index.js';
import { READERS } from './report/readers.js';
import { execute, scanJson } from './support/command.js';
import { awsKeyId } from './support/secrets.js';
import { makeFolder } from './support/workspace.js';

const EXAMPLE = 'examples/chat-log/scan.js';
const message = (id, text) =>
  `${JSON.stringify({ channel: 'ops', author: 'sam', time: 1_704_067_200 + id, link: `https://chat.test/${id}`, text })}\n`;

function chatLog() {
  const folder = makeFolder({ log: message(1, awsKeyId(1)) + message(2, 'Thanks') });
  const [log, store] = [join(folder, 'log'), join(folder, 'db')];
  const scan = (format) => execute(process.execPath, [EXAMPLE, log, '--store', store, '--format', format]);
  return { scan, store, post: (...args) => appendFileSync(log, message(...args)) };
}

test('the example stands in the docs', () => {
  expect(readFileSync('docs/library.md', 'utf8')).toContain(readFileSync(EXAMPLE, 'utf8'));
});

test('it reads only what is new, and each post has its author, time and link in the store', async () => {
  const { scan, store, post } = chatLog();
  const read = async () => {
    const { found_issues, summary } = JSON.parse((await scan('json')).stdout);
    return [summary.scanned.files, found_issues.map(({ matched_string }) => matched_string)];
  };
  expect(await read()).toEqual([2, [awsKeyId(1)]]);
  expect(await read()).toEqual([0, [awsKeyId(1)]]);
  post(3, `Again: ${awsKeyId(1)}`);
  expect(await read()).toEqual([1, [awsKeyId(1), awsKeyId(1)]]);
  const { findings } = await scanJson(['findings', 'list', '--store', store]);
  expect(findings.map(({ origin }) => origin)).toEqual(
    [1, 3].map((id) => ({ kind: 'post', author: 'sam', time: 1_704_067_200 + id, link: `https://chat.test/${id}` })),
  );
  expect((await scan('text')).stdout).toMatch(/Added +2024-01-01 by sam\n +Link +https:..chat.test.1\n/);
});

test('a resumed scan has the old findings and the new, in every format', async () => {
  const { scan, post } = chatLog();
  await scan('text');
  post(3, awsKeyId(2));
  const found = [1, 2].map((seed) => signatureOf(awsKeyId(seed), 'chat/ops'));
  for (const [format, read] of Object.entries(READERS)) {
    const { code, stdout } = await scan(format);
    expect([format, code, read(stdout)]).toEqual([format, 1, { found, filtered: [], complete: true }]);
    expect([format, stdout.includes(awsKeyId(1))]).toEqual([format, ['json', 'compact'].includes(format)]);
  }
});

test('a cursor is kept only after a complete scan, and used only with the same settings', async () => {
  const [store, cursors] = [join(makeFolder(), 'db'), []];
  class Source extends ScannerBase {
    *chunks(_signal, cursor) {
      if (cursors.push(cursor) === 2) this.ledger.skip({ path: 'a', reason: 'unreadable', detail: 'It is down' });
      if (!cursor) yield { path: 'a', content: awsKeyId(1) };
      return { run: cursors.length };
    }
  }
  const sink = { write() {} };
  const scan = (options) => scanAndReport(new Source({ store, ...options }), { name: 'a', stdout: sink, stderr: sink });
  const codes = [await scan(), await scan(), await scan(), await scan({ entropy: false }), await scan({ json: true })];
  expect(codes).toEqual([1, 2, 1, 1, 1]);
  // The last needs its values whole, and this source cannot give an old finding's chunk again.
  expect(cursors).toEqual([undefined, { run: 1 }, { run: 1 }, undefined, undefined]);
});
