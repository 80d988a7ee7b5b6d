import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { signatureOf } from '../../src/allow/signature.js';
import { FLAGS } from '../../src/settings/flags/index.js';
import { tartufo } from '../support/command.js';
import { awsKeyId, madeUp, randomString } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { READERS } from './readers.js';
import { COMMIT, makeFinding, render, token } from './support.js';

const HOSTILE = [
  '=cmd|" calc"!A1',
  'a;@SUM(1),b',
  '<img src=x onerror=alert(1)>&"<!--<script>]]>',
  '::set-env name=A::b %0A ##[error]c',
  'line\n::error::forged\r',
  '\x1b[2J\x1b]0;title\x07\x9b31m\u202egnp',
  '`[click](x)` {0}',
];

// The list for git-filter-repo is no report: after-a-leak.test.js covers it.
describe.each(FLAGS.outputFormat.choices.filter((format) => format !== 'filter-repo'))('%s', (format) => {
  const read = READERS[format];
  const scan = (...args) => tartufo([...args, '--output-format', format]);

  test('a clean scan is a valid, empty and complete report', async () => {
    const { code, stdout } = await scan('scan-folder', makeFolder({ 'a.txt': 'Nothing here.\n' }));
    expect(read(stdout)).toEqual({ found: [], filtered: [], complete: true });
    expect(code).toBe(0);
  });

  test('lists every finding past --buffer-size, and shows that the scan was incomplete', async () => {
    const keys = Array.from({ length: 300 }, (_, seed) => awsKeyId(seed + 1));
    const folder = makeFolder({ 'keys.txt': `${keys.join('\n')}\n`, 'large.txt': 'words '.repeat(10_000) });
    const temp = makeFolder();
    const limits = ['--buffer-size', '2', '--temp-dir', temp, '--max-file-size', '20000'];
    const { code, stdout, stderr } = await scan('scan-folder', folder, '--profile', 'classic', ...limits);
    const { found, complete } = read(stdout);
    expect(found.toSorted()).toEqual(keys.map((key) => signatureOf(key, 'keys.txt')).toSorted());
    expect({ code, complete, left: readdirSync(temp) }).toEqual({ code: 2, complete: false, left: [] });
    expect(stderr).toContain('The scan is incomplete');
  });

  test('hostile names and messages stay text, and no value or neighbour is left unmasked', async () => {
    const [inName, inMessage, inBranch, accepted, neighbour] = [1, 2, 3, 4, 5].map(token);
    const password = madeUp('<alnum:13>', 6);
    const repo = makeRepo();
    repo.git('checkout', '--quiet', '-b', `fix-${inBranch}`);
    const keys = HOSTILE.map((name, index) => {
      const key = token(10 + index);
      repo.commit({ [name]: `${name} ${key} ${name}\n` }, `${name} ${inMessage} </script>`);
      return key;
    });
    const long = Array.from({ length: 30 }, (_, seed) => randomString(seed + 20));
    repo.commit({
      [`${inName}.env`]: `A=${accepted}\nURL=postgres://app:${password}@db.acme.io/app # ${password}\nB=${neighbour} # tartufo:allow\n`,
      'long.js': `keys = ["${long.join('", "')}"]\n`,
    });
    const masking = ['json', 'compact'].includes(format) ? ['--redact'] : [];
    const { code, stdout, stderr } = await scan('scan-local-repo', repo.path, '-e', accepted, '--no-color', ...masking);

    expect(code).toBe(1);
    expect(read(stdout).found).toEqual(
      expect.arrayContaining([
        ...keys.map((key, at) => signatureOf(key, HOSTILE[at])),
        signatureOf(password, `${inName}.env`),
      ]),
    );
    const all = stdout + stderr;
    expect(all).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    if (format !== 'github') expect(all).not.toMatch(/^\s*::/m);
    for (const secret of [inName, inMessage, inBranch, accepted, neighbour, password, ...keys, ...long])
      for (let start = 0; start + 8 <= secret.length; start++)
        expect(all).not.toContain(secret.slice(start, start + 8));
  });

  test('masks by default unless it is one of tartufo’s machine formats, and obeys both flags', async () => {
    const shows = async (redact) =>
      (await render([makeFinding()], { outputFormat: format, redact })).stdout.includes(token(1));
    const whole = ['json', 'compact'].includes(format);
    expect([await shows(undefined), await shows(true), await shows(false)]).toEqual([whole, false, true]);
  });

  test('keeps what a filter hid apart from the findings, with the filter’s name', async () => {
    const hidden = makeFinding({ value: token(2), hiddenBy: 'some-filter' });
    const real = makeFinding({
      commit: COMMIT,
      layer: { digest: 'sha256:0', number: 2, instruction: 'RUN make' },
      verification: { status: 'live', details: { account: 'acme' } },
      ...{ inHead: true, encodings: ['base64'], partner: awsKeyId(1), approximate: true, timestamp: 61.5 },
      ...{ repository: 'acme/shop', url: 'https://github.com/acme/shop/issues/1', branch: 'main' },
    });
    const { stdout } = await render([hidden, real], { outputFormat: format, showFiltered: true });
    expect(read(stdout)).toEqual({ found: [real.signature], filtered: [hidden.signature], complete: true });
    expect(stdout).toContain('some-filter');
  });

  test('a scan that stopped early with no findings is never all clear', async () => {
    const { stdout } = await render([], { outputFormat: format, quiet: true }, { summary: { complete: false } });
    expect(read(stdout)).toEqual({ found: [], filtered: [], complete: false });
    expect(stdout).not.toContain('All clear');
  });
});
