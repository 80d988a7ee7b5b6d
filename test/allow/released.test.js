import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { signatureOf } from '../../dist/index.js';
import { toml } from '../config/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { RELEASED_FILES } from './released-files.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/35ea306/${name}`, import.meta.url));
const SIGNATURES = JSON.parse(readFileSync(fixture('baseline.json'))).findings.map((each) => each.tartufo_signature);
const COUNT = Object.keys(RELEASED_FILES).length;
const accepting = (signatures) => toml(`exclude-signatures = ${JSON.stringify(signatures)}`);

test('each value has grown since release 35ea306', async () => {
  const { findings } = await scanJson(['scan-folder', makeFolder(RELEASED_FILES)]);
  expect([findings.length, SIGNATURES.length]).toEqual([COUNT, COUNT]);
  expect(findings.filter(({ signature }) => SIGNATURES.includes(signature))).toEqual([]);
});

test.each(['scan-folder', 'scan-local-repo'])("%s: that release's baseline still accepts them", async (command) => {
  const repo = makeRepo();
  repo.commit(RELEASED_FILES);
  const flags = ['--baseline', fixture('baseline.json'), ...(command === 'scan-folder' ? ['--no-git-check'] : [])];
  const { code, report } = await scanJson([command, repo.path, ...flags]);
  expect([code, report.summary.allowed]).toEqual([0, { baseline: COUNT }]);
});

test('its signatures still accept them, and are not pruned', async () => {
  const repo = makeRepo();
  const config = accepting(SIGNATURES);
  repo.stage({ ...RELEASED_FILES, 'tartufo.toml': config });
  expect((await tartufo(['pre-commit'], { cwd: repo.path })).code).toBe(0);
  repo.commit({});
  expect((await tartufo(['update-signatures', '--prune'], { cwd: repo.path })).code).toBe(0);
  expect(readFileSync(join(repo.path, 'tartufo.toml'), 'utf8')).toBe(config);
});

test('its triage still settles them', async () => {
  const store = join(makeFolder(), 'store.db');
  copyFileSync(fixture('store.db'), store);
  const { code, report } = await scanJson(['scan-folder', makeFolder(RELEASED_FILES), '--store', store]);
  expect([code, report.summary.allowed]).toEqual([0, { triage: COUNT }]);
  expect((await scanJson(['findings', 'list', '--store', store])).findings).toEqual([]);
});

test('the signature of a shorter password does not accept a new one that begins with it', async () => {
  const [first, longer] = [madeUp('Heron<digit:4>'), madeUp('Heron<digit:4>!Quay<digit:2>')];
  const folder = makeFolder({
    'a.env': `${madeUp('DB_PASS<>WORD')}=${longer}\n`,
    'tartufo.toml': accepting([signatureOf(first, 'a.env')]),
  });
  expect(longer.startsWith(first)).toBe(true);
  expect((await scanJson(['scan-folder', folder])).values).toEqual([longer]);
});
