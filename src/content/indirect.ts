// Text that a file only points to or shows: LFS objects, pictures and videos, and the strings in a binary.

import { WHOLE_TEXT_LIMIT } from '../core/content.js';
import { ByteReader } from './byte-reader.js';
import type { OpenFile } from './open-file.js';
import { readerOf } from './open-file.js';
import { printableRuns } from './printable.js';
import type { Form } from './text.js';
import type { TextFile } from './text-file.js';

const LFS_MISSING =
  'only its LFS pointer is here; get the object with `git lfs fetch --all`, or for a folder `git lfs pull`';

export async function* indirectTexts(file: OpenFile, form: Form): AsyncIterable<TextFile> {
  const { path, bytes, context } = file;
  if (form.is === 'lfs') {
    const object = context.lfsObject?.(form.oid);
    // Without `lfsObject`, so that an object which is a pointer to itself leads nowhere.
    if (object) yield* file.texts.extract(path, object, { ...context, lfsObject: undefined }, file.nest);
    else context.skip({ path, reason: 'lfs', detail: LFS_MISSING });
  } else if (form.is === 'media') {
    const { readMedia } = await import('./ocr/read-media.js');
    yield* readMedia(path, form.kind, bytes, context);
  } else {
    if (form.is === 'closed') {
      context.skip({ path, reason: 'binary', detail: `it is ${form.name}, which is not opened; unpack or export it` });
      if (!context.options.binary) return;
    }
    const runs = new ByteReader(printableRuns(readerOf(file).take()));
    const head = await runs.peek(WHOLE_TEXT_LIMIT + 1);
    yield { path, text: head.length <= WHOLE_TEXT_LIMIT ? head : runs.take() };
  }
}
