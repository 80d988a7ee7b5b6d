import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ScannerBase } from '../../dist/index.js';
import { withVerification } from '../../src/verify/verified-source.js';
import { tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { acmeKey, acmeRule, mockProvider, scanFiles } from './support.js';

const [DEAD, UNSURE, LIVE] = [1, 2, 3].map(acmeKey);
const MIXED = { 'a.txt': DEAD, 'b.txt': UNSURE, 'c.txt': LIVE, 'd.txt': LIVE };
const keys = (count) => ({ 'keys.txt': Array.from({ length: count }, (_, seed) => acmeKey(seed + 1)).join('\n') });
const statuses = ({ verdicts }) => verdicts.map(({ status }) => status);

function byValue({ headers }) {
  if (headers.authorization.endsWith(LIVE)) return [200, { user: { name: 'ops' } }, { 'X-Scopes': 'read, write' }];
  return [headers.authorization.endsWith(DEAD) ? 401 : 404, {}];
}

test('live findings come first with what the answer reveals, and each value is asked once', async () => {
  const mock = await mockProvider(byValue);
  const rule = acmeRule(mock, { show: { account: 'user.name', scopes: 'header:X-Scopes', expires: 'absent' } });
  const result = await scanFiles(MIXED, [...rule, '--verify', '--buffer-size', '1']);
  expect(statuses(result)).toEqual(['live', 'live', 'unknown', 'rejected']);
  expect(result.verdicts[0].details).toEqual({ account: 'ops', scopes: 'read, write' });
  expect(mock.requests).toHaveLength(3);
  expect(result.stderr).toContain('Verified 3 values: 1 live, 1 rejected, 1 unknown.');
  expect(result.code).toBe(1);
});

test('--only-live hides what is rejected, never what is unknown, and the count and exit code follow', async () => {
  const args = [...acmeRule(await mockProvider(byValue)), '--only-live'];
  const mixed = await scanFiles(MIXED, args);
  expect(statuses(mixed)).toEqual(['live', 'live', 'unknown']);
  expect(mixed.report.summary).toMatchObject({ findings: 3, hidden: { rejected: 1 } });
  const dead = await scanFiles({ 'a.txt': DEAD }, args);
  expect([dead.code, dead.findings]).toEqual([0, []]);
  const listed = await scanFiles({ 'a.txt': DEAD }, [...args, '--show-filtered']);
  expect([listed.code, listed.report.filtered]).toMatchObject([0, [{ verification: { status: 'rejected' } }]]);
});

test('a finding whose rule has no verifier is unknown', async () => {
  const { verdicts } = await scanFiles({ 'a.txt': awsKeyId(1) }, ['--only-live']);
  expect(verdicts).toEqual([{ status: 'unknown', reason: 'no verifier for this rule' }]);
});

test('a host gets a bounded number of requests at a time', async () => {
  let [open, most] = [0, 0];
  const mock = await mockProvider(async () => {
    most = Math.max(most, ++open);
    // However slowly they come, the first three are open together. The pause leaves room for a fourth.
    while (most < 3) await sleep(10);
    await sleep(100);
    open--;
    return [200, {}];
  });
  const result = await scanFiles(keys(9), [...acmeRule(mock), '--verify', '--verify-concurrency', '3']);
  expect(statuses(result)).toEqual(Array(9).fill('live'));
  expect(most).toBe(3);
});

slow.test('more values than may wait at once are all asked', async () => {
  const mock = await mockProvider(() => [401, {}]);
  const { code, report } = await scanFiles(keys(1100), [...acmeRule(mock), '--only-live', '--no-entropy']);
  expect([code, report.summary.hidden.rejected, mock.requests.length]).toEqual([0, 1100, 1100]);
});

slow.test('a short Retry-After is waited for, and a long one closes the host', async () => {
  const brief = await mockProvider(() => (brief.requests.length === 1 ? [429, {}, { 'Retry-After': '1' }] : [200, {}]));
  expect(statuses(await scanFiles(keys(1), [...acmeRule(brief), '--verify']))).toEqual(['live']);
  expect(brief.requests[1].time - brief.requests[0].time).toBeGreaterThanOrEqual(990);

  const closed = await mockProvider(() => [429, {}, { 'Retry-After': '3600' }]);
  const result = await scanFiles(keys(5), [...acmeRule(closed), '--verify', '--verify-concurrency', '1']);
  expect(statuses(result)).toEqual(Array(5).fill('unknown'));
  expect(closed.requests).toHaveLength(1);
});

slow.test('a host that throttles for ever is tried three times, and one that never answers is given up', async () => {
  const busy = await mockProvider(() => [503, {}, { 'Retry-After': '0' }]);
  expect(statuses(await scanFiles(keys(1), [...acmeRule(busy), '--verify']))).toEqual(['unknown']);
  expect(busy.requests).toHaveLength(3);

  const mute = acmeRule(await mockProvider(() => undefined));
  const { verdicts } = await scanFiles(keys(30), [...mute, '--verify', '--verify-timeout', '0.1']);
  expect(verdicts[0].reason).toMatch(/timed out/);
  expect(verdicts.at(-1).reason).toMatch(/not sent: .* gave no answer 10 times in a row/);
});

test('a scan that fails still gives the findings so far, verified', async () => {
  class Failing extends ScannerBase {
    *chunks() {
      yield { path: 'a.txt', content: Buffer.from(LIVE) };
      throw new Error('The disk is gone');
    }
  }
  const verify = { url: `${(await mockProvider()).url}/{{KEY}}`, live: [200] };
  const source = withVerification(
    new Failing({ rulePatterns: [{ reason: 'Acme', pattern: 'acme_\\w+', verify }] }),
    () => {},
  );
  const seen = [];
  const scan = async () => {
    for await (const finding of source.scan()) seen.push(finding.verification.status);
  };
  await expect(scan).rejects.toThrow('The disk is gone');
  expect([seen, source.summary.complete]).toEqual([['live'], false]);
});

test.each([
  [{ approximate: true }, /OCR/],
  [{ secretId: 'masked' }, /masked/],
])('a finding with %j is not sent', async (mark, reason) => {
  class Marking extends ScannerBase {
    *chunks() {
      yield { path: 'a.txt', content: Buffer.from(LIVE), origin: mark };
    }
  }
  const mock = await mockProvider();
  const verify = { url: `${mock.url}/{{KEY}}`, live: [200] };
  const scanner = new Marking({ rulePatterns: [{ reason: 'Acme', pattern: 'acme_\\w+', verify }] });
  const reasons = [];
  for await (const { verification } of withVerification(scanner, () => {}).scan()) reasons.push(verification.reason);
  expect([reasons, mock.requests]).toEqual([[expect.stringMatching(reason)], []]);
});

test('an interrupt ends the wait for a provider, and every finding is still printed', async () => {
  const mock = await mockProvider(() => void (mock.requests.length === 3 && run.child.kill('SIGINT')));
  const run = tartufo(['scan-folder', makeFolder(keys(3)), ...acmeRule(mock), '--verify', '--verify-timeout', '600']);
  const { code, stdout } = await run;
  expect(code).toBe(130);
  for (const line of [1, 2, 3]) expect(stdout).toContain(`keys.txt:${line}:`);
  expect(stdout).toContain('interrupted');
});
