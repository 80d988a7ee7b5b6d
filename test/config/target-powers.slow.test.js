import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { signatureOf } from '../../dist/index.js';
import { FLAGS } from '../../src/settings/flags/index.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { makeFolder, makeRepo } from '../support/workspace.js';
import { showConfig, toml } from './support.js';

const KEY = awsKeyId(1);
const FILES = { 'key.txt': `${KEY}\n` };

test('every setting has a power, and none that names a place to write or to ask is left to a discovered config', () => {
  const keysOf = (isWanted) => Object.keys(FLAGS).filter((key) => isWanted(FLAGS[key]));
  expect(keysOf(({ power }) => typeof power !== 'string')).toEqual([]);
  expect(keysOf(({ placeholder, power }) => /^(?:URL|DIR)$/.test(placeholder) && power !== 'refused')).toEqual([]);
  expect(keysOf(({ type, power }) => (type === 'size' || type === 'number') && power === 'free')).toEqual([]);
});

test('a limit can be lowered, and not raised above the default or a named config', async () => {
  const raised = ['max-archive-depth = 5', 'max-file-size = "1T"', 'threads = 200', 'max-decode-depth = 9'];
  const cwd = makeFolder({ ...FILES, 'tartufo.toml': toml(...raised, 'max-archive-entries = 7') });
  const own = join(makeFolder({ 'own.toml': toml('max-archive-depth = 2') }), 'own.toml');
  const { value, stderr } = await showConfig(cwd, '--config', own);
  const keys = ['max-archive-depth', 'max-file-size', 'threads', 'max-decode-depth', 'max-archive-entries'];
  expect(keys.map(value)).toEqual([2, 16 * 2 ** 30, null, 3, 7]);
  expect(stderr.match(/may not raise a limit/g)).toHaveLength(raised.length);
});

test.each(['tartufo.toml', 'pyproject.toml'])('%s cannot turn masking off', async (name) => {
  const cwd = makeFolder({ ...FILES, [name]: toml('redact = false') });
  const { stdout, stderr } = await tartufo(['scan-folder', '.', '--format', 'sarif'], { cwd });
  expect([stdout.includes('key.txt'), stdout.includes(KEY)]).toEqual([true, false]);
  expect(stderr).toContain('may not turn masking off');
});

test.each(['output-format = "json"', 'json = true', 'compact = true'])(
  '%s counts only for the standard output of a local scan',
  async (line) => {
    const repo = makeRepo();
    repo.commit({ ...FILES, 'tartufo.toml': toml(line) });
    const cwd = makeFolder({ 'own.toml': toml('output-format = "csv"'), 'masked.toml': toml('redact = true') });
    const run = (...args) => tartufo(args, { cwd });
    expect((await run('scan-local-repo', repo.path)).stdout).toContain(KEY);
    const masked = await Promise.all([
      run('scan-local-repo', repo.path, '-o', 'report.sarif'),
      run('scan-local-repo', repo.path, '--config', 'own.toml'),
      run('scan-local-repo', repo.path, '--config', 'masked.toml'),
      run('scan-remote-repo', pathToFileURL(repo.path).href),
      run('scan-repos', repo.path),
    ]);
    expect(masked.map(({ code, stdout }) => [code, stdout.includes(KEY)])).toEqual(masked.map(() => [1, false]));
    expect(JSON.parse(readFileSync(join(cwd, 'report.sarif'), 'utf8')).version).toBe('2.1.0');
  },
);

test.each(['max-depth = 1', 'until = "2001-01-01"', 'files-at-commit = "HEAD"', 'unreachable = true'])(
  '%s does not change a range from the command line',
  async (line) => {
    const repo = makeRepo();
    const base = repo.commit({ 'a.txt': 'one\n' });
    repo.commit(FILES);
    repo.commit({ 'key.txt': null, 'tartufo.toml': toml(line) });
    const { values, stderr } = await scanJson(['scan-local-repo', repo.path, '--range', `${base}..HEAD`]);
    expect([values, stderr]).toEqual([[KEY], expect.stringContaining('which commits you asked for')]);
  },
);

test('it cannot turn the hook away from what is staged', async () => {
  const repo = makeRepo();
  repo.commit({ 'tartufo.toml': toml('unstaged = true') });
  repo.stage(FILES);
  repo.write({ 'key.txt': 'nothing\n' });
  expect((await scanJson(['pre-commit'], { cwd: repo.path })).values).toEqual([KEY]);
});

test.each([
  ['tartufo.toml', toml('quiet = true', "exclude-path-patterns = ['.*']"), 'leaves out paths (exclude-path-patterns)'],
  ['tartufo.toml', toml('quiet = true', 'regex = false'), 'narrows the scan (regex)'],
  ['tartufo.toml', toml('quiet = true', 'max-depth = 1'), 'narrows the scan (max-depth)'],
  [
    'tartufo.toml',
    toml(`exclude-signatures = ['${signatureOf(KEY, 'key.txt')}']`),
    'accepts findings (exclude-signatures)',
  ],
  ['.gitleaksignore', 'key.txt:aws:1\n', 'accepts findings'],
])('the closing lines name a %s that passes a scan: %j', async (name, content, note) => {
  const repo = makeRepo();
  repo.commit(FILES);
  repo.commit({ [name]: content });
  const cwd = repo.path;
  const [text, json] = await Promise.all([
    tartufo(['scan-local-repo'], { cwd }),
    scanJson(['scan-local-repo'], { cwd }),
  ]);
  const line = `The target's ${name} ${note}.`;
  expect([text.code, text.stderr]).toEqual([0, expect.stringContaining(line)]);
  expect(json.report.summary.notes).toEqual([line]);
});

test('a config that had no part in the result is not named', async () => {
  const config = toml("exclude-path-patterns = ['gone/']", `exclude-signatures = ['${signatureOf(KEY, 'b.txt')}']`);
  const { report } = await scanJson(['scan-folder', makeFolder({ ...FILES, 'tartufo.toml': config })]);
  expect(report.summary).not.toHaveProperty('notes');
});

test.each(['../outside.txt', '../missing.txt', '.git/config'])(
  'baseline does not write through a link to %s',
  async (to) => {
    const folder = makeFolder({ 'outside.txt': 'mine', 'target/key.txt': KEY, 'target/.git/config': 'mine' });
    const cwd = join(folder, 'target');
    symlinkSync(to, join(cwd, 'tartufo-baseline.json'));
    const { code, stderr } = await tartufo(['baseline', '--no-git-check'], { cwd });
    expect([code, stderr]).toEqual([2, expect.stringContaining('is a link')]);
    expect(['outside.txt', 'target/.git/config'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      'mine',
      'mine',
    ]);
    expect(existsSync(join(folder, 'missing.txt'))).toBe(false);
  },
);
