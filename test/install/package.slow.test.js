import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { hasRe2 } from '../patterns/re2.js';
import { execute } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { git, makeFolder, makeRepo, writeFiles } from '../support/workspace.js';
import { expectWorkingCommand, INSTALL_TIMEOUT_MS, makeInstallSite } from './installs.js';

vi.setConfig({ testTimeout: INSTALL_TIMEOUT_MS, hookTimeout: INSTALL_TIMEOUT_MS });

const MODULES = realpathSync('node_modules');

const CONSUMER = `import { type Finding, GitRepoScanner, loadConfig, maskFindings } from 'tartufo-ts';
const target = process.argv[2];
const findings: Finding[] = [];
for await (const finding of new GitRepoScanner(target, await loadConfig({ target })).scan()) findings.push(finding);
import type * as types from 'tartufo-ts';
const masked: types.MaskedFinding[] = maskFindings(findings);
export type Named = [types.Excerpt, types.CommitInfo, types.Progress, types.SkipReason, types.ExclusionEntry, types.Ledger];
masked satisfies Finding[];
console.log(findings.map(({ value }) => value).join());
// @ts-expect-error: this would pass if the declarations were missing or loose
findings[0].line satisfies string;
`;

let site;

beforeAll(() => {
  site = makeInstallSite();
});

afterAll(() => site.remove());

test('the lock file names no registry, and no package that compiles', () => {
  const packages = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages);
  const isElsewhere = ({ resolved }) => resolved && !resolved.startsWith('https://registry.npmjs.org/');
  expect(packages.filter(([, entry]) => isElsewhere(entry))).toEqual([]);
  expect(packages.filter(([path]) => /\/(re2|node-gyp)$/.test(path))).toEqual([]);
});

// These are pre-commit's command lines and its environment. npm links its temporary clone in one, and copies it in the other.
test.for([
  ['4.6.1', ['--allow-git=root', '-g']],
  ['4.6.2', ['--allow-git=root', '--install-links', '-g']],
])('a global install from a git URL, as by pre-commit %s', async ([, flags]) => {
  const prefix = makeFolder();
  const modules = join(prefix, 'lib/node_modules');
  mkdirSync(modules, { recursive: true });
  const env = { NODE_VIRTUAL_ENV: prefix, NPM_CONFIG_PREFIX: prefix, npm_config_prefix: prefix, NODE_PATH: modules };
  // As for a user whose config allows re2 to build.
  env.npm_config_allow_scripts = 're2';
  await site.run('npm', ['install', ...flags, `git+${pathToFileURL(site.source)}`], { cwd: site.source, env });

  const command = join(prefix, 'bin/tartufo');
  expect(realpathSync(command)).toBe(join(modules, 'tartufo-ts/bin/tartufo.js'));
  await expectWorkingCommand([command]);
});

describe('from a clone', () => {
  let prefix;
  let packed;

  beforeAll(async () => {
    const cwd = join(site.root, 'clone');
    prefix = join(site.root, 'global');
    git(site.root, ['clone', site.source, cwd]);
    // The installs from a git URL cover a clone without dependencies.
    symlinkSync(MODULES, join(cwd, 'node_modules'));
    await site.run('npm', ['install', '--global', '--prefix', prefix, '.'], { cwd });
    packed = join(cwd, await site.run('npm', ['pack'], { cwd }));
    expect(git(cwd, ['status', '--porcelain', '--untracked-files=no']), 'packing changed the clone').toBe('');
  });

  test('npm install --global .', async () => {
    await expectWorkingCommand([join(prefix, 'bin/tartufo')]);
  });

  test('npm adds the packed file without a warning or a script, in under 40 MB, with the licences', async () => {
    const cwd = makeFolder({ 'package.json': '{ "private": true }' });
    const { code, stderr } = await execute('npm', ['install', packed], { cwd, env: site.env });
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(readFileSync(join(cwd, 'package-lock.json'), 'utf8')).not.toContain('hasInstallScript');
    const modules = join(cwd, 'node_modules');
    const sizes = readdirSync(modules, { recursive: true }).map((file) => lstatSync(join(modules, file)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(40e6);
    const licences = readFileSync(join(modules, 'tartufo-ts/dist/LICENSES.txt'), 'utf8');
    for (const name of ['bullmq', 'ioredis', 'grammy', 'unpdf'])
      expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'));
  });

  test('npx runs the packed file', async () => {
    // npx keeps what it installs beside the downloads, so it gets a cache of its own that shares only those.
    const cache = makeFolder();
    const cwd = makeFolder();
    const shared = await site.run('npm', ['config', 'get', 'cache'], { cwd });
    symlinkSync(join(shared, '_cacache'), join(cache, '_cacache'));
    const args = ['--yes', '--cache', cache, '--package', packed, 'tartufo'];
    await site.run('npx', [...args, '--version'], { cwd });
    await expectWorkingCommand(['npx', ...args], site.env);
  });

  describe('pnpm, which runs no build script, adds the packed file', () => {
    let app;
    let command;

    beforeAll(async () => {
      app = join(site.root, 'app');
      command = join(app, 'node_modules/.bin/tartufo');
      writeFiles(app, { 'package.json': '{ "private": true, "type": "module" }', 'consumer.ts': CONSUMER });
      const folders = ['--store-dir', join(site.root, 'pnpm-store'), '--cache-dir', join(site.root, 'pnpm-cache')];
      await site.run(join(MODULES, '.bin/pnpm'), ['add', packed, ...folders], { cwd: app });
    });

    test('the command scans', async () => {
      await expectWorkingCommand([command]);
    });

    test('the declarations compile', async () => {
      const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
      const args = [
        join(MODULES, 'typescript/bin/tsc'),
        'consumer.ts',
        ...options,
        '--typeRoots',
        join(MODULES, '@types'),
      ];
      expect(await execute(process.execPath, args, { cwd: app })).toMatchObject({ code: 0, stdout: '' });
    });

    test('the library scans a packed history', async () => {
      const repo = makeRepo();
      repo.commit({ 'app.env': `id = ${awsKeyId()}\n` });
      repo.git('gc', '--quiet');
      writeFiles(app, { 'library.js': transformSync(CONSUMER, { loader: 'ts' }).code });
      const library = await execute(process.execPath, ['library.js', repo.path], { cwd: app });
      expect(library).toMatchObject({ code: 0, stdout: `${awsKeyId()}\n`, stderr: '' });
    });

    test('re2 is used only once it is installed beside the package', async () => {
      // Only the addon gets through a pattern that backtracks without end.
      const endless = "[[tool.tartufo.rule-patterns]]\nreason = 'Endless'\npattern = 'z(y+)+!'\n";
      const folder = makeFolder({ 'tartufo.toml': endless, 'a.txt': `z${'y'.repeat(80)} !\n` });
      const scan = () => execute(command, ['scan-folder', folder, '--pattern-timeout', '1']);
      expect(existsSync(join(app, 'node_modules/.pnpm/node_modules/re2'))).toBe(false);
      expect(await scan()).toMatchObject({ code: 2, stderr: expect.stringContaining('--pattern-timeout') });

      // Where this checkout has no re2 either, the link is broken, and the scan must do without.
      symlinkSync(join(MODULES, 're2'), join(app, 'node_modules/re2'));
      expect((await scan()).code).toBe(hasRe2 ? 0 : 2);
    });
  });
});
