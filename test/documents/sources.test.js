import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOnPage } from '../../bench/support/pdf.js';
import { zipOf } from '../content/by-hand.js';
import { extracted } from '../content/packing.js';
import { scanJson, tartufo } from '../support/command.js';
import { forSeeds } from '../support/property.js';
import { awsKeyId } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { make, pdf, sqlite } from './support.js';

const database = (...keys) =>
  sqlite(`CREATE TABLE accounts (token); INSERT INTO accounts VALUES ('${keys.join("'), ('")}')`);
const manual = (key) => pdf({ content: '' }, { content: linesOnPage([key]) });

test('history, the index and a folder read documents alike, and a change reports only what it brings', async () => {
  const repo = makeRepo();
  const first = repo.commit({ 'app.db': database(awsKeyId(1)), 'a.zip': zipOf({ 'a.pdf': manual(awsKeyId(2)) }) });
  const second = repo.commit({ 'app.db': database(awsKeyId(1), awsKeyId(3)) });
  repo.stage({ 'app.db': database(awsKeyId(3), awsKeyId(4)) });
  const scan = (...args) => scanJson(args, { cwd: repo.path });
  const history = await scan('scan-local-repo', '.');
  expect(Object.fromEntries(history.findings.map((each) => [each.matched_string, each.commit_hash]))).toEqual({
    [awsKeyId(1)]: first,
    [awsKeyId(2)]: first,
    [awsKeyId(3)]: second,
  });
  expect((await scan('pre-commit')).values).toEqual([awsKeyId(4)]);
  expect((await scan('scan-folder', '.')).values).toEqual([2, 3, 4].map(awsKeyId));
  for (const flags of [['--no-documents'], ['--profile', 'classic']])
    expect((await scan('scan-folder', '.', ...flags)).values).toEqual([]);
});

slow.test('reports and the store name the place, claim no line, and mask a secret in the name of a table', async () => {
  const cwd = makeFolder({
    'a.pdf': manual(awsKeyId(1)),
    'app.db': sqlite(`CREATE TABLE "${awsKeyId(2)}" (token); INSERT INTO "${awsKeyId(2)}" VALUES ('${awsKeyId(3)}')`),
  });
  const store = join(makeFolder(), 'store.db');
  const text = await tartufo(['scan-folder', '.', '--store', store], { cwd });
  const listed = await tartufo(['findings', 'list', '--store', store], { cwd });
  const csv = await tartufo(['scan-folder', '.', '--format', 'csv'], { cwd });
  for (const { stdout } of [text, listed, csv]) {
    expect(stdout).toContain('page 2');
    expect(stdout).toContain('table AKIA********, column token, row 1');
    expect(stdout).not.toContain(awsKeyId(2));
  }
  expect((await tartufo(['scan-folder', '.', '--format', 'github'], { cwd })).stdout).not.toContain('line=');
});

test('a key store with a date that is none is named as damaged', async () => {
  const start = Buffer.from('308100020103301006092a864886f70d010701a003180178', 'hex');
  const store = Buffer.concat([start, Buffer.from([4, 0x7a]), Buffer.alloc(0x7a)]);
  store[2] = store.length - 3;
  expect((await extracted('x', store)).skips).toMatchObject([{ reason: 'broken-document' }]);
});

needs('python3', 'openssl').test('no damage to a document makes its reader throw', async () => {
  const source =
    'import plistlib, py_compile; py_compile.compile("a.py", "pyc"); plistlib.dump({"a": ["bcde", b"fghi"]}, open("plist", "wb"), fmt=plistlib.FMT_BINARY)';
  const read = make(
    `python3 a.py; openssl req -x509 -newkey ed25519 -nodes -subj /CN=a -keyout key -out cert
     openssl pkcs12 -export -passout pass:any -inkey key -in cert -out p12; openssl pkey -in key -outform der -out der`,
    { 'a.py': source },
  );
  const files = [
    ...Object.values(read('pyc', 'plist', 'p12', 'der')),
    sqlite("PRAGMA page_size = 512; CREATE TABLE t (a); INSERT INTO t VALUES (printf('%.900c', 'x'))"),
  ];
  const heads = [
    '\xca\xfe\xba\xbe\0\0\0\x34',
    'dex\n035\0',
    '\x03\0\x08\0\x60\0\0\0\x01\0\x1c\0',
    '\x02\0\x0c\0\x60\0\0\0\x01\0\0\0\x01\0\x1c\0',
    '\xfe\xed\xfe\xed\0\0\0\x02',
  ];
  files.push(...heads.map((head) => Buffer.from(head.padEnd(0x60, '\x01\0\0\0'), 'latin1')));
  const reasons = new Set();
  await forSeeds(1000, async ({ below, pick }) => {
    const file = Buffer.from(pick(files));
    for (let count = 1 + below(6); count > 0; count--)
      file[below(file.length)] = pick([0, 1, 0x7f, 0x80, 0xff, below(256)]);
    const { skips } = await extracted('x', below(5) ? file : file.subarray(0, below(file.length)));
    for (const { reason } of skips) reasons.add(reason);
  });
  expect([...reasons].sort()).toEqual(['binary', 'broken-document', 'encrypted-document']);
});
