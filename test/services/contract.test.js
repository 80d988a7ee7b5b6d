// What holds for every service.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { zipOf } from '../content/by-hand.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId as key, madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { AUTHOR, day, item, serveWorld } from './world.js';

const files = readdirSync(new URL('mocks', import.meta.url));
const mocks = (await Promise.all(files.map((file) => import(`./mocks/${file.slice(0, -3)}.js`)))).flatMap(
  (each) => each.default,
);

/** Every markup escapes one of these signs, or takes it for formatting. */
const PASSWORD = madeUp('Har_bor&<alnum:6>*<digit:2>~x<[>]:1>y_z');
const plain = (number) => item(number, `id ${key(number)}`);
const twoContainers = () => [
  { name: 'ops', items: [1, 2, 3].map(plain) },
  { name: 'shop', items: [4, 5].map(plain) },
];

describe.each(mocks)('$name', (mock) => {
  const has = (feature) => mock.has.includes(feature);
  const options = (world) => ({ cwd: makeFolder(), env: mock.env(world.token) });
  const scan = (world, ...flags) => scanJson([...mock.args(world.url), ...flags], options(world));
  const sorted = (values) => [...values].sort();

  test('finds each value on every page, with its author, time and link, and only reads', async () => {
    const [ops, shop] = twoContainers();
    const expected = [1, 2, 3, 4, 5].map(key);
    if (has('replies')) ops.items[0].replies = [6, 7, 8].map(plain);
    if (has('files')) ops.items[1].files = [{ name: 'keys.zip', content: zipOf({ 'a.env': key(9) }) }];
    const rich = {
      code: `password = "${PASSWORD}"`,
      address: `https://shop.test/?a=1&id=${key(10)}`,
      cell: key(11),
      halves: [key(12).slice(0, 9), key(12).slice(9)],
    };
    if (has('rich')) shop.items.push(item(10, '', { rich }));
    expected.push(
      ...(has('replies') ? [6, 7, 8] : []).map(key),
      ...(has('files') ? [key(9)] : []),
      ...(has('rich') ? [PASSWORD, ...[10, 11, 12].map(key)] : []),
    );
    const world = await serveWorld(mock, [ops, { name: 'empty', items: [] }, shop]);
    world.tamper = () => (world.requests.length === 2 ? [429, '', { 'retry-after': '0' }] : undefined);

    const { code, values, findings, report, stdout, stderr } = await scan(world);
    expect([code, sorted(values), report.summary.problems]).toEqual([1, sorted(expected), []]);
    for (const each of [ops.items[2], ...ops.items[0].replies]) {
      const { origin, link } = findings.find(({ matched_string }) => matched_string === key(each.number));
      expect(link).toContain(mock.link(each, ops));
      expect(origin).toMatchObject({ time: day(each.number), link, ...(has('authors') && { author: AUTHOR }) });
    }
    expect(world.requests.filter(({ method, path }) => method !== 'GET' && !/search|query/.test(path))).toEqual([]);
    expect(world.storageRequests).toHaveLength(has('files') ? 1 : 0);
    const headers = Object.keys(Object.assign({}, ...world.storageRequests.map((request) => request.headers)));
    expect(headers.filter((name) => /auth|key|cookie|token/.test(name))).toEqual([]);
    expect(stdout + stderr).not.toContain(world.token);
  });

  slow.test('a filter and --since narrow it, and a masked report keeps the link', async () => {
    const [ops, shop] = twoContainers();
    const world = await serveWorld(mock, [ops, shop]);
    const { findings } = await scan(world, ...mock.filter(ops), '--since', '2024-01-02T12:00Z', '--redact');
    expect(findings).toMatchObject([
      { matched_string: 'AKIA********', link: expect.stringContaining(mock.link(ops.items[2], ops)) },
    ]);
  });

  slow.test('what the token may not read is named with the scope that it needs, and the rest is scanned', async () => {
    const [ops, shop] = twoContainers();
    const { code, values, stderr } = await scan(await serveWorld(mock, [{ ...ops, isDenied: true }, shop]));
    expect([code, sorted(values)]).toEqual([2, sorted([4, 5].map(key))]);
    expect(stderr).toMatch(/ops/i);
    expect(stderr).toContain(mock.scope);
  });

  slow.test.each([
    [
      'a token that expires',
      /expired|Check the token/,
      (world) => {
        world.token = 'another';
      },
    ],
    ['a page that is cut', /cut short/, (_, text) => [200, text.slice(0, -20)]],
  ])('%s gives exit 2', async (_, message, fault) => {
    const world = await serveWorld(mock, twoContainers());
    const { token } = world;
    const isListing = (text) => /^[<{[]/.test(text) && text.length > 100;
    world.tamper = (__, [, body = '']) => {
      const text = typeof body === 'string' ? body : JSON.stringify(body);
      return world.requests.length > 1 && isListing(text) ? fault(world, text) : undefined;
    };
    const { code, stdout, stderr } = await tartufo(mock.args(world.url), options(world));
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stdout).not.toContain('All clear');
    expect(stdout + stderr).not.toMatch(new RegExp(`${token}|\\n +at .*:\\d+:\\d+\\)`));
  });

  slow.test('with a store, a second scan reads only what is new or edited, and --full reads all', async () => {
    const [ops, shop] = twoContainers();
    ops.items[0].text = 'nothing';
    const world = await serveWorld(mock, [ops, shop]);
    const store = ['--store', join(makeFolder(), 'store.db')];
    const first = await scan(world, ...store);
    const signatures = ({ findings }) => sorted(findings.map(({ signature }) => signature));
    // No service shows a change so: it tells whether the item is read again.
    ops.items[0].text = key(1);
    Object.assign(ops.items[2], { text: 'removed', updated: day(20) });
    shop.items.push(plain(21));

    const masked = await scan(world, ...store, '--redact');
    expect(masked.stderr).toContain('--full');
    shop.items.shift();
    const whole = await scan(world, ...store);
    const full = await scan(world, ...store, '--full');
    expect([first, whole, full].map(({ values }) => sorted(values))).toEqual(
      [
        [2, 3, 4, 5],
        [2, 5, 21],
        [1, 2, 5, 21],
      ].map((numbers) => sorted(numbers.map(key))),
    );
    const deleted = first.findings.find(({ matched_string }) => matched_string === key(4));
    expect(signatures(masked)).toEqual(signatures({ findings: [...whole.findings, deleted] }));
  });
});
