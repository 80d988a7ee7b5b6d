import type { Skip } from '../../core/summary.js';
import type { Options } from '../../settings/options.js';
import { nodeCrypto } from '../../support/builtins.js';
import { NotInstalledError, ProgramError } from '../../support/program.js';
import { ByteReader } from '../byte-reader.js';
import { pastLimit } from '../limits.js';
import type { ExtractContext, TextFile } from '../text-file.js';
import type { OcrEngine, Picture, PictureKind } from './engine.js';
import { OcrError, OcrUnavailable } from './engine.js';
import { type Frame, framesOf } from './frames.js';
import { tesseract } from './tesseract.js';

/** A scan meets the same bytes under other names, and again when it asks whether HEAD still holds a value. */
const MAX_REMEMBERED = 256;

const INSTALL_HINT =
  '--ocr needs tesseract and ffmpeg: `apt-get install tesseract-ocr ffmpeg`, `brew install tesseract ffmpeg`, ' +
  'or `apk add tesseract-ocr tesseract-ocr-data-eng ffmpeg`';

interface MediaText {
  /** Each distinct text, with the time at which it first shows. */
  texts: Map<string, number | undefined>;
  /** Why the texts may be incomplete. */
  skip?: Omit<Skip, 'path'>;
}

/** What the files of one scan share. */
interface Shared {
  /** By the digest of the file. */
  readings: Map<string, MediaText>;
  engine?: OcrEngine;
  isUnavailable: boolean;
}

const scans = new WeakMap<Options, Shared>();

/** The text in a picture, or in each distinct frame of a video. */
export async function* readMedia(
  path: string,
  kind: PictureKind,
  source: Buffer | ByteReader,
  context: ExtractContext,
): AsyncIterable<TextFile> {
  const { options } = context;
  const shared = scans.get(options) ?? { readings: new Map<string, MediaText>(), isUnavailable: false };
  scans.set(options, shared);
  if (shared.isUnavailable) return context.skip({ path, reason: 'unreadable' });
  const media = source instanceof ByteReader ? await source.read(options.maxOcrSize + 1) : source;
  if (media.length > options.maxOcrSize) return context.skip(pastLimit(path, 'maxOcrSize', options));

  const digest = nodeCrypto().createHash('sha256').update(media).digest('base64');
  const reading = shared.readings.get(digest) ?? (await read(media, kind, context, shared));
  if (shared.readings.size >= MAX_REMEMBERED) shared.readings.clear();
  shared.readings.set(digest, reading);
  for (const [text, timestamp] of reading.texts) yield { path, text: Buffer.from(text), ocr: true, timestamp };
  if (reading.skip) context.skip({ path, ...reading.skip });
}

/** Reads to the end before it gives anything, so that no program waits, and no time runs, while findings are handled. */
async function read(media: Buffer, kind: PictureKind, context: ExtractContext, shared: Shared): Promise<MediaText> {
  const { options, signal } = context;
  signal?.throwIfAborted();
  const stopper = new AbortController();
  const stop = (): void => stopper.abort();
  const timer = setTimeout(stop, options.ocrTimeout * 1000);
  signal?.addEventListener('abort', stop);
  const texts: MediaText['texts'] = new Map();
  let last: Frame | undefined;
  try {
    shared.engine ??= await engineFor(context);
    const { engine } = shared;
    const whole = engine.readFile?.(media, kind, stopper.signal);
    if (whole) return { texts: texts.set(await whole, undefined) };
    for await (const frame of framesOf(media, kind, options, stopper.signal)) {
      if (last && isRepeat(frame, last)) continue;
      const text = await engine.read(frame, stopper.signal);
      if (!texts.has(text)) texts.set(text, frame.timestamp);
      last = frame;
    }
    return { texts };
  } catch (error) {
    signal?.throwIfAborted();
    if (stopper.signal.aborted) {
      const reached = last?.timestamp === undefined ? '' : `, and only its first ${last.timestamp} s were read`;
      return { texts, skip: stoppedBy(`OCR took more than ${options.ocrTimeout} s${reached}`, 'ocr-timeout') };
    }
    if (!(error instanceof OcrError || error instanceof ProgramError)) throw error;
    shared.isUnavailable = error instanceof OcrUnavailable || error instanceof NotInstalledError;
    return { texts, skip: skipFor(error, options) };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', stop);
  }
}

async function engineFor(context: ExtractContext): Promise<OcrEngine> {
  const { ocrEngine } = context.options;
  if (ocrEngine === 'tesseract') return tesseract;
  return (await import('./remote.js')).remoteEngine(ocrEngine, context);
}

function skipFor(error: OcrError | ProgramError, { maxOcrPixels }: Options): MediaText['skip'] {
  const { message } = error;
  if (error instanceof NotInstalledError)
    return { reason: 'unreadable', detail: `${message}, so no picture or video is read; ${INSTALL_HINT}` };
  const complaint = error instanceof ProgramError ? error.complaint : '';
  if (/exceeds specified max pixel count|Picture size \S+ is invalid/.test(complaint)) {
    return stoppedBy(`it has more than ${maxOcrPixels} pixels`, 'max-ocr-pixels');
  }
  // The file is a video container that holds only audio.
  if (/^Stream map .* matches no streams/.test(complaint)) return { reason: 'binary' };
  return { reason: 'unreadable', detail: message };
}

function stoppedBy(excess: string, flag: string): Omit<Skip, 'path'> {
  return { reason: 'limit', detail: `${excess}; --${flag} raises the limit` };
}

/** Compression makes a pixel flicker by less than this. */
const FLICKER = 40;
/** Fewer changed pixels than this are less than a letter, once it is enlarged. */
const MIN_CHANGED_PIXELS = 24;

/** Whether a frame shows nothing that the last one read did not. A mean difference would miss one new line of text. */
function isRepeat({ pixels }: Picture, last: Picture): boolean {
  if (pixels.length !== last.pixels.length) return false;
  let changed = 0;
  for (let at = 0; at < pixels.length; at++) {
    if (Math.abs(pixels[at] - last.pixels[at]) > FLICKER && ++changed === MIN_CHANGED_PIXELS) return false;
  }
  return true;
}
