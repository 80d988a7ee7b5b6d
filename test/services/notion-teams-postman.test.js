// What is special to Notion, Teams and Postman. The contract has the rest.

import { expect, test } from 'vitest';
import { scanJson } from '../support/command.js';
import { ellipticKey } from '../support/keys.js';
import { awsKeyId as key, madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import notion, { block, paragraph, run, table } from './mocks/notion.js';
import postman from './mocks/postman.js';
import teams from './mocks/teams.js';
import { item, serveWorld } from './world.js';

const password = (seed) => madeUp('Ha<alnum:12>&<digit:2>', seed);
const pair = (name, value) => ({ key: name, value });
const sorted = (values) => [...values].sort();
const paths = (world) => world.requests.map(({ path }) => decodeURIComponent(path));

async function scan([mock], containers, settings = {}, ...flags) {
  const world = Object.assign(await serveWorld(mock, containers), settings);
  const options = { cwd: makeFolder(), env: mock.env(world.token) };
  return { world, ...(await scanJson([...mock.args(world.url), ...flags], options)) };
}

test('Notion: what search omits, rows past the limit, cut properties and every kind of block', async () => {
  const blocks = [
    block('column_list', {}, [block('column', {}, [block('synced_block', {}, [paragraph(run(key(1)))])])]),
    block('bookmark', { url: `https://shop.test/?id=${key(2)}`, caption: [run(key(3))] }),
    block('image', { type: 'external', external: { url: `https://shop.test/a.png?id=${key(4)}` } }),
    block('unsupported', { block_type: 'form' }),
    table(['Host', 'Password'], ['db', password(1)]),
  ];
  const properties = {
    Password: { type: 'rich_text', rich_text: [run(password(2))] },
    Remark: { type: 'rich_text', rich_text: [run(`The password: ${password(3)}`)] },
    Notes: { type: 'rich_text', rich_text: [...Array(25).fill(run('@Ann ')), run(key(5))] },
  };
  const rows = [6, 7, 8, 9, 10].map((number) => item(number, key(number), { isUnlisted: true }));
  const containers = [
    { name: 'ops', items: [item(1, '', { blocks, isUnlisted: true }), item(2, '', { properties })] },
    { name: 'hosts', items: rows, isDatabase: { description: key(11) } },
  ];
  const { code, values, findings, report, world } = await scan(notion, containers, { deniesComments: true });
  const expected = [...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11].map(key), ...[1, 2, 3].map(password)];
  expect([code, sorted(values)]).toEqual([1, sorted(expected)]);
  for (const { file_path } of findings) expect(file_path).toMatch(/^notion\/[\da-f]{12}$/);
  expect(report.summary.problems).toMatchObject([{ reason: 'withheld', detail: expect.stringContaining('form') }]);
  expect(report.summary.warnings).toEqual([expect.stringContaining('Read comments')]);
  const asked = world.requests.filter(({ method }) => method === 'GET').map(({ url }) => url.href);
  expect(asked).toEqual([...new Set(asked)]);
});

test('Notion: --page takes a database, joins a key that is pasted as paragraphs, and names an unknown page', async () => {
  const pem = ellipticKey().export({ type: 'pkcs8', format: 'pem' });
  const lines = pem.trim().split('\n');
  const row = item(1, '', { blocks: lines.map((line) => paragraph(run(line))) });
  const hosts = { name: 'hosts', items: [row], isDatabase: { description: '' } };
  const flags = [...notion[0].filter(hosts), '--page', 'f'.repeat(32)];
  const { code, values, stderr } = await scan(notion, [hosts, { name: 'ops', items: [item(2, key(2))] }], {}, ...flags);
  expect([code, stderr]).toEqual([2, expect.stringContaining('notion/ffffffffffff')]);
  expect(values).toContainEqual(expect.stringContaining(lines.slice(1, 3).join('\n')));
  expect(values).not.toContain(key(2));
});

