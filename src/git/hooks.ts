import { chmodSync, existsSync, lstatSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { GitError, messageOf } from '../core/errors.js';
import { packageFile } from '../support/assets.js';
import { writeFileAtomic } from '../support/atomic-write.js';
import type { Repository } from './repository.js';

interface Launcher {
  node: string;
  script: string;
}

export interface InstalledHook {
  path: string;
  /** `called`: someone else's hook is there, and already runs us. */
  outcome: 'installed' | 'updated' | 'unchanged' | 'called';
}

const EXECUTABLE = 0o755;
const LAUNCHER_LINES = /^node='[\s\S]*?'\nscript='[\s\S]*?'\n/m;

/** Writes the hook, unless a file that is not wholly ours stands in its place. */
export async function installHook(repository: Repository, hook: string): Promise<InstalledHook> {
  const folder = await repository.hooksDir();
  const path = join(folder, hook);
  const wanted = scriptFor(hook, { node: process.execPath, script: packageFile('bin/tartufo.js') });
  const existing = readHook(folder, path);
  if (existing !== undefined && existing.replace(LAUNCHER_LINES, '') !== wanted.replace(LAUNCHER_LINES, '')) {
    if (runsUs(path, hook)) return { path, outcome: 'called' };
    throw new GitError(`${path} is another hook, and was left as it is. ${howToJoin(existing, hook)}`);
  }
  if (existing === wanted) chmodSync(path, EXECUTABLE);
  else writeFileAtomic(path, wanted, EXECUTABLE);
  return { path, outcome: existing === undefined ? 'installed' : existing === wanted ? 'unchanged' : 'updated' };
}

/** Whether git would run this file, and it calls tartufo. */
export function runsUs(path: string, hook: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || (process.platform !== 'win32' && !(stats.mode & 0o100))) return false;
  return new RegExp(`^[^#\\n]*\\btartufo\\b.* ${hook}\\b`, 'm').test(readFileSync(path, 'utf8'));
}

function readHook(folder: string, path: string): string | undefined {
  try {
    mkdirSync(folder, { recursive: true });
    if (!lstatSync(path, { throwIfNoEntry: false })) return undefined;
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  } catch (cause) {
    throw new GitError(`Cannot put a hook in ${folder} (${messageOf(cause)}). Check core.hooksPath`, { cause });
  }
}

function howToJoin(existing: string, hook: string): string {
  if (existing.includes('pre-commit.com'))
    return 'It runs the pre-commit framework: add tartufo to .pre-commit-config.yaml';
  return `Add this line near its top, and keep it executable: tartufo ${hook} "$@" || exit $?`;
}

/** Editors and GUI clients run hooks with a short PATH, so the script knows where it was installed from. */
function scriptFor(hook: string, { node, script }: Launcher): string {
  return `#!/bin/sh
# Written by "tartufo install-hook", format 1. Delete this file to remove the hook.
node=${quoted(node)}
script=${quoted(script)}
[ -x "$node" ] || node=$(command -v node)
if [ -n "$node" ] && [ -f "$script" ]; then exec "$node" "$script" ${hook} -- "$@"; fi
if command -v tartufo >/dev/null; then exec tartufo ${hook} -- "$@"; fi
echo "error: tartufo was not found, so nothing was scanned. Install it again, or delete $0" >&2
exit 2
`;
}

function quoted(path: string): string {
  const forShell = process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
  return `'${forShell.replaceAll("'", "'\\''")}'`;
}
