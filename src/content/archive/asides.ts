import { WHOLE_TEXT_LIMIT } from '../../core/content.js';
import { BrokenFile } from '../broken.js';
import type { NestedFile } from '../open-file.js';
import { printableLines } from '../printable.js';
import type { TextFile } from '../text-file.js';

const LINE_END = Buffer.from('\n');

/** What an archive holds beside its files: comments, the targets of links, bytes after its end. */
export class Asides {
  /** Set once there was more than can be held. */
  overflowed = false;
  private readonly pieces: Buffer[] = [];
  private length = 0;

  readonly add = (given: Buffer | string): void => {
    if (given.length === 0) return;
    this.length += given.length + 1;
    this.overflowed = this.length > WHOLE_TEXT_LIMIT;
    if (!this.overflowed) this.pieces.push(Buffer.from(given), LINE_END);
  };

  /** Undefined if none of it is text. */
  get text(): Buffer | undefined {
    const text = printableLines(Buffer.concat(this.pieces));
    return text.length > 0 ? text : undefined;
  }
}

export const TOO_MUCH_ASIDE = 'it has more than 16 MiB of comments, links and padding';

/** The archive's files, and then its asides as one text under its own path. */
export async function* withAsides(
  archive: NestedFile,
  read: (archive: NestedFile) => AsyncIterable<TextFile>,
): AsyncIterable<TextFile> {
  const { path, context, nest } = archive;
  const asides = new Asides();
  yield* read({ ...archive, context: { ...context, setAside: asides.add } });
  if (asides.overflowed) nest.reportBreak(path, new BrokenFile(TOO_MUCH_ASIDE));
  const { text } = asides;
  if (text) yield { path, text, stringsOnly: true, isAside: true };
}
