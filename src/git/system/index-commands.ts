// None of these commands compares the working copy with the index: git would run the repository's filters for that.
import { fromLatin1 } from '../layout.js';
import type { Complaints, Difference, IndexEntry, Repository, TreeEntry } from '../repository.js';
import { type Git, NO_FILE } from './git.js';

const WHOLE_TREE = ['--full-name', '--', ':/'];

const DIFF_INDEX = [
  ...['diff-index', '--cached', '-r', '-z', '--raw', '--no-abbrev', '--no-renames', '--ita-invisible-in-index'],
  ...['--ignore-submodules=dirty', `-O${NO_FILE}`],
];

const ENTRY =
  /(\d{6}) (\w+) (\d)\t([^\0]*)\0(?: {2}ctime: (\d+):(\d+)\n {2}mtime: (\d+):(\d+)\n.*\n.*\n {2}size: (\d+))?/g;

export async function listIndex(git: Git): Promise<IndexEntry[]> {
  const listing = await git.output(['ls-files', '-z', '--stage', '--debug', ...WHOLE_TREE], undefined, 'latin1');
  return Array.from(listing.matchAll(ENTRY), ([, mode, id, stage, rawPath, ...numbers]) => {
    const [changedSecond, changedNano, modifiedSecond, modifiedNano, size] = numbers.map(Number);
    const changed = changedSecond * 1000 + Math.floor(changedNano / 1e6);
    const modified = modifiedSecond * 1000 + Math.floor(modifiedNano / 1e6);
    const stats = Number.isNaN(size) ? undefined : { size, modified, changed };
    return { mode, id, rawPath, path: fromLatin1(rawPath), stats, unmerged: stage !== '0' };
  });
}

export async function diffIndex(
  { git, idLength }: Pick<Repository, 'idLength'> & { git: Git },
  commit: string | undefined,
): Promise<Difference[]> {
  const listing = await git.output([...DIFF_INDEX, commit ?? (await emptyTree(idLength)), '--']);
  const records = listing.matchAll(/:(\d+) (\d+) (\w+) (\w+) (\w+)\0([^\0]*)\0/g);
  return Array.from(records, ([, oldMode, mode, oldId, id, status, path]) => ({
    path,
    now: sideOf({ path, mode, id }),
    before: sideOf({ path, mode: oldMode, id: oldId }),
    unmerged: status === 'U',
  }));
}

export async function listUntracked(git: Git, complaints: Complaints): Promise<string[]> {
  const args = ['ls-files', '-z', '--others', '--exclude-standard', ...WHOLE_TREE];
  return (await git.output(args, complaints, 'latin1')).split('\0').slice(0, -1);
}

function sideOf(entry: TreeEntry): TreeEntry | undefined {
  return entry.mode === '000000' ? undefined : entry;
}

async function emptyTree(idLength: number): Promise<string> {
  const { createHash } = await import('node:crypto');
  return createHash(idLength === 32 ? 'sha256' : 'sha1')
    .update('tree 0\0')
    .digest('hex');
}
