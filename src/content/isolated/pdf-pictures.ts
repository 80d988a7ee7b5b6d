import { extractImages, getResolvedPDFJS } from 'unpdf';
import type { PDFPageProxy } from 'unpdf/pdfjs';
import { ChangedLibrary } from '../broken.js';
import type { PdfDocument } from './pdf-file.js';

type Matrix = number[];
type Image = Awaited<ReturnType<typeof extractImages>>[number];

/** A narrower picture is a rule or a bullet. */
const SHORTEST_SIDE = 12;

/** The pictures on a page as grey PGM files, turned as a viewer shows them. */
export async function* picturesOn(document: PdfDocument, page: PDFPageProxy): AsyncIterable<Uint8Array> {
  const images = await extractImages(document, page.pageNumber);
  const placements = images.length > 0 ? await placementsOn(page) : undefined;
  const seen = new Set<unknown>();
  for (const image of images) {
    if (Math.min(image.width, image.height) < SHORTEST_SIDE || (image.key && seen.has(image.key))) continue;
    seen.add(image.key);
    yield upright(image, placements?.get(image.key) ?? [1, 0, 0, -1]);
  }
}

/** By picture, the matrix that leads from its unit square to the screen. Scanners often store a page on its side. */
async function placementsOn(page: PDFPageProxy): Promise<Map<unknown, Matrix>> {
  const { OPS, Util } = await getResolvedPDFJS();
  const { fnArray, argsArray } = await page.getOperatorList();
  const placements = new Map<unknown, Matrix>();
  const saved: Matrix[] = [];
  let matrix: Matrix = page.getViewport({ scale: 1 }).transform;
  fnArray.forEach((operator, index) => {
    const args = argsArray[index];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(matrix);
    if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) matrix = saved.pop() ?? matrix;
    else if (operator === OPS.transform) matrix = Util.transform(matrix, args);
    else if (operator === OPS.paintFormXObjectBegin && args[0]) matrix = Util.transform(matrix, args[0]);
    else if (operator === OPS.paintImageXObject) placements.set(args[0], matrix);
    else if (operator === OPS.paintImageMaskXObject) placements.set(args[0].data, matrix);
  });
  return placements;
}

function upright({ data: rgba, width, height }: Image, [a, b, c, d]: Matrix): Uint8Array {
  const isOnItsSide = Math.abs(b) > Math.abs(a);
  // A picture's first row is the top of its unit square, and the screen's y grows downwards.
  const [flipsColumns, flipsRows] = isOnItsSide ? [b < 0, c > 0] : [a < 0, d > 0];
  const header = new TextEncoder().encode(`P5\n${isOnItsSide ? `${height} ${width}` : `${width} ${height}`}\n255\n`);
  const file = new Uint8Array(header.length + width * height);
  file.set(header);
  for (let row = 0, at = 0; row < height; row++) {
    const y = flipsRows ? height - 1 - row : row;
    for (let column = 0; column < width; column++, at += 4) {
      const x = flipsColumns ? width - 1 - column : column;
      const grey = (2 * rgba[at] + 5 * rgba[at + 1] + rgba[at + 2]) / 8;
      file[header.length + (isOnItsSide ? x * height + y : y * width + x)] = 255 - ((255 - grey) * rgba[at + 3]) / 255;
    }
  }
  return file;
}

interface Operators {
  fnArray: number[];
  argsArray: unknown[];
  length: number;
}

const PLACES_PICTURE = /^(?:save|restore|transform|paint(?:Form|.*Image))/;

/**
 * pdf.js tells of a page's pictures only in its list of all that the page draws, which for a map is hundreds of megabytes.
 * It has no way to ask for less, so the rest is dropped as each part of the list arrives.
 */
export function keepOnlyPictures(page: PDFPageProxy, names: Record<string, number>, wantsAny: boolean): void {
  const target = page as unknown as { _renderPageChunk?(chunk: Operators, state: unknown): void };
  const take = target._renderPageChunk?.bind(page);
  if (!take) throw new ChangedLibrary('pdf.js', 'PDFPageProxy._renderPageChunk');
  const kept = new Set(
    Object.keys(names).flatMap((name) => (wantsAny && PLACES_PICTURE.test(name) ? names[name] : [])),
  );
  target._renderPageChunk = (chunk, state): void => {
    const isKept = (_: unknown, index: number): boolean => kept.has(chunk.fnArray[index]);
    const [fnArray, argsArray] = [chunk.fnArray.filter(isKept), chunk.argsArray.filter(isKept)];
    take({ ...chunk, fnArray, argsArray, length: fnArray.length }, state);
  };
}
