import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FolderScanner, signatureOf } from '../../dist/index.js';
import { toml } from '../config/support.js';
import { zipOf } from '../content/by-hand.js';
import { scanJson, tartufo } from '../support/command.js';
import { awsKeyId, madeUp, randomString } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo } from '../support/workspace.js';

const [KEY, OTHER_KEY, RANDOM] = [awsKeyId(1), awsKeyId(2), randomString(3)];
const CLASSIC = ['--profile', 'classic'];
const hash = (seed) => madeUp('<hex:64>', seed);
const scanFolder = (cwd, ...args) => scanJson(['scan-folder', '.', ...args], { cwd });
const scanRepo = (repo, ...args) => scanJson(['scan-local-repo', '.', ...args], { cwd: repo.path });
const pathsOf = ({ findings }) => findings.map((finding) => finding.file_path).sort();
const excluding = (...signatures) => signatures.flatMap((signature) => ['-e', signature]);

describe('signatures', () => {
  test("a signature is tartufo's", () => {
    expect(signatureOf('hello', 'docs/é.txt')).toMatch(/^960373379dcd774a.{34}8f50e0d8d2a622$/);
  });

  test('it is the same after a moved line or a squash, and however the target is named', async () => {
    const repo = makeRepo();
    repo.commit({ 'src/a.txt': KEY });
    repo.commit({ 'src/a.txt': `\n\nkey: ${KEY}\n` });
    const scans = [await scanRepo(repo), await scanFolder(repo.path), await scanJson(['scan-folder', `${repo.path}/`])];
    repo.git('reset', repo.git('commit-tree', 'HEAD^{tree}', '-m', 'Squash'));
    scans.push(await scanJson(['scan-local-repo', repo.path]));
    for (const { findings } of scans)
      expect(findings.map(({ signature }) => signature)).toEqual([signatureOf(KEY, 'src/a.txt')]);
  });

  slow.test.each(['text', 'compact', 'json', 'csv', 'sarif'])(
    'one pasted from the %s format is accepted',
    async (format) => {
      const cwd = makeFolder({ 'a.txt': KEY });
      const { stdout } = await tartufo(['scan-folder', '.', '-of', format], { cwd });
      const [pasted] = new RegExp(`.{0,3}${signatureOf(KEY, 'a.txt')}.{0,3}`).exec(stdout);
      const { code, stderr } = await scanFolder(cwd, `--exclude-signatures=${pasted.toUpperCase()}`);
      expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
    },
  );

  test('an entry that is no signature warns, and silences an equal value anywhere', async () => {
    const cwd = makeFolder({
      'a.txt': KEY,
      'b/c.txt': `${KEY} ${OTHER_KEY}`,
      'tartufo.toml': toml(`exclude-signatures = ["${KEY}"]`),
    });
    const { values, stderr } = await scanFolder(cwd);
    expect(values).toEqual([OTHER_KEY]);
    expect(stderr).toContain('tartufo.toml:2: an exclude-signatures entry of 20 characters is no signature');
  });

  test('a deleted entry is no finding in any version of a config, but another hash there is', async () => {
    const repo = makeRepo();
    const bare = [4, 5, 6, 7, 8, 9, 10, 11].map((seed) => `  '${hash(seed)}', # note`);
    repo.commit({
      'tartufo.toml': toml(
        `exclude-signatures = ["${hash(1)}", {signature = "${hash(2)}"}]`,
        `# {signature = "${hash(3)}"},`,
      ),
      'pyproject.toml': `${toml('exclude_signatures = [', ...bare, ']')}[tool.app]\nkeys = [\n  "${hash(20)}",\n]\ntoken = "${hash(21)}"\n`,
      'ci/scan.toml': toml('[[tool.tartufo.exclude-signatures]]', `signature = "${hash(12)}"`),
      'app.toml': `signature = "${hash(22)}"\n`,
    });
    repo.commit({ 'tartufo.toml': toml(), 'pyproject.toml': '', 'ci/scan.toml': toml() });
    const { values, stderr } = await scanRepo(repo, ...CLASSIC, '--config', 'ci/scan.toml', '-v');
    expect(values.sort()).toEqual([hash(20), hash(21), hash(22)].sort());
    expect(stderr.match(/(?<=Read the config in ).*/g)).toEqual(['ci/scan.toml', 'tartufo.toml']);
    expect([hash(20), hash(21), hash(22)]).toEqual(
      expect.arrayContaining((await scanRepo(repo, '--config', 'ci/scan.toml')).values),
    );
  });

  test('acceptance follows a rename, either way', async () => {
    const repo = makeRepo();
    repo.commit({ 'old.txt': KEY });
    repo.commit({ 'old.txt': null, 'new.txt': KEY });
    expect(pathsOf(await scanRepo(repo))).toEqual(['new.txt', 'old.txt']);
    for (const name of ['old.txt', 'new.txt'])
      expect((await scanRepo(repo, '-e', signatureOf(KEY, name))).values).toEqual([]);
  });

  test("tartufo's signatures for a name, with a/ or b/, accept the finding in it", async () => {
    const name = `${RANDOM}.txt`;
    const cwd = makeFolder({ [name]: '' });
    expect((await scanFolder(cwd, ...CLASSIC)).values).toEqual([RANDOM]);
    expect((await scanFolder(cwd, ...CLASSIC, '-e', signatureOf(`b/${RANDOM}`, name))).values).toEqual([]);
  });

  test('what was accepted as tartufo cut it does not come back, if all of it was accepted', async () => {
    const token = madeUp('sk_live_<alnum:40>', 1);
    const cwd = makeFolder({ 'a.env': `STRIPE_KEY=${token}\n` });
    const classic = (await scanFolder(cwd, ...CLASSIC)).findings;
    expect(classic.length).toBeGreaterThan(1);
    expect(classic.map((finding) => finding.matched_string)).not.toContain(token);
    const signatures = classic.map(({ signature }) => signature);
    expect((await scanFolder(cwd, ...excluding(...signatures.slice(1)))).values).toEqual([token]);
    expect((await scanFolder(cwd, ...excluding(...signatures))).values).toEqual([]);
    expect((await scanFolder(cwd, '-xe', 'STRIPE_KEY=', '-xr', 'sk_live_')).values).toEqual([]);
  });
});

