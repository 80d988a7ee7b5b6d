// One secret can stand in several forms: a Kubernetes Secret has it in base64, a URL has it percent-encoded, and the
// comment beside either has it plain.

import { beginsAsText } from '../../detect/decode/runs.js';

/** A longer value has a shape or enough entropy to be found in any of its encodings. */
const LONGEST_TO_ENCODE = 64;
const SHORTEST_TO_ENCODE = 6;
const LONGEST_TO_DECODE = 4096;
const MAX_LAYERS = 3;

const TEXT = /^(?:[^\p{Cc}\ufffd]|\s)+$/u;
const BASE64 = /^(?:[\w+/-]{4})+(?:[\w+/-]{2,3}={0,2})?$/;
const HEX_TEXT = /^(?:[2-7c-e][\da-f]|[89ab][\da-f]|0a){4,}$/i;
const ESCAPE = /\\(?:u([\da-f]{4})|x([\da-f]{2})|([\\/"'$`]))|&#(x?[\da-f]{1,5});|&(amp|lt|gt|quot|apos);/gi;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Nearly every word is asked, so its first bytes decide before anything is decoded. */
function mayBeBase64Text(value: string): boolean {
  return (value.length < 16 || beginsAsText(value, 0)) && BASE64.test(value);
}

function decodedOnce(value: string): string[] {
  const forms: string[] = [];
  if (mayBeBase64Text(value)) forms.push(Buffer.from(value, 'base64').toString().trimEnd());
  if (HEX_TEXT.test(value)) forms.push(Buffer.from(value, 'hex').toString().trimEnd());
  if (value.includes('%')) forms.push(percentDecoded(value), percentDecoded(value.replaceAll('+', ' ')));
  if (/[\\&]/.test(value)) forms.push(value.replace(ESCAPE, unescaped));
  return forms.filter((form) => form !== value && TEXT.test(form));
}

function percentDecoded(value: string): string {
  return value.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

function unescaped(whole: string, ...[wide, narrow, plain, code, entity]: (string | undefined)[]): string {
  const number = code === undefined ? Number.parseInt(wide ?? narrow ?? '', 16) : Number(`0${code}`);
  return plain ?? ENTITIES[entity ?? ''] ?? (Number.isNaN(number) ? whole : String.fromCodePoint(number));
}

/** What the value reads as once its encodings are undone, layer by layer. */
export function decodedForms(value: string, layers = MAX_LAYERS): string[] {
  if (layers === 0 || value.length > LONGEST_TO_DECODE) return [];
  return decodedOnce(value).flatMap((form) => {
    // `user:password`, as in a Basic header.
    const password = BASE64.test(value) ? /^[^\s:]+:(\S+)$/.exec(form)?.slice(1) : undefined;
    return [form, ...(password ?? []), ...decodedForms(form, layers - 1)];
  });
}

/** The value as a whole, in the usual encodings. */
export function encodedForms(value: string): string[] {
  if (value.length < SHORTEST_TO_ENCODE || value.length > LONGEST_TO_ENCODE) return [];
  const bytes = Buffer.from(value);
  const forms = [bytes.toString('base64'), btoa(`${bytes.toString('latin1')}\n`), bytes.toString('hex')];
  if (/^[\w.~-]*$/.test(value)) return forms;
  const loose = encodeURIComponent(bytes.toString());
  const strict = loose.replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  const percents = [loose, strict].flatMap((form) => [form, form.replace(/%../g, (code) => code.toLowerCase())]);
  return [...new Set([...forms, ...percents, JSON.stringify(value).slice(1, -1)])].filter((form) => form !== value);
}
