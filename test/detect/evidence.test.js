import { expect, test } from 'vitest';
import { CROWD } from '../../src/detect/evidence/crowd.js';
import { scanJson, tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { CHOSEN, HEX_KEY, scanFiles } from './support.js';

const FILES = { 'app.py': `${madeUp('db_pass<>word')} = "${CHOSEN}"\ncache_key = "${HEX_KEY}"\n` };
const idsOf = ({ evidence }) => evidence.map(({ id }) => id);

test('-v says what weighed for and against a finding, and a plain scan does not', async () => {
  const folder = makeFolder(FILES);
  const [plain, verbose] = await Promise.all([[], ['-v']].map((flags) => tartufo(['scan-folder', folder, ...flags])));
  expect(verbose.stdout).toMatch(/For .*\+\d\.\d password-name: its name says that it is a password\n/s);
  expect(verbose.stdout).toMatch(/Against +-\d\.\d guessable: /);
  expect(plain.stdout).not.toContain('password-name');
  expect((await scanJson(['scan-folder', folder])).findings[0]).not.toHaveProperty('evidence');
});

test('--show-filtered names the strongest evidence against a hidden value first', async () => {
  const { findings, filtered } = await scanFiles(FILES);
  expect(idsOf(findings[0])).toContain('password-name');
  expect([filtered[0].filter, idsOf(filtered[0])[0]]).toEqual(['identifier', 'other-key']);
  expect(idsOf(filtered[0])).toContain('key-name');
});

test.each(['identifier', 'other-key'])('--disable-filter %s takes that evidence away', async (id) => {
  const { values, stderr } = await scanFiles(FILES, '--disable-filter', id);
  expect(values).toEqual([CHOSEN, HEX_KEY]);
  expect(stderr).not.toContain(id);
});

/** Enough blobs in a pack for the sweep to be used. */
function packed(repo) {
  repo.commit(Object.fromEntries(Array.from({ length: 220 }, (_, index) => [`pad/${index}.txt`, `${index}\n`])));
  repo.git('gc', '--quiet');
  return [{}, { TARTUFO_NO_SWEEP: '1' }].map((env) => scanJson(['scan-local-repo', repo.path], { env }));
}

test('a random string that a crowd of ids hid is reported once the crowd has gone', async () => {
  const rows = Array.from({ length: CROWD }, (_, index) => `${index},${madeUp('<alnum:48>', index + 1)}\n`);
  const repo = makeRepo();
  repo.commit({ 'orders.csv': rows.join(''), 'stock.csv': rows.join('') });
  repo.commit({ 'orders.csv': rows[0] });
  for (const { findings } of await Promise.all(packed(repo)))
    expect(findings).toMatchObject([{ file_path: 'orders.csv', matched_string: rows[0].slice(2, -1) }]);
});

test('the same lone value is a finding in a file named for a key, and not in another', async () => {
  const repo = makeRepo();
  repo.commit({ 'config/master.key': HEX_KEY, 'config/REVISION': HEX_KEY });
  for (const { findings } of await Promise.all(packed(repo)))
    expect(findings).toMatchObject([{ file_path: 'config/master.key', rule_id: 'secret-file' }]);
});
