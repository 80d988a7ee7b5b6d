import type { Random } from '../patterns/samples.js';

const ALPHABETS: Record<string, string> = {
  alnum: 'A-Za-z0-9',
  alpha: 'A-Za-z',
  lower: 'a-z',
  upper: 'A-Z',
  digit: '0-9',
  hex: '0-9a-f',
  HEX: '0-9A-F',
  loweralnum: 'a-z0-9',
  upperalnum: 'A-Z0-9',
  base32: 'A-Z2-7',
  base64: 'A-Za-z0-9+/',
  url: 'A-Za-z0-9_-',
};

const UUID = '<hex:8>-<hex:4>-4<hex:3>-<[89ab]:1><hex:3>-<hex:12>';
const PLACEHOLDER = /<(?:(uuid|UUID)|(\w+|\[[^\]]+\]):(\d+))?>/g;

/** mulberry32: small, and good enough for made-up data. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return (): number => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** A seed from an id, so that adding a rule changes no other rule's made-up values. */
export function seedOf(id: string): number {
  return [...id].reduce((seed, letter) => (seed * 31 + letter.charCodeAt(0)) | 0, 0);
}

/** Fills in placeholders such as `<alnum:32>`. docs/rules.md lists them. */
export function expandTemplate(template: string, random: Random): string {
  return template.replace(PLACEHOLDER, (whole: string, uuid?: string, alphabet?: string, length?: string): string => {
    if (uuid) {
      const made = expandTemplate(UUID, random);
      return uuid === 'UUID' ? made.toUpperCase() : made;
    }
    if (!alphabet) return '';
    const ranges = alphabet.startsWith('[') ? alphabet.slice(1, -1) : ALPHABETS[alphabet];
    if (!ranges) return whole;
    const characters = spellOut(ranges);
    return Array.from({ length: Number(length) }, () => characters[Math.floor(random() * characters.length)]).join('');
  });
}

function spellOut(ranges: string): string {
  return ranges.replace(/(.)-(.)/g, (_range: string, first: string, last: string): string => {
    const from = first.charCodeAt(0);
    return String.fromCharCode(...Array.from({ length: last.charCodeAt(0) - from + 1 }, (_, step) => from + step));
  });
}
