// All the text of a PDF: pages, form fields, comments, links, properties and attachments. Scripts are read, never run.

import { getResolvedPDFJS } from 'unpdf';
import type { PDFPageProxy } from 'unpdf/pdfjs';
import { messageOf } from '../../core/errors.js';
import { objectOf } from '../../support/json.js';
import { BrokenFile, ChangedLibrary, EncryptedFile } from '../broken.js';
import { fieldText } from '../document/field.js';
import type { PdfDocument } from './pdf-file.js';
import { PdfFile } from './pdf-file.js';
import { pageText } from './pdf-lines.js';
import { keepOnlyPictures, picturesOn } from './pdf-pictures.js';
import type { Input, PdfGap, PdfPart } from './protocol.js';

/** A larger picture, on a page without text, is taken for a scan. */
const SCAN_PIXELS = 250_000;
const PROPERTIES = ['Title', 'Subject', 'Keywords', 'Author'];

/** pdf.js passes over what it cannot read, and tells of that only in its warnings. */
const WARNINGS: [RegExp, PdfGap][] = [
  [/^Warning: Image exceeded maximum/, 'picture'],
  [/^Warning: loadFont - /, 'font'],
  [
    /^Warning: (?:getTextContent - ignoring (?!ExtGState)|Invalid stream|Filter ".*" is not supported|Unable to decode image)/,
    'damage',
  ],
];

const gaps = new Set<PdfGap>();
console.warn = (message: unknown): void => {
  for (const [pattern, gap] of WARNINGS) if (pattern.test(String(message))) gaps.add(gap);
};
console.log = console.info = console.error = (): void => {};

interface Attachment {
  filename: string;
  content?: Uint8Array | null;
}

interface Bookmark {
  title: string;
  unsafeUrl?: string;
  items: Bookmark[];
}

/** The fields that pdf.js gives the kinds of annotation which hold text. */
interface Annotation {
  fieldName?: string;
  fieldValue?: unknown;
  contentsObj?: { str: string };
  unsafeUrl?: string;
  file?: Attachment;
  fileId?: string;
}

export async function* pdfParts(input: Input, maxPixels: number | undefined): AsyncIterable<PdfPart> {
  // Outside the `try`, since a library that does not load is no fault of the file's.
  await getResolvedPDFJS();
  const file = new PdfFile(input, maxPixels ?? SCAN_PIXELS);
  const attached = new Set<string>();
  try {
    const { numPages } = await file.open();
    for (let page = 1; page <= numPages; page++) {
      const document = await file.open();
      gaps.clear();
      try {
        yield* pageParts(document, await document.getPage(page), maxPixels !== undefined, attached);
      } catch (error) {
        if (error instanceof ChangedLibrary) throw error;
        gaps.add('damage');
      }
      for (const gap of gaps) yield { is: 'gap', gap, page };
    }
    yield* documentParts(await file.open(), attached);
  } catch (error) {
    if (error instanceof ChangedLibrary) throw error;
    if (error instanceof Error && error.name === 'PasswordException') throw new EncryptedFile();
    throw new BrokenFile(`pdf.js says "${messageOf(error).slice(0, 200).replace(/\.$/, '')}"`);
  } finally {
    await file.close();
  }
}

async function* pageParts(
  document: PdfDocument,
  page: PDFPageProxy,
  wantsPictures: boolean,
  attached: Set<string>,
): AsyncIterable<PdfPart> {
  const { items } = await page.getTextContent();
  const text = pageText(
    items.filter((item) => 'str' in item),
    page.view[2] - page.view[0],
  );
  const annotations: Annotation[] = await page.getAnnotations({ intent: 'any' });
  yield* textPart(text + annotations.map(annotationText).join(''), page.pageNumber);
  for (const { file, fileId } of annotations) if (file) yield* attachmentPart(document, fileId, file, attached);
  keepOnlyPictures(page, (await getResolvedPDFJS()).OPS, wantsPictures);
  if (wantsPictures) {
    for await (const bytes of picturesOn(document, page)) yield { is: 'picture', bytes, page: page.pageNumber };
  } else if (!text.trim()) {
    // Only for its warning of a large picture. A small one that cannot be decoded is no loss.
    const wasDamaged = gaps.has('damage');
    await page.getOperatorList();
    if (!wasDamaged) gaps.delete('damage');
  }
  page.cleanup();
}

function annotationText({ fieldName, fieldValue, contentsObj, unsafeUrl }: Annotation): string {
  const fields = [
    [fieldName, fieldValue],
    [undefined, contentsObj?.str],
    [undefined, unsafeUrl],
  ] as const;
  return fields.map(([name, value]) => (value && typeof value === 'string' ? fieldText(name, value) : '')).join('');
}

async function* documentParts(document: PdfDocument, attached: Set<string>): AsyncIterable<PdfPart> {
  const info = objectOf((await document.getMetadata()).info);
  const custom = info.Custom instanceof Map ? [...info.Custom] : Object.entries(objectOf(info.Custom));
  const properties = [...PROPERTIES.map((name) => [name, info[name]]), ...custom];
  const scripts = [...((await document.getJSActions())?.values() ?? [])].flat();
  const texts = properties.map(([name, value]) => (value && typeof value === 'string' ? fieldText(name, value) : ''));
  const bookmarks = bookmarkTexts(await document.getOutline());
  yield* textPart(texts.join('') + bookmarks.join('') + scripts.join('\n'));
  if (info.IsXFAPresent) yield { is: 'gap', gap: 'form', page: 1 };
  for (const [id, file] of (await document.getAttachments()) ?? []) yield* attachmentPart(document, id, file, attached);
}

function bookmarkTexts(bookmarks: Bookmark[] | null): string[] {
  return (bookmarks ?? []).flatMap(({ title, unsafeUrl, items }) => [
    ...[title, unsafeUrl].map((text) => (text ? fieldText(undefined, text) : '')),
    ...bookmarkTexts(items),
  ]);
}

function textPart(text: string, page?: number): PdfPart[] {
  // A page with no text is a part too, so that the file counts as scanned.
  return text || page ? [{ is: 'text', bytes: new TextEncoder().encode(text), page }] : [];
}

async function* attachmentPart(
  document: PdfDocument,
  id: string | undefined,
  { filename, content }: Attachment,
  attached: Set<string>,
): AsyncIterable<PdfPart> {
  if (id && attached.size === attached.add(id).size) return;
  const bytes = content ?? (id && (await document.getAttachmentContent(id)));
  if (bytes) yield { is: 'attachment', name: filename, bytes };
}
