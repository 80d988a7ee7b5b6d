// Runs once, before the tests. They get a HOME of their own, and the quick suite a PATH with only what it may need.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../bench/support/measure.js';

/** git, with the shell and the POSIX tools that its own scripts need. */
const QUICK_PROGRAMS =
  'git sh basename cat chmod cp dirname env grep ln mkdir mkfifo mv rm sed sleep touch uname'.split(' ');

export default function setup({ config }) {
  const { env } = process;
  const root = mkdtempSync(join(tmpdir(), 'tartufo-suite-'));
  // The tests that install still use the user's registry and downloads.
  env.npm_config_userconfig ??= join(homedir(), '.npmrc');
  env.npm_config_cache ??= join(homedir(), '.npm');
  for (const name of Object.keys(env)) if (name.startsWith('XDG_')) delete env[name];
  env.HOME = join(root, 'home');
  mkdirSync(env.HOME);
  if (config.env.SUITE === 'quick' && process.platform !== 'win32') env.PATH = linkPrograms(join(root, 'bin'));
  return () => rmSync(root, { recursive: true, force: true });
}

function linkPrograms(folder) {
  mkdirSync(folder);
  symlinkSync(process.execPath, join(folder, 'node'));
  for (const name of QUICK_PROGRAMS) {
    const program = findProgram(name);
    if (!program) throw new Error(`The tests need ${name} on PATH`);
    symlinkSync(program, join(folder, name));
  }
  return folder;
}
