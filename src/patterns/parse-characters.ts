/** Parses what stands for one character: escapes and bracketed classes. */
import type { Cursor } from './cursor.js';
import { complement, MAX_CODE_POINT, type Ranges, single, spelled, subtract, union } from './ranges.js';
import type { Syntax } from './tree.js';
import { propertyEscape } from './unicode.js';

export const UNICODE_WORD = '\\p{L}\\p{N}_';

const CONTROLS: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const WIDE_SPACES = '\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000';
const ASCII_SPACE = '\t-\r ';
const SPACES: Record<Syntax, [plain: string, unicode: string]> = {
  python: [ASCII_SPACE, `\t-\r\x1c- \x85${WIDE_SPACES}`],
  go: ['\t\n\f\r ', `${ASCII_SPACE}\x85${WIDE_SPACES}`],
  rust: [ASCII_SPACE, `${ASCII_SPACE}\x85${WIDE_SPACES}`],
  javascript: [`${ASCII_SPACE}\ufeff${WIDE_SPACES}`, ''],
};
const POSIX = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\0-\x7f',
    blank: '\t ',
    cntrl: '\0-\x1f\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@[-`{-~',
    space: ASCII_SPACE,
    upper: 'A-Z',
    word: '0-9A-Za-z_',
    xdigit: '0-9A-Fa-f',
  }),
);

/** After a backslash: one code point, or a class. */
export function parseEscape(cursor: Cursor): number | Ranges {
  const start = cursor.position - 1;
  if (cursor.done) cursor.fail('it ends with a lone backslash', start);
  const shorthand = cursor.take(/[dsw]/iy)?.[0];
  if (shorthand) {
    const ranges = shorthandClass(cursor, shorthand.toLowerCase());
    return shorthand < 'a' ? complement(ranges) : ranges;
  }
  const property = cursor.syntax !== 'python' && cursor.take(/([pP])(?:\{(\^?)([^}]*)\}|(\w))/y);
  if (property) {
    const [whole, letter, caret, name = property[4]] = property;
    const spelling = propertyEscape(name) ?? cursor.fail(`\\${whole} is not a Unicode class`, start);
    const ranges = cursor.fold(cursor.unicodeClass(spelling));
    return (letter === 'P') === Boolean(caret) ? ranges : complement(ranges);
  }
  const hex = cursor
    .take(/x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8})|[xuU]\{([\da-fA-F]+)\}/y)
    ?.findLast(Boolean);
  const octal = hex === undefined ? cursor.take(/[0-7]{1,3}/y)?.[0] : undefined;
  if (hex ?? octal) {
    const code = Number(hex ? `0x${hex}` : `0o${octal}`);
    return code <= MAX_CODE_POINT ? code : cursor.fail('no character has that number', start);
  }
  if (cursor.sees('N{')) cursor.fail('characters by name are not supported; write \\uXXXX', start);
  const letter = cursor.take(/[A-Za-z\d]/y)?.[0];
  if (letter) return CONTROLS[letter] ?? cursor.fail(`\\${letter} is not a known escape here`, start);
  return cursor.nextCode();
}

function shorthandClass(cursor: Cursor, letter: string): Ranges {
  if (letter === 's') return spelled(SPACES[cursor.syntax][Number(cursor.unicodeClasses)]);
  if (cursor.unicodeClasses) return cursor.unicodeClass(letter === 'd' ? '\\p{Nd}' : UNICODE_WORD);
  return spelled(letter === 'd' ? '0-9' : '0-9A-Za-z_');
}

/** After `[`. */
export function parseClass(cursor: Cursor): Ranges {
  const start = cursor.position - 1;
  cursor.descend();
  const negated = cursor.eat('^');
  let ranges = parseMembers(cursor, start, cursor.syntax !== 'javascript');
  while (!cursor.eat(']')) {
    const operator = cursor.take(/../y)?.[0];
    const other = parseMembers(cursor, start, false);
    if (operator === '~~') ranges = union(subtract(ranges, other), subtract(other, ranges));
    else ranges = subtract(ranges, operator === '--' ? other : complement(other));
  }
  cursor.ascend();
  return negated ? complement(ranges) : ranges;
}

/** Up to the class's end, or one of Rust's set operators. */
function parseMembers(cursor: Cursor, start: number, bracketIsMember: boolean): Ranges {
  const written: [number, number][] = [];
  const classes: Ranges[] = [];
  const atOperator = (): boolean => cursor.syntax === 'rust' && ['&&', '--', '~~'].some((text) => cursor.sees(text));
  for (let first = bracketIsMember; first || !(cursor.sees(']') || atOperator()); first = false) {
    if (cursor.done) cursor.fail('a [ is never closed', start);
    const from = cursor.position;
    const low = parseMember(cursor);
    if (typeof low !== 'number') classes.push(low);
    else if (atOperator() || !cursor.take(/-(?=[^\]])/y)) written.push([low, low]);
    else {
      const high = parseMember(cursor);
      if (typeof high !== 'number') classes.push(cursor.fold(single(low)), spelled('-'), high);
      else if (high >= low) written.push([low, high]);
      else cursor.fail(`the range ${cursor.source.slice(from, cursor.position)} runs backwards`, from);
    }
  }
  return union(cursor.fold(union(written)), ...classes);
}

function parseMember(cursor: Cursor): number | Ranges {
  if (cursor.eat('\\')) return parseEscape(cursor);
  const posix = (cursor.syntax === 'go' || cursor.syntax === 'rust') && cursor.take(/\[:(\^?)(\w+):\]/y);
  if (posix) {
    const ranges = cursor.fold(spelled(POSIX.get(posix[2]) ?? cursor.fail(`${posix[0]} is not a class`, posix.index)));
    return posix[1] ? complement(ranges) : ranges;
  }
  return cursor.syntax === 'rust' && cursor.eat('[') ? parseClass(cursor) : cursor.nextCode();
}
