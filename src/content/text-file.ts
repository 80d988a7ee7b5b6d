import type { ByteSource } from '../core/content.js';
import type { DocumentPlace } from '../core/finding.js';
import type { Skip } from '../core/summary.js';
import type { Options } from '../settings/options.js';

/** One text found in a chunk: the chunk's own, or that of a file inside it. */
export interface TextFile {
  /** The chunk's path, and for each archive on the way a `!` and the name inside it. */
  path: string;
  /** UTF-8. A stream if it is longer than WHOLE_TEXT_LIMIT; it is used up before the next file is asked for. */
  text: Buffer | AsyncIterable<Buffer>;
  /** Read from a picture. */
  ocr?: boolean;
  /** Seconds into a video. */
  timestamp?: number;
  /** It is the strings of a binary file, among which a random one means nothing. */
  stringsOnly?: boolean;
  /** It is what an archive says beside its files, and counts as no file. */
  isAside?: boolean;
  /** For the text of a document: where this byte of it came from. */
  placeAt?(offset: number): DocumentPlace;
}

/** What a reader needs to keep within the limits. */
export type ReaderContext = Pick<ExtractContext, 'options' | 'signal' | 'setAside'>;

export interface ExtractContext {
  options: Options;
  signal?: AbortSignal;
  skip(skip: Skip): void;
  warn(message: string): void;
  /** Asked about each file inside an archive, text or not, before it is read. False: pass over it. */
  enter(path: string): boolean;
  /** Takes what the innermost archive holds beside its files: comments, the targets of links, padding. */
  setAside?(bytes: Buffer | string): void;
  /** The LFS object with this SHA-256, if the source has it. */
  lfsObject?(oid: string): ByteSource | undefined;
}
