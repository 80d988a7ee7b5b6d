import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { codeOf, messageOf, ScanError } from '../../core/errors.js';
import { isFolder } from '../../git/layout.js';
import { projectRoot, repositoryTop } from '../../support/paths.js';

export interface ScanTarget {
  location: string;
  /** What its findings' paths begin with. Empty for a folder that is the root. */
  path: string;
  isFolder: boolean;
}

/**
 * A single folder is the root of its paths, as in tartufo. Files, and several folders, are named from the top of their
 * repository, so that their signatures are those of a history scan; outside one, from the working folder.
 */
export function resolveTargets(paths: readonly string[]): ScanTarget[] {
  return paths.map((given: string): ScanTarget => {
    const { location, isFolder } = inspect(given);
    if (isFolder && paths.length === 1) return { location, path: '', isFolder };
    const named = join(realpathSync(dirname(resolve(given))), basename(resolve(given)));
    const root = repositoryTop(isFolder ? named : dirname(named)) ?? commonRoot(named, paths);
    return { location, path: relative(root, named).split(sep).join('/'), isFolder };
  });
}

/** For a single folder inside a repository, whose paths start at itself: the way to it from the top, with a slash. */
export function prefixInRepository(paths: readonly string[]): string | undefined {
  if (paths.length !== 1 || !isFolder(paths[0])) return undefined;
  const folder = realpathSync(paths[0]);
  const way = relative(projectRoot(folder), folder);
  return way ? `${way.split(sep).join('/')}/` : undefined;
}

function inspect(given: string): Omit<ScanTarget, 'path'> {
  try {
    const stats = statSync(given);
    if (stats.isFile() || stats.isDirectory()) return { location: realpathSync(given), isFolder: stats.isDirectory() };
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'no such file or folder. Check the path.' : messageOf(error);
    throw new ScanError(`Cannot scan ${given}: ${cause}`, { cause: error });
  }
  throw new ScanError(`Cannot scan ${given}: it is no file or folder. To scan a stream, pipe it to "scan-folder -".`);
}

function commonRoot(named: string, paths: readonly string[]): string {
  if (contains(process.cwd(), named)) return process.cwd();
  const others = paths.map((path) => realpathSync(dirname(resolve(path))));
  let root = dirname(named);
  while (dirname(root) !== root && !others.every((other) => contains(root, other))) root = dirname(root);
  return root;
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
