import { SKIP_REASONS, type SkipReason, type Summary } from '../core/summary.js';
import type { Options } from '../settings/options.js';
import { counted, grouped } from '../support/numbers.js';
import { printable } from './printable.js';

/** What was scanned, skipped, hidden and allowed. With `options`, also the flags that would show more. */
export function closingLines({ scanned, skipped, hidden, allowed, notes = [] }: Summary, options?: Options): string[] {
  const files = counted(scanned.files, scanned.commits > 0 ? 'file version' : 'file');
  const commits = scanned.commits > 0 ? ` in ${counted(scanned.commits, 'commit')}` : '';
  const skips = Object.entries(skipped).map(([reason, count]): Count => [labelOf(reason), count]);
  return [
    `Scanned ${files} (${sizeOf(scanned.bytes)})${commits}.`,
    ...tally('Skipped #', skips, options && !options.verbose ? ' -v lists them.' : ''),
    ...tally(
      'Hid # as noise',
      Object.entries(hidden),
      options && !options.showFiltered ? ' --show-filtered lists them.' : '',
    ),
    ...tally('Allowed #', Object.entries(allowed), ''),
    ...notes.map(printable),
  ];
}

/** Such as `2 archives or documents were not read`. Undefined if a complete scan passed over nothing of the kind. */
export function unreadPhrase({ unread = 0, skipped: { history = 0 } }: Summary): string | undefined {
  const parts = [
    unread > 0 && (unread === 1 ? '1 archive or document' : `${grouped(unread)} archives or documents`),
    history > 0 && (history === 1 ? '1 git history' : `${grouped(history)} git histories`),
  ].filter(Boolean);
  const verb = unread + history === 1 ? 'was' : 'were';
  return parts.length > 0 ? `${parts.join(' and ')} ${verb} not read${history > 0 ? ' in full' : ''}` : undefined;
}

/** What every format says of a scan that could not read everything. */
export function incompleteMessage({ skipped }: Summary): string {
  const causes = Object.entries(skipped)
    .filter(([reason]) => SKIP_REASONS[reason as SkipReason].incomplete)
    .map(([reason, count]) => `${grouped(count)} ${labelOf(reason)}`);
  return `The scan is incomplete (${causes.join(', ') || 'it stopped early'}), so there may be more secrets.`;
}

type Count = [label: string, count: number];

function tally(phrase: string, counts: Count[], hint: string): string[] {
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  if (total === 0) return [];
  const parts = counts.sort((a, b) => b[1] - a[1]).map(([label, count]) => `${label} ${grouped(count)}`);
  return [`${phrase.replace('#', grouped(total))} (${counts.length === 1 ? counts[0][0] : parts.join(', ')}).${hint}`];
}

function labelOf(reason: string): string {
  return SKIP_REASONS[reason as SkipReason].label;
}

function sizeOf(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${(bytes / 1000 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}
