const SHORTEST_RUN = 8;
/** A longer run is cut in two, to bound memory. */
const LONGEST_RUN = 2 ** 20;
const PRINTABLE = /[\t\n\r -~]/;
const RUN = new RegExp(`${PRINTABLE.source}{${SHORTEST_RUN},}|(?:${PRINTABLE.source}\\0){${SHORTEST_RUN},}`, 'g');

/** The runs of ASCII in a binary, in bytes or in UTF-16, each on a line of its own. */
export async function* printableRuns(pieces: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let unfinished = '';
  for await (const piece of pieces) {
    const text = unfinished + piece.toString('latin1');
    const { lines, rest } = runsIn(text, text.length - 2);
    unfinished = text.slice(rest);
    yield lines;
  }
  yield runsIn(unfinished, unfinished.length).lines;
}

/** A run that ends after `safeEnd` may go on in the next piece, and is left in the rest. */
function runsIn(text: string, safeEnd: number): { lines: Buffer; rest: number } {
  let lines = '';
  let rest = Math.max(0, text.length - 2 * SHORTEST_RUN - 1);
  for (const { 0: run, index } of text.matchAll(RUN)) {
    const end = index + run.length;
    if (end > safeEnd && run.length < LONGEST_RUN) {
      rest = text[index - 1] === '\0' ? index - 1 : index;
      break;
    }
    const line = run.replaceAll('\0', '');
    // Big-endian text reads as little-endian that starts a byte later, and so lacks its last character.
    const mayBeBigEndian = line !== run && text[index - 1] === '\0' && PRINTABLE.test(text.charAt(end));
    lines += mayBeBigEndian ? `${line}\n${line}${text[end]}\n` : `${line}\n`;
    rest = Math.max(rest, end);
  }
  return { lines: Buffer.from(lines, 'latin1'), rest };
}

/** The same, for bytes that are all at hand. */
export function printableLines(bytes: Buffer): Buffer {
  return runsIn(bytes.toString('latin1'), bytes.length).lines;
}
