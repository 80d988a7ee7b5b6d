// Where outside programs may come from. What is scanned is a stranger's, and PATH can lead into it: by `.`, or by the
// node_modules/.bin that npm and npx add. Windows would search the working folder even without that.

import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join } from 'node:path';
import { liesInside, realPath, repositoryTop } from './paths.js';

const IS_WINDOWS = process.platform === 'win32';

/** Process-wide on purpose: what one scan was pointed at is no safer for the next. */
const scanned = new Set<string>();

/** From now on, no program is run from this path, from below it, or from the repository around it. */
export function distrust(path: string): void {
  const real = realPath(path);
  if (scanned.has(real)) return;
  // Nothing could run at all after a scan of the whole disk.
  if (dirname(real) !== real) scanned.add(real);
  const top = repositoryTop(real);
  if (top && !holdsUsersTools(top)) scanned.add(top);
}

/** The home folder, those above it and the temporary one hold the user's own installs, and are no project. */
function holdsUsersTools(folder: string): boolean {
  const { HOME, USERPROFILE, TMPDIR = '/tmp' } = process.env;
  return dirname(folder) === folder || [HOME, USERPROFILE, TMPDIR].some((each) => each && liesInside(folder, each));
}

function trustTest(): (path: string) => boolean {
  const here = realPath('.');
  const working = [here, repositoryTop(here)].filter((folder) => folder && !holdsUsersTools(folder));
  const isOutside = (path: string): boolean =>
    !scanned.has(path) && !working.includes(path) && (dirname(path) === path || isOutside(dirname(path)));
  return (path) => isAbsolute(path) && realPath(path) !== here && isOutside(realPath(path));
}

const foldersOf = (path = ''): string[] => path.split(delimiter).map((folder) => folder.replace(/^"(.*)"$/, '$1'));

function copiesOf(name: string): string[] {
  const file = IS_WINDOWS && !/\.(?:exe|com)$/i.test(name) ? `${name}.exe` : name;
  return foldersOf(process.env.PATH).map((folder) => join(folder, file));
}

/** The absolute path of a program on PATH, if it lies where programs may come from. */
export function findProgram(name: string): string | undefined {
  const isTrusted = trustTest();
  // The file itself may be a link.
  return copiesOf(name).find((file) => isProgram(file) && isTrusted(dirname(file)) && isTrusted(file));
}

/** Whether PATH leads to the program at all. */
export function isOnPath(name: string): boolean {
  return copiesOf(name).some(isProgram);
}

/** The environment for a program that may start others, as git starts ssh. */
export function withTrustedPath(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const isTrusted = trustTest();
  const safe = { ...env, ...(IS_WINDOWS && { NoDefaultCurrentDirectoryInExePath: '1' }) } as NodeJS.ProcessEnv;
  for (const name of Object.keys(env).filter((each) => (IS_WINDOWS ? each.toUpperCase() : each) === 'PATH')) {
    // An empty PATH would stand for the working folder.
    safe[name] = foldersOf(env[name]).filter(isTrusted).join(delimiter) || undefined;
  }
  return safe;
}

function isProgram(path: string): boolean {
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
