// Archives made by the usual programs, and a way to run `extract` on them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';
import { extract } from '../../src/content/extract.js';
import { withDefaults } from '../../src/settings/options.js';
import { makeFolder } from '../support/workspace.js';

export const COMPRESSORS = { gzip: 'gz', bzip2: 'bz2', xz: 'xz', zstd: 'zst' };

export function compress(program, input, ...flags) {
  return execFileSync(program, ['-c', ...flags], { input, maxBuffer: 2 ** 30 });
}

export function zip(files, ...flags) {
  const path = join(makeFolder(), 'made.zip');
  execFileSync('zip', ['-q', '-X', ...flags, path, ...Object.keys(files)], { cwd: makeFolder(files) });
  return readFileSync(path);
}

/** A value is a file's content, or the header of an entry that has none. Any name will do. */
export function tar(entries) {
  const archive = pack();
  for (const [name, value] of Object.entries(entries)) {
    const header = { name, mtime: new Date(0) };
    if (value.type) archive.entry({ ...header, ...value });
    else archive.entry(header, value);
  }
  archive.finalize();
  return buffer(archive);
}

/** A source of unknown size that gives its bytes a few at a time. */
export function inPieces(bytes, length) {
  return {
    async *open() {
      for (let at = 0; at < bytes.length; at += length) yield bytes.subarray(at, at + length);
    },
  };
}

/** The texts by path, the paths that came as streams, and the skips. */
export async function extracted(path, content, options = {}, context = {}) {
  const result = { texts: {}, streamed: [], skips: [] };
  const skip = (skipped) => result.skips.push(skipped);
  for await (const file of extract(path, content, {
    options: withDefaults(options),
    skip,
    enter: () => true,
    ...context,
  })) {
    if (!Buffer.isBuffer(file.text)) result.streamed.push(file.path);
    result.texts[file.path] = (Buffer.isBuffer(file.text) ? file.text : await buffer(file.text)).toString();
  }
  return result;
}
