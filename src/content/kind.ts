// Recognises containers and media by their content. Names are never consulted: a blob has none.

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';
export type MediaKind = 'png' | 'jpeg' | 'gif' | 'webp' | 'mp4' | 'matroska';
export type ArchiveKind = Compression | 'zip' | 'tar' | '7z' | 'rar';
export type Kind = ArchiveKind | MediaKind | 'lfs';

/** How a file starts, in Latin-1. `?` is any byte. */
const SIGNATURES: readonly (readonly [start: string, kind: Kind])[] = [
  ['\x1f\x8b\x08', 'gzip'],
  ['BZh?1AY&SY', 'bzip2'],
  ['BZh?\x17rE8P\x90', 'bzip2'],
  ['\xfd7zXZ\0', 'xz'],
  ['\x28\xb5\x2f\xfd', 'zstd'],
  // A skippable frame, which may come first.
  ...Array.from('PQRSTUVWXYZ[\\]^_', (first) => [`${first}*M\x18`, 'zstd'] as const),
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['PK\x07\x08', 'zip'],
  ['7z\xbc\xaf\x27\x1c', '7z'],
  ['Rar!\x1a\x07', 'rar'],
  ['\x89PNG\r\n', 'png'],
  ['\xff\xd8\xff', 'jpeg'],
  ['GIF87a', 'gif'],
  ['GIF89a', 'gif'],
  ['RIFF????WEBP', 'webp'],
  ['\0\0??ftyp', 'mp4'],
  ['\x1a\x45\xdf\xa3', 'matroska'],
  ['version https://git-lfs.github.com/spec/v1', 'lfs'],
  ['version https://hawser.github.com/spec/v1', 'lfs'],
];

const BY_FIRST_BYTE: (typeof SIGNATURES | undefined)[] = [];
for (const signature of SIGNATURES) {
  const byte = signature[0].charCodeAt(0);
  BY_FIRST_BYTE[byte] = [...(BY_FIRST_BYTE[byte] ?? []), signature];
}

const MEDIA: readonly Kind[] = ['png', 'jpeg', 'gif', 'webp', 'mp4', 'matroska'];
const COMPRESSIONS: readonly Kind[] = ['gzip', 'bzip2', 'xz', 'zstd'];

export const TAR_BLOCK = 512;
export const ZIP_ENTRY = 'PK\x03\x04';
/** A zip's closing record, with the longest comment that it can have. */
export const ZIP_TAIL = 22 + 0xffff;

export function isMedia(kind: Kind): kind is MediaKind {
  return MEDIA.includes(kind);
}

export function isCompression(kind: Kind | undefined): kind is Compression {
  return kind !== undefined && COMPRESSIONS.includes(kind);
}

/** What a file's first bytes say that it is. */
export function kindOf(bytes: Buffer): Kind | undefined {
  if (bytes.length === 0) return undefined;
  if (isTarHeader(bytes)) return 'tar';
  for (const [start, kind] of BY_FIRST_BYTE[bytes[0]] ?? []) if (startsWith(bytes, start)) return kind;
  return undefined;
}

function startsWith(bytes: Buffer, start: string): boolean {
  if (bytes.length < start.length) return false;
  for (let at = 1; at < start.length; at++) if (bytes[at] !== start.charCodeAt(at) && start[at] !== '?') return false;
  return true;
}

/** By its checksum, since the oldest flavour has no signature. */
export function isTarHeader(bytes: Buffer): boolean {
  if (bytes.length < TAR_BLOCK || bytes[511] !== 0 || bytes[148] === 0) return false;
  let [unsigned, signed] = [0, 0];
  for (let at = 0; at < TAR_BLOCK; at++) {
    const byte = at >= 148 && at < 156 ? 32 : bytes[at];
    unsigned += byte;
    signed += (byte << 24) >> 24;
  }
  const stated = Number.parseInt(bytes.toString('latin1', 148, 156), 8);
  return stated === unsigned || stated === signed;
}

/** Where a zip's closing record starts in a file's last bytes, or -1. A zip may follow anything, such as a launcher. */
export function zipEndIn(tail: Buffer): number {
  const from = Math.max(0, tail.length - ZIP_TAIL);
  const found = tail.subarray(from).lastIndexOf('PK\x05\x06', -22, 'latin1');
  return found >= 0 && from + found + 22 + tail.readUInt16LE(from + found + 20) === tail.length ? from + found : -1;
}

/** Whether the first megabytes of a file are a script or a program, followed by what looks like a zip's first entry. */
export function mayLeadToZip(head: Buffer): boolean {
  if (!['#!', 'MZ', '\x7fE'].includes(head.toString('latin1', 0, 2))) return false;
  for (let at = head.indexOf(ZIP_ENTRY); at >= 0 && at + 30 < head.length; at = head.indexOf(ZIP_ENTRY, at + 4)) {
    const [version, method] = [head.readUInt16LE(at + 4), head.readUInt16LE(at + 8)];
    if (version < 100 && method < 100) return true;
  }
  return false;
}

/** The object that an LFS pointer names. Undefined if the file holds anything besides a pointer. */
export function lfsOidIn(bytes: Buffer): string | undefined {
  const pointer = /^version \S+\r?\n(?:ext-\d-\w+ sha256:\w{64}\r?\n)*oid sha256:([\da-f]{64})\r?\nsize \d+\s*$/;
  return bytes.length > 1024 ? undefined : pointer.exec(bytes.toString('latin1'))?.[1];
}

/** Containers that hold text and are not opened. Knowing them keeps them from passing as any binary. */
const CLOSED_CONTAINERS: readonly (readonly [start: string, name: string])[] = [
  ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', 'an older or encrypted Office file, or an installer'],
  ['!<arch>\ndebian', 'a Debian package'],
  ['\xed\xab\xee\xdb', 'an RPM package'],
  ['MSCF\0\0\0\0', 'a cabinet archive'],
  ['xar!\0', 'a xar archive'],
  ['hsqs', 'a SquashFS image'],
  ['07070', 'a cpio archive'],
  ['\x04\x22\x4d\x18', 'packed with LZ4'],
  ['LZIP\x01', 'packed with lzip'],
  ['\x5d\0\0?\0\xff\xff\xff\xff', 'packed with LZMA'],
  ['\x1f\x9d\x90', 'packed with compress'],
  ['\xff\x06\0\0sNaPpY', 'packed with Snappy'],
  ['# v? git bundle\n', 'a git bundle'],
  ['\x37\x7f\x06?\0\x2d\xe2\x18', "a SQLite database's write-ahead log"],
  ['\xd9\xd5\x05\xf9\x20\xa1\x63\xd7', "a SQLite database's journal"],
  ['\x03\xd9\xa2\x9a', 'a KeePass database'],
];

/** For a binary file: what it is, to follow "it is". */
export function closedContainerOf(bytes: Buffer): string | undefined {
  return CLOSED_CONTAINERS.find(([start]) => bytes[0] === start.charCodeAt(0) && startsWith(bytes, start))?.[1];
}
