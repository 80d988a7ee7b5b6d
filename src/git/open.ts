import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { codeOf, GitError, messageOf } from '../core/errors.js';
import { distrust, findProgram } from '../support/program-path.js';
import { usualLayout } from './discover.js';
import { environmentNamesRepository } from './environment.js';
import { gitDirOf } from './layout.js';
import type { Repository } from './repository.js';
import { Git } from './system/git.js';
import { locate } from './system/locate.js';
import { SystemRepository } from './system/system-repository.js';

/** The repository that holds `path`. Throws GitError if there is none. */
export async function openRepository(path: string, signal?: AbortSignal): Promise<Repository> {
  const folder = realFolder(path);
  if (!environmentNamesRepository()) return openIn(folder, false, signal);
  // In a hook, GIT_DIR and related variables describe one repository. They count only if that is the one asked for.
  const here = realFolder('.');
  const named = await openIn(here, true, signal).catch(() => undefined);
  const own = await openIn(folder, false, signal).catch((error: unknown) => {
    if (named && folder === here && !existsSync('.git')) return named;
    throw error;
  });
  if (!named || realpathSync(own.gitDir) !== realpathSync(named.gitDir)) return own;
  // Given only GIT_DIR, git takes whatever folder it runs in for the top of the work tree.
  const topIsGuessed = isAbsolute(process.env.GIT_DIR ?? '') && !process.env.GIT_WORK_TREE;
  return topIsGuessed && own.workTree && own.workTree !== here ? openIn(own.workTree, true, signal) : named;
}

/**
 * The repository that a hook runs in: in the working folder, the environment has the last word, as it has for git.
 * A commit waits for this, so in the usual layout no process is started to find it.
 */
export async function openHookRepository(path: string, signal?: AbortSignal): Promise<Repository> {
  const folder = realFolder(path);
  if (path !== '.' && folder !== realFolder('.')) return openRepository(folder, signal);
  const program = findProgram('git');
  const layout = program && usualLayout(folder);
  return layout ? new SystemRepository(new Git(program, folder, true, signal), layout) : openIn(folder, true, signal);
}

/** `inherit`: GIT_DIR and related variables apply. */
async function openIn(folder: string, inherit: boolean, signal?: AbortSignal): Promise<Repository> {
  const program = findProgram('git');
  if (!program) return (await import('./isomorphic/open.js')).openWithoutGit(folder, inherit, signal);
  const git = new Git(program, folder, inherit, signal);
  const layout = await locate(git);
  const own = inherit ? undefined : gitDirOf(folder);
  // git passes over a damaged .git, and would have us scan the repository around it instead.
  if (own && realpathSync(own) !== realpathSync(layout.gitDir))
    throw new GitError(`${own} is damaged: git cannot open it`);
  return new SystemRepository(git, layout);
}

function realFolder(path: string): string {
  try {
    distrust(path);
    if (statSync(path).isDirectory()) return realpathSync.native(path);
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'it does not exist' : messageOf(error);
    throw new GitError(`${path} is not a git repository: ${cause}`, { cause: error });
  }
  throw new GitError(`${path} is a file, not a git repository. To scan it, use "tartufo scan-folder"`);
}
