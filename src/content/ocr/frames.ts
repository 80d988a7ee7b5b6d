// ffmpeg decodes every format. The media is untrusted, so ffmpeg is told its container instead of guessing one, and gets
// one protocol: none of these demuxers reads playlists or follows references, so nothing leads it to another file or URL.

import type { Options } from '../../settings/options.js';
import { ByteReader } from '../byte-reader.js';
import { programInput } from '../program-input.js';
import type { ProgramRun } from '../program-output.js';
import { outputOf } from '../program-output.js';
import type { Picture, PictureKind } from './engine.js';
import { OcrError } from './engine.js';

const DEMUXERS: Record<PictureKind, string> = {
  png: 'png_pipe',
  jpeg: 'jpeg_pipe',
  webp: 'webp_pipe',
  pgm: 'pgm_pipe',
  gif: 'gif',
  mp4: 'mov',
  matroska: 'matroska',
};

/** Screen text is too small for OCR. A frame is enlarged up to this many times, while it stays within these pixels. */
const MAX_ENLARGEMENT = 2.5;
const ENLARGED_PIXELS = 16_000_000;
/** Tesseract takes no longer side than 32,767. */
const MAX_SIDE = 32_000;

const HEADER = /^P7\nWIDTH (\d+)\nHEIGHT (\d+)\nDEPTH ([12])\nMAXVAL 255\nTUPLTYPE \w+\nENDHDR\n/;
const HEADER_LENGTH = 96;
/** Shows both black and white letters that have nothing behind them. */
const BACKDROP = 128;

export interface Frame extends Picture {
  /** Seconds into a video or an animation. */
  timestamp?: number;
}

/** The picture, or `ocrFps` frames for each second, grey and enlarged. Throws after the last good one. */
export async function* framesOf(
  media: Buffer,
  kind: PictureKind,
  options: Options,
  signal: AbortSignal,
): AsyncIterable<Frame> {
  const demuxer = kind === 'png' && isAnimatedPng(media) ? 'apng' : DEMUXERS[kind];
  const isMoving = moves(media, kind);
  if (kind === 'webp' && isMoving) {
    throw new OcrError('it is an animated WebP, which --ocr does not read; convert it to GIF, or exclude its path');
  }
  const input = await inputFor(media, demuxer);
  const run = { input: input.stdin, signal, failsByComplaining: true };
  const output = new ByteReader(outputOf('ffmpeg', argumentsFor(input.args, isMoving, options), run));
  try {
    for (let index = 0; index === 0 || !(await output.atEnd()); index++) {
      const picture = await readPicture(output);
      yield isMoving ? { ...picture, timestamp: Number((index / options.ocrFps).toFixed(3)) } : picture;
    }
  } finally {
    await output.close();
    input.close?.();
  }
}

export function moves(media: Buffer, kind: PictureKind): boolean {
  if (kind === 'webp') return media.toString('latin1', 30, 34) === 'ANIM';
  return kind === 'png' ? isAnimatedPng(media) : !DEMUXERS[kind].endsWith('_pipe');
}

function isAnimatedPng(png: Buffer): boolean {
  for (let at = 8; at + 8 <= png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString('latin1', at + 4, at + 8) === 'acTL') return true;
  }
  return false;
}

function argumentsFor(input: string[], isMoving: boolean, { ocrFps, maxOcrPixels }: Options): string[] {
  const factor = `min(clip(sqrt(${ENLARGED_PIXELS}/iw/ih),1,${MAX_ENLARGEMENT}),${MAX_SIDE}/max(iw,ih))`;
  const filters = [
    // Rounding up gives the frame that is on screen at each tick, from the very first.
    ...(isMoving ? [`fps=${ocrFps}:start_time=0:round=up:eof_action=pass`] : []),
    'format=gray|ya8',
    `scale=w='ceil(iw*${factor})':h='ceil(ih*${factor})':flags=lanczos`,
    'format=gray|ya8',
  ];
  return [
    ...['-nostdin', '-loglevel', 'error', '-max_pixels', String(Math.floor(maxOcrPixels)), ...input],
    ...['-map', '0:v:0', '-vf', filters.join(','), ...(isMoving ? [] : ['-frames:v', '1'])],
    ...['-c:v', 'pam', '-f', 'image2pipe', 'pipe:1'],
  ];
}

async function readPicture(output: ByteReader): Promise<Picture> {
  const header = HEADER.exec((await output.peek(HEADER_LENGTH)).toString('latin1'));
  if (!header) throw new OcrError('ffmpeg found no picture in it');
  output.advance(header[0].length);
  const [width, height, depth] = header.slice(1).map(Number);
  const samples = await output.read(width * height * depth);
  return { width, height, pixels: depth === 1 ? samples : onBackdrop(samples) };
}

function onBackdrop(greyAndAlpha: Uint8Array): Uint8Array {
  const pixels = new Uint8Array(greyAndAlpha.length >> 1);
  for (let at = 0; at < pixels.length; at++) {
    pixels[at] = BACKDROP + ((greyAndAlpha[2 * at] - BACKDROP) * greyAndAlpha[2 * at + 1]) / 255;
  }
  return pixels;
}

/** The demuxers that seek, and so cannot read from a pipe. */
const SEEKING = ['mov', 'gif', 'apng'];

/** How ffmpeg gets at the media. */
interface Input {
  args: string[];
  stdin: ProgramRun['input'];
  close?(): void;
}

async function inputFor(media: Buffer, demuxer: string): Promise<Input> {
  const from = (protocol: string, name: string): string[] => [
    ...['-f', demuxer, '-protocol_whitelist', protocol],
    ...['-i', `${protocol}:${name}`],
  ];
  if (!SEEKING.includes(demuxer)) return { args: from('pipe', '0'), stdin: [media] };
  const { descriptor, path, close } = await programInput([media]);
  return { args: from('file', path), stdin: descriptor, close };
}