test('Teams: chats, subjects, cards and snippets, and no request to an address that an author chose', async () => {
  const attachment = (type, content) => ({
    contentType: `application/vnd.microsoft.card.${type}`,
    content: JSON.stringify(content),
  });
  const card = attachment('adaptive', {
    body: [
      { type: 'FactSet', facts: [{ title: 'Password:', value: password(1) }] },
      { type: 'RichTextBlock', inlines: [key(2).slice(0, 9), { type: 'TextRun', text: key(2).slice(9) }] },
      { type: 'TextBlock', text: `password = "${password(2)}"` },
    ],
    actions: [{ type: 'Action.OpenUrl', url: `https://shop.test/?id=${key(3)}` }],
  });
  const snippet = attachment('codesnippet', { codeSnippetUrl: '/v1.0/me/drive/hostedContents/aWQ9/$value' });
  const link = { contentType: 'reference', name: 'plan.txt', contentUrl: '/v1.0/me/drive/root' };
  const containers = [
    { name: 'ops', items: [item(1, '', { subject: key(1), attachments: [card, snippet, link], snippet: key(4) })] },
    { name: 'lunch', isChat: true, items: [item(5, key(5))] },
  ];
  const { code, values, report, world } = await scan(teams, containers, { isDelegated: true });
  expect([code, sorted(values)]).toEqual([1, sorted([...[1, 2, 3, 4, 5].map(key), password(1), password(2)])]);
  expect(report.summary.problems).toMatchObject([{ path: 'teams/Acme/ops/plan.txt', reason: 'withheld' }]);
  expect(paths(world).filter((path) => /drive|shares/.test(path))).toEqual([]);
});

test('Teams: a listing ends early only in the documented order, and a new reply in an old thread is found', async () => {
  const threads = (seed) => {
    const all = Array.from({ length: 70 }, (_, index) => item(index + 1, 'hello'));
    all[0].replies = [item(100, key(seed))];
    all[60].replies = [item(75, 'hello')];
    return all;
  };
  const containers = [
    { name: 'ops', items: threads(1) },
    { name: 'shop', items: threads(2), isByCreation: true },
  ];
  const { values, world } = await scan(teams, containers, {}, '--since', '2024-04-01');
  expect(sorted(values)).toEqual(sorted([1, 2].map(key)));
  const pages = (name) => paths(world).filter((path) => path.includes(name)).length;
  expect([pages('ops'), pages('shop')]).toEqual([26, 35]);
});

test('Postman: values are found by their names, references are not, and what is old or excluded costs no call', async () => {
  const apiKey = madeUp('<alnum:28>', 5);
  const request = {
    url: { raw: 'https://ann:{{dbPassword2}}@shop.test/?api_key={{shopKey9}}', query: [pair('password', password(1))] },
    header: [pair('Authorization', 'Bearer {{accessToken}}'), pair('X-Secret', '{{vault:Zq8-shop}}')],
    auth: { type: 'apikey', apikey: [pair('key', 'X-Shop'), pair('value', apiKey)], basic: { password: password(2) } },
    body: { raw: '{"password": "{{Pa55word_x9}}"}', urlencoded: [pair('client_secret', password(3))] },
  };
  const event = [{ script: { exec: ['// Sign in', `const password = "${password(4)}";`] } }];
  const fields = { request, event, response: [{ id: 'e1', body: `{"id": "${key(1)}"}` }] };
  const environment = item(6, '', { values: [pair('db_password', password(5))] });
  const items = [item(1, key(2)), item(5, '', { fields }), environment, item(7, key(3))];
  const containers = [{ name: 'ops', items, globals: [pair('password', password(6))] }];
  const flags = ['--since', '2024-01-03', '--exclude-path-patterns', 'postman/ops/API 7'];
  const { values, findings, world } = await scan(postman, containers, {}, ...flags);
  expect(sorted(values)).toEqual(sorted([apiKey, key(1), ...[1, 2, 3, 4, 5, 6].map(password)]));
  expect(findings.find(({ matched_string }) => matched_string === password(5))).toMatchObject({
    file_path: 'postman/ops/environments/API 6',
    link: expect.stringContaining('/environment/7-'),
  });
  expect(paths(world).filter((path) => path.startsWith('/collections/'))).toHaveLength(1);
});

test("Postman: once the month's calls are spent, it gives exit 2 without waiting or asking again", async () => {
  const refusal = [429, { error: { message: 'Service limit exhausted' } }, { 'ratelimit-remaining-month': '0' }];
  const tamper = ({ path }) => (path.startsWith('/collections/') ? refusal : undefined);
  const containers = [{ name: 'ops', items: [item(1, ''), item(2, '')] }];
  const { code, stderr, world } = await scan(postman, containers, { tamper });
  expect([code, stderr]).toEqual([2, expect.stringContaining('Service limit exhausted')]);
  expect(world.requests).toHaveLength(4);
});
