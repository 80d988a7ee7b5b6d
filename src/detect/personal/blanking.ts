// Reporting a number needs good reasons, but showing one beside a finding needs none. So whatever has a format's shape and
// check digits is blanked, whatever stands around it.

import type { Span } from '../../core/finding.js';
import { NUMBER_FORMATS } from './formats.js';

/** In a path or an address, only a number with a label or an unusual form: most others are ids. */
type Setting = 'text' | 'name';

let patterns: RegExp[] | undefined;

export function personalNumbersIn(text: string, setting: Setting): Span[] {
  if (!/\d{3}/.test(text)) return [];
  // A lookahead, so that a run of groups is tried from each of them.
  patterns ??= NUMBER_FORMATS.map(
    ({ shape }) => new RegExp(`(?<!\\d(?=\\d))(?=(?:${shape.source})(?!\\d)(?<rest>))`, 'gd'),
  );
  return patterns.flatMap((pattern, index) => {
    const { isValid, distinct, label } = NUMBER_FORMATS[index];
    return [...text.matchAll(pattern)].flatMap(({ index: start, indices }): Span[] => {
      const end = indices?.groups?.rest[0] ?? start;
      const written = text.slice(start, end);
      if (!isValid(written.replace(/[ .-]/g, '').toUpperCase())) return [];
      const standsAlone = !/[a-z]/i.test(text.charAt(start - 1) + text.charAt(end));
      const isLikely = distinct?.test(written) || (standsAlone && (setting === 'text' || label.test(text)));
      return isLikely ? [{ start, end }] : [];
    });
  });
}

/** Of the same length, so that offsets hold. */
export function blanked(text: string, { start, end }: Span): string {
  return text.slice(0, start) + '*'.repeat(end - start) + text.slice(end);
}

export function withoutPersonalNumbers(text: string, setting: Setting = 'name'): string {
  return personalNumbersIn(text, setting).reduce(blanked, text);
}
