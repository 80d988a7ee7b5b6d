import { execFileSync } from 'node:child_process';
import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, execute, scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs, needsThat, slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const pathsOf = ({ findings }) => findings.map((finding) => finding.file_path);

test('paths count from the folder, however it is named', async () => {
  const folder = makeFolder({ 'a.txt': awsKeyId(1), 'deep/er/b.txt': awsKeyId(2) });
  const [absolute, dot, flat] = await Promise.all([
    scanJson(['scan-folder', folder]),
    scanJson(['scan-folder', '.'], { cwd: folder }),
    scanJson(['scan-folder', folder, '--no-recurse']),
  ]);
  expect(pathsOf(absolute)).toEqual(['a.txt', 'deep/er/b.txt']);
  expect(dot.findings).toEqual(absolute.findings);
  expect(pathsOf(flat)).toEqual(['a.txt']);
});

test("named files have history's signatures, and .git is left out", async () => {
  const repo = makeRepo();
  repo.commit({ 'src/a.txt': awsKeyId(1), 'lib/b.txt': awsKeyId(2) }, `Mention ${awsKeyId(3)}`);
  const signatures = async (...args) => {
    const { findings } = await scanJson([...args, '--profile', 'classic'], { cwd: join(repo.path, 'src') });
    return findings.map((finding) => finding.signature).sort();
  };
  const history = await signatures('scan-local-repo', repo.path);
  expect(history).toHaveLength(2);
  expect(await signatures('scan-folder', 'a.txt', '../lib')).toEqual(history);
  expect(await signatures('scan-folder', repo.path)).toEqual(history);
});

test('- reads standard input', async () => {
  const { findings } = await scanJson(['scan-folder', '-'], { cwd: makeFolder(), input: `one\n ${awsKeyId(1)}\n` });
  expect(findings).toMatchObject([{ file_path: 'stdin', line: 2, column: 2 }]);
});

test('--gitignore honours nested files, negations and the folders above', async () => {
  const repo = makeRepo();
  const secret = awsKeyId(1);
  repo.write({
    '.gitignore': '*.log\r\nbuild/\r\n',
    'app/.gitignore': '!keep.log\n/local.txt\n',
    ...Object.fromEntries(
      ['a.log', 'keep.log', 'local.txt', 'sub/local.txt', 'build/x.txt'].map((name) => [`app/${name}`, secret]),
    ),
  });
  expect(pathsOf(await scanJson(['scan-folder', join(repo.path, 'app'), '--gitignore']))).toEqual([
    'keep.log',
    'sub/local.txt',
  ]);
  expect(pathsOf(await scanJson(['scan-folder', join(repo.path, 'app')]))).toHaveLength(5);
});

test('links, pipes and sockets are counted and never opened', async () => {
  const outside = makeFolder({ 'secret.txt': awsKeyId(1) });
  const folder = makeFolder({ 'a.txt': awsKeyId(2) });
  symlinkSync(outside, join(folder, 'out'));
  symlinkSync(join(outside, 'secret.txt'), join(folder, 'file'));
  symlinkSync(folder, join(folder, 'loop'));
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const server = createServer();
  onTestFinished(() => server.close());
  await new Promise((resolve) => server.listen(join(folder, 'socket'), resolve));

  const { code, values, report } = await scanJson(['scan-folder', folder]);
  expect({ code, values, skipped: report.summary.skipped }).toEqual({
    code: 1,
    values: [awsKeyId(2)],
    skipped: { special: 5 },
  });
  expect(await tartufo(['scan-folder', join(folder, 'pipe')])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('scan-folder -'),
  });
});

needsThat(process.platform === 'linux', 'Linux').test('a name that is not UTF-8 is still read', async () => {
  const folder = makeFolder();
  writeFileSync(Buffer.from(join(folder, 'caf\xe9.txt'), 'latin1'), awsKeyId(1));
  expect(pathsOf(await scanJson(['scan-folder', folder]))).toEqual(['café.txt']);
});

