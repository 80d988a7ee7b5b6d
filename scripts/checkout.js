// The steps that make a checkout ready to run. They import no package, since none may be installed yet.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = resolve(fileURLToPath(new URL('..', import.meta.url)));

const MODULES = join(ROOT, 'node_modules');
const NOT_FOR_BUILDING =
  /^(?:@biomejs\/biome|@scure\/bip39|ajv.*|knip|playwright-core|pnpm|s3rver|tar-stream|vitest|word-list)$/;

function run(command, args, options) {
  // Onto stderr, so that stdout holds only a report, or the name of a packed file.
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(2);
}

function npmCi(cwd) {
  // A script inherits the flags of the npm that runs it, such as --global or --omit, so these set them back.
  const flags = '--no-global --location=project --no-dry-run --include=dev --include=optional';
  // npm refuses an inherited --allow-scripts in a project's install, and no script runs here anyway.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_allow.scripts$/i.test(name)),
  );
  run(`npm ci ${flags} --ignore-scripts --no-audit --no-fund`, [], { cwd, env, shell: true });
}

const isInstalled = () => existsSync(join(MODULES, 'esbuild'));

export function installDependencies() {
  if (!isInstalled()) npmCi(ROOT);
}

/** Leaves out the tools for linting and testing, which are half of the download. The versions are still the locked ones. */
export function installBuildDependencies() {
  if (isInstalled()) return;
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const tools = Object.entries(manifest.devDependencies).filter(([name]) => !NOT_FOR_BUILDING.test(name));
  const folder = mkdtempSync(join(ROOT, '.install-'));
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...manifest, devDependencies: Object.fromEntries(tools) }),
  );
  copyFileSync(join(ROOT, 'package-lock.json'), join(folder, 'package-lock.json'));
  npmCi(folder);
  rmSync(MODULES, { recursive: true, force: true });
  renameSync(join(folder, 'node_modules'), MODULES);
  rmSync(folder, { recursive: true });
}

export function build() {
  run(process.execPath, ['scripts/build.js', '--types']);
}
