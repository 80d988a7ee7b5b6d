import type { DocumentPlace } from '../../core/finding.js';
import type { Skip } from '../../core/summary.js';
import { descend, pathInside } from '../archive/inside.js';
import type { Seekable } from '../archive/seekable.js';
import { rangeOf } from '../archive/seekable.js';
import { BrokenFile, PastLimit, untilBreak } from '../broken.js';
import { asBuffer } from '../byte-reader.js';
import type { PdfGap, PdfPart } from '../isolated/protocol.js';
import { readIsolated } from '../isolated/read-isolated.js';
import { pastLimit } from '../limits.js';
import type { NestedFile, OpenFile } from '../open-file.js';
import type { TextFile } from '../text-file.js';

const MAX_NAMED_PAGES = 5;

/** Each earlier save is read as a whole document. */
const MAX_EARLIER_SAVES = 8;
const END_MARK = '%%EOF';

/** A PDF as it is, and then as it was: a later save only adds to the file, so what it replaced is still there. */
export async function* pdfTexts(file: NestedFile, content: Seekable): AsyncIterable<TextFile> {
  const { path, nest } = file;
  yield* textsOfSave(file, content, true);
  const ends = await earlierEnds(content);
  for (const size of ends.slice(-MAX_EARLIER_SAVES).reverse()) {
    const read: Seekable['read'] = (start, length) => content.read(start, Math.max(0, Math.min(length, size - start)));
    if (!nest.stopped) yield* textsOfSave(file, { size, read, close: async () => {} }, false);
  }
  if (ends.length > MAX_EARLIER_SAVES) {
    const cause = new BrokenFile(
      `it holds ${ends.length} earlier saves, of which the last ${MAX_EARLIER_SAVES} are read`,
    );
    nest.reportBreak(path, cause, 'document');
  }
}

/** Where each save ends that a later one added objects to. The first mark of a linearised file ends no save. */
async function earlierEnds(content: Seekable): Promise<number[]> {
  const ends: number[] = [];
  let [text, at] = ['', 0];
  let last: number | undefined;
  for await (const piece of rangeOf(content, 0, content.size)) {
    const kept = text.slice(-64);
    text = kept + piece.toString('latin1');
    for (const { 0: found, 1: offset, index } of text.matchAll(/startxref\s+(\d+)\s+%%EOF|endobj/g)) {
      const end = index + found.length;
      if (end <= kept.length) continue;
      if (!found.endsWith(END_MARK) && last !== undefined) ends.push(last);
      last = Number(offset) > 0 ? at - kept.length + end : undefined;
    }
    at += piece.length;
  }
  return ends;
}

/** Its pages, its notes and attachments, and with `--ocr` its pictures. */
async function* textsOfSave(file: NestedFile, content: Seekable, isLatest: boolean): AsyncIterable<TextFile> {
  const { path, context, nest } = file;
  const { options } = context;
  const gaps = new Map<PdfGap, number[]>();
  const task = { reader: 'pdf', maxPixels: options.ocr ? options.maxOcrPixels : undefined } as const;
  const parts = readIsolated<PdfPart>(task, content, context);
  // What looks like the end of an earlier save may be that of a PDF inside this one.
  const onBreak = (cause: BrokenFile): void =>
    isLatest || cause instanceof PastLimit ? nest.reportBreak(path, cause, 'document') : undefined;
  for await (const part of untilBreak(parts, onBreak)) {
    if (part.is === 'gap') {
      const pages = gaps.get(part.gap) ?? [];
      gaps.set(part.gap, pages);
      pages.push(part.page);
      continue;
    }
    const bytes = asBuffer(part.bytes);
    if (!(await nest.count(bytes.length))) return;
    if (part.is === 'attachment') {
      const inner = pathInside(file, part.name);
      if ((await nest.admit(0)) && context.enter(inner))
        yield* descend(file, () => file.texts.extract(inner, bytes, context, nest));
      continue;
    }
    const placeAt = (): DocumentPlace => ({ format: 'pdf', ...(part.page && { page: part.page }) });
    if (part.is === 'text') yield { path, text: bytes, placeAt };
    else {
      const { readMedia } = await import('../ocr/read-media.js');
      for await (const text of readMedia(path, 'pgm', bytes, context)) yield { ...text, placeAt };
    }
  }
  for (const [gap, pages] of isLatest ? gaps : []) context.skip(skipFor(gap, pagesText(pages), file));
}

function skipFor(gap: PdfGap, pages: string, { path, context: { options } }: OpenFile): Skip {
  if (gap === 'picture') {
    if (options.ocr) return pastLimit(path, 'maxOcrPixels', options);
    return { path, reason: 'scanned-pages', detail: `only a picture is on ${pages}; --ocr reads it` };
  }
  if (gap === 'form')
    return { path, reason: 'broken-document', detail: 'its XFA form is not read; the rest was scanned' };
  const cause = gap === 'font' ? 'a font does not say which letters it draws' : 'something could not be decoded';
  return { path, reason: 'broken-document', detail: `on ${pages}, ${cause}; the rest was scanned` };
}

function pagesText(pages: number[]): string {
  const more = pages.length - MAX_NAMED_PAGES;
  const named = pages.slice(0, MAX_NAMED_PAGES).join(', ');
  return `page${pages.length > 1 ? 's' : ''} ${named}${more > 0 ? ` and ${more} more` : ''}`;
}
