import { expect, test } from 'vitest';
import { toml } from '../config/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, randomString } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const FENCES = "start-pattern = 'fixtures:begin', end-pattern = 'fixtures:end'";
const [BEGIN, END] = ['# fixtures:begin', '# fixtures:end'];
const config = (entry = FENCES) =>
  toml(`exclude-regex-patterns = [{${entry}}]\nexclude-entropy-patterns = [{${entry}}]`);

/** A number in `lines` stands for a key. Gives the numbers of those that are reported. */
async function reportedOf(lines, { entry, end = '\n' } = {}) {
  const text = lines.map((line) => String(line).replace(/\b\d\b/g, (seed) => awsKeyId(Number(seed)))).join(end);
  const { values } = await scanJson(['scan-folder', makeFolder({ 'a.txt': text, 'tartufo.toml': config(entry) })]);
  return values.map((value) => [1, 2, 3, 4].find((seed) => awsKeyId(seed) === value) ?? value);
}

test.for([
  ['only what lies between the marks', [1, BEGIN, 2, randomString(1), END, 3], [1, 3]],
  ['the lines of the marks too', [`1 ${BEGIN}`, `${END} 2`, 3], [3]],
  ['each block', [BEGIN, 1, END, 2, BEGIN, 3, END], [2]],
  ['nothing after a start with no end', [BEGIN, 1, END, BEGIN, 2], [2]],
  ['from the last start before an end', [BEGIN, 1, BEGIN, 2, END], [1]],
  ['a value only where it is inside', [BEGIN, 1, END, 1], [1]],
  ['on one line, only what lies between', [`1 ${BEGIN} 2 ${END} 3`, 4], [1, 3, 4]],
])('a block accepts %s', async ([, lines, reported]) => {
  expect(await reportedOf(lines)).toEqual(reported);
});

test.for(['\n', '\r\n', '\r'])('one mark can open and close, and ^ and $ hold on each line: %j', async (end) => {
  const entry = "start-pattern = '^~~~$', end-pattern = '^~~~$'";
  expect(await reportedOf(['\ufeff~~~', 1, '~~~', 2, '~~~', 3, '~~~', 4], { entry, end })).toEqual([2, 4]);
});

test('pattern and path-pattern narrow a block', async () => {
  const lines = [BEGIN, 1, 2, END];
  expect(await reportedOf(lines, { entry: `${FENCES}, pattern = '${awsKeyId(1).slice(4, 10)}'` })).toEqual([2]);
  expect(await reportedOf(lines, { entry: `${FENCES}, path-pattern = '^docs/'` })).toEqual([1, 2]);
});

slow.test.for([false, true])('a value comes back in the commit that removes its marks (packed: %s)', async (packed) => {
  const repo = makeRepo();
  const filler = Array.from({ length: 200 }, (_, index) => `line ${index}\n`).join('');
  const body = `${filler}${awsKeyId(1)}\n${filler}`;
  repo.commit({ 'tartufo.toml': config(), 'a.txt': `${BEGIN}\n${body}${END}\n` });
  expect((await tartufo(['scan-local-repo', repo.path])).code).toBe(0);
  const commit = repo.commit({ 'a.txt': body });
  if (packed) repo.git('gc', '--quiet');
  expect((await scanJson(['scan-local-repo', repo.path])).findings).toMatchObject([{ commit_hash: commit }]);
});

test.for([
  ["start-pattern = 'a'", 'without an end-pattern'],
  ["start-pattern = '', end-pattern = 'b'", 'without a start-pattern'],
  ["start-pattern = '(', end-pattern = 'b'", 'bad pattern'],
])('%s is refused', async ([entry, message]) => {
  const { code, stderr } = await tartufo(['scan-folder', makeFolder({ 'tartufo.toml': config(entry) })]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});
