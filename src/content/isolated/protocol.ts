// What passes between a scan and the thread in which a library reads one file.

export type ReaderTask =
  { reader: 'archive' } | { reader: 'pdf' /** Set if pictures are wanted. */; maxPixels?: number };

export type ReaderRequest =
  { is: 'start'; task: ReaderTask; size: number } | { is: 'next' } | { is: 'bytes'; id: number; bytes: Uint8Array };

export type ReaderReply<Part> =
  | { is: 'part'; part: Part }
  | { is: 'end' }
  | { is: 'broken'; cause: string; isEncrypted: boolean }
  | { is: 'read'; id: number; start: number; length: number };

/** The file, as the thread sees it. */
export interface Input {
  size: number;
  read(start: number, length: number): Promise<Uint8Array>;
}

export interface Entry {
  name: string;
  size: number;
  /** It has content, whatever type it claims. */
  isFile: boolean;
  /** Where a link leads. */
  link?: string;
  isEncrypted: boolean;
}

/** An entry is followed by its content. The last piece of that has a fault if it could not be read whole. */
export type ArchivePart =
  { is: 'entry'; entry: Entry } | { is: 'content'; bytes: Uint8Array; isLast: boolean; fault?: string };

/** Why some of a page was not read. A `picture` is a scan without `--ocr`, and one that is too large with it. */
export type PdfGap = 'picture' | 'font' | 'damage' | 'form';

/** A picture is a PGM file. Text with no page is the document's own: its properties, outline and scripts. */
export type PdfPart =
  | { is: 'text' | 'picture'; bytes: Uint8Array; page?: number }
  | { is: 'attachment'; name: string; bytes: Uint8Array }
  | { is: 'gap'; gap: PdfGap; page: number };
