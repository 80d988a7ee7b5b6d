const HEX = /^(?:0x)?[0-9a-fA-F]+$/;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const PLAIN_WORDS = /^[A-Za-z_. -]+$/;
const LOOKS_CHOSEN = /^(?=.*[0-9!@#$%^&*])(?=.*[A-Za-z])[^\s=]{6,}=*$/;
const BASE64 = /^(?:[\w+/-]{4})+(?:[\w+/-]{2}==|[\w+/-]{3}=)?$/;
const MAX_DECODED = 256;

export function isHex(value: string): boolean {
  return HEX.test(value);
}

/** Whether it has the size of MD5, SHA-1 or SHA-2 in hex. */
export function isHexDigest(value: string): boolean {
  return [32, 40, 64, 128].includes(value.length) && isHex(value);
}

export function isUuid(value: string): boolean {
  return value.length === 36 && UUID.test(value);
}

/** Letters and what joins words: no digit, and no other sign. */
export function isPlainWords(value: string): boolean {
  return PLAIN_WORDS.test(value);
}

/** Letters with a digit or a sign: enough to tell a password from a word, where the place alone does not. */
export function looksChosen(value: string): boolean {
  return LOOKS_CHOSEN.test(value);
}

/** The first bytes that base64 stands for, a character each. */
export function base64Head(value: string, characters = 64): string {
  return Buffer.from(value.slice(0, characters), 'base64').toString('latin1');
}

/** How the text begins that a value stands for, if it is base64 of printable text. */
export function base64Text(value: string): string | undefined {
  if (value.length < 8 || value.length % 4 !== 0 || !BASE64.test(value.slice(0, MAX_DECODED))) return undefined;
  const text = base64Head(value, MAX_DECODED);
  return /^[ -~\t\r\n]+$/.test(text) ? text.trimEnd() : undefined;
}
