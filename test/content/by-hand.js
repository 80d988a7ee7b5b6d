// Archives put together byte by byte: those that no free program writes, and the shapes that none makes on request.
import { deflateRawSync } from 'node:zlib';
import { crc32 } from '../../src/content/archive/crc32.js';

const number = (value, length) =>
  Buffer.from(Array.from({ length }, (_, index) => (index < 4 ? value >>> (8 * index) : 0)));
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const checksum = (bytes) => number(crc32(Buffer.from(bytes), 0), 4);

/** After rarlab.com/technote.htm, with stored entries. `flags` are those of each entry's header. */
export function rar5(files, { flags = 0, comment } = {}) {
  const block = (...fields) => {
    const header = join([join(...fields).length], ...fields);
    return join(checksum(header), header);
  };
  const entry = (type, name, text) =>
    join(block([type, 2 | flags, text.length, 4, text.length, 0x20], checksum(text), [0, 0, name.length], name), text);
  const entries = Object.entries(files).map(([name, text]) => entry(2, name, text));
  return join(
    'Rar!\x1a\x07\x01\0',
    block([1, 0, flags ? 1 : 0]),
    comment ? entry(3, 'CMT', comment) : '',
    ...entries,
    block([5, 0, 0]),
  );
}

export function rar4(files, { isSolid, flags = 0 } = {}) {
  const block = (type, bits, ...fields) => {
    const header = join([type], number(bits, 2), number(7 + join(...fields).length, 2), ...fields);
    return join(checksum(header).subarray(0, 2), header);
  };
  const entries = Object.entries(files).map(([name, text], index) => {
    const [size, time] = [number(text.length, 4), number(0x210000, 4)];
    const fields = [size, size, [2], checksum(text), time, [29, 0x30], number(name.length, 2), number(0x20, 4), name];
    return join(block(0x74, (isSolid && index > 0 ? 0x8010 : 0x8000) | flags, ...fields), text);
  });
  return join('Rar!\x1a\x07\0', block(0x73, (isSolid ? 8 : 0) | (flags ? 1 : 0), Buffer.alloc(6)), ...entries);
}

/** One stored entry of under 128 bytes, with this Unix mode. */
export function sevenZipOf(name, text, mode) {
  const names = join([0], Buffer.from(`${name}\0`, 'utf16le'));
  const streams = join(
    [1, 4, 6, 0, 1, 9, text.length, 0, 7, 11, 1, 0, 1, 1, 0, 12, text.length, 0, 8, 10, 1],
    checksum(text),
    [0, 0],
  );
  const header = join(
    streams,
    [5, 1, 17, names.length],
    names,
    [21, 6, 1, 0],
    number((mode << 16) | 0x8020, 4),
    [0, 0],
  );
  const start = join(number(text.length, 8), number(header.length, 8), checksum(header));
  return join([0x37, 0x7a, 0xbc, 0xaf, 0x27, 0x1c, 0, 4], checksum(start), start, text, header);
}

/** A deflated zip. The `unlisted` entries are left out of its directory, and `comments` are by entry. */
export function zipOf(files, { comment = '', comments = {}, unlisted = [] } = {}) {
  const [entries, records] = [[], []];
  let offset = 0;
  for (const [key, content] of Object.entries(files)) {
    const [name, bytes, own] = [key, content, comments[key] ?? ''].map((each) => Buffer.from(each));
    const packed = deflateRawSync(bytes);
    const sizes = [number(packed.length, 4), number(bytes.length, 4), number(name.length, 2), [0, 0]];
    const fields = join([20, 0, 0, 8, 8, 0, 0, 0, 0x21, 0], checksum(bytes), ...sizes);
    if (!unlisted.includes(key))
      records.push(
        join('PK\x01\x02', [20, 0], fields, number(own.length, 2), Buffer.alloc(8), number(offset, 4), name, own),
      );
    entries.push(join('PK\x03\x04', fields, name, packed));
    offset += entries.at(-1).length;
  }
  const [directory, count] = [Buffer.concat(records), number(records.length, 2)];
  const end = join(
    'PK\x05\x06\0\0\0\0',
    count,
    count,
    number(directory.length, 4),
    number(offset, 4),
    number(comment.length, 2),
  );
  return Buffer.concat([...entries, directory, end, Buffer.from(comment)]);
}
