import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Detector } from '../../src/detect/detector.js';
import { withDefaults } from '../../src/settings/options.js';
import { scanFiles, sqlite } from '../documents/support.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const weighted = (digits, weightAt) => [...digits].reduce((sum, digit, at) => sum + weightAt(at, +digit), 0);
function withLuhn(digits) {
  const sum = weighted(digits, (at, digit) =>
    (digits.length - at) % 2 ? ((2 * digit) % 10) + Math.floor(digit / 5) : digit,
  );
  return digits + ((10 - (sum % 10)) % 10);
}
const withCpfDigit = (digits) => {
  const rest = weighted(digits, (at, digit) => digit * (digits.length + 1 - at)) % 11;
  return digits + (rest < 2 ? 0 : 11 - rest);
};
const offByOne = (number) => number.replace(/\d(?=\D*$)/, (digit) => (+digit + 1) % 10);
const grouped = (number, separator = ' ') => number.match(/.{1,4}/g).join(separator);

const card = (seed, start = '4', length = 16) => withLuhn(madeUp(`${start}<digit:${length - 1 - start.length}>`, seed));
const account = madeUp('50010517<digit:10>');
const IBAN = `DE${String(98n - (BigInt(`${account}131400`) % 97n)).padStart(2, '0')}${account}`;
const SSN = madeUp('5<digit:2>-4<digit:1>-7<digit:3>');
const SIN = withLuhn(madeUp('7<digit:7>'));
const CPF = withCpfDigit(withCpfDigit(madeUp('<digit:9>')));
const born = madeUp('11010119800315<digit:3>');
const CHINESE = born + '10X98765432'[weighted(born, (at, digit) => digit * (2 ** (17 - at) % 11)) % 11];
const dni = madeUp('5<digit:7>');
const DNI = dni + 'TRWAGMYFPDXBNJZSQVHLCKE'[dni % 23];
const many = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1)).join('\n');
const email = (seed) => madeUp('<[a-z]:9>@<[a-z]:12>.org', seed);
const phone = (seed) => madeUp('+49 30 <digit:8>', seed);

const detector = new Detector(withDefaults({ pii: true, regex: false, entropy: false }));
const seenIn = (text) => [
  ...new Set(
    detector
      .scan(Buffer.from(text), { isFile: true })
      .map(({ verdict }) => verdict.hiddenBy ?? `${verdict.ruleId} ${verdict.confidence}`),
  ),
];

test.each([
  [`Paid with ${card(1)}.`, 'payment-card medium'],
  [`card: ${grouped(card(2, '53'))} 12/29`, 'payment-card high'],
  [`7,${grouped(card(3, '6011'), '-')},Ann`, 'payment-card medium'],
  [`id,card_number\n7,${card(4, '37', 15)}`, 'payment-card high'],
  [`"iban": "${IBAN}"`, 'iban high'],
  [`Pay to ${grouped(IBAN)} by May`, 'iban medium'],
  [`Ann ${SSN}`, 'us-ssn medium'],
  [`user_ssn = ${SSN.replaceAll('-', '')}`, 'us-ssn high'],
  [`"sin": "${SIN}"`, 'ca-sin high'],
  [CPF.replace(/(...)(...)(...)/, '$1.$2.$3-'), 'br-cpf medium'],
  [`身份证：${CHINESE}`, 'cn-resident-id high'],
  [`DNI ${DNI}`, 'es-dni high'],
  [many(25, (seed) => `${seed},${email(seed)}`), 'email-list medium'],
  [many(25, (seed) => `${seed},${phone(seed)}`), 'phone-list medium'],
  ...[
    '4111 1111 1111 1111',
    '4242424242424242',
    '5555555555554444',
    '378282246310005',
    '4012888888881881',
    '5105105105105100',
    '6011111111111117',
  ].map((number) => [number, 'placeholder']),
  ...['DE89 3704 0044 0532 0130 00', '123-45-6789', '078-05-1120'].map((number) => [number, 'placeholder']),
  [many(25, (seed) => `user${seed}@example.com`), 'email-list low'],
])('sighting %#', (text, seen) => expect(seenIn(text)).toEqual([seen]));

test.each([
  ...[card(1), IBAN, `sin: ${SIN}`, `cpf ${CPF}`, CHINESE, `DNI ${DNI}`].map(offByOne),
  card(1, '9'),
  `0.${card(1)}`,
  `https://shop.test/status/${card(1)}`,
  many(200, (seed) => madeUp('4<digit:15>', seed)),
  SSN.replaceAll('-', ''),
  SSN.replace(/^.../, '666'),
  `v1-${SSN}`,
  `sin(${SIN})`,
  many(24, email),
  many(99, () => email(1)),
  many(30, (seed) => `Ann <${email(seed)}>`),
  many(30, (seed) => `Author: ${email(seed)}`),
  many(30, (seed) => `icon${seed}@2x.png`),
  many(30, (seed) => madeUp('phone=a[0]+3<digit:9>&4294967295', seed)),
])('near miss %#', (text) => expect(seenIn(text)).toEqual([]));

test('it is off by default; a list is one finding, and a list of authors none', async () => {
  const list = many(40, email);
  const files = {
    'users.csv': list,
    AUTHORS: list,
    'shop.db': sqlite(`CREATE TABLE t (card); INSERT INTO t VALUES (${card(1)})`),
    'ok.txt': `${card(2)} # tartufo:allow`,
  };
  expect((await scanFiles(files)).code).toBe(0);
  const { code, findings } = await scanFiles(files, '--pii');
  expect([code, findings]).toMatchObject([
    1,
    [
      { rule_id: 'payment-card', document: { column: 'card' } },
      { rule_id: 'email-list', file_path: 'users.csv' },
    ],
  ]);
});

slow.test(
  'no output holds personal data, even unmasked and beside a secret, and a finding can be accepted',
  async () => {
    const repo = makeRepo();
    repo.commit({ 'a.csv': `${card(1)},Surname\n${awsKeyId(1)} ${SSN}\n${many(30, email)}\n` }, `Add ${card(1)}`);
    const [store, cwd] = [join(makeFolder(), 'store.db'), repo.path];
    const scan = (...flags) => tartufo(['scan-local-repo', '.', '--pii', '--no-redact', ...flags], { cwd });
    const results = await Promise.all(
      ['json', 'text', 'compact', 'html', 'filter-repo'].map((format) => scan('--format', format)),
    );
    await scan('--store', store);
    for (const output of [...results.map(({ stdout, stderr }) => stdout + stderr), readFileSync(store, 'latin1')])
      for (const value of [card(1), SSN, email(1)]) expect(output).not.toContain(value);
    const findings = JSON.parse(results[0].stdout).found_issues;
    expect(findings.map(({ rule_id }) => rule_id).sort()).toEqual([
      'aws-access-key-id',
      'email-list',
      'payment-card',
      'us-ssn',
    ]);
    const accepted = findings.flatMap(({ signature }) => ['-e', signature]);
    expect((await scanJson(['scan-folder', '.', '--pii', ...accepted], { cwd })).code).toBe(0);
  },
);
