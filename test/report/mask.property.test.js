// Values are planted where detection knows them, and repeated where it cannot. No masked output may show one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { HashedValues } from '../../src/report/mask/hashed-values.js';
import { OUTPUT_FLAGS } from '../../src/settings/flags/general.js';
import { scanJson, tartufo } from '../support/command.js';
import { forSeeds } from '../support/property.js';
import { startRedis } from '../support/redis.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { needs, slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const FORMATS = OUTPUT_FLAGS.outputFormat.choices.filter((name) => name !== 'filter-repo');
const PASSWORDS = [
  'Harbor<digit:4><lower:2>',
  '<alnum:5>!<digit:2><alnum:5>',
  'Lamp<digit:3>-Otter-<lower:4>-Quartz-<digit:2>',
];

/** Commits, in random order. One reveals each value; the others repeat values beside a token of their own. */
function planted({ below, pick }, seed) {
  const values = [...PASSWORDS, 'ghp_<alnum:36>'].map((template, index) => madeUp(template, seed * 10 + index));
  const commits = values.map((value, index) => ({
    files: { [`db${index}.env`]: `DB_PASSWORD=${value}\n` },
    message: `Move from ${pick(values)}.`,
  }));
  for (let index = 0; index < 6; index++) {
    const token = awsKeyId(seed * 10 + index);
    const lines = [`# was ${pick(values)}`, `${token} (${pick(values)})`, `login "${pick(values)}"`];
    commits.splice(below(commits.length + 1), 0, {
      files: { [pick([`notes${index}.txt`, `${pick(values)}/${index}.txt`])]: `${lines.join('\n')}\n` },
      message: `${pick(values)} again\n\n${pick([awsKeyId(seed * 100 + index), 'Also'])} with ${pick(values)}`,
    });
  }
  return { values, commits };
}

function repoOf(commits) {
  const repo = makeRepo();
  for (const { files, message } of commits) repo.commit(files, message);
  return repo;
}

/** A mask may keep four characters of a long value. */
function expectNone(values, text, where) {
  expect(text, where).toContain('********');
  for (const value of values) expect(text.includes(value.slice(4)), `${where} shows ${value}`).toBe(false);
}

const textOf = ({ stdout, stderr }) => stdout + stderr;

test('no masked format and no store shows a value, whatever the order of findings', () =>
  forSeeds(3, async (dice, seed) => {
    const { values, commits } = planted(dice, seed);
    const scan = ['scan-local-repo', repoOf(commits).path, '--buffer-size', dice.pick(['2', '1000'])];
    expect((await scanJson(scan)).values).toEqual(expect.arrayContaining(values));
    const out = makeFolder();
    const runs = FORMATS.map((format) => tartufo([...scan, '--format', format, '--redact', '-v']));
    for (const [index, run] of runs.entries()) expectNone(values, textOf(await run), FORMATS[index]);
    await tartufo([...scan, '--json', '--store', join(out, 'db')]);
    await tartufo([...scan, '--redact', '--output-dir', join(out, 'dir')]);
    await tartufo(['baseline', scan[1], '-o', join(out, 'baseline')]);
    const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const written = files.map((file) => readFileSync(join(file.parentPath ?? file.path, file.name), 'latin1'));
    expectNone(values, written.join(), 'a file');
  }));

const ENCODED = [
  (value) => `kind: Secret\ndata:\n  password: ${btoa(value)}\n`,
  (value) => `URL=postgres://app:${encodeURIComponent(value)}@db.corp.internal/shop\n`,
  (value) => `Authorization: Basic ${btoa(`deploy:${value}`)}\n`,
  (value) => `{"password": "${value.replaceAll('/', '\\/')}"}\n`,
  (value) => `DB_PASSWORD="${value}"\n`,
];

/** What a scan gives in every masked format, and leaves in a store. */
async function everythingFrom(scan) {
  const out = makeFolder();
  const names = ['a.sarif', 'a.json', 'a.jsonl', 'a.csv', 'a.xml', 'a.toon', 'a.html'].map((name) => join(out, name));
  const run = await tartufo([...scan, '-v', '--store', join(out, 'db'), ...names.flatMap((name) => ['-o', name])]);
  return textOf(run) + readdirSync(out).map((name) => readFileSync(join(out, name), 'latin1'));
}

