// What the contract does not cover: versions, the anonymous user, the gateway and markup.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { adfText } from '../../src/sources/jira/adf-text.js';
import { wikiText } from '../../src/sources/jira/wiki-text.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId as key, madeUp } from '../support/secrets.js';
import { makeFolder } from '../support/workspace.js';
import confluence from './mocks/confluence.js';
import jira from './mocks/jira.js';
import { day, item, serveWorld } from './world.js';

const SITE = 'https://acme.atlassian.test';
const plain = (number, more) => item(number, `id ${key(number)}`, more);
const options = (mock, { token }) => ({ cwd: makeFolder(), env: mock.env(token) });
const scan = (mock, world, path = '', ...flags) =>
  scanJson([...mock.args(world.url + path), ...flags], options(mock, world));
const summaries = ({ findings }) =>
  Object.fromEntries(findings.map((each) => [each.matched_string, [each.origin.time, each.in_head, each.link]]));

/** The first key comes with version 2 and goes with 4. The second comes with 3 and stays. */
const edited = (more) =>
  item(1, key(2), {
    updated: day(4),
    versions: [item(1, 'nothing'), item(2, key(1)), item(3, `${key(1)} ${key(2)}`)],
    ...more,
  });

test.each([
  ['Cloud, through the gateway', confluence[0], '/ex/confluence/1234', { isArchived: true }],
  ['Data Center', confluence[1], '', { isBlogPost: true }],
])('Confluence %s reports a value at the version that brought it', async (_, mock, path, kind) => {
  const world = await serveWorld(mock, [{ name: 'ops', items: [edited(kind)] }]);
  const result = await scan(mock, world, path);
  const link = `${path ? `${SITE}/wiki` : `${world.url}/confluence`}/pages/viewpage.action?pageId=1&pageVersion=`;
  expect([result.code, result.findings.length]).toEqual([1, 2]);
  expect(summaries(result)).toEqual({ [key(1)]: [day(2), false, `${link}2`], [key(2)]: [day(3), true, `${link}3`] });
});

test('Jira, through the gateway, reads earlier descriptions and custom fields', async () => {
  const password = madeUp('<alnum:6>*<digit:2>_<alnum:6>');
  const world = await serveWorld(jira[0], [{ name: 'ops', items: [edited({ fields: { customfield_1: password } })] }]);
  const link = `${SITE}/browse/OPS-1`;
  expect(summaries(await scan(jira[0], world, '/ex/jira/1234'))).toEqual({
    [password]: [day(1), true, link],
    [key(1)]: [day(2), false, link],
    [key(2)]: [day(3), true, link],
  });
});

test('Jira Data Center misses no issue when earlier ones are deleted during the scan', async () => {
  const ops = { name: 'ops', items: [1, 2, 3, 4, 5].map((number) => plain(number)) };
  const world = await serveWorld(jira[1], [ops]);
  world.tamper = ({ path }) => {
    if (path.endsWith('/search')) ops.items = ops.items.filter(({ number }) => number > 2);
  };
  expect((await scan(jira[1], world)).values).toEqual([1, 2, 3, 4, 5].map(key));
});

test('a rescan of Confluence sees what was added to old pages, and asks nothing of the others', async () => {
  const [mock] = confluence;
  const items = [item(1, 'a', { replies: [item(2, 'b')] }), item(3, 'c'), item(4, 'd'), item(9, 'e')];
  const world = await serveWorld(mock, [{ name: 'ops', items }]);
  const store = ['--store', join(makeFolder(), 'store.db')];
  await scan(mock, world, '/wiki', ...store);
  items[0].replies[0].replies.push(plain(20));
  items[1].files.push({ name: 'a.env', content: key(21), updated: day(21) });
  world.requests.length = 0;
  expect((await scan(mock, world, '/wiki', ...store)).values).toEqual([20, 21].map(key));
  expect(world.requests.filter(({ path }) => /pages\/[49]/.test(path))).toEqual([]);
});

test.each([
  ['Jira', jira[0], '/search/jql'],
  ['Confluence', confluence[1], '/content/scan'],
])('%s: empty lists for a token that expired in the last container are no clean scan', async (_, mock, listing) => {
  const world = await serveWorld(mock, [{ name: 'ops', items: [item(1, 'a'), item(2, 'b'), plain(3)] }]);
  world.tamper = ({ path }) => {
    if (path.endsWith(listing)) world.token = 'another';
  };
  const { code, stderr } = await tartufo(mock.args(world.url), options(mock, world));
  expect([code, stderr]).toEqual([2, expect.stringContaining('Check the token')]);
});

describe("Jira's markup", () => {
  test.each([
    'pa*ss*word and pa_ss_word',
    'pass: *ab*cd and _ab_cd',
    'pa{ss}wo|rd[1]',
    String.raw`CORP\user pa\\ss\d`,
    '-----BEGIN KEY-----',
    `+${'ab/9'.repeat(15)}+`,
    'run -u me -p a-b --force',
  ])('leaves %s as it is', (text) => expect(wikiText(text)).toBe(text));

  test.each([
    ['h2. *bold*, _*both*_ and -gone-', 'bold, both and gone'],
    ['ab{*}cd{*}{color:#f00}ef{color}', 'abcdef'],
    [String.raw`\*a\_b\{c\|d\* e&#92;f`, String.raw`*a_b{c|d* e\f`],
    ['{{*a_b*}} {{{}c|d}{}}}', '*a_b* c|d}'],
    [String.raw`a{noformat}*b* \_ {code}|{noformat}c`, `a\n${String.raw`*b* \_ {code}|`}\nc`],
    ['{{code}} *a*', 'code a'],
    ['{code:sh}\n_never closed_', '_never closed_'],
    ['||User||Password||\n|[me|https://a.test/?b=_c_]|x\\|y|', 'User\tPassword\nme\tx|y\nhttps://a.test/?b=_c_'],
    ['{quote}a{quote}[https://a.test/*b*]', 'a\nhttps://a.test/*b*'],
  ])('reads %s', (markup, text) => expect(wikiText(markup)).toBe(text));

  const run = (text) => ({ type: 'text', text });
  const node = (type, attrs, ...content) => ({ type, attrs, content });
  test.each([
    ['signs', [run(String.raw`*a*_{b}|\\`)], String.raw`*a*_{b}|\\`],
    ['an emoji in a word', [run('a'), node('emoji', { shortName: ':100:' }), run('b')], 'a:100:b'],
    ['a line break', [run('a'), node('hardBreak'), run('b')], 'a\nb'],
    ['cards', [run('a='), node('inlineCard', { url: 'b://c' }), node('blockCard', { url: 'd://e' })], 'a=b://c\nd://e'],
    ['titles and unknown nodes', [node('expand', { title: 'a' }, node('new', {}, run('b')), run('c'))], 'a\nb\nc'],
  ])('reads %s in ADF', (_, content, text) => expect(adfText({ type: 'doc', content })).toBe(text));
});
