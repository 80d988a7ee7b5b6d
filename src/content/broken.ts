/** Thrown for what is wrong with a file's own bytes, and never for a failure of the source that they come from. */
export class BrokenFile extends Error {}

/** The file, or the rest of it, needs a password. */
export class EncryptedFile extends BrokenFile {}

/** Reading the file took more than a limit allows. */
export class PastLimit extends BrokenFile {
  constructor(readonly limit: 'readerTimeout' | 'maxReaderMemory') {
    super(limit);
  }
}

export const CUT_SHORT = 'it is cut short';
export const DAMAGED = 'its data is damaged';
export const WRONG_CHECKSUM = 'its checksum is wrong';

/** The items before a break. A break ends the stream, so whoever reads from it keeps what they have got. */
export async function* untilBreak<Item>(
  items: AsyncIterable<Item>,
  onBreak: (cause: BrokenFile) => void,
): AsyncGenerator<Item> {
  try {
    yield* items;
  } catch (error) {
    if (!(error instanceof BrokenFile)) throw error;
    onBreak(error);
  }
}

/** A library no longer has what we reach into it for. That is our fault and not the file's, so the scan is incomplete. */
export class ChangedLibrary extends Error {
  constructor(library: string, what: string) {
    super(`this version of ${library} lacks ${what}; build tartufo with the version in its lock file`);
  }
}
