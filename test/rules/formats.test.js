import { expect, test } from 'vitest';
import { hasRe2 } from '../patterns/re2.js';
import { scanJson, tartufo } from '../support/command.js';
import { madeUp } from '../support/secrets.js';
import { needsThat } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';
import { located, ONLY_OWN, scanWith } from './rules-files.js';

const hex = (seed) => madeUp('<hex:32>', seed);

test("tartufo's JSON: one group is the value, paths are anchored, and of twins the first stands", async () => {
  const rules = JSON.stringify({
    'One group': 'pin=(\\d{4})',
    Twin: 'pin=(\\d{4})',
    'Two groups': '(?i)(code)=(\\d{4})',
    'In src': { pattern: 'door\\d+', path_pattern: 'src/' },
  });
  const files = { 'src/a': 'é pin=1234\nCODE=5678 door1', 'lib/src/b': 'door2' };
  const { found, findings } = await scanWith(rules, files, { args: ['--profile', 'classic'] });
  expect(found).toEqual(['in-src src/a door1', 'one-group src/a 1234', 'two-groups src/a CODE=5678']);
  expect(findings[0]).toMatchObject({ issue_detail: 'One group', line: 1, column: 7 });
});

test('our TOML: tokens, near and partner', async () => {
  const rules = `
    [[rule]]
    id = "acme-key"
    keywords = ["ak_"]
    pattern = 'ak_(?<value>[0-9]{6})'
    [[rule]]
    id = "acme-legacy"
    near = ["acme"]
    pattern = '[0-9a-f]{32}'
    [[rule]]
    id = "acme-secret"
    keywords = ["AC"]
    partner = 'AC[0-9]{4}'
    pattern = '[a-z]{12}'`;
  const { found, findings } = await scanWith(rules, {
    token: 'ak_123456 xak_234567 ak_3456789',
    near: `${hex(1)}\nACME_KEY=${hex(2)}\nacme=x-${hex(4)}\n\n\n\n\n${hex(3)}`,
    pair: 'AC1234\nqwertyuiopas\n\n\n\n\n\nasdfghjklzxc',
  });
  expect(found).toEqual(['acme-key token 123456', `acme-legacy near ${hex(2)}`, 'acme-secret pair qwertyuiopas']);
  expect(findings.find(({ rule_id }) => rule_id === 'acme-secret').line).toBe(2);
});

const KINGFISHER = `rules:
  - name: Acme token
    id: kingfisher.acme.1
    pattern: |
      (?xi)
      \\b acme_   # the prefix
      ( [a-z0-9]{8} ) \\b
    min_entropy: 2
    confidence: Low
    pattern_requirements: { min_digits: 2, ignore_if_contains: [TEST] }
    validation: { type: Http }
  - { name: Acme user, id: kingfisher.acme.2, pattern: 'user=(\\w+)', visible: false, validation: { type: Http } }
`;

test('Kingfisher: requirements, helpers, and one warning for what is not honoured', async () => {
  const text = 'ACME_ab12cd34 acme_abcdefg1 acme_11111122 acme_test1234 user=me';
  const { found, findings, stderr } = await scanWith(KINGFISHER, { a: text });
  expect(found).toEqual(['kingfisher.acme.1 a ab12cd34']);
  expect(findings[0].confidence).toBe('low');
  expect(stderr.match(/not honoured.*/g)).toEqual(['not honoured: validation']);
});

const noir = (id, condition) => `id: ${id}
info: { name: Acme, author: [test], severity: critical }
matchers-condition: ${condition}
matchers:
  - { type: word, patterns: [ACME.KEY, ACME_KEY], condition: or }
  - { type: regex, patterns: ['^k\\d{4}'], condition: or }
category: secret
techs: ['*']
`;

test('Noir: words are exact, and `and` holds within a line', async () => {
  const files = { a: 'k1111 ACME_KEY\nk2222\nACMExKEY acme_key' };
  const [either, both] = await Promise.all([scanWith(noir('n', 'or'), files), scanWith(noir('n', 'and'), files)]);
  expect(either.found).toEqual(['n a ACME_KEY', 'n a k1111', 'n a k2222']);
  expect(both.found).toEqual(['n a k1111']);
  expect(both.stderr).not.toContain('honoured');
});

test('a rules folder is read by its globs, in any format', async () => {
  const rules = makeFolder({
    'a.json': '{"A": "aaa\\\\d"}',
    'deep/k.yml': KINGFISHER,
    'deep/b.json': '{"B": "bbb\\\\d"}',
  });
  const target = makeFolder({ f: 'aaa1 bbb2 acme_ab12cd34' });
  const scan = async (...args) => located(await scanJson(['scan-folder', target, ...ONLY_OWN, ...args]));
  expect(await scan('--git-rules-repo', rules)).toEqual(['a f aaa1']);
  expect(await scan('--git-rules-repo', rules, '--git-rules-files', '**/*.yml')).toEqual([
    'kingfisher.acme.1 f ab12cd34',
  ]);
});

test('a pattern that runs out of time leaves the scan incomplete, and is named', async () => {
  const { code, report, stderr } = await scanWith(
    '{"Slow": "(?=x)(x+)+y"}',
    { a: 'x'.repeat(80) },
    { args: ['--pattern-timeout', '0.1'] },
  );
  expect([code, report.summary.complete]).toEqual([2, false]);
  expect(stderr).toMatch(/\(x\+\)\+y.*--pattern-timeout/);
});

needsThat(hasRe2, 're2').test('with re2, a pattern that would backtrack without end just runs', async () => {
  const { found, report } = await scanWith('{"Nested": "(?:x+)+y"}', { a: `${'x'.repeat(80)} xxy` });
  expect([found, report.summary.complete]).toEqual([['nested a xxy'], true]);
});

test('a fault in a rules file stops the scan with exit 2', async () => {
  const cwd = makeFolder({ 'rules.json': '{\n"A": "a",\n"B": "(b"\n}' });
  const { code, stdout, stderr } = await tartufo(['scan-folder', '.', '--rules', 'rules.json'], { cwd });
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain("rules.json:3: The pattern '(b' cannot be used");
});