test('a path that does not exist exits 2, and an empty folder draws a warning', async () => {
  const folder = makeFolder();
  expect(await tartufo(['scan-folder', join(folder, 'gone')])).toMatchObject({ code: 2, stdout: '' });
  expect(await tartufo(['scan-folder', folder])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('no file to scan'),
  });
});

// Root reads anything, unless it gives that power up.
const AS_USER = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : ['env'];

needs(AS_USER[0]).test('an unreadable file or folder exits 2, and the rest is scanned', async () => {
  const folder = makeFolder({ 'a.txt': awsKeyId(1), 'locked.txt': 'x', 'vault/b.txt': 'x' });
  for (const name of ['locked.txt', 'vault']) chmodSync(join(folder, name), 0);
  onTestFinished(() => chmodSync(join(folder, 'vault'), 0o700));
  const { code, stdout, stderr } = await execute(AS_USER[0], [
    ...AS_USER.slice(1),
    process.execPath,
    BIN,
    'scan-folder',
    folder,
    '--compact',
  ]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: expect.stringContaining(awsKeyId(1)) });
  expect(stderr).toMatch(/locked\.txt.*permission denied/);
  expect(stderr).toMatch(/vault.*permission denied/);
});

test('the order is the same for any thread count', async () => {
  const files = Array.from({ length: 700 }, (_, index) => [
    `d${index % 7}/f${index}.txt`,
    index % 9 ? 'plain\n' : awsKeyId(index),
  ]);
  const folder = makeFolder(Object.fromEntries(files));
  const [one, three] = await Promise.all(
    ['1', '3'].map((threads) => scanJson(['scan-folder', folder, '--threads', threads])),
  );
  expect(one.findings).toHaveLength(78);
  expect(three.findings).toEqual(one.findings);
  expect(three.report.summary).toEqual(one.report.summary);
});

slow.test.each([
  ['lines', '\r\n'],
  ['one line', '  '],
])('a long file of %s is streamed, and no value is lost or cut at the edge of a window', async (_name, end) => {
  const filler = `é${' '.repeat(1000)}${end}`;
  const expected = [];
  let text = '';
  for (let index = 0; index < 20_000; index++) {
    const value = awsKeyId(index);
    const lined = end === '\r\n';
    expected.push([value, lined ? index + 1 : 1, lined ? 1 : text.length + 1]);
    text += `${value} ${filler}`;
  }
  const { findings } = await scanJson(['scan-folder', makeFolder({ 'big.txt': text }), '--profile', 'classic']);
  expect(findings.map((finding) => [finding.matched_string, finding.line, finding.column])).toEqual(expected);
});

test('a binary that was asked for by name draws a warning, and one in a folder does not', async () => {
  const bytes = Buffer.from(Array.from({ length: 600 }, (_, index) => (index % 3) * (index % 7)));
  const cwd = makeFolder({ 'a.bin': bytes });
  const scan = (path) => tartufo(['scan-folder', path, '--quiet'], { cwd, input: bytes });
  const [named, piped, folder] = await Promise.all(['a.bin', '-', '.'].map(scan));
  expect(named.stderr).toMatch(/a\.bin was not scanned: it is binary\. --binary/);
  expect(piped.stderr).toMatch(/stdin was not scanned/);
  expect(folder.stderr).toBe('');
});

test('a text that begins like an archive is scanned as text', async () => {
  const starts = ['BZh91AY&SY', 'PK\x03\x04', 'PK\x05\x06', '\x1f\x8b\x08', 'Rar!\x1a\x07', 'P*M\x18', 'GIF89a'];
  const files = starts.map((start, index) => [`${index}.txt`, Buffer.from(`${start}\n${awsKeyId(1)}\n`, 'latin1')]);
  const result = await scanJson(['scan-folder', makeFolder(Object.fromEntries(files))]);
  expect(pathsOf(result)).toEqual(files.map(([name]) => name));
  expect(result.stderr).toBe('');
});
