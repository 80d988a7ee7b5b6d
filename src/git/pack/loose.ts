import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../core/errors.js';
import { CorruptObjectError } from './kernel.js';

export type ObjectKind = 'commit' | 'tree' | 'blob';

const LONGEST_HEADER = 32;

/**
 * An object that has a file of its own, or undefined if it has none in this folder. The caller inflates: zlib tells damage
 * from size, and the hook does without the time that it takes to load.
 */
export function readLoose(
  objectDir: string,
  id: string,
  kind: ObjectKind,
  maxSize: number,
  inflate: (packed: Buffer, maxSize: number) => Buffer | 'large',
): Buffer | 'large' | undefined {
  const path = join(objectDir, id.slice(0, 2), id.slice(2));
  let object: Buffer | 'large';
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return undefined;
    object = stats.size > maxSize ? 'large' : inflate(readFileSync(path), maxSize + LONGEST_HEADER);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
  if (object === 'large') return object;
  const content = object.subarray(object.indexOf(0) + 1);
  const header = object.toString('latin1', 0, Math.min(LONGEST_HEADER, object.length - content.length));
  if (header !== `${kind} ${content.length}\0`) throw new CorruptObjectError('its header is damaged');
  return content.length > maxSize ? 'large' : content;
}
