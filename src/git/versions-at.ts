import { FOLDER_MODE, parseCommit, parseTree } from './objects.js';
import { type Repository, SUBMODULE_MODE } from './repository.js';

/**
 * The blob ids that some commits have at each of a few paths. It opens only the folders on the way, and each version of
 * one once: listing every file of a thousand tags would take longer than the scan.
 */
export async function versionsAt(
  repository: Repository,
  commits: readonly string[],
  paths: ReadonlySet<string>,
): Promise<Map<string, Set<string>>> {
  const folders = new Set(
    [...paths].flatMap((path) => Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index))),
  );
  const versions = new Map<string, Set<string>>();
  const opened = new Set<string>();

  async function open(tree: string, prefix: string): Promise<void> {
    if (opened.size === opened.add(tree + prefix).size) return;
    for (const { mode, path: name, id } of parseTree(tree, await repository.readObject(tree))) {
      const path = prefix + Buffer.from(name, 'latin1').toString();
      if (mode === FOLDER_MODE && folders.has(path)) await open(id, `${path}/`);
      else if (mode !== FOLDER_MODE && mode !== SUBMODULE_MODE && paths.has(path))
        versions.set(path, (versions.get(path) ?? new Set<string>()).add(id));
    }
  }

  for (const id of paths.size > 0 ? new Set(commits) : [])
    await open(parseCommit(id, await repository.readObject(id)).tree, '');
  return versions;
}
