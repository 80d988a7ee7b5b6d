import { appendFileSync, cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/store/database.js';
import { MIGRATIONS } from '../../src/store/migrations.js';
import { execute, scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

const line = (seed) => `key = ${awsKeyId(seed)}\n`;
const newStore = () => join(makeFolder(), 'findings.db');

/** Scans with the store and without, expects the same, and gives how many commits the first read. */
async function rescan(path, store, ...flags) {
  const args = ['scan-local-repo', path, ...flags];
  const [stored, full] = await Promise.all([scanJson([...args, '--store', store]), scanJson(args)]);
  expect(stored.findings).toEqual(full.findings);
  expect(stored.code).toBe(full.code);
  return stored.report.summary.scanned.commits;
}

test('a rescan reads only new commits and reports what a full scan does', async () => {
  const [repo, store] = [makeRepo(), newStore()];
  repo.commit({ 'a.txt': line(1) + line(2) }, `Add ${awsKeyId(3)}`);
  repo.commit({ 'b.txt': 'plain\n' });
  expect(await rescan(repo.path, store)).toBe(2);
  expect(await rescan(repo.path, store)).toBe(0);
  repo.git('checkout', '-qb', 'topic');
  repo.commit({ 'a.txt': line(2), 'c.txt': line(4) });
  expect(await rescan(repo.path, store)).toBe(1);
  repo.git('branch', '-M', 'main');
  repo.commit({ 'a.txt': line(1) });
  expect(await rescan(repo.path, store)).toBe(1);
  for (const seed of [1, 2, 3, 4]) expect(readFileSync(store, 'latin1')).not.toContain(awsKeyId(seed));
  expect(statSync(store).mode & 0o777).toBe(0o600);
});

test('a masked rescan knows what has left HEAD', async () => {
  const [repo, store] = [makeRepo(), newStore()];
  repo.commit({ 'a.txt': line(1), 'b.txt': line(2) });
  await rescan(repo.path, store, '--redact');
  repo.commit({ 'a.txt': 'gone\n' });
  expect(await rescan(repo.path, store, '--redact')).toBe(1);
});

test.for([
  ['a rewritten branch', (repo) => repo.git('reset', '-q', '--hard', 'HEAD~'), 1],
  ['a new inline allow', (repo) => repo.commit({ 'a.txt': `${line(1).trim()} # tartufo:allow\n` }), 3],
  ['a rename', (repo) => repo.commit({ 'a.txt': null, 'b.txt': line(1) }), 3],
  ['other settings', (repo) => repo.write({ 'tartufo.toml': '[tool.tartufo]\nregex = false\n' }), 2],
])('%s brings a full scan', async ([, change, commits]) => {
  const [repo, store] = [makeRepo(), newStore()];
  repo.commit({ 'readme.txt': 'plain\n' });
  repo.commit({ 'a.txt': line(1) });
  await tartufo(['scan-local-repo', repo.path, '--store', store]);
  change(repo);
  expect(await rescan(repo.path, store)).toBe(commits);
});

test.for([
  ['comment', `${line(1).trim()} # tartufo:allow\n`],
  ['markers', `# begin\n${line(1)}# end\n`],
])('a rescan notices a value that has lost its %s', async ([, accepted]) => {
  const [repo, store] = [makeRepo(), newStore()];
  const config = "[tool.tartufo]\nexclude-regex-patterns = [{start-pattern = '^# begin', end-pattern = '^# end'}]\n";
  repo.commit({ 'a.txt': accepted, 'tartufo.toml': config });
  await rescan(repo.path, store);
  repo.commit({ 'a.txt': `${accepted}more\n` });
  expect(await rescan(repo.path, store)).toBe(1);
  repo.commit({ 'a.txt': line(1) });
  expect(await rescan(repo.path, store)).toBe(3);
});

test('a rescan notices a new branch at a commit from before a value was accepted', async () => {
  const [repo, store] = [makeRepo(), newStore()];
  const old = repo.commit({ 'a.txt': line(1) });
  repo.commit({ 'a.txt': `${line(1).trim()} # tartufo:allow\n` });
  await rescan(repo.path, store);
  repo.git('branch', 'old', old);
  expect(await rescan(repo.path, store)).toBe(2);
});

test('a change to the code, with the same version, brings a full scan', async () => {
  const [repo, store, copy] = [makeRepo(), newStore(), makeFolder()];
  for (const name of ['bin', 'dist', 'rules', 'package.json']) cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  repo.commit({ 'a.txt': line(1) });
  const commitsRead = async () => {
    const args = [join(copy, 'bin/tartufo.js'), 'scan-local-repo', repo.path, '--json', '--store', store];
    return JSON.parse((await execute(process.execPath, args)).stdout).summary.scanned.commits;
  };
  expect([await commitsRead(), await commitsRead()]).toEqual([1, 0]);
  appendFileSync(join(copy, 'dist/cli.bundle.js'), '\n// Another build');
  expect(await commitsRead()).toBe(1);
});

test('narrowed and shallow scans record no coverage', async () => {
  const [repo, store, clone] = [makeRepo(), newStore(), makeFolder()];
  repo.commit({ 'a.txt': line(1) });
  repo.commit({ 'a.txt': 'gone\n' });
  await tartufo(['scan-local-repo', repo.path, '--store', store, '--max-depth', '1']);
  expect(await rescan(repo.path, store)).toBe(2);
  git(clone, ['clone', '-q', '--depth=1', `file://${repo.path}`, '.']);
  await tartufo(['scan-local-repo', clone, '--store', store]);
  git(clone, ['fetch', '-q', '--unshallow']);
  expect(await rescan(clone, store)).toBe(2);
});

test('migrations keep the data, and one that fails changes nothing', async () => {
  const store = newStore();
  const first = await openDatabase(store);
  first.exec("INSERT INTO triage VALUES ('s', 'open', NULL, 'today')");
  first.close();
  const step = 'ALTER TABLE triage ADD COLUMN who TEXT';
  await expect(openDatabase(store, [...MIGRATIONS, step, 'NONSENSE'])).rejects.toThrow('Cannot use');
  const second = await openDatabase(store, [...MIGRATIONS, step]);
  expect(second.prepare('SELECT signature, who FROM triage').all()).toEqual([{ signature: 's', who: null }]);
  second.close();
});

test.for([
  ['a newer tartufo', async (path) => (await openDatabase(path, [...MIGRATIONS, 'CREATE TABLE more (a)'])).close()],
  ["another program's", (path) => new Sqlite(path).exec('CREATE TABLE theirs (a)')],
  ['not a database', (path) => writeFileSync(path, 'Some notes.\n'.repeat(50))],
])('refuses a file and leaves it alone: %s', async ([message, make]) => {
  const store = newStore();
  await make(store);
  const before = readFileSync(store);
  const { code, stderr } = await tartufo(['scan-folder', makeFolder({ a: 'a' }), '--store', store]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readFileSync(store)).toEqual(before);
});
