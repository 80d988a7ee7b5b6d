import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const CONFIG = `[tool.tartufo]
exclude-path-patterns = [{ path-pattern = 'vendor/.*\\.js', reason = 'Not ours' }]
exclude-signatures = [{ signature = '${'0'.repeat(64)}', reason = 'An example' }]
exclude-entropy-patterns = [{ path-pattern = 'docs/', pattern = '^[a-f0-9]{40}$', reason = 'Commit ids' }]
`;

/** Runs the usual scans on a scratch repository. Each leaves its bytecode in a cache, which goes into `root`'s dist/. */
export function recordBytecode(root) {
  const folder = mkdtempSync(join(tmpdir(), 'tartufo-build-'));
  try {
    runScans(folder, resolve(root, 'bin/tartufo.js'));
    const cache = join(folder, 'tartufo-ts');
    for (const name of readdirSync(cache))
      if (name.endsWith('.bytecode')) writeFileSync(`${root}/dist/${name}`, readFileSync(join(cache, name)));
  } catch {
    // Without bytecode, as where git is missing, the first run of each kind is slower.
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function runScans(folder, command) {
  const cwd = join(folder, 'repository');
  // The build may itself run inside a git hook, or under a config that signs commits.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(?:GIT|NODE|TARTUFO)_/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_GLOBAL: devNull,
    GIT_CONFIG_NOSYSTEM: '1',
    XDG_CACHE_HOME: folder,
  };
  const where = { cwd, env, stdio: 'ignore' };
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Build', '-c', 'user.email=build@example.test', ...args], where);
  const tartufo = (...args) => spawnSync(process.execPath, [command, ...args], where);
  const commit = (message) => {
    git('add', '.');
    git('commit', '--message', message);
  };

  mkdirSync(cwd);
  git('init');
  writeFileSync(join(cwd, 'tartufo.toml'), CONFIG);
  for (const source of ['src', 'rules', 'package.json']) cpSync(source, join(cwd, source), { recursive: true });
  commit('Start');
  git('gc');
  for (const file of ['src/core/errors.ts', 'src/detect/values/names.ts'])
    appendFileSync(join(cwd, file), '// More.\n');
  copyFileSync('README.md', join(cwd, 'README.md'));
  git('add', '.');
  // `git commit` does this before it runs the hook, which then needs no git of its own.
  git('write-tree');
  tartufo('pre-commit');

  const random = (bytes) => randomBytes(bytes).toString('hex');
  writeFileSync(
    join(cwd, '.env'),
    `DB_PASSWORD=${random(6)}\nAPI_KEY=${random(16)}\nURL=https://ops:${random(6)}@host.test\n`,
  );
  git('add', '.');
  tartufo('pre-commit');
  commit(`Follow up on ${random(20)}`);
  git('tag', '--message', 'First', 'v1');
  git('gc');
  tartufo('scan-local-repo', '.', '--threads', '1');
  tartufo('scan-folder', '.', 'src', 'rules', '--threads', '2');
}
