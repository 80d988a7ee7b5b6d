import { expect, test } from 'vitest';
import { tartufo } from '../support/command.js';
import { IS_QUICK } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';

const rule = (id, keys) => `[[rule]]\nid = "${id}"\n${keys}\n`;
const GOOD = rule(
  'acme-key',
  `name = "Acme \\u001b key"\nkeywords = ["acme_"]\npattern = 'acme_[0-9a-f]{20}'\nexamples = ["acme_<hex:20>"]\nnear-misses = ["acme_<hex:21>"]`,
);

test.each(IS_QUICK ? ['classic'] : ['classic', 'default'])(
  'the %s catalog passes rules check',
  { timeout: 600_000 },
  async (profile) => {
    const args = ['rules', 'check', '--profile', profile, '--output-format', 'json'];
    const { code, stdout } = await tartufo(args, { cwd: makeFolder() });
    const { rules, evidence = 0, trials, failures } = JSON.parse(stdout);
    expect(failures).toEqual([]);
    expect(code).toBe(0);
    expect(rules).toBeGreaterThanOrEqual(profile === 'classic' ? 39 : 400);
    expect(evidence > 50).toBe(profile === 'default');
    expect(trials).toBeGreaterThan(10 * rules);
  },
);

test("rules check passes a user's sound files", async () => {
  const kingfisher = "rules:\n- { id: k, pattern: 'k(\\d+)', examples: [k1], negative_examples: [kx] }";
  const near = rule('acme-old', `near = ["acme", "acmecorp"]\npattern = '[0-9a-f]{32}'\nexamples = ["<hex:32>"]`);
  const cwd = makeFolder({ ours: GOOD + near, kingfisher, json: '{"J": "j\\\\d"}' });
  const { code, stdout, stderr } = await tartufo(['rules', 'check', 'ours', 'kingfisher', 'json'], { cwd });
  expect([code, stdout]).toEqual([0, '']);
  expect(stderr).toMatch(/Checked 4 rules on \d+ texts: none failed\. Without examples, and so only timed: 1\./);
});

test('rules check names each kind of fault', async () => {
  const faulty = [
    rule('misses', `pattern = 'm_[0-9]{8}'\nexamples = ["m_<digit:7>"]`),
    rule('loose', `pattern = 'l_[0-9]{4,8}'\nexamples = ["l_<digit:8>"]\nnear-misses = ["l_<digit:4>"]`),
    rule('greedy', `pattern = 'g_[^\\s"]{8,40}'\nexamples = ["g_<digit:8>"]`),
    rule('keyword', `keywords = ["k_live"]\npattern = 'k_(?:live|test)_[0-9]{8}'\nexamples = ["k_live_<digit:8>"]`),
    rule('Bare', `pattern = 'b_[0-9]{8}'`),
    rule('acme-key', `pattern = 'other_[0-9]{8}'\nexamples = ["other_<digit:8>"]`),
  ].join('');
  const cwd = makeFolder({ good: GOOD, faulty });
  const { code, stdout } = await tartufo(['rules', 'check', 'good', 'faulty'], { cwd });
  expect(code).toBe(1);
  expect(stdout.trimEnd().split('\n')).toEqual([
    'misses: example 1 is not found',
    'loose: near miss 1 is reported',
    'greedy: example 1 gives another value in TOML, XML, Python, JavaScript, PHP, Markdown',
    'keyword: its pattern matches text without any keyword',
    'Bare: its id is not in kebab case',
    'Bare: it has no example',
    'acme-key-2: its id, acme-key, is used twice',
  ]);
});

test('rules check finds a pattern that backtracks without end', async () => {
  const cwd = makeFolder({ slow: '{"Slow": "key=(?!x)([a-z]+ ?)+;"}' });
  const { code, stdout } = await tartufo(['rules', 'check', 'slow', '--pattern-timeout', '0.2'], { cwd });
  expect(code).toBe(1);
  expect(stdout).toContain('slow: takes more than 0.2 s');
});

test('rules list shows what a scan would run', async () => {
  const cwd = makeFolder({ own: GOOD });
  const args = ['rules', 'list', '--profile', 'classic', '--rules', 'own', '--disable-rule', 'slack-token'];
  const [text, json] = await Promise.all([tartufo(args, { cwd }), tartufo([...args, '-of', 'json'], { cwd })]);
  expect(text.stdout).toMatch(/^ID +CONFIDENCE +SOURCE +VERIFY +NAME\n/);
  expect(text.stdout).toMatch(/\nacme-key +medium +custom +Acme \\x1b key\n$/);
  const ids = JSON.parse(json.stdout).map(({ id }) => id);
  expect(ids).toHaveLength(40);
  expect(ids).toContain('acme-key');
  expect(ids).not.toContain('slack-token');
});

test('rules list shows the rules that are code, when they are on', async () => {
  const list = async (...args) => (await tartufo(['rules', 'list', ...args], { cwd: makeFolder() })).stdout;
  expect(await list()).toMatch(/\ngeneric-password +varies .*\nhigh-entropy +low /s);
  expect(await list('--no-entropy')).not.toContain('high-entropy');
  expect(await list('--no-regex')).toMatch(/^ID .*\nhigh-entropy .*\n$/);
});

test('an id that turns nothing off draws a warning', async () => {
  const rules = ['acme-key', 'high-entropy', 'url-password', 'npm-acess-token'].map((id) => `--disable-rule=${id}`);
  const filters = ['label', 'placeholdr'].map((id) => `--disable-filter=${id}`);
  const cwd = makeFolder({ own: GOOD });
  const { stderr } = await tartufo(['rules', 'list', '-q', '--rules', 'own', ...rules, ...filters], { cwd });
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringContaining('no rule has that id (did you mean npm-access-token?)'),
    expect.stringContaining('no filter has that id (did you mean placeholder?)'),
  ]);
});
