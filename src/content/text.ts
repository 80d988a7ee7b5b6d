import { isUtf8 } from 'node:buffer';
import type { DocumentFormat } from '../core/finding.js';
import type { Options } from '../settings/options.js';
import { asBuffer } from './byte-reader.js';
import { documentFormatOf, hasLatePdfHeader } from './document-kind.js';
import { type Encoding, encodingOf, isRawSamples, transcode, type WideEncoding } from './encoding.js';
import type { Kind } from './kind.js';
import { type ArchiveKind, closedContainerOf, isMedia, kindOf, lfsOidIn, type MediaKind, zipEndIn } from './kind.js';
import { decodeBytes } from './utf8.js';

export { decodeBytes, sequenceLength } from './utf8.js';

/** How a file is to be read, given the options. */
export type Form =
  /** `text-pdf` begins as text, but its pages are compressed. */
  | { is: 'utf-8' | 'binary' | 'text-pdf' }
  | { is: 'closed'; name: string }
  | { is: 'lfs'; oid: string }
  | { is: 'wide'; encoding: WideEncoding }
  | { is: 'archive'; kind: ArchiveKind }
  | { is: 'media'; kind: MediaKind }
  /** `plain` is its form by its encoding alone. */
  | { is: 'document'; format: DocumentFormat; plain: Form };

const UTF8: Form = { is: 'utf-8' };
const BINARY: Form = { is: 'binary' };

export function opensArchives(options: Options): boolean {
  return options.archives ?? options.profile === 'default';
}

/** `bytes` is the whole file, or the first megabytes of a longer one. */
export function formOf(bytes: Buffer, options: Options): Form {
  const kind = kindOf(bytes);
  if (kind === 'lfs') {
    const oid = lfsOidIn(bytes);
    return oid ? { is: 'lfs', oid } : UTF8;
  }
  if (kind && isMedia(kind)) {
    if (options.ocr) return { is: 'media', kind };
  } else if (kind && opensArchives(options) && !isTextAfterSignature(bytes)) return { is: 'archive', kind };

  const plain = formByEncoding(bytes, options, kind);
  if (kind || !(options.documents ?? options.profile === 'default')) return plain;
  const format = documentFormatOf(bytes) ?? (hasLatePdfHeader(bytes, plain === BINARY) ? 'pdf' : undefined);
  // A zip may be a database's last blob, and so seem to end the file.
  if (format) return { is: 'document', format, plain: plain.is === 'archive' ? BINARY : plain };
  const name = plain === BINARY ? closedContainerOf(bytes) : undefined;
  return name ? { is: 'closed', name } : plain;
}

function formByEncoding(bytes: Buffer, options: Options, kind: Kind | undefined): Form {
  const encoding = encodingOf(bytes);
  // A launcher script can be longer than the head, so an executable jar may look like text.
  const mayEndInZip = encoding !== 'utf-8' || (bytes[0] === 0x23 && bytes[1] === 0x21);
  if (mayEndInZip && opensArchives(options) && zipEndIn(bytes) >= 0) return { is: 'archive', kind: 'zip' };
  if (encoding === 'utf-8' && options.profile === 'default') {
    if (isPackedPdf(bytes)) return { is: 'text-pdf' };
    if (isRawSamples(bytes)) return BINARY;
  }
  if (encoding === 'utf-8') return UTF8;
  if (kind || encoding === 'binary') return BINARY;
  if (encoding === 'stray-nuls') return options.profile === 'classic' ? BINARY : UTF8;
  return { is: 'wide', encoding };
}

function isPackedPdf(bytes: Buffer): boolean {
  return bytes[0] === 0x25 && bytes.toString('latin1', 0, 5) === '%PDF-' && bytes.includes('/Filter');
}

/** A text can begin like an archive. No real one goes on as UTF-8 without a NUL to its end. */
function isTextAfterSignature(bytes: Buffer): boolean {
  return bytes.length > 16 && !bytes.includes(0) && isUtf8(bytes.subarray(4));
}

/**
 * A whole file's text as UTF-8; the very same buffer if that is what it holds (stray invalid bytes and Latin-1 included).
 * `binary` has no text. `packed` needs `extract`: an archive, a document, an LFS pointer, or a binary that the options ask to read.
 */
export function plainText(bytes: Buffer, options: Options): Buffer | 'binary' | 'packed' {
  const form = formOf(bytes, options);
  if (form.is === 'utf-8') return bytes;
  if (form.is === 'wide') return transcode(bytes, form.encoding);
  return form.is === 'binary' && !options.binary ? 'binary' : 'packed';
}

/** The text of a config, rules file or baseline, in whatever encoding it was saved. Line ends stay as they are. */
export function decodeText(bytes: Uint8Array): string {
  const view = asBuffer(bytes);
  const encoding = encodingOf(view);
  const text = isWide(encoding) ? transcode(view, encoding) : view;
  return decodeBytes(text, 0, text.length).replace(/^\ufeff/, '');
}

export function isWide(encoding: Encoding): encoding is WideEncoding {
  return encoding !== 'utf-8' && encoding !== 'stray-nuls' && encoding !== 'binary';
}
