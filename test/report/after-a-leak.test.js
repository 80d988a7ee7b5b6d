import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { FORMATLESS_RULES } from '../../src/detect/finders/formatless-rules.js';
import { rotationOf } from '../../src/report/rotation.js';
import { readCatalog } from '../../src/rules/catalog.js';
import { tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';

test('each piece of advice is one sentence, with a link over HTTPS if it has one', () => {
  const advised = [...readCatalog('default'), ...readCatalog('classic')].filter(({ rotate }) => rotate);
  expect(advised.length).toBeGreaterThan(100);
  for (const { id } of [...advised, ...FORMATLESS_RULES]) {
    const { where, link = 'https://none' } = rotationOf(id);
    expect([where, link], id).toEqual([
      expect.stringMatching(/^[A-Z][ -~]{20,100}\.$/),
      expect.stringMatching(/^https:\/\/[!-~]+$/),
    ]);
  }
});

test.each(['text', 'html', 'sarif'])('the %s report says where to rotate', async (format) => {
  const { stdout } = await tartufo(['scan-folder', makeFolder({ 'a.txt': `${awsKeyId(1)}\n` }), '--format', format]);
  expect(stdout).toContain('In AWS IAM, deactivate');
  expect(stdout).toContain(rotationOf('aws-access-key-id').link);
});

needs('git-filter-repo').test('git-filter-repo purges a history with the list, and it then scans clean', async () => {
  const armour = (edge) => `-----${edge} RSA ${'PRIVATE'} KEY-----`;
  const body = [1, 2, 3, 4, 5, 6].map((seed) => madeUp('<base64:64>', seed));
  const key = [armour('BEGIN'), ...body, armour('END'), ''];
  const [encoded, short] = [Buffer.from(`key = ${awsKeyId(3)}`).toString('base64'), madeUp('<alnum:14>', 7)];
  const repo = makeRepo();
  repo.commit({ 'a.txt': `id = ${awsKeyId(1)}\n`, 'unix.pem': key.join('\n') }, `Use ${awsKeyId(2)}`);
  repo.commit({ 'a.txt': `data: ${encoded}\n`, 'dos.pem': key.join('\r\n') });
  repo.commit({ 'b.py': `password = "${short}"\ndb_password = "${short}==>é9x"\nprint("kept")\n` });
  const list = join(makeFolder(), 'values.txt');
  const scan = await tartufo(['scan', repo.path, '--format', 'filter-repo', '-o', list]);
  expect([scan.code, statSync(list).mode & 0o777]).toEqual([1, 0o600]);
  expect(scan.stdout + scan.stderr).not.toContain(awsKeyId(1));

  git(repo.path, ['filter-repo', '--force', '--replace-text', list, '--replace-message', list]);
  expect((await tartufo(['scan', repo.path, '--unreachable'])).code).toBe(0);
  const left = repo.git('log', '-p', '--all');
  for (const text of [awsKeyId(1), awsKeyId(2), encoded, short, 'é9x', ...body]) expect(left).not.toContain(text);
  expect(left).toContain('print("kept")');
});

test('it names what a replacement cannot reach, and counts what was accepted', async () => {
  const cwd = makeFolder({ 'logs.gz': gzipSync(`${awsKeyId(1)}\n`), 'a.txt': `${awsKeyId(2)} # tartufo:allow\n` });
  const list = join(makeFolder(), 'values.txt');
  const { stderr } = await tartufo(['scan', '--format', 'filter-repo', '-o', list], { cwd });
  expect(stderr).toMatch(/lacks 1 accepted finding[\s\S]*--invert-paths --path FILE: logs\.gz$/m);
  expect(readFileSync(list, 'utf8')).toBe(`literal:${awsKeyId(1)}==>***REMOVED***\n`);
});

test.each([[[]], [['-o', '-']], [['-o', 'list.txt', '--redact']]])('the list is refused with %j', async (args) => {
  const cwd = makeFolder({ 'a.txt': `${awsKeyId(1)}\n` });
  const { code, stdout } = await tartufo(['scan', '--format', 'filter-repo', ...args], { cwd });
  expect([code, stdout, existsSync(join(cwd, 'list.txt'))]).toEqual([2, '', false]);
});
