import { execFileSync } from 'node:child_process';
import { chownSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadConfig } from '../../dist/index.js';
import { BIN, execute, tartufo } from '../support/command.js';
import { needs, needsThat } from '../support/slow.js';
import { git, makeFolder, makeRepo } from '../support/workspace.js';
import { showConfig, toml, utf16 } from './support.js';

describe('finding the config', () => {
  test('the nearest file with the table wins, and tartufo.toml comes first', async () => {
    const folder = makeFolder({
      'tartufo.toml': toml('max-depth = 1'),
      'pyproject.toml': toml('max-depth = 2'),
      'a/tartufo.toml': '# Nothing yet\n',
      'a/pyproject.toml': toml('max-depth = 3'),
      'a/b/pyproject.toml': '[tool.black]\nnot even = TOML\n',
      'a/b/file.txt': '',
    });
    expect((await showConfig(folder)).value('max-depth')).toBe(1);
    const below = await showConfig(folder, 'a/b/file.txt');
    expect(below.files).toEqual(['a/pyproject.toml']);
    expect(below.stderr).toBe('');
  });

  test('a tartufo.toml whose settings stand outside the table draws a warning', async () => {
    const shown = await showConfig(makeFolder({ 'tartufo.toml': 'entropy = false\n' }));
    expect(shown.value('entropy')).toBe(true);
    expect(shown.stderr).toContain('tartufo.toml is ignored: it has no [tool.tartufo] table');
  });

  test('nothing above a temporary clone is read', async () => {
    const target = join(makeFolder({ 'tartufo.toml': toml('max-depth = 1'), 'clone/file': '' }), 'clone');
    expect((await loadConfig({ target })).maxDepth).toBe(1);
    expect((await loadConfig({ target, temporary: true })).maxDepth).toBeUndefined();
  });

  needsThat(process.getuid?.() === 0, 'root').test(
    "another user's config counts in the target, and not above it",
    async () => {
      const folder = makeFolder({ 'tartufo.toml': toml('max-depth = 1'), 'below/file': '' });
      chownSync(join(folder, 'tartufo.toml'), 54321, 54321);
      expect((await showConfig(folder)).files).toEqual(['tartufo.toml']);
      const below = await showConfig(folder, 'below');
      expect(below.files).toEqual([]);
      expect(below.stderr).toContain('belongs to another user');
    },
  );

  test("a bare repository's config, and the files that it names, come from HEAD", async () => {
    const repo = makeRepo();
    symlinkSync('ci/real.toml', join(repo.path, 'tartufo.toml'));
    repo.commit({
      'ci/real.toml': toml(
        'exclude-paths = "ci/skip.txt"',
        'git-rules-repo = "rules"',
        'entropy = false',
        'default-regexes = false',
        'dead = 1',
      ),
      'ci/skip.txt': 'vendor/\n',
      'rules/own.json': '{"Acme": "acme_[0-9]{8}"}',
    });
    const [folder, temporary] = [makeFolder(), makeFolder()];
    git(folder, ['clone', '--quiet', '--bare', repo.path, 'bare.git']);
    const shown = await showConfig(folder, 'bare.git', '--temp-dir', temporary);
    expect(shown.files).toEqual(['HEAD:tartufo.toml']);
    expect(shown.value('exclude-path-patterns')).toEqual([{ 'path-pattern': 'vendor/' }]);
    expect(shown.source('exclude-path-patterns')).toEqual(['HEAD:ci/skip.txt:1']);
    expect(shown.stderr).toContain('HEAD:tartufo.toml:6: unknown key dead');
    expect(readdirSync(temporary)).toEqual([]);
  });

  needs('bash').test('a pipe or device never hangs the run, and a pipe that is fed can be named', async () => {
    const cwd = makeFolder();
    execFileSync('mkfifo', [join(cwd, 'tartufo.toml')]);
    symlinkSync('/dev/zero', join(cwd, 'pyproject.toml'));
    expect((await showConfig(cwd)).stderr.match(/is not a regular file/g)).toHaveLength(2);
    for (const file of ['tartufo.toml', 'pyproject.toml']) {
      const { code, stderr } = await tartufo(['config', 'show', '--config', file], { cwd });
      expect([code, stderr]).toEqual([2, expect.stringMatching(/it is a (pipe|device)/)]);
    }
    const script = '"$0" "$1" config show --config <(sleep 0.3; printf %s "$2")';
    const fed = await execute('bash', ['-c', script, process.execPath, BIN, toml('max-depth = 7')], { cwd });
    expect(fed.stdout).toContain('max-depth = 7');
  });
});

