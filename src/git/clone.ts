import { createWriteStream, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { GitError, messageOf, TartufoError } from '../core/errors.js';
import type { Settings } from '../settings/flags/index.js';
import { backoffMs } from '../support/http/client.js';
import { findProgram } from '../support/program-path.js';
import { needsGit } from './isomorphic/needs-git.js';
import { openRepository } from './open.js';
import { type Credentials, type Remote, remoteBelow, remoteOf } from './remote.js';
import { declaredSubmodules } from './submodules.js';
import { cloneWithGit } from './system/clone.js';

export interface CloneRequest {
  options: Partial<Pick<Settings, 'workDir' | 'tempDir' | 'includeSubmodules'>>;
  signal?: AbortSignal;
  /** For an HTTP URL that holds none. They go before a token in the environment. */
  credentials?: Credentials;
  /** Also fetch the heads of pull and merge requests, which no branch may reach. */
  pullRefs?: boolean;
  /** git and ssh may ask for a password on the terminal. */
  interactive?: boolean;
  /** `use` gets a plain folder with HEAD's files, and not the bare repository. */
  files?: boolean;
  /** Called for a submodule that could not be cloned. The scan then finds it missing. */
  onWarning?(message: string): void;
}

const MAX_SUBMODULE_DEPTH = 8;
const CLONE_ATTEMPTS = 5;
/** git tells a status or a cut connection only in words, and never passes on a Retry-After. */
const TRANSIENT_FAILURE =
  /(?:error:|HTTP) (429|50[0234])\b|reset by peer|empty reply|early EOF|unexpected disconnect|transfer closed|connection was cut|curl (?:18|52|55|56|92)\b/i;

/** The clones in use, for an exit that skips `finally`. */
const live = new Set<string>();

/** Clones a repository, bare, into a private folder that is gone again when `use` ends, however it ends. */
export async function withClone<Result>(
  url: string,
  request: CloneRequest,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  const remote = remoteOf(url, request.credentials);
  const folder = makeFolder(request.options);
  try {
    const path = join(folder, 'clone.git');
    await clone(remote, path, request);
    if (request.files) return await use(await writeFiles(path, join(folder, 'files'), request.signal));
    if (request.options.includeSubmodules) await addSubmodules(url, path, request);
    return await use(path);
  } finally {
    remove(folder);
  }
}

/** Clones the submodules that HEAD links to, where git would keep them. Those already there are left alone. */
export function addSubmodules(url: string, path: string, request: CloneRequest): Promise<void> {
  return cloneSubmodules([remoteOf(url, request.credentials)], path, request);
}

/** `lineage` runs from the repository at `path` up to the one that the user named. */
async function cloneSubmodules(lineage: Remote[], path: string, request: CloneRequest): Promise<void> {
  const repository = await openRepository(path, request.signal);
  const missing = (await repository.submodules()).filter(({ location }) => !location);
  const entries = repository.head && missing.length > 0 ? await repository.listTree(repository.head) : [];
  for (const { name, path: link, url } of await declaredSubmodules(repository, entries)) {
    if (!url || !missing.some((submodule) => submodule.path === link)) continue;
    try {
      if (!isPlainPath(name)) throw new GitError('its name leads out of the repository');
      if (lineage.length > MAX_SUBMODULE_DEPTH) throw new GitError(`it lies over ${MAX_SUBMODULE_DEPTH} levels deep`);
      const remote = remoteBelow(lineage[0], url);
      if (lineage.some((above) => above.url === remote.url)) throw new GitError('it is the repository that holds it');
      const store = join(path, 'modules', name);
      await clone(remote, store, {
        ...request,
        pullRefs: false,
        interactive: request.interactive && remote.origin === lineage[0].origin,
      });
      await cloneSubmodules([remote, ...lineage], store, request);
    } catch (error) {
      if (!(error instanceof TartufoError)) throw error;
      request.onWarning?.(`The submodule ${link} was not cloned: ${error.message}`);
    }
  }
}

async function clone(remote: Remote, path: string, request: CloneRequest): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await cloneOnce(remote, path, request);
    } catch (error) {
      const passing =
        error instanceof GitError && remote.origin && TRANSIENT_FAILURE.exec(error.message.replaceAll(remote.url, ''));
      if (!passing || attempt === CLONE_ATTEMPTS) throw error;
      rmSync(path, { recursive: true, force: true });
      await sleep(backoffMs(attempt, Number(passing[1])), undefined, { signal: request.signal });
    }
  }
}

async function cloneOnce(remote: Remote, path: string, request: CloneRequest): Promise<void> {
  const program = findProgram('git');
  if (program) return cloneWithGit(program, remote, path, request);
  if (request.pullRefs) throw needsGit('--include prs');
  return (await import('./isomorphic/clone.js')).cloneOverHttp(remote, path, request.signal);
}

/** Unlike a checkout, this runs no filter and makes no link. */
async function writeFiles(path: string, folder: string, signal?: AbortSignal): Promise<string> {
  const repository = await openRepository(path, signal);
  mkdirSync(folder);
  for (const entry of repository.head ? await repository.listTree(repository.head) : []) {
    if (!entry.mode.startsWith('100') || !isPlainPath(entry.path)) continue;
    const file = join(folder, entry.path);
    mkdirSync(dirname(file), { recursive: true });
    await pipeline(repository.openBlob(entry.id).open(), createWriteStream(file), { signal });
  }
  return folder;
}

function isPlainPath(path: string): boolean {
  return path.split(/[\\/]/).every((part) => !/^(\.{0,2}|\.git)$/i.test(part));
}

function makeFolder({ workDir, tempDir }: CloneRequest['options']): string {
  const parent = resolve(workDir ?? tempDir ?? tmpdir());
  try {
    if (workDir) mkdirSync(parent, { recursive: true });
    const folder = mkdtempSync(join(parent, 'tartufo-clone-'));
    if (live.size === 0) process.on('exit', removeAll);
    live.add(folder);
    return folder;
  } catch (cause) {
    throw new GitError(`Cannot clone into ${parent} (${messageOf(cause)}). Name another with --work-dir`, { cause });
  }
}

function remove(folder: string): void {
  live.delete(folder);
  if (live.size === 0) process.off('exit', removeAll);
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

function removeAll(): void {
  for (const folder of live) remove(folder);
}
