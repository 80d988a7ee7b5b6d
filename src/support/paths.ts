import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const absolute = resolve(path);
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
  }
}

function leadsOut(way: string): boolean {
  return way === '..' || way.startsWith(`..${sep}`) || isAbsolute(way);
}

/** Whether `path` is the folder or lies below it, once links are resolved. */
export function liesInside(folder: string, path: string): boolean {
  return !leadsOut(relative(realPath(folder), realPath(path)));
}

/** For messages: from the working folder if it lies below that, else absolute. */
export function displayPath(path: string): string {
  const way = relative('.', path);
  return leadsOut(way) ? resolve(path) : way || '.';
}

/** The top of the repository around a folder, or else the folder itself. */
export function projectRoot(folder: string): string {
  return repositoryTop(resolve(folder)) ?? resolve(folder);
}

/** The nearest folder, from this one up, that has a `.git`. */
export function repositoryTop(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryTop(dirname(folder));
}