describe('merging', () => {
  test('lists add up and the last single value wins: --config files, the target, then flags', async () => {
    const layer = (name, ...more) => toml(`disable-rule = ["${name}"]`, `branch = "${name}"`, ...more);
    const folder = makeFolder({
      'one.toml': layer('one', 'threads = 1', 'max-depth = 1'),
      'two.toml': layer('two', 'max-depth = 2'),
      'tartufo.toml': layer('target', 'buffer-size = 3'),
    });
    const args = ['--config', 'one.toml', '--config', 'two.toml', '--disable-rule', 'flag', '--buffer-size', '4'];
    const { value, source } = await showConfig(folder, ...args);
    expect(value('disable-rule')).toEqual(['one', 'two', 'target', 'flag']);
    expect(source('disable-rule')).toEqual(['one.toml:2', 'two.toml:2', 'tartufo.toml:2', 'command line']);
    expect(['threads', 'max-depth', 'branch', 'buffer-size'].map(value)).toEqual([1, 2, 'target', 4]);
    expect((await showConfig(folder, '--config', './tartufo.toml')).value('disable-rule')).toEqual(['target']);
    expect((await showConfig(folder, '--no-target-config')).files).toEqual([]);
  });

  test('a key has every spelling that its flag has', async () => {
    const lines = [
      'max_depth = 2',
      '"--entropy-sensitivity" = "60"',
      'no-scan-filenames = true',
      'exclude-submodules = false',
      'max-file-size = "1.5K"',
      'since = 2024-01-02',
      'branch = ""',
      'verbose = true',
      'disable-rule = "url-password"',
      'config-version = 1',
    ];
    const { value, stderr } = await showConfig(makeFolder({ 'tartufo.toml': toml(...lines) }));
    const keys = [
      'max-depth',
      'entropy-sensitivity',
      'scan-filenames',
      'include-submodules',
      'max-file-size',
      'since',
      'branch',
      'verbose',
      'disable-rule',
    ];
    expect(keys.map(value)).toEqual([2, 60, false, true, 1536, '2024-01-02', null, 1, ['url-password']]);
    expect(stderr).toBe('');
  });

  test('json and compact choose the format, and a flag undoes them or a verbose config', async () => {
    const target = makeFolder({ 'tartufo.toml': toml('json = true', 'compact = false', 'verbose = 2') });
    const load = (overrides) => loadConfig({ target, overrides });
    expect((await load({})).outputFormat).toBe('json');
    expect((await load({ json: false })).outputFormat).toBe('text');
    expect(await load({ compact: true, quiet: true })).toMatchObject({ outputFormat: 'compact', verbose: 0 });
  });

  test('unknown keys warn with their line, and the run goes on', async () => {
    const config = toml(
      'entropi = false',
      'cleanup = true',
      'exclude-path-patterns = [',
      "  {path-pattern = 'a', reson = 'b'},",
      ']',
      'reason = "x"',
    );
    const { stderr } = await showConfig(makeFolder({ 'tartufo.toml': config }));
    expect(stderr).toContain('tartufo.toml:2: unknown key entropi is ignored (did you mean entropy?)');
    expect(stderr).not.toContain('cleanup');
    expect(stderr).toContain('tartufo.toml:5: unknown key reson is ignored (did you mean reason?)');
    expect(stderr).toContain('tartufo.toml:7: reason is ignored');
  });

  test.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['UTF-16', (text) => utf16(text.replaceAll('\n', '\r\n'))],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ])('files with %s read like clean ones', async (_name, save) => {
    const files = {
      'pyproject.toml': save(toml('# Note', 'exclude-paths = "skip.txt"')),
      'skip.txt': save('# Note\n\n  café/ \n'),
    };
    const { value, source } = await showConfig(makeFolder(files));
    expect(value('exclude-path-patterns')).toEqual([{ 'path-pattern': 'café/' }]);
    expect([source('exclude-paths'), ...source('exclude-path-patterns')]).toEqual(['pyproject.toml:3', 'skip.txt:3']);
  });

  test("a path starts from the config's folder, or else from the working folder", async () => {
    const folder = makeFolder({
      'ci/config.toml': toml('include-paths = "in.txt"', 'exclude-paths = "ci/out.txt"'),
      'ci/in.txt': 'beside',
      'in.txt': 'working',
      'ci/out.txt': 'found',
    });
    const { value } = await showConfig(folder, '--config', 'ci/config.toml');
    expect(value('include-path-patterns')).toEqual([{ 'path-pattern': 'beside' }]);
    expect(value('exclude-path-patterns')).toEqual([{ 'path-pattern': 'found' }]);
  });
});
