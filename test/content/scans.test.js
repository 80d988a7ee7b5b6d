// Encodings, LFS and archives through the real command, in each kind of scan.
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { zipOf } from './by-hand.js';
import { ENCODINGS } from './encodings.js';
import { tar, zip } from './packing.js';

const SCANS = {
  folder(repo, files, flags = []) {
    repo.write(files);
    return scanJson(['scan-folder', '.', ...flags], { cwd: repo.path });
  },
  staged(repo, files, flags = []) {
    repo.stage(files);
    return scanJson(['pre-commit', ...flags], { cwd: repo.path });
  },
  'packed history'(repo, files, flags = []) {
    repo.commit(files);
    repo.commit(Object.fromEntries(Object.keys(files).map((name) => [name, null])));
    repo.git('repack', '-adq');
    return scanJson(['scan-local-repo', '.', ...flags], { cwd: repo.path });
  },
};

const SECRET = awsKeyId(1);
const scanFiles = (files, ...flags) => scanJson(['scan-folder', makeFolder(files), ...flags]);
const pathsOf = ({ findings }) => findings.map((finding) => finding.file_path).sort();

function lfsFile(text) {
  const oid = createHash('sha256').update(text).digest('hex');
  return {
    pointer: `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${text.length}\n`,
    object: { [`.git/lfs/objects/${oid.slice(0, 2)}/${oid.slice(2, 4)}/${oid}`]: text },
  };
}

describe.for(Object.keys(SCANS))('in a %s scan', (mode) => {
  const scan = SCANS[mode];

  slow.test.for(['default', 'classic'])(
    'every encoding gives the value, line and column of UTF-8 (%s)',
    async (profile) => {
      const text = `# café\n\né = "${SECRET}"\n`;
      const files = {
        ...Object.fromEntries(Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(text)])),
        'Latin-1': Buffer.from(text, 'latin1'),
        'stray bytes': Buffer.concat([Buffer.from([0xff, 0xfe, 0x80, 0xc3]), Buffer.from(text)]),
        CRLF: text.replaceAll('\n', '\r\n'),
        CR: text.replaceAll('\n', '\r'),
        'UTF-16 with CRLF': ENCODINGS['UTF-16LE with a mark'](text.replaceAll('\n', '\r\n')),
        'Chinese UTF-16': ENCODINGS['UTF-16BE'](text.replace('café', '一个测试文件，没有拉丁字母。'.repeat(40))),
      };
      const result = await scan(makeRepo(), files, ['--profile', profile]);
      expect(pathsOf(result)).toEqual(Object.keys(files).sort());
      for (const finding of result.findings)
        expect(finding).toMatchObject({ matched_string: SECRET, line: 3, column: 6 });
    },
  );

  test("an LFS pointer's hash is no finding, and an absent object is counted", async () => {
    const { code, findings, report, stderr } = await scan(makeRepo(), { 'data.csv': lfsFile('absent\n').pointer });
    expect([code, findings, report.summary.skipped.lfs]).toEqual([0, [], 1]);
    expect(stderr).toContain('git lfs fetch');
  });

  // In a folder, git-lfs has put the object in the pointer's place.
  if (mode !== 'folder')
    test('a local LFS object is scanned', async () => {
      const repo = makeRepo();
      const { pointer, object } = lfsFile(`id,key\n1,${SECRET}\n`);
      repo.write(object);
      const { findings } = await scan(repo, { 'data.csv': pointer });
      expect(findings).toMatchObject([{ file_path: 'data.csv', matched_string: SECRET, line: 2 }]);
    });

  test('a secret in a jar in a tgz is found', async () => {
    const bundle = gzipSync(await tar({ 'app.jar': zipOf({ 'app.properties': `name=app\nkey=${SECRET}\n` }) }));
    const { code, findings } = await scan(makeRepo(), { 'bundle.tgz': bundle });
    expect(code).toBe(1);
    expect(findings).toMatchObject([
      { file_path: 'bundle.tgz!app.jar!app.properties', matched_string: SECRET, line: 2 },
    ]);
  });
});

test.for([
  [['--no-archives'], []],
  [['--profile', 'classic'], []],
  [['--profile', 'classic', '--archives'], ['dump.sql.gz!dump.sql']],
  [['--exclude-path-patterns', '.*!dump'], []],
])('an archive with %j', async ([flags, expected]) => {
  expect(pathsOf(await scanFiles({ 'dump.sql.gz': gzipSync(`key=${SECRET}\n`) }, ...flags))).toEqual(expected);
});

test('a secret that an editor split over runs is found', async () => {
  const runs = ['key: ', ...SECRET.match(/.{7}|.+/g)].map(
    (text) => `<w:r><w:rPr><w:b/></w:rPr><w:t>${text}</w:t></w:r>`,
  );
  const xml = `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:p>${runs.join('')}</w:p></w:document>`;
  expect((await scanFiles({ 'notes.docx': zipOf({ 'word/document.xml': xml }) })).values).toEqual([SECRET]);
});

test('--binary scans runs of ASCII and UTF-16', async () => {
  const secrets = [1, 2, 3].map(awsKeyId);
  const gap = Buffer.from([1, 2, 0, 0, 0x90, 3]);
  const [plain, little, big] = ['UTF-8', 'UTF-16LE', 'UTF-16BE'].map((name, at) => ENCODINGS[name](secrets[at]));
  const files = { program: Buffer.concat([gap, plain, gap, little, gap, big, gap]) };
  expect((await scanFiles(files)).report.summary.skipped).toEqual({ binary: 1 });
  expect((await scanFiles(files, '--binary')).values.sort()).toEqual(secrets.sort());
});

needs('zip').test('encrypted and broken archives are listed, and what can be read is scanned', async () => {
  const cut = gzipSync(await tar({ first: `key=${SECRET}\n`, second: 'text\n' })).subarray(0, -12);
  const result = await scanFiles({ 'locked.zip': zip({ a: 'text\n' }, '-P', 'word'), 'cut.tgz': cut });
  expect([result.code, pathsOf(result)]).toEqual([1, ['cut.tgz!first']]);
  expect(result.report.summary.skipped).toEqual({ 'broken-archive': 1, 'encrypted-archive': 1 });
  expect(result.stderr).toMatch(/cut\.tgz.*cut short.*\n.*locked\.zip.*password/);
});

test.for([
  ['--max-archive-depth', '1'],
  ['--max-archive-entries', '2'],
  ['--max-archive-size', '50K'],
  ['--max-file-size', '50K'],
])('past %s the scan is incomplete', async ([flag, value]) => {
  const archive = gzipSync(await tar({ a: 'text\n', 'b.gz': gzipSync('text\n'.repeat(20_000)) }));
  const { code, stderr, report } = await scanFiles({ 'x.tgz': archive, other: `key=${SECRET}\n` }, flag, value);
  expect([code, report.summary.complete, report.summary.findings]).toEqual([2, false, 1]);
  expect(stderr).toContain(flag);
});

test("an entry's name does not reach the terminal raw", async () => {
  const folder = makeFolder({ 'x.tar': await tar({ '../\x1b[2Jname': `key=${SECRET}\n` }) });
  const { code, stdout } = await tartufo(['scan-folder', folder]);
  expect([code, stdout.includes('\x1b')]).toEqual([1, false]);
  expect(stdout).toContain('x.tar!../');
});
