import { describe, expect, test } from 'vitest';
import { createLinker } from '../../src/report/links.js';
import { widthOf } from '../../src/report/text/fit.js';
import { tartufo } from '../support/command.js';
import { awsKeyId, randomString } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeRepo } from '../support/workspace.js';
import { parseReport, parseSarif, READERS } from './readers.js';
import { COMMIT, makeFinding, render, token } from './support.js';

describe('text', () => {
  test('a clean scan says so on stdout and sums up on stderr, unless quiet', async () => {
    const summary = { scanned: { files: 1200, bytes: 2_500_000, commits: 1 }, hidden: { a: 1, b: 2 } };
    expect(await render([], {}, { summary })).toEqual({
      stdout: 'All clear. No secrets detected.\n',
      stderr:
        'Scanned 1,200 file versions (2.5 MB) in 1 commit.\nHid 3 as noise (b 2, a 1). --show-filtered lists them.\n',
    });
    expect(await render([], { quiet: true }, { summary })).toEqual({ stdout: '', stderr: '' });
  });

  test.each([1, 100])('a block a secret, live first and rejected last, with a buffer of %i', async (bufferSize) => {
    const findings = [
      makeFinding({ value: token(1), verification: { status: 'rejected' } }),
      makeFinding({ value: token(2), confidence: 'low' }),
      makeFinding({ value: token(3), verification: { status: 'unknown', reason: 'timed out' } }),
      makeFinding({ value: token(4), confidence: 'medium', verification: { status: 'live' } }),
      makeFinding({ value: token(2), confidence: 'medium', path: 'other.env' }),
    ];
    const { stdout } = await render(findings, { bufferSize });
    expect(stdout.match(/^[A-Z]+\b/gm)).toEqual(['LIVE', 'HIGH', 'MEDIUM', 'REJECTED']);
    expect(READERS.text(stdout).found).toEqual([3, 2, 4, 1, 0].map((index) => findings[index].signature));
    expect(stdout).toContain('Found 4 secrets (1 live, 1 high, 1 medium, 1 rejected)');
  });

  test('a secret in many places lists a few, or all with -v', async () => {
    const findings = Array.from({ length: 250 }, (_, index) => makeFinding({ path: `${index}.env` }));
    expect((await render(findings)).stdout).toContain('and 244 more places');
    const { stdout } = await render(findings, { verbose: 1 });
    expect(READERS.text(stdout).found).toEqual(findings.map((finding) => finding.signature));
  });

  test('the line fits the terminal, with the carets under the value', async () => {
    const finding = makeFinding({ before: `\t${'設定 '.repeat(40)}`, after: `${' more'.repeat(40)}\n` });
    const [line, carets] = (await render([finding], {}, { columns: 60 })).stdout.split('\n').slice(2);
    expect(widthOf(line)).toBeLessThanOrEqual(60);
    expect(carets.indexOf('^')).toBe(widthOf(line.slice(0, line.indexOf('ghp_'))));
    expect(carets).toMatch(/ \^{12}$/);
  });

  test('the command that it prints accepts the secret', async () => {
    const repo = makeRepo();
    repo.commit({ 'a.txt': `${token(1)}\n`, 'b.txt': `b ${token(1)}\n` });
    const { stdout } = await tartufo(['scan-local-repo', '.'], { cwd: repo.path });
    const command = /^ {2}tartufo (allow[^"]*)"/m.exec(stdout)[1].split(/[\s\\]+/);
    await tartufo([...command.slice(0, -1), 'Made up'], { cwd: repo.path });
    expect((await tartufo(['scan-local-repo', '.'], { cwd: repo.path })).code).toBe(0);
  });
});

test('json and compact keep tartufo’s fields, in local time', async () => {
  const repo = makeRepo();
  repo.git('remote', 'add', 'origin', 'git@gitlab.com:acme/shop.git');
  const hash = repo.commit({ 'a.txt': `id ${awsKeyId(1)}\n`, 'b.txt': `${randomString(1)}\n` }, 'Add keys');
  const scan = (flag) =>
    tartufo(['scan-local-repo', repo.path, '--profile', 'classic', flag], { env: { TZ: 'Asia/Tokyo' } });
  const [rule, entropy] = parseReport((await scan('--json')).stdout).found_issues;
  expect(rule).toMatchObject({
    file_path: 'a.txt',
    matched_string: awsKeyId(1),
    issue_type: 'Regular Expression Match',
    issue_detail: 'AWS API Key',
    commit_time: '2024-01-01 09:01:00',
    commit_hash: hash,
    link: `https://gitlab.com/acme/shop/-/blob/${hash}/a.txt#L1`,
  });
  expect((await scan('--compact')).stdout).toBe(
    `[Regular Expression Match] a.txt: ${awsKeyId(1)} (${rule.signature}, AWS API Key)\n` +
      `[High Entropy] b.txt: ${randomString(1)} (${entropy.signature}, None)\n`,
  );
});

test('compact keeps a value of many lines on one', async () => {
  const { stdout } = await render([makeFinding({ value: 'one\r\ntwo' })], { compact: true });
  expect(stdout).toMatch(/^.*: one\\r\\ntwo .*\n$/);
});

test('report lists exclusions with their reasons, and settings without credentials', async () => {
  const { stdout } = await render([], {
    outputFormat: 'report',
    excludePathPatterns: [{ pathPattern: 'vendor/', reason: 'Not ours' }],
    queue: `redis://me:${token(1)}@queue.acme.test/0`,
  });
  expect(stdout).toContain('Excluded paths\n  - vendor/: Not ours\n');
  expect(stdout).toContain('queue: redis://queue.acme.test/0\n');
});

slow.test('sarif keeps the 25,000 most serious results, and says that it cut the rest', async () => {
  const serious = makeFinding({ path: 'a b/c.zip!d.env' });
  const findings = [...Array(25_001).fill(makeFinding({ confidence: 'low', secretId: 'masked' })), serious];
  const { stdout, stderr } = await render(findings, { outputFormat: 'sarif' });
  const [{ results, invocations }] = JSON.parse(stdout).runs;
  expect(results).toHaveLength(25_000);
  expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('a%20b/c.zip');
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain('of 25,002 findings');
  expect(stderr).toContain('of 25,002 findings');
  expect(() => parseSarif('{"version":"2.1.0","runs":[{}]}')).toThrow();
});

test.each([
  ['https://github.com/acme/shop.git', {}, 'https://github.com/acme/shop/blob/HASH/app.env#L1'],
  [
    'ssh://git@ssh.github.com:443/acme/shop',
    { path: 'a #.md' },
    'https://github.com/acme/shop/blob/HASH/a%20%23.md?plain=1#L1',
  ],
  ['https://me:pw@gitlab.acme.test:8443/a/b/c/', {}, 'https://gitlab.acme.test:8443/a/b/c/-/blob/HASH/app.env#L1'],
  ['git@bitbucket.org:acme/shop.git', {}, 'https://bitbucket.org/acme/shop/src/HASH/app.env#lines-1'],
  ['git@github.com:acme/shop', { foundIn: 'message' }, 'https://github.com/acme/shop/commit/HASH'],
  ['git@github.com:acme/shop', { path: 'a.jar!b' }, 'https://github.com/acme/shop/blob/HASH/a.jar'],
  [undefined, { repository: 'https://github.com/acme/other' }, 'https://github.com/acme/other/blob/HASH/app.env#L1'],
  ['git@github.com:acme/shop', { url: 'javascript:alert(1)' }, undefined],
  ['https://git.acme.test/shop', {}, undefined],
  ['/srv/github.com/shop', {}, undefined],
])('the link for %s and %j', (remote, fields, link) => {
  expect(createLinker(remote)(makeFinding({ commit: { ...COMMIT, hash: 'HASH' }, ...fields }))).toBe(link);
});
