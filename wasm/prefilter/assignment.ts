// Whether a keyword is followed, on its line, by something that could be a secret's value. It errs towards yes, and
// src/detect/finders/assignments.ts decides; its job is to keep `key = c->argv[1]` and the like out of JavaScript.

const MAX_WORD: usize = 256;

const NAME = 1;
const QUOTE = 2;
const SPACE = 4;
const LINE_END = 8;
/** What may stand between a name and its value. */
const OPERATOR = 16;
/** What ends a word without quotes. */
const STOP = 32;
/** What names seldom hold, and keys and passwords often do. */
const ODD = 64;
const SMALL = 128;

const CLASSES = memory.data(256);

function mark(characters: string, classes: u32): void {
  for (let index = 0; index < characters.length; index++) {
    const at = CLASSES + <usize>characters.charCodeAt(index);
    store<u8>(at, load<u8>(at) | classes);
  }
}

for (let letter = 0; letter < 26; letter++) {
  store<u8>(CLASSES + 0x41 + letter, NAME);
  store<u8>(CLASSES + 0x61 + letter, NAME | SMALL);
}
mark('0123456789', NAME | ODD);
mark('_-.', NAME);
mark('"\'`', QUOTE | STOP);
mark(' \t', SPACE | STOP);
mark('\r\n', LINE_END | STOP);
mark('=:>|?\\]*', OPERATOR);
mark('([<>,;)', STOP);
mark('!@#$^+', ODD);

@inline
function classAt(at: usize): u32 {
  return load<u8>(CLASSES + <usize>load<u8>(at));
}

@inline
function skip(at: usize, classes: u32, most: usize): usize {
  const limit = at + most;
  while (at < limit && classAt(at) & classes) at++;
  return at;
}

/** The two letters before this address, in lower case, as `pair` gives them. */
@inline
function lettersBefore(at: usize): u32 {
  return <u32>load<u16>(at - 2) | 0x2020;
}

@inline
function pair(letters: string): u32 {
  return <u32>letters.charCodeAt(0) | (<u32>letters.charCodeAt(1) << 8);
}

/** Whether the word here has 8 characters or more, and a digit, a sign or many changes of case; or is one long word. */
function mayBeKey(start: usize, stops: u32): bool {
  // Most words are short, and a few samples show it.
  if ((classAt(start + 3) | classAt(start + 5) | classAt(start + 7)) & stops) return false;
  let seen: u32 = 0;
  let changes: usize = 0;
  let before: u32 = 0;
  let joined = false;
  let at = start;
  for (; at < start + MAX_WORD; at++) {
    const classes = classAt(at);
    if (classes & stops) break;
    seen |= classes;
    changes += <usize>((before & SMALL) !== 0 && <u32>load<u8>(at) - 0x41 < 26);
    joined = joined || (at < start + 16 && <u32>(load<u8>(at) | 0x20) - 0x61 >= 26);
    before = classes;
  }
  const length = at - start;
  if (length < 8 || (load<u8>(at) === 0x28 && length < 24)) return false;
  if (length >= 16 && changes === 0 && !joined) return true;
  return (seen & ODD) !== 0 || changes * 6 >= length || load<u8>(at - 1) === 0x3d;
}

/** A scheme such as Bearer, or the "is" of a sentence, may come before the key. */
function opensKey(start: usize, stops: u32): bool {
  if (mayBeKey(start, stops)) return true;
  const second = skip(start, NAME, 8);
  return (classAt(second) & SPACE) !== 0 && mayBeKey(second + 1, STOP);
}

@inline
function bitsOf(bytes: v128, one: i8, other: i8): u64 {
  return <u64>i8x16.bitmask(v128.or(i8x16.eq(bytes, i8x16.splat(one)), i8x16.eq(bytes, i8x16.splat(other))));
}

/** A bit for each quote in the next 64 bytes of the line. */
function quotesFrom(at: usize): u64 {
  let quotes: u64 = 0;
  for (let offset: usize = 0; offset < 64; offset += 16) {
    const bytes = v128.load(at + offset);
    const here = bitsOf(bytes, 0x22, 0x27) | bitsOf(bytes, 0x60, 0x60);
    const ends = bitsOf(bytes, 0x0a, 0x0d);
    if (ends) return quotes | ((here & (ends ^ (ends - 1))) << offset);
    quotes |= here << offset;
  }
  return quotes;
}

/** After `://`: whether an `@` comes before the path. */
function hasUserInfo(at: usize): bool {
  for (const limit = at + 400; at < limit && !(classAt(at) & (SPACE | QUOTE | LINE_END)); at++) {
    if (load<u8>(at) === 0x40) return true;
    if (load<u8>(at) === 0x2f) break;
  }
  return false;
}

/** Whether the name is itself the value of `name:`, `key=`, `<key>` or `variable`, so that its own may be below. */
function isFieldName(keywordEnd: usize): bool {
  let at = keywordEnd;
  while (at > keywordEnd - 64 && classAt(at - 1) & NAME) at--;
  const start = at;
  while (at > start - 16 && classAt(at - 1) & (QUOTE | SPACE | OPERATOR)) at--;
  const letters = lettersBefore(at);
  return at < start && (letters === pair('me') || letters === pair('ey') || letters === pair('le'));
}

/** `at` is where the keyword ends. */
export function isAssigned(at: usize, afterPasswordWord: bool): bool {
  if (load<u8>(at - 1) === 0x2f) return hasUserInfo(at);
  // A short keyword may end in the character after the name.
  if (!(classAt(at - 1) & NAME)) at--;
  const next = load<u8>(at);
  // But not passed, passing and passive.
  const isPassword = afterPasswordWord && !(lettersBefore(at) === pair('ss') && next === 0x69) && load<u16>(at) !== pair('ed');

  const nameEnd = skip(at, NAME, 64);
  const closed = skip(nameEnd, QUOTE, 1);
  const operator = skip(closed, SPACE, 64);
  const operatorEnd = skip(operator, OPERATOR, 4);
  const value = skip(operatorEnd, SPACE, 64);
  const hasOperator = operatorEnd > operator;

  if (hasOperator) {
    // At most the sign of a block or of a continued line is left.
    const isOpen = classAt(value) & LINE_END || (!(classAt(value) & NAME) && classAt(skip(value + 1, NAME, 1)) & LINE_END);
    // Or a type stands here, and then `=` ends the line.
    const typeEnd = skip(value, NAME, 16);
    if (isOpen || (load<u16>(typeEnd) === pair(' =') && classAt(typeEnd + 2) & LINE_END)) return true;
  } else if (classAt(value) & LINE_END || classAt(value + 1) & LINE_END || load<u8>(value) === 0x3c) {
    if (isFieldName(at)) return true;
  }

  if (value > nameEnd && !(classAt(value) & STOP)) {
    if (isPassword && (hasOperator || classAt(skip(value, NAME, 64)) & LINE_END)) return true;
    if (opensKey(value, isPassword ? SPACE | LINE_END : STOP)) return true;
  }

  // A value may be set far to the right, in a column.
  const from = value - nameEnd > 16 ? value : nameEnd;
  for (let quotes = quotesFrom(from); quotes; quotes &= quotes - 1) {
    if (isPassword || opensKey(from + <usize>ctz(quotes) + 1, QUOTE | SPACE | LINE_END)) return true;
  }
  return false;
}