describe('patterns', () => {
  test.each([
    ["{pattern = 'build'}", []],
    ["{pattern = 'build', scope = 'word'}", ['a.txt', 'docs/a.txt']],
    [`{pattern = '^${RANDOM.slice(0, 6)}', scope = 'word', path-pattern = 's/'}`, ['a.txt']],
    ["{pattern = 'build', match-type = 'match'}", ['a.txt', 'docs/a.txt']],
    ["{pattern = '(?i)THE', path-pattern = 'a', match-type = 'match'}", ['docs/a.txt']],
    [`'docs::${RANDOM.slice(0, 6)}'`, ['a.txt']],
    ["'', '# note'", ['a.txt', 'docs/a.txt']],
  ])('the entropy exclusion %s leaves %j', async (entry, paths) => {
    const line = `the build ${RANDOM}\n`;
    const cwd = makeFolder({
      'a.txt': line,
      'docs/a.txt': line,
      'tartufo.toml': toml(`exclude-entropy-patterns = [${entry}]`),
    });
    expect(pathsOf(await scanFolder(cwd, ...CLASSIC))).toEqual(paths);
  });

  test('a rule exclusion sees only the value, and each list only its own kind', async () => {
    const config = toml(
      `exclude-regex-patterns = [{pattern = 'label'}, {pattern = '${KEY.slice(-6)}'}, {pattern = '.{64}'}]`,
      "exclude-entropy-patterns = [{pattern = 'AKIA'}]",
    );
    const cwd = makeFolder({ 'a.txt': `${KEY}\nlabel ${OTHER_KEY}\n${RANDOM}\n`, 'tartufo.toml': config });
    expect((await scanFolder(cwd, ...CLASSIC)).values).toEqual([OTHER_KEY, RANDOM]);
  });

  test('path patterns match at the start, an exclusion beats an inclusion, and both reach into archives', async () => {
    const cwd = makeFolder({
      'src/a.txt': KEY,
      'src/skip.txt': KEY,
      'lib/src/a.txt': KEY,
      'app.zip': zipOf({ 'in.txt': KEY, 'out.txt': KEY }),
    });
    const args = ['-ip', ' src/ ', '-ip', 'app\\.zip$', '-xp', 'src/skip', '-xp', 'app\\.zip!out', '-xp', ''];
    expect(pathsOf(await scanFolder(cwd, ...args))).toEqual(['app.zip!in.txt', 'src/a.txt']);
  });
});

