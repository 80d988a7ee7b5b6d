import { spawn } from 'node:child_process';
import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { rar4 } from '../content/by-hand.js';
import { BIN, CLEAN_ENV, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const PROGRAMS = ['git', 'lsar', 'unar', 'ffmpeg', 'ffprobe', 'tesseract', 'ssh'];

/** A folder whose files need outside programs, with a program of each name at its top and in `bin`. */
function hostileFolder() {
  const ran = join(makeFolder(), 'ran');
  const names = PROGRAMS.flatMap((name) => [name, `bin/${name}`]);
  const folder = makeFolder({
    ...Object.fromEntries(names.map((name) => [name, `#!/bin/sh\n: > ${ran}\n`])),
    'a.rar': rar4({ 'a.txt': 'first\n', 'b.txt': 'second\n' }, { isSolid: true }),
    'a.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'),
  });
  for (const name of names) chmodSync(join(folder, name), 0o755);
  return { folder, hasRun: () => existsSync(ran) };
}

test('no program is run from the working or the scanned folder, however PATH leads there', async () => {
  const { folder, hasRun } = hostileFolder();
  const elsewhere = makeFolder();
  symlinkSync(join(folder, 'bin'), join(elsewhere, 'linked'));
  const scan = (cwd, PATH) => tartufo(['scan-folder', folder, '--ocr'], { cwd, env: { PATH } });
  await Promise.all([scan(folder, '.'), scan(folder, ':bin'), scan(undefined, join(elsewhere, 'linked'))]);
  await tartufo(['scan-local-repo', makeRepo().path], { cwd: folder, env: { PATH: `${folder}/bin` } });
  const { stderr } = await scan(undefined, `${folder}/bin`);
  expect([hasRun(), stderr]).toEqual([
    false,
    expect.stringContaining('is not run from the working or the scanned folder'),
  ]);
  // The same programs do run for another target.
  await tartufo(['scan-folder', hostileFolder().folder], { env: { PATH: `${folder}/bin` } });
  expect(hasRun()).toBe(true);
});

test('nor by a program that we start', async () => {
  const { folder, hasRun } = hostileFolder();
  const env = { PATH: `.:${folder}/bin:${process.env.PATH}` };
  const { code } = await tartufo(['scan-remote-repo', 'ssh://127.0.0.1:1/a.git'], { cwd: folder, env });
  expect([code, hasRun()]).toEqual([2, false]);
});

/** Runs the command with few descriptors, from a shell in a session of its own that tells if it is signalled. */
function withDescriptors(limit, args, PATH = process.env.PATH) {
  const script = `trap 'echo signalled' TERM; ulimit -n ${limit}; "$@" 2>&1; echo "exit $?"`;
  const options = { env: { ...CLEAN_ENV, PATH }, detached: true, stdio: ['ignore', 'pipe', 'ignore'] };
  return text(spawn('/bin/sh', ['-c', script, 'sh', process.execPath, BIN, ...args], options).stdout);
}

test('more packs and tags than descriptors are scanned, with git and without', async () => {
  const repo = makeRepo();
  const commits = Array.from({ length: 150 }, (_, n) => {
    const content = n === 70 ? awsKeyId(1) : `version ${n}`;
    const person = `A <a@example.test> ${1_600_000_000 + n} +0000`;
    const commit = `commit refs/heads/main\ncommitter ${person}\ndata 1\nc\nM 644 inline f\ndata ${content.length}\n${content}\n`;
    return `${commit}\ntag v${n}\nfrom refs/heads/main\ntagger ${person}\ndata 1\nt\ncheckpoint\n`;
  });
  git(repo.path, ['-c', 'fastimport.unpackLimit=0', 'fast-import', '--quiet'], { input: commits.join('') });
  const scan = ['scan-local-repo', repo.path, '--compact', '--threads', '2'];
  for (const output of await Promise.all([withDescriptors(100, scan), withDescriptors(100, scan, '')]))
    expect(output).toMatch(new RegExp(`^[^\\n]*${awsKeyId(1)}[^\\n]*\\nexit 1\\n$`));
});

test('a git that cannot start is an error that names the cause, and nobody is signalled', async () => {
  const repo = makeRepo();
  repo.commit({ 'a.txt': awsKeyId(1) });
  const limits = [22, 24, 26, 28, 30, 33, 36];
  const outputs = await Promise.all(limits.map((limit) => withDescriptors(limit, ['scan-local-repo', repo.path])));
  expect(outputs.join()).toContain('git did not start: too many files are open');
  expect(outputs.filter((output) => /signalled|exit 0/.test(output))).toEqual([]);
});
