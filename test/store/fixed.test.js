import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import mocks from '../services/mocks/slack.js';
import { item, serveWorld } from '../services/world.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId as key, randomString } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo, writeFiles } from '../support/workspace.js';
import { deadEnd, mockProvider, npmToken } from '../verify/support.js';

const newStore = () => ['--store', join(makeFolder(), 'store.db')];
const weeksIn = async (store) => JSON.parse((await tartufo(['findings', 'stats', ...store, '--json'])).stdout).weeks;
const fixedIn = async (store) =>
  (await scanJson(['findings', 'list', '--status', 'fixed', ...store])).findings.map(({ file_path }) => file_path);

test('findings verify reads values again from a history, a folder and a service, and marks the rejected', async () => {
  const [slack] = mocks;
  const [repo, folder, store] = [
    makeRepo(),
    makeFolder({ 'b.txt': npmToken(2), 'gone.txt': npmToken(4), 'c.txt': randomString(1) }),
    newStore(),
  ];
  repo.commit({ 'a.txt': npmToken(1) });
  repo.commit({ 'a.txt': null });
  const world = await serveWorld(slack, [{ name: 'ops', items: [item(1, npmToken(3))] }]);
  const live = new Set([`Bearer ${npmToken(2)}`]);
  const npm = await mockProvider(({ headers }) =>
    live.has(headers.authorization) ? [200, { username: 'ann' }] : [401, {}],
  );
  const options = { cwd: makeFolder(), env: { ...slack.env(world.token), ...(await deadEnd()).env } };
  await Promise.all(
    [['scan-local-repo', repo.path], ['scan-folder', folder], slack.args(world.url)].map((args) =>
      tartufo([...args, ...store], options),
    ),
  );
  writeFiles(folder, { 'gone.txt': null });
  const verify = (...flags) =>
    tartufo(['findings', 'verify', ...store, '--verify-base-url', `npm=${npm.url}`, ...flags], options);

  const first = await verify();
  expect([first.code, first.stderr]).toEqual([
    1,
    expect.stringMatching(/Checking 4 open findings; 1 more has no verifier.*Not found again.*1 live, 2 rejected/s),
  ]);
  expect(first.stdout + readFileSync(store[1], 'latin1')).not.toContain(npmToken(2));
  expect((await fixedIn(store)).sort()).toEqual(['a.txt', 'slack/ops']);
  live.clear();
  npm.requests.length = 0;
  expect([(await verify()).code, npm.requests.length]).toEqual([0, 1]);
  expect(await weeksIn(store)).toMatchObject([{ new: 5, fixed: 3 }]);
});

test('a source that cannot be read again gives exit 2', async () => {
  const store = newStore();
  const report = makeFolder({
    'r.json': JSON.stringify([{ RuleID: 'npm-access-token', File: 'a', Secret: npmToken(1) }]),
  });
  await tartufo(['findings', 'import', join(report, 'r.json'), '--format', 'gitleaks', ...store]);
  expect(await tartufo(['findings', 'verify', ...store], { env: (await deadEnd()).env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('not on this machine'),
  });
});

slow.test(
  'a secret is fixed when it is rotated, or a like scan no longer finds it; weeks show that in text, JSON and HTML',
  async () => {
    const [folder, store] = [
      makeFolder({ 'a.env': key(1), 'b.env': key(2), 'c.env': key(3), 'twin.env': key(3) }),
      newStore(),
    ];
    const scan = (...flags) => scanJson(['scan-folder', folder, ...store, ...flags]);
    const { findings } = await scan();
    await scan('-xp', '.*');
    writeFiles(folder, { 'a.env': null, 'twin.env': null, large: 'x'.repeat(99) });
    await scan('--max-file-size', '50');
    expect(await fixedIn(store)).toEqual([]);
    await scan();
    await tartufo([
      'findings',
      'triage',
      findings[1].signature,
      '--status',
      'rotated',
      '--reason',
      'Replaced',
      ...store,
    ]);
    expect(await fixedIn(store)).toEqual(['a.env', 'b.env', 'twin.env']);

    const database = new Sqlite(store[1]);
    database.exec(`UPDATE findings SET first_seen = '2024-01-03T00:00:00.000Z', fixed = iif(fixed IS NULL, NULL, '2024-01-15T00:00:00.000Z');
    UPDATE triage SET decided = '2024-01-21T00:00:00.000Z'`);
    database.close();
    expect(await weeksIn(store)).toEqual([
      { week: '2024-01-01', new: 3, fixed: 0, median_days_to_fix: null },
      { week: '2024-01-08', new: 0, fixed: 0, median_days_to_fix: null },
      { week: '2024-01-15', new: 0, fixed: 2, median_days_to_fix: 15 },
    ]);
    expect((await tartufo(['findings', 'stats', ...store])).stdout).toMatch(/2024-01-15 +0 +2 +15/);
    expect((await tartufo(['findings', 'stats', ...store, '--format', 'html'])).stdout).toContain(
      '"median_days_to_fix":15',
    );
    writeFiles(folder, { 'a.env': key(1) });
    await scan();
    expect(await fixedIn(store)).toEqual(['b.env', 'twin.env']);
  },
);
