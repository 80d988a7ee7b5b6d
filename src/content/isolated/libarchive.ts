// 7z, RAR, and the rarer methods of zip and xz. This build of libarchive reads only from memory, and through its plain C
// functions, since the package's own classes hold each entry whole and take a fault for the archive's end.

import { type LibarchiveWasm, libarchiveWasm } from 'libarchive-wasm';
import { messageOf } from '../../core/errors.js';
import { BrokenFile, ChangedLibrary, CUT_SHORT, EncryptedFile } from '../broken.js';
import { asBuffer } from '../byte-reader.js';
import type { ArchivePart, Input } from './protocol.js';

const LOAD_STEP = 2 ** 22;
/** What a call has unpacked is lost if it then fails. */
const READ_STEP = 2 ** 16;
const PIECE = 2 ** 20;
/** WebAssembly's memory never shrinks, so an instance that grew past this is not used again. */
const LARGEST_TO_KEEP = 2 ** 27;
const FOLDER = 0o040000;

let kept: LibarchiveWasm | undefined;

export async function* archiveParts(input: Input): AsyncIterable<ArchivePart> {
  const library = kept ?? (await load());
  const { module } = library;
  kept = undefined;
  const [bytes, output] = [module._malloc(input.size), module._malloc(READ_STEP)];
  if (!bytes || !output) throw new BrokenFile('it is too large to unpack');
  for (let at = 0; at < input.size; at += LOAD_STEP) {
    const piece = await input.read(at, LOAD_STEP);
    module.HEAPU8.set(piece, bytes + at);
  }
  const archive = library.read_new();
  try {
    library.read_support_filter_all(archive);
    library.read_support_format_all(archive);
    library.read_open_memory(archive, bytes, input.size);
    yield* entriesOf(library, archive, output);
  } catch (error) {
    throw error instanceof BrokenFile ? error : faultOf(messageOf(error));
  }
  library.read_free(archive);
  for (const pointer of [bytes, output]) module._free(pointer);
  if (module.HEAPU8.length <= LARGEST_TO_KEEP) kept = library;
}

async function load(): Promise<LibarchiveWasm> {
  const library = await libarchiveWasm({ print: ignore, printErr: ignore });
  // The build never sets a locale, so names would lose every letter beyond ASCII. This is where its C library has the
  // name of that locale's character set: the linker let it share the end of a longer text. It exports no
  // setlocale, and no other build on npm is both free and small.
  const memory = asBuffer(library.module.HEAPU8);
  const at = memory.indexOf('afio large ASCII\0');
  if (at < 0) throw new ChangedLibrary('libarchive', "the name of its locale's character set");
  memory.write('UTF-8', memory.indexOf('ASCII', at));
  return library;
}

function* entriesOf(library: LibarchiveWasm, archive: number, output: number): Iterable<ArchivePart> {
  for (let entry = library.read_next_entry(archive); entry; entry = library.read_next_entry(archive)) {
    const isEncrypted = library.entry_is_encrypted(entry) !== 0;
    const size = library.entry_size(entry) >>> 0;
    const link = library.entry_symlink(entry);
    // Some writers give an entry no type at all.
    const isFile = !link && (size > 0 || library.entry_filetype(entry) !== FOLDER);
    yield { is: 'entry', entry: { name: library.entry_pathname(entry), size, isFile, link, isEncrypted } };
    if (isFile && !isEncrypted) yield* contentOf(library, archive, output);
  }
  // The end, a warning and a failure all give no entry.
  const cause = library.error_string(archive);
  if (cause) throw faultOf(cause);
}

function* contentOf(library: LibarchiveWasm, archive: number, output: number): Iterable<ArchivePart> {
  for (let isLast = false; !isLast; ) {
    const steps: Uint8Array[] = [];
    let fault: string | undefined;
    try {
      while (!isLast && steps.length < PIECE / READ_STEP) {
        const length = library.read_data(archive, output, READ_STEP);
        steps.push(library.module.HEAPU8.slice(output, output + length));
        isLast = length === 0;
      }
    } catch (error) {
      [isLast, fault] = [true, faultOf(messageOf(error)).message];
    }
    // Copied out of Node's shared pool, all of which would be sent.
    yield { is: 'content', bytes: new Uint8Array(Buffer.concat(steps)), isLast, fault };
  }
}

function faultOf(message: string): BrokenFile {
  if (/encrypt|passphrase/i.test(message)) return new EncryptedFile(message);
  return new BrokenFile(
    /truncated|^$/i.test(message) ? CUT_SHORT : `libarchive says "${message.trim().slice(0, 200)}"`,
  );
}

function ignore(): void {}