slow.test("every list in the target's config applies from another folder, in every mode", async () => {
  const repo = makeRepo();
  const config = toml(
    "include-path-patterns = ['src/']",
    "exclude-path-patterns = ['src/vendor/']",
    `exclude-signatures = ["${signatureOf(KEY, 'src/a.txt')}"]`,
    "exclude-entropy-patterns = [{pattern = 'build'}]",
    `exclude-regex-patterns = [{pattern = '${OTHER_KEY.slice(-6)}'}]`,
    "rule-patterns = [{reason = 'Acme', pattern = 'acme_[0-9]{4}'}]",
  );
  const content = `${KEY}\n${OTHER_KEY}\nbuild ${RANDOM}\nacme_1234\n`;
  repo.stage({ 'tartufo.toml': config, 'src/a.txt': content, 'src/vendor/a.txt': content, 'a.txt': content });
  const scans = [await scanJson(['pre-commit'], { cwd: join(repo.path, 'src') })];
  repo.commit({});
  for (const args of [
    ['scan-local-repo', repo.path],
    ['scan-folder', repo.path],
    ['scan-remote-repo', `file://${repo.path}`],
  ]) {
    scans.push(await scanJson(args, { cwd: makeFolder() }));
  }
  expect(scans.map(({ values }) => values)).toEqual(Array(4).fill(['acme_1234']));
});

test('.gitleaksignore accepts by place, and by rule only where the rule is your own', async () => {
  const repo = makeRepo();
  const first = repo.commit({
    'a.txt': `${KEY}\n${OTHER_KEY}\n`,
    'b.txt': KEY,
    'c.txt': KEY,
    'd.txt': KEY,
    'e.txt': 'acme_1234',
  });
  const second = repo.commit({
    '.gitleaks.toml': "[extend]\nuseDefault = true\n[[rules]]\nid = 'acme'\nregex = 'acme_[0-9]{4}'\n",
  });
  const entries = [
    'a.txt:aws-access-token:1',
    `${first}:b.txt:other:1`,
    `${second}:c.txt:other:1`,
    'd.txt:acme:1',
    'e.txt:acme:1',
  ];
  repo.write({ '.gitleaksignore': entries.join('\r\n') });
  expect(pathsOf(await scanRepo(repo))).toEqual(['a.txt', 'c.txt', 'd.txt']);
  expect((await scanRepo(repo, ...CLASSIC)).values).toHaveLength(5);
  rmSync(join(repo.path, '.gitleaksignore'));
  expect((await scanRepo(repo)).values).toHaveLength(6);
});

test('a scanner takes plain options', async () => {
  const folder = makeFolder({ 'a.txt': `${KEY}\n${OTHER_KEY}\nacme_1234`, 'vendor/b.txt': KEY });
  const scanner = new FolderScanner(folder, {
    excludeSignatures: [{ signature: signatureOf(KEY, 'a.txt') }],
    excludePathPatterns: ['vendor/'],
    rulePatterns: [{ reason: 'Acme', pattern: 'acme_[0-9]{4}' }],
  });
  const values = [];
  for await (const { value } of scanner.scan()) values.push(value);
  expect(values).toEqual([OTHER_KEY, 'acme_1234']);
  expect(scanner.summary.allowed).toEqual({ signature: 1 });
});
