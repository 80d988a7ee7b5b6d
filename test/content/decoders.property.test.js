import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { decompress } from '../../src/content/archive/decompress.js';
import { untilBreak } from '../../src/content/broken.js';
import { ByteReader } from '../../src/content/byte-reader.js';
import { printableRuns } from '../../src/content/printable.js';
import { forSeeds } from '../support/property.js';
import { madeUp } from '../support/secrets.js';
import { needs } from '../support/slow.js';
import { COMPRESSORS, compress, extracted, inPieces, tar, zip } from './packing.js';

/** Noise, words and long runs, which take different paths through every decoder. */
function sample({ below, pick }, parts) {
  const makers = [
    () => Buffer.from(Array.from({ length: below(300) }, () => below(256))),
    () => Buffer.from(Array.from({ length: below(100) }, () => pick(['key ', 'value\n', 'YZ', 'é', '= '])).join('')),
    () => Buffer.alloc(pick([3, 4, 5, 259, 260, below(40_000)]), below(256)),
  ];
  return Buffer.concat(Array.from({ length: parts }, () => pick(makers)()));
}

function mutate(bytes, { below }, from) {
  const at = from + below(bytes.length - from);
  if (below(3) === 0) return bytes.subarray(0, at);
  const changed = Buffer.from(bytes);
  changed[at] ^= 1 + below(255);
  return changed;
}

async function decode(compression, bytes, pieceLength) {
  const [pieces, breaks] = [[], []];
  const stream = decompress(new ByteReader(inPieces(bytes, pieceLength).open()), compression, {});
  for await (const piece of untilBreak(stream, (cause) => breaks.push(cause))) pieces.push(piece);
  return { output: Buffer.concat(pieces), breaks };
}

needs(...Object.keys(COMPRESSORS)).describe.for(Object.keys(COMPRESSORS))('%s', (program) => {
  test('gives back what the program packed, in any number of members', async () => {
    await forSeeds(15, async (dice) => {
      const members = Array.from({ length: 1 + dice.below(3) }, () => sample(dice, dice.pick([0, 1, 5, 200])));
      const packed = Buffer.concat(members.map((member) => compress(program, member, `-${1 + dice.below(6)}`)));
      const { output, breaks } = await decode(program, packed, dice.pick([7, 1000, 65_536]));
      expect(breaks).toEqual([]);
      expect(output.equals(Buffer.concat(members))).toBe(true);
    });
  });

  test("lets the source's own error through", async () => {
    const failure = new Error('disk on fire');
    async function* source() {
      yield compress(program, madeUp('<alnum:5000>')).subarray(0, 1000);
      throw failure;
    }
    const stream = untilBreak(decompress(new ByteReader(source()), program, {}), () => expect.unreachable());
    await expect(buffer(stream)).rejects.toBe(failure);
  });

  test('reports every cut or change that alters the output', async () => {
    await forSeeds(4, async (dice) => {
      const original = sample(dice, 12);
      const packed = compress(program, original, '-1');
      for (let round = 0; round < 40; round++) {
        const damaged = mutate(packed, dice, 1);
        const { output, breaks } = await decode(program, damaged, 512);
        if (breaks.length === 0) expect([damaged.length, output.equals(original)]).toEqual([packed.length, true]);
      }
    });
  });
});

needs('zip').test('a damaged zip loses no text in silence', async () => {
  const files = { 'a.txt': 'first file\n'.repeat(20), 'b/c.txt': 'second\n', 'd.txt': 'third file\n'.repeat(9) };
  const archives = [zip(files), zip(files, '-fz'), zip(files, '-0')];
  await forSeeds(400, async (dice) => {
    const { texts, skips } = await extracted('x', mutate(dice.pick(archives), dice, 4));
    if (!skips.some(({ detail }) => detail)) expect(Object.values(texts)).toEqual(Object.values(files));
  });
});

test('a tar with a damaged header loses no text in silence', async () => {
  const files = { 'a.txt': 'first\n', [`${'long/'.repeat(60)}b.txt`]: 'second\n', 'c.txt': 'third\n' };
  const archive = await tar(files);
  await forSeeds(300, async ({ below }) => {
    const damaged = Buffer.from(archive);
    damaged[1024 + below(archive.length - 1024)] ^= 1 + below(255);
    const { texts, skips } = await extracted('x', damaged);
    if (skips.length === 0) expect(Object.keys(texts)).toHaveLength(3);
    expect(texts['x!a.txt']).toBe('first\n');
  });
});

test('printable runs do not depend on where the pieces end', async () => {
  const runs = async (bytes, length) => {
    let text = '';
    for await (const lines of printableRuns(inPieces(bytes, length).open())) text += lines;
    return text;
  };
  await forSeeds(100, async ({ below, pick }) => {
    const words = Array.from({ length: 12 }, () => 'abcdefghijklmnopqrst'.slice(below(20)));
    const bytes = Buffer.concat(
      words.map((word) => Buffer.from(word + pick(['\0', '\x01']), pick(['latin1', 'utf16le']))),
    );
    expect(await runs(bytes, 1 + below(30))).toBe(await runs(bytes, bytes.length));
  });
});
