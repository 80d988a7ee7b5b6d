import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { COMMAND_NAMES, COMMANDS } from '../../src/cli/command-list.js';
import { FIRST_STEPS, helpFor } from '../../src/cli/help.js';
import { parseCommandLine } from '../../src/cli/parse.js';
import { FLAGS, flagName } from '../../src/settings/flags/index.js';
import { tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';

const parse = (line) => parseCommandLine(line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')));
const named = (name) => expect.objectContaining({ name });

describe('parsing', () => {
  test.each([
    ['-of json scan-folder a', { outputFormat: 'json' }],
    ['scan-folder a --format=json', { outputFormat: 'json' }],
    ['-xp x scan-folder -xp y=z a', { excludePathPatterns: ['x', 'y=z'] }],
    ['scan-folder a -vvp -v', { verbose: 3, progress: true }],
    ['--no-entropy scan-folder a --entropy --no-regex', { entropy: true, regex: false }],
    ['--entropy False --no-regex=false scan-folder a', { entropy: false, regex: true }],
    [
      '-e scan-local-repo scan-folder a -xe -x+',
      { excludeSignatures: ['scan-local-repo'], excludeEntropyPatterns: ['-x+'] },
    ],
  ])('%s', async (line, flags) => {
    expect(await parse(line)).toEqual({ action: 'run', command: named('scan-folder'), args: ['a'], flags });
  });

  test("truffleHog 2's command line scans a remote repository", async () => {
    expect(await parse('--regex --entropy=False --since_commit a_b --max_depth 3 git@host.test:a_b.git')).toEqual({
      action: 'run',
      command: named('scan-remote-repo'),
      args: ['git@host.test:a_b.git'],
      flags: { regex: true, entropy: false, sinceCommit: 'a_b', maxDepth: '3' },
    });
  });

  test('an opposite turns its flag off, and a missing argument gets its default', async () => {
    const request = await parse('scan-local-repo --exclude-submodules');
    expect(request).toMatchObject({ args: ['.'], flags: { includeSubmodules: false } });
  });

  test('nothing after -- is an option', async () => {
    expect(await parse('scan-folder - -- --help -q')).toMatchObject({ args: ['-', '--help', '-q'], flags: {} });
  });

  test('--format names the input under findings import', async () => {
    expect((await parse('--format gitleaks findings import a')).flags).toEqual({ importFormat: 'gitleaks' });
  });

  test.each([
    ['scna-folder .', 'did you mean scan-folder?'],
    ['rules lst', 'did you mean rules list?'],
    ['src', 'did you mean scan src'],
    ['--formt json scan-folder .', 'did you mean --format?'],
    ['scan-folder . -ofjson', 'Unknown option -ofjson'],
    ['scan-folder . --branch main', '--branch is not an option of scan-folder, but of scan, scan-local-repo'],
    ['scan-local-repo --no-fetch', 'run git fetch first'],
    ['scan-local-repo --branch', '--branch needs a value'],
    ['scan-local-repo --branch --json', '--branch needs a value'],
    ['scan-local-repo --entropy=maybe', '--entropy is a switch'],
    ['scan-local-repo ""', 'PATH is empty'],
    ['scan-folder', 'PATH is missing. Usage: tartufo scan-folder PATH...'],
    ['install-hook post-merge', 'must be one of pre-commit, pre-push'],
  ])('%s is refused', async (line, message) => {
    await expect(parse(line)).rejects.toThrow(message);
  });
});

describe('mistakes', () => {
  test.each([
    [['scan-folder', '.', '--nonsense'], 'Unknown option --nonsense'],
    [['-q', 'scan-folder', '.', '-v'], '--quiet and --verbose'],
    [['scan-folder', '.', '--entropy-sensitivity', '101'], '--entropy-sensitivity'],
    [['verify', 'some-rule', 'a-short-password'], 'Too many arguments. Usage: tartufo verify RULE_ID\n'],
  ])('%j exits 2 with one line', async (args, message) => {
    const { code, stdout, stderr } = await tartufo(args);
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toContain(message);
  });

  test('what is repeated of a command line is masked and escaped', async () => {
    const { stderr } = await tartufo([`\x1b[2J ${awsKeyId()} x=ftp://me:${madeUp('<alnum:8>')}@x@host.test/`]);
    expect(stderr).toContain('"\\x1b[2J AKIA******** x=ftp://host.test/"');
  });
});

describe('help', () => {
  const plain = (topic) => helpFor(topic, { color: false });

  test('goes to stdout when asked for, and to stderr with exit 2 when a command is missing', async () => {
    const results = await Promise.all(
      [['-h'], [], ['help', 'rules', 'list'], ['findings']].map((args) => tartufo(args)),
    );
    expect(results).toMatchObject([
      { code: 0, stdout: plain(''), stderr: '' },
      { code: 2, stdout: '', stderr: plain('') },
      { code: 0, stdout: expect.stringMatching(/^Usage: tartufo rules list.*Examples:/s) },
      { code: 2, stderr: expect.stringContaining('findings triage SIGNATURE') },
    ]);
  });

  test('names every command, and every flag that is not hidden', () => {
    const text = ['', ...COMMAND_NAMES].map(plain).join('').replaceAll('[no-]', '');
    const names = Object.entries(FLAGS).flatMap(([key, flag]) => (flag.hidden ? [] : `--${flagName(key)}`));
    expect(names.filter((name) => !new RegExp(`${name}[\\s,]`).test(text))).toEqual([]);
    expect(COMMAND_NAMES.filter((name) => !plain('').includes(`  ${name}`))).toEqual([]);
  });

  test('has only examples that parse', async () => {
    for (const [line] of [...FIRST_STEPS, ...COMMANDS.flatMap(({ examples }) => examples)])
      await expect(parse(line.replace(/ [<>] .*/, '')), line).resolves.toHaveProperty('action');
  });

  test('docs/commands.md has every command', () => {
    const page = readFileSync('docs/commands.md', 'utf8');
    expect(COMMAND_NAMES.filter((name) => !page.includes(`| \`${name}`))).toEqual([]);
  });

  test('-V prints the version', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await tartufo(['-V'])).toMatchObject({ code: 0, stdout: expect.stringContaining(`version ${version}`) });
  });
});
