// git stops at the first commit or tree that it cannot read. Then the slower walk, object by object, gets the rest.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../../core/errors.js';
import type { Exit } from '../../support/program.js';
import { isFolder } from '../layout.js';
import type { CommitRange, Complaints, GraphNode, LoggedCommit, Ref, Repository } from '../repository.js';
import type { Git } from './git.js';
import { causeOf, NO_FILE, relay } from './git.js';
import { LOG_FORMAT, LogParser } from './raw.js';

type GitAccess = Pick<Repository, 'idLength' | 'commonDir' | 'readObject'> & { git: Git };

/** Each option after the first line overrules a setting that would change the output or run a program. */
const LOG = [
  ...['log', '--stdin', '-z', '--raw', '-c', `--format=tformat:${LOG_FORMAT}`],
  ...['--root', '--no-abbrev', '--no-renames', '--no-color', '--no-decorate', '--no-notes', '--no-use-mailmap'],
  ...['--no-show-signature', '--no-ext-diff', '--no-textconv', '--ignore-submodules=dirty', '--encoding=UTF-8'],
  `-O${NO_FILE}`,
];

export async function readLog(
  repository: GitAccess,
  commits: CommitRange | readonly string[],
  complaints: Complaints,
): Promise<LoggedCommit[]> {
  const range = 'include' in commits ? commits : { include: commits, exclude: [] };
  if (range.include.length === 0) return [];
  const parser = new LogParser(2 * repository.idLength);
  const args = range === commits ? LOG : [...LOG, '--no-walk=unsorted'];
  const exit = await repository.git.pipe(args, revisionsOf(range), (data) => parser.take(data));
  if (succeeded(exit, complaints)) return parser.commits;
  const { logObjects } = await import('../object-walk.js');
  return logObjects(repository, commits, complaints);
}

export async function readGraph(
  repository: GitAccess,
  range: CommitRange,
  complaints: Complaints,
): Promise<GraphNode[]> {
  if (range.include.length === 0) return [];
  const result = await repository.git.attempt(['rev-list', '--stdin', '--timestamp', '--parents'], revisionsOf(range));
  if (!succeeded(result, complaints))
    return (await import('../object-walk.js')).walkObjects(repository, range, complaints);
  return result.stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => {
      const [time, id, ...parents] = line.split(' ');
      return { id, parents, time: Number(time) };
    });
}

function revisionsOf({ include, exclude }: CommitRange): string {
  return `${[...include, ...exclude.map((id) => `^${id}`)].join('\n')}\n`;
}

function succeeded(exit: Exit, complaints: Complaints): boolean {
  if (exit.code === 0) relay(exit.stderr, complaints);
  else complaints.warn(`git could not walk the history, so it is read object by object: ${causeOf(exit)}`);
  return exit.code === 0;
}

export async function listRefs({ git, commonDir }: GitAccess, complaints: Complaints): Promise<Ref[]> {
  const [listing, worktrees] = await Promise.all([
    git.output(['for-each-ref', '--format=%(HEAD)%(objectname) %(refname)'], complaints),
    isFolder(join(commonDir, 'worktrees')) ? git.output(['worktree', 'list', '--porcelain'], complaints) : '',
    checkRefFolders(commonDir, complaints),
  ]);
  const refs: Ref[] = [];
  for (const [, mark, id, name] of listing.matchAll(/([* ])(\w+) ([^\n]+)\n/g)) {
    refs.push({ name, id, current: mark === '*' });
  }
  for (const [, id] of worktrees.matchAll(/^HEAD (\w+)\ndetached$/gm)) refs.push({ name: 'HEAD', id });
  if (refs.some((ref) => ref.name === 'refs/stash')) {
    const stash = await git.attempt(['rev-list', '--walk-reflogs', 'refs/stash', '--']);
    if (stash.code !== 0) complaints.unreadable('refs/stash', causeOf(stash));
    else relay(stash.stderr, complaints);
    const older = stash.stdout.split('\n').slice(0, -1);
    for (const [index, id] of older.entries()) refs.push({ name: `refs/stash@{${index}}`, id });
  }
  return refs;
}

/** git silently skips a folder of refs that it may not read. */
function checkRefFolders(commonDir: string, complaints: Complaints): void {
  const folders = [join(commonDir, 'refs')];
  for (const folder of folders) {
    try {
      const inside = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
      for (const entry of inside) folders.push(join(folder, entry.name));
    } catch (error) {
      if (isFolder(folder)) complaints.unreadable('(refs)', messageOf(error));
    }
  }
}
