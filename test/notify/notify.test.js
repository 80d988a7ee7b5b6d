import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { awsKeyId as key, madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { mockProvider } from '../verify/support.js';

const HOOK = madeUp('<alnum:24>', 7);
const BOT = madeUp('<digit:9>:<alnum:35>', 8);
const PASSWORD = madeUp('Harbor-<alnum:9><digit:2>');

/** One server for all four. `sent(service)` gives the bodies that it has had since the last call. */
async function services(answer = () => [200, { ok: true }]) {
  const server = await mockProvider(answer);
  const env = {
    ...{
      TARTUFO_SLACK_WEBHOOK: `${server.url}/slack/${HOOK}`,
      TARTUFO_TEAMS_WEBHOOK: `${server.url}/teams?sig=${HOOK}`,
    },
    ...{ TARTUFO_WEBHOOK_URL: `${server.url}/webhook`, TARTUFO_WEBHOOK_TOKEN: HOOK },
    ...{ TARTUFO_TELEGRAM_API: `${server.url}/telegram`, TARTUFO_TELEGRAM_TOKEN: BOT, TARTUFO_TELEGRAM_CHAT: '-100' },
  };
  const take = () =>
    Object.fromEntries(server.requests.splice(0).map(({ url, body }) => [/\w+/.exec(url)[0], JSON.parse(body)]));
  return { env, take, server };
}
const ALL = ['--notify', 'slack,teams', '--notify', 'telegram', '--notify', 'webhook'];

test('each service gets one short message: masked even if the report is not, the most serious first, with links, and inert', async () => {
  const repo = makeRepo();
  repo.git('remote', 'add', 'origin', 'https://github.com/acme/shop.git');
  const hostile = '<!channel> <@U1> @all <at>all<-at> *b* [a](b) {{DATE(1)}} &lt;';
  const many = Array.from({ length: 60 }, (_, index) => [
    `z/${'&é'.repeat(70)}/${'&'.repeat(100)}${index}`,
    key(index + 2),
  ]);
  repo.commit(
    { 'a.env': `password = "${PASSWORD}"`, [`b ${hostile} ${PASSWORD}`]: key(1), ...Object.fromEntries(many) },
    `Use ${PASSWORD}`,
  );
  const { env, take, server } = await services();
  expect((await tartufo(['scan-local-repo', repo.path, '--json', ...ALL], { env })).code).toBe(1);
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([
    undefined,
    undefined,
    undefined,
    `Bearer ${HOOK}`,
  ]);
  const { slack, teams, telegram, webhook } = take();
  for (const body of [slack, teams, telegram, webhook].map((each) => JSON.stringify(each))) {
    for (const value of [PASSWORD, key(1), key(2)]) expect(body).not.toContain(value);
    expect(body).toContain('https://github.com/acme/shop/');
  }
  for (const body of [slack, teams, telegram].map((each) => JSON.stringify(each))) {
    expect(body).toMatch(/6\d findings \(61 high.*HIGH.*and \d\d more/);
    expect(body).not.toMatch(/<!|<@|@all|<at>|MEDIUM/);
    expect(Buffer.byteLength(body)).toBeLessThan(25_000);
  }
  const scanned = (elements) => elements.find(({ text }) => text.includes('*b*'));
  expect(scanned(slack.blocks.flatMap(({ elements }) => elements))).toMatchObject({
    type: 'plain_text',
    text: expect.stringContaining('&amp;lt;'),
  });
  expect(scanned(teams.attachments[0].content.body.flatMap(({ inlines }) => inlines))).toMatchObject({
    type: 'TextRun',
    text: expect.not.stringContaining('{{'),
  });
  expect(telegram).toMatchObject({
    chat_id: '-100',
    parse_mode: 'HTML',
    text: expect.stringMatching(/<code>[^<]*\*b\*[^<]*&amp;lt;/),
  });
  expect(telegram.text.length).toBeLessThanOrEqual(4096);
  expect([webhook.complete, webhook.counts.high, webhook.findings.length, webhook.findings[0].diff]).toEqual([
    true,
    61,
    50,
    undefined,
  ]);
});

slow.test('with a store, only new findings are sent, and what failed is sent again to that service alone', async () => {
  let isDown = true;
  const { env, take } = await services(({ url }) =>
    isDown && url.startsWith('/slack') ? [404, `no_service ${HOOK}`] : [200, {}],
  );
  const [repo, store] = [makeRepo(), join(makeFolder(), 'store.db')];
  const scan = (...flags) => tartufo(['scan-local-repo', repo.path, '--store', store, ...flags], { env });
  const notify = () => scan('--notify', 'slack,webhook');
  repo.commit({ 'old.env': key(1) });
  await scan();
  repo.commit({ 'new.env': key(2) });
  const failed = await notify();
  expect([failed.code, failed.stderr]).toEqual([
    2,
    expect.stringMatching(/Could not notify slack.*no_service.*next run/),
  ]);
  expect(failed.stderr).not.toContain(HOOK);
  expect(take().webhook).toMatchObject({ only_new: true, total: 1, findings: [{ file_path: 'new.env' }] });
  isDown = false;
  expect((await notify()).code).toBe(1);
  const again = take();
  expect([Object.keys(again), again.slack.text]).toEqual([['slack'], 'tartufo: 1 new finding (1 high)']);
  await notify();
  expect(take()).toEqual({});
});

test('a clean scan sends nothing; one that is incomplete, or fails, says so', async () => {
  const { env, take } = await services();
  const cwd = makeFolder({ 'a.txt': 'plain text\n' });
  const run = async (...args) => [
    (await tartufo([...args, '--notify', 'telegram'], { cwd, env })).code,
    take().telegram?.text,
  ];
  expect(await run('scan-folder', '.')).toEqual([0, undefined]);
  expect(await run('scan-folder', '.', '--max-file-size', '2')).toEqual([
    2,
    expect.stringContaining('The scan is incomplete (1 past a limit)'),
  ]);
  expect(await run('scan-local-repo', key(1))).toEqual([
    2,
    expect.stringMatching(/incomplete.*scan-local-repo AKIA\*{8}.*It failed/s),
  ]);
});

test("a target's config cannot notify, and a missing address is refused before the scan", async () => {
  const { env, take } = await services();
  const cwd = makeFolder({ 'a.env': key(1), 'tartufo.toml': '[tool.tartufo]\nnotify = ["slack"]\n' });
  expect((await tartufo(['scan-folder', '.'], { cwd, env })).stderr).toContain('notify is ignored');
  expect(take()).toEqual({});
  expect(await tartufo(['scan-folder', '.', '--notify', 'teams'], { cwd })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('TARTUFO_TEAMS_WEBHOOK'),
  });
});
