// C0 and C1 controls, the line and paragraph separators, and the marks that reorder or hide text.
// biome-ignore lint/suspicious/noControlCharactersInRegex: `\p{Cc}` would load Unicode's tables at every start
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu;
// GitHub Actions and Azure Pipelines obey these anywhere in a line.
const LOG_COMMAND = /#(?=#(?:vso)?\[)/g;
const UNSAFE_IN_JSON = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso)?\[)/g;
const PLAIN = /^[ -"$-~]*$/;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The text on one line, with every character that a terminal or a CI log would obey written as an escape. */
export function printable(text: string): string {
  return PLAIN.test(text) ? text : text.replace(UNSAFE, escaped).replace(LOG_COMMAND, escaped);
}

/** For text that may be the first on its line, where GitHub Actions obeys `::` even after spaces. */
export function printableAtStart(text: string): string {
  return printable(text).replace(/(?<=^\s*):(?=:)/, escaped);
}

/** JSON that is safe in a terminal and a CI log. `JSON.stringify` lets C1 controls, bidi overrides and `##vso[` through. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value).replace(UNSAFE_IN_JSON, unicodeEscape);
}

function escaped(character: string): string {
  const code = character.charCodeAt(0);
  return NAMED[character] ?? (code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : unicodeEscape(character));
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
