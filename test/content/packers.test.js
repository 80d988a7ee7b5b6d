// 7z, RAR, and the rarer methods of zip and xz.
import { expect, test } from 'vitest';
import { make, problemsOf, scanFiles } from '../documents/support.js';
import { scanJson } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { rar4, rar5 } from './by-hand.js';
import { compress, extracted } from './packing.js';

const WORDS = madeUp('<alnum:50000>');
// The repeat lies further back than plain deflate reaches.
const FILES = { 'a.txt': `${WORDS}\n${WORDS}\n`, 'empty.txt': '', 'папка/中.txt': 'second\n' };
const whole = (path, files = FILES) => ({
  texts: Object.fromEntries(Object.entries(files).map(([name, text]) => [`${path}!${name}`, text])),
  streamed: [],
  skips: [],
});
const sevenZip = (flags, files = FILES) =>
  make(`LANG=C.UTF-8 7z a ${flags} x.out ${Object.keys(files).join(' ')}`, files)('x.out')['x.out'];

needs('7z').test.for([
  ...['', '-ms=off', '-m0=PPMd', '-m0=BZip2', '-m0=Deflate', '-m0=Copy', '-mf=BCJ2'].map((flags) => `-t7z ${flags}`),
  ...['Deflate64', 'LZMA', 'LZMA:eos=off', 'PPMd', 'xz'].map((method) => `-tzip -mm=${method}`),
])('7z %s', async (flags) => {
  expect(await extracted('x', sevenZip(flags))).toEqual(whole('x'));
});

needs('xz').test.for([
  '--check=sha256',
  '--x86 --lzma2',
  '--arm64 --lzma2',
  '--delta=dist=2 --lzma2',
  '--lzma2=dict=96MiB',
])('xz %s, alone, after a plain stream, and cut short', async (flags) => {
  const text = `${WORDS}\n`.repeat(8);
  const packed = compress('xz', text, ...flags.split(' '));
  expect(await extracted('x.xz', packed)).toEqual(whole('x.xz', { x: text }));
  expect(await extracted('x.xz', Buffer.concat([compress('xz', 'first\n'), packed]))).toEqual(
    whole('x.xz', { x: `first\n${text}` }),
  );
  expect((await extracted('x.xz', packed.subarray(0, -20))).skips).toMatchObject([{ reason: 'broken-archive' }]);
});

needs('7z').test('a 7z that is encrypted, damaged or past a limit is named, and the scan goes on', async () => {
  const plain = sevenZip('-t7z');
  const files = {
    cut: plain.subarray(0, -30),
    damaged: Buffer.from(plain).fill(0, 500, 600),
    hidden: sevenZip('-t7z -pany -mhe=on'),
    large: sevenZip('-t7z', { zeros: Buffer.alloc(2 ** 21) }),
    locked: sevenZip('-t7z -pany'),
    nested: sevenZip('-t7z', { 'in.7z': sevenZip('-t7z', { 'a.env': awsKeyId(1) }) }),
  };
  const result = await scanFiles(files, '--max-archive-size', '1M');
  expect(result.findings).toMatchObject([{ file_path: 'nested!in.7z!a.env', matched_string: awsKeyId(1) }]);
  expect(problemsOf(result)).toEqual(
    expect.arrayContaining([
      'cut broken-archive',
      'damaged!a.txt broken-archive',
      'hidden encrypted-archive',
      'large limit',
      'locked encrypted-archive',
    ]),
  );
});

const IN_RAR = { 'a.txt': 'first\n', 'b.txt': 'second\n' };

test('RAR 4 and 5', async () => {
  for (const archive of [rar4(IN_RAR), rar5(IN_RAR)]) expect(await extracted('x', archive)).toEqual(whole('x', IN_RAR));
  expect((await extracted('x', rar5(IN_RAR).subarray(0, -12))).skips[0]).toMatchObject({ path: 'x!b.txt' });
});

needs('7z').test('a 7z or RAR that is cut short anywhere is named', async () => {
  const one = { 'a.txt': 'first\n' };
  // A RAR 4 that ends with its first block is whole, and empty.
  const cuts = [
    [sevenZip('-t7z', one), 6],
    [rar5(one), 8],
    [rar4(one), 21],
  ].flatMap(([archive, from]) =>
    Array.from({ length: archive.length - from }, (_, n) => archive.subarray(0, from + n)),
  );
  const { report } = await scanFiles({ ...cuts });
  const named = new Set(report.summary.problems.map(({ path }) => Number.parseInt(path, 10)));
  expect([...cuts.keys()].filter((index) => !named.has(index))).toEqual([]);
});

needs('unar').test('a solid RAR 4 is read by unar, and without that a warning says how to get it', async () => {
  const archive = rar4(IN_RAR, { isSolid: true });
  expect(await extracted('x', archive)).toEqual(whole('x', IN_RAR));
  const { stderr } = await scanJson(['scan-folder', makeFolder({ archive })], { env: { PATH: '' } });
  expect(stderr).toContain('apt-get install unar');
});
