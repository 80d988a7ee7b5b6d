import type { ByteSource, Content } from './content.js';
import type { ChunkOrigin } from './origin.js';

/** One version of one file: all that a source has to supply. */
export interface Chunk {
  /** From the root of what is scanned, with forward slashes. */
  path: string;
  content: Content;
  origin?: ChunkOrigin;
  /** For a change: the versions before it. Their values, and their name, are not introduced by it, and not reported. */
  previous?: readonly PreviousVersion[];
  /** The content as it is today, or null if the file is gone. It decides `inHead`. `true`: this version is today's. */
  current?: true | (() => Content | null);
  /** The text is a commit or tag message: only rules run on it, and `path` is a label, not a name to scan. */
  isMessage?: boolean;
  /** The text is what an archive says beside its files: only rules run on it, and it counts as no file. @internal */
  isAside?: boolean;
  /** The other names that the file has had. A signature accepted under one of them is accepted here. */
  otherNames?: readonly string[];
  /** @internal */
  lfsObject?(oid: string): ByteSource | undefined;
  /** Whether an inline comment in some other version of the file accepts the value, given by its `keyOf`. @internal */
  isCommented?(value: string): boolean;
  /** Whether a pattern that is scoped to one of `otherNames` covers the value. @internal */
  stoodAt?(name: string, value: string): boolean;
}

export interface PreviousVersion {
  path: string;
  content: Content;
}
