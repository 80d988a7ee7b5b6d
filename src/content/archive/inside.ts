import { WHOLE_TEXT_LIMIT } from '../../core/content.js';
import type { BrokenFile } from '../broken.js';
import { pastLimit } from '../limits.js';
import type { NestedFile, OpenFile } from '../open-file.js';
import type { TextFile } from '../text-file.js';
import { Nest } from './nest.js';
import type { Seekable } from './seekable.js';
import { rangeOf } from './seekable.js';

const LONGEST_NAME = 4096;

/** Reads the files inside this one, if the limit on nesting allows. */
export async function* descend(
  file: OpenFile,
  read: (archive: NestedFile) => AsyncIterable<TextFile>,
): AsyncIterable<TextFile> {
  const { path, context, nest = new Nest(path, context) } = file;
  if (nest.depth >= context.options.maxArchiveDepth) {
    return context.skip(pastLimit(path, 'maxArchiveDepth', context.options));
  }
  nest.depth++;
  yield* read({ ...file, nest });
  nest.depth--;
}

export function pathInside(archive: OpenFile, name: string): string {
  return `${archive.path}!${name.slice(0, LONGEST_NAME).replace(/^(\.\/)+/, '')}`;
}

export function reportBreak(nest: Nest, path: string): (cause: BrokenFile) => void {
  return (cause) => nest.reportBreak(path, cause);
}

/** Fewer bytes can hold no secret. */
const SHORTEST_STRAY = 8;

/** Bytes that lie in an archive and are no part of it, such as a launcher. They are read under the archive's own path. */
export async function* readStray(
  archive: NestedFile,
  file: Seekable,
  start: number,
  end: number,
): AsyncIterable<TextFile> {
  const { path, context, nest } = archive;
  const size = end - start;
  if (size < SHORTEST_STRAY || (size <= WHOLE_TEXT_LIMIT && !(await file.read(start, size)).some(Boolean))) return;
  yield* archive.texts.extract(path, { size, open: () => rangeOf(file, start, size) }, context, nest);
}
