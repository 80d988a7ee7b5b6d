import { type Dirent, readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { decodeBytes } from '../../content/text.js';
import { messageOf } from '../../core/errors.js';
import type { Skip } from '../../core/summary.js';
import type { IgnoreRules } from './gitignore.js';
import { type FilePath, pathOf } from './read-files.js';

export interface FolderFile {
  location: FilePath;
  path: string;
}

export interface WalkContext {
  recurse: boolean;
  skip(skip: Skip): void;
  visit(file: FolderFile): void;
  /** Sees each git folder that holds any object. */
  visitHistory(folder: FolderFile): void;
}

interface FolderEntry {
  name: string;
  location: FilePath;
  kind: Dirent<string> | Dirent<Buffer>;
}

/** Visits the regular files below a folder, in the order of their names. It follows no link, so it cannot loop or leave. */
export function walk({ location, path }: FolderFile, context: WalkContext, inherited?: IgnoreRules): void {
  const entries = entriesOf({ location, path }, context);
  const ignored = typeof location === 'string' ? inherited?.inside(location) : undefined;
  for (const { name, kind, location: inner } of entries) {
    const isFolder = kind.isDirectory();
    if (isFolder && !context.recurse) continue;
    const file = { location: inner, path: path ? `${path}/${name}` : name };
    // With `--gitignore` only what git would track is wanted, and that is never .git.
    if (name === '.git' ? inherited : typeof inner === 'string' && ignored?.ignores(inner, isFolder))
      context.skip({ path: file.path, reason: 'excluded' });
    else if (isFolder && name === '.git') walkGitFolder(file, context);
    else if (isFolder) walk(file, context, ignored);
    else if (kind.isFile()) context.visit(file);
    else context.skip({ path: file.path, reason: 'special' });
  }
}

/** Its config can hold a token. The rest is history, which a scan of files cannot read. */
function walkGitFolder(folder: FolderFile, context: WalkContext): void {
  const entries = entriesOf(folder, context);
  const isRepository = entries.some(({ name }) => name === 'HEAD' || name === 'objects');
  for (const { name, kind, location } of entries) {
    const inner = { location, path: `${folder.path}/${name}` };
    if (kind.isFile() && (!isRepository || /^config\b|credentials/.test(name))) context.visit(inner);
    if (!kind.isDirectory()) continue;
    if (name === 'objects' && holdsObjects(inner, context)) context.visitHistory(folder);
    else if (!isRepository || name === 'modules' || name === 'worktrees') walkGitFolder(inner, context);
  }
}

function holdsObjects(objects: FolderFile, context: WalkContext): boolean {
  return entriesOf(objects, context).some(
    ({ name, kind, location }) =>
      kind.isDirectory() && name !== 'info' && entriesOf({ location, path: objects.path }, context).length > 0,
  );
}

/** In the order of their names. */
function entriesOf({ location, path }: FolderFile, context: WalkContext): FolderEntry[] {
  try {
    return listFolder(location).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    context.skip({ path: path || '.', reason: 'unreadable', detail: messageOf(error) });
    return [];
  }
}

function listFolder(folder: FilePath): FolderEntry[] {
  if (typeof folder === 'string') {
    const entries = readdirSync(folder, { withFileTypes: true });
    const areNamesText = !entries.some(({ name }) => name.includes('\ufffd'));
    if (areNamesText) return entries.map((kind) => ({ name: kind.name, location: folder + sep + kind.name, kind }));
  }
  return readdirSync(pathOf(folder), { withFileTypes: true, encoding: 'buffer' }).map((kind) => ({
    name: decodeBytes(kind.name, 0, kind.name.length),
    location: Buffer.concat([Buffer.from(folder), Buffer.from(sep), kind.name]),
    kind,
  }));
}
