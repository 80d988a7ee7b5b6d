import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const ESCAPE = '\x1b';
const BINARY = Buffer.from([0, 1, 2, 3, 0, 0, 255, 254, 0, 7]);
const leaky = (files) => makeFolder({ 'app.env': `id = ${awsKeyId()}\n`, ...files });

describe('exit codes', () => {
  test('0 when clean, and -q then prints nothing', async () => {
    const folder = makeFolder({ 'a.txt': 'hello\n' });
    const { code, stdout, stderr } = await tartufo(['scan-folder', folder]);
    expect([code, stdout + stderr]).toEqual([0, expect.stringContaining('All clear. No secrets detected.')]);
    expect(await tartufo(['-q', 'scan-folder', folder])).toMatchObject({ code: 0, stdout: '', stderr: '' });
  });

  test.each([
    [[], 1],
    [['--exit-code', '7'], 7],
    [['--exit-code', '0'], 0],
  ])('findings with %j give %i', async (args, code) => {
    expect(await scanJson(['scan-folder', leaky(), ...args])).toMatchObject({ code, values: [awsKeyId()] });
  });

  test('2 for an incomplete scan, whatever --exit-code says, with the findings and a warning', async () => {
    const folder = leaky({ 'big.txt': 'word\n'.repeat(1000) });
    const result = await scanJson(['scan-folder', folder, '--max-file-size', '1K', '--exit-code', '0']);
    expect(result).toMatchObject({ code: 2, values: [awsKeyId()], report: { summary: { complete: false } } });
    expect(result.stderr).toMatch(/^warning: big\.txt .*--max-file-size/m);
  });

  test('2 and no report when nothing could be scanned', async () => {
    const cwd = makeFolder();
    const result = await tartufo(['scan-local-repo', '--json', '-o', 'report.json'], { cwd });
    expect(result).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: .*git repository.*\n$/),
    });
    expect(existsSync(join(cwd, 'report.json'))).toBe(false);
  });
});

describe('messages', () => {
  test('-v names the config and the skipped files, masked and escaped', async () => {
    const hex = madeUp('<hex:40>');
    const names = [`${ESCAPE}[2J\n${awsKeyId()}.bin`, hex];
    const folder = makeFolder({
      'tartufo.toml': '[tool.tartufo]\nquiet = true\n',
      ...Object.fromEntries(names.map((name) => [name, BINARY])),
    });
    const { stderr } = await tartufo(['scan-folder', folder, '-v']);
    expect(stderr).toMatch(/^\[[\d:.]{12}\] Read the config in .*tartufo\.toml$/m);
    expect(stderr).toContain('Skipped \\x1b[2J\\nAKIA********.bin (binary)');
    for (const raw of [ESCAPE, awsKeyId(), hex]) expect(stderr).not.toContain(raw);
  });

  test('a commit id in a message stays whole', async () => {
    const repo = makeRepo();
    repo.commit({ 'a.txt': 'hello\n' });
    const id = madeUp('<hex:40>');
    const result = await tartufo(['scan-local-repo', repo.path, '--since-commit', id]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining(id) });
  });

  test('scan-folder points out a repository, unless told not to', async () => {
    const repo = makeRepo();
    repo.commit({ 'a.txt': 'hello\n' });
    expect((await tartufo(['scan-folder', repo.path])).stderr).toContain(`tartufo scan-local-repo ${repo.path}`);
    expect((await tartufo(['scan-folder', repo.path, '--no-git-check'])).stderr).not.toContain('scan-local-repo');
  });

  test("standard input is scanned under the working folder's config", async () => {
    const cwd = makeFolder({ 'tartufo.toml': '[tool.tartufo]\noutput-format = "compact"\n' });
    const { code, stdout } = await tartufo(['scan-folder', '-'], { cwd, input: `id = ${awsKeyId()}\n` });
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^\[Regular Expression Match\]/)]);
  });

  test('-p off a terminal writes plain lines to stderr', async () => {
    const repo = makeRepo();
    repo.commit({ 'a.txt': 'hello\n' });
    const { stderr } = await scanJson(['scan-local-repo', repo.path, '-p']);
    expect(stderr).toMatch(/^[ -~\n]*\d%?\n$/);
    expect((await scanJson(['scan-local-repo', repo.path])).stderr).toBe('');
  });

  test('-o writes the report, and the terminal gets text', async () => {
    const cwd = leaky();
    const { stdout } = await tartufo(['scan-folder', 'app.env', '--json', '-o', 'report.json'], { cwd });
    expect(stdout).toContain('app.env:1:6');
    expect(JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8')).found_issues).toHaveLength(1);
  });
});

test.each([
  [[], {}, false],
  [[], { FORCE_COLOR: '1' }, true],
  [[], { FORCE_COLOR: '0' }, false],
  [[], { FORCE_COLOR: '1', NO_COLOR: '1' }, false],
  [['--color'], { NO_COLOR: '1' }, true],
  [['--no-color'], { FORCE_COLOR: '1' }, false],
])('colour with %j and %j is %s', async (args, env, expected) => {
  const { stdout, stderr } = await tartufo(['scan-folder', leaky(), ...args], { env });
  expect((stdout + stderr).includes(ESCAPE)).toBe(expected);
});
