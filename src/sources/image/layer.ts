import { Asides, TOO_MUCH_ASIDE } from '../../content/archive/asides.js';
import { decompress } from '../../content/archive/decompress.js';
import { Nest } from '../../content/archive/nest.js';
import { tarEntries } from '../../content/archive/tar.js';
import { BrokenFile } from '../../content/broken.js';
import { ByteReader } from '../../content/byte-reader.js';
import { isCompression, isTarHeader, kindOf, TAR_BLOCK } from '../../content/kind.js';
import type { ReaderContext } from '../../content/text-file.js';
import type { Chunk } from '../../core/chunk.js';
import { type Content, WHOLE_TEXT_LIMIT } from '../../core/content.js';
import { ScanError } from '../../core/errors.js';
import { Backlog } from './backlog.js';
import { layerInfo } from './config.js';
import { fromRoot } from './files.js';
import { checked, type ImageContext, type Layer, shortDigest } from './image.js';
import type { Step } from './stack.js';

const ATTACHMENT = 'image:attachment';
const ASIDES = 'image:links';

/** A layer's files. A fault anywhere in it ends it, is recorded as `unreadable`, and lets the scan go on. */
export async function* layerChunks(step: Step, context: ImageContext): AsyncIterable<Chunk> {
  const { layer } = step;
  const origin = { layer: layerInfo(step.image, step.index) };
  const label = `layer ${origin.layer.number} (${shortDigest(layer.digest)})`;
  const nest = new Nest(label, context);
  async function* untilFault<Item>(items: AsyncIterable<Item>): AsyncIterable<Item> {
    try {
      yield* items;
    } catch (error) {
      if (!(error instanceof BrokenFile || error instanceof ScanError)) throw error;
      nest.report({ path: label, reason: 'unreadable', detail: error.message });
    }
  }
  if (layer.isLeftOut) return;
  if (layer.mediaType.endsWith('+encrypted'))
    return nest.report({ path: label, reason: 'unreadable', detail: 'it is encrypted' });

  const asides = new Asides();
  const reader = new ByteReader(nest.metered(untilFault(unpacked(layer, context))));
  const backlog = new Backlog(context);
  try {
    const path = await pathAsFile(layer, reader);
    if (path) {
      yield { path, content: { open: () => reader.take() }, origin, current: true };
      await reader.skipTo(Number.POSITIVE_INFINITY);
      return;
    }
    const gone = (): null => null;
    for await (const { path, content, isPresent } of untilFault(filesOf(step, reader, nest, backlog, asides))) {
      yield { path, content, origin, current: isPresent || gone };
    }
    // A value that a later version of the file still holds has been reported with that version.
    for await (const { path, content } of backlog.drain()) {
      yield { path, content, origin, current: step.survives(path) || gone };
    }
    if (asides.overflowed) nest.reportBreak(label, new BrokenFile(TOO_MUCH_ASIDE));
    const { text } = asides;
    if (text) yield { path: ASIDES, content: text, origin, isAside: true };
  } finally {
    await Promise.all([reader.close(), backlog.close()]);
  }
}

/** The path of a layer that is one file, such as an attestation. Undefined for a tar. */
async function pathAsFile(
  { mediaType, mayBeFile, title = '' }: Layer,
  reader: ByteReader,
): Promise<string | undefined> {
  if (mediaType && !/\btar\b/.test(mediaType)) return ATTACHMENT;
  if (!mayBeFile) return undefined;
  const head = await reader.peek(TAR_BLOCK);
  return head.length === 0 || isTarHeader(head) ? undefined : fromRoot(title) || ATTACHMENT;
}

/** A file that a later layer hides goes to the backlog: a hard link further on in the tar may keep it. */
async function* filesOf(
  { changes, survives }: Step,
  reader: ByteReader,
  nest: Nest,
  backlog: Backlog,
  asides: Asides,
): AsyncIterable<{ path: string; content: Content; isPresent: boolean }> {
  for await (const { name, type, size, linkTarget } of tarEntries(reader, asides.add)) {
    if (!(await nest.admit(0))) return;
    const path = fromRoot(name);
    if (type === 'hardlink') changes.recordLink(path, fromRoot(linkTarget));
    const isWhiteout = !changes.record(path, type === 'folder');
    if (type !== 'file' || (isWhiteout && size === 0)) continue;
    const isPresent = !isWhiteout && survives(path);
    if (!isPresent && !isWhiteout && (await backlog.add(path, reader, size))) continue;
    const content: Content =
      size <= WHOLE_TEXT_LIMIT ? await reader.read(size) : { size, open: () => reader.take(size) };
    yield { path, content, isPresent };
  }
}

/** By content: registries hold layers whose media type names the wrong compression. */
async function* unpacked(layer: Layer, context: ReaderContext): AsyncIterable<Buffer> {
  const packed = new ByteReader(layer.digestIsOfTar ? layer.open() : checked(layer.open(), layer.digest));
  try {
    const kind = kindOf(await packed.peek(TAR_BLOCK));
    const tar = isCompression(kind) ? decompress(packed, kind, context) : packed.take();
    yield* layer.digestIsOfTar ? checked(tar, layer.digest) : tar;
  } finally {
    await packed.close();
  }
}