slow.test('a value that is reported in one form is masked in each, in a scan and in a later one', () =>
  forSeeds(2, async ({ pick }, seed) => {
    const values = ENCODED.map((_, index) => madeUp('Xk<digit:1>#<alnum:3>/<alnum:3>@<lower:2>', seed * 10 + index));
    const forms = (value) => [value, btoa(value), encodeURIComponent(value)];
    const repeat = (value, index) => ({
      files: { [`notes${index}.txt`]: `# typed as ${value}\n${awsKeyId(index)} (${pick(forms(value))})\n` },
      message: `Keep ${pick(forms(value))} here`,
    });
    const reveal = (value, index) => ({ files: { [`s${index}.yaml`]: ENCODED[index](value) } });
    const repo = repoOf(
      values.flatMap((value, index) =>
        pick([
          [reveal, repeat],
          [repeat, reveal],
        ]).map((step) => step(value, index)),
      ),
    );
    const scan = ['scan-local-repo', repo.path, '--redact'];
    expectNone(values.flatMap(forms), await everythingFrom(scan), 'a report or the store');
    const stored = [...scan, '--store', join(makeFolder(), 'db'), '--format', 'jsonl'];
    await tartufo(stored);
    for (const [index, value] of values.entries()) repo.commit(repeat(value, 10 + index).files);
    expectNone(values.flatMap(forms), textOf(await tartufo(stored)), 'the rescan');
  }),
);

function cardNumber(seed) {
  const body = madeUp('45<digit:13>', seed);
  const doubled = [...body].reverse().map((digit, index) => Number(digit) * (2 - (index % 2)));
  return body + ((10 - (doubled.reduce((sum, each) => sum + (each % 10) + Math.floor(each / 10), 0) % 10)) % 10);
}

test('with --pii, no output shows a personal number wherever it stands, masked or whole', () =>
  forSeeds(3, async ({ pick }, seed) => {
    const cards = [1, 2, 3, 4, 5, 6].map((index) => cardNumber(seed * 10 + index));
    const spaced = cards[1].replace(/\d{4}(?!$)/g, `$&${pick(' -')}`);
    const [before, after] = [() => pick(['', 'card_', 'refund-', 'cc']), () => pick(['', '_old', '-2'])];
    const repo = makeRepo();
    repo.git('checkout', '-qb', `fix/${before()}${cards[2]}${after()}`);
    const files = {
      'a.csv': `id,zip,card,password\n17,94107,${cards[0]},${madeUp(PASSWORDS[1], seed)}\n18,1 ${spaced},,\n`,
      [`${before()}${cards[3]}${after()}/a.env`]: awsKeyId(seed),
      [`${cards[4]}.zip`]: 'PK\x03\x04\0\0',
    };
    repo.commit(files, `Refund #${cards[5]}`);
    const scan = ['scan-local-repo', repo.path, '--pii'];
    const shown = (await everythingFrom(scan)) + textOf(await tartufo([...scan, '--no-redact']));
    expect(shown).toContain(awsKeyId(seed));
    expectNone([...cards, spaced], shown, 'a report or the store');
  }));

slow.test('nor does a store that learns of them over two scans', () =>
  forSeeds(4, async (dice, seed) => {
    const { values, commits } = planted(dice, seed);
    const later = commits.splice(2 + dice.below(6));
    const [repo, store] = [repoOf(commits), join(makeFolder(), 'db')];
    const scan = () => tartufo(['scan-local-repo', repo.path, '--format', 'jsonl', '--store', store]);
    await scan();
    for (const { files, message } of later) repo.commit(files, message);
    expectNone(values, textOf(await scan()), 'the rescan');
    expectNone(values, textOf(await scan()), 'the scan after it');
    expectNone(values, textOf(await tartufo(['findings', 'list', '--store', store, '--json'])), 'the list');
  }),
);

needs('redis-server').test('nor the queue, nor a report of repositories that share them', async () => {
  const { queue, written } = await startRedis();
  const { child } = tartufo(['worker', '--allow-local', ...queue]);
  onTestFinished(() => child.kill('SIGKILL'));
  await forSeeds(2, async (dice, seed) => {
    const { values, commits } = planted(dice, seed);
    const report = await tartufo(['scan-repos', repoOf(commits).path, '--json', ...queue]);
    expectNone(values, textOf(report), 'the report');
    expectNone(values, written(), 'Redis');
    const halves = [commits.slice(0, 5), commits.slice(5)].map((half) => repoOf(half).path);
    expectNone(values, textOf(await tartufo(['scan-repos', ...halves, '--format', 'jsonl'])), 'two repositories');
  });
});

test('a set of hashed values finds just what a plain search does', () =>
  forSeeds(30, ({ below, pick }) => {
    const letters = (length) => Array.from({ length }, () => pick('abé')).join('');
    const values = [...new Set(Array.from({ length: 1 + below(200) }, () => letters(4 + below(40))))];
    const text = Array.from({ length: 20 }, () => letters(below(9)) + pick(values).slice(below(2))).join('');
    const set = new HashedValues();
    for (const value of values) set.add(value);
    const expected = [...text].flatMap((_, start) =>
      values.filter((value) => text.startsWith(value, start)).map(({ length }) => `${start} ${start + length}`),
    );
    const found = set.in(text).map(({ start, end }) => `${start} ${end}`);
    expect(found.sort()).toEqual(expected.sort());
  }));
