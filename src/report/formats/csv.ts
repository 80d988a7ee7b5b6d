import { stringify } from 'csv-stringify/sync';
import type { Finding } from '../../core/finding.js';
import type { Summary } from '../../core/summary.js';
import { incompleteMessage } from '../closing.js';
import type { Format, FormatContext } from '../format.js';
import { type Cell, COLUMN_NAMES, rowOf } from '../row.js';

/** Where a spreadsheet would start a formula: at a cell's start, and after `;` in the locales that split there. */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

/** Readers go by position, so a column that is new in a row comes after `note`. */
const BEFORE_NOTE = COLUMN_NAMES.indexOf('document') + 1;

function withOwnColumns(type: Cell, row: readonly Cell[], note: Cell): Cell[] {
  return [type, ...row.slice(0, BEFORE_NOTE), note, ...row.slice(BEFORE_NOTE)];
}

export function create({ out, link }: FormatContext): Format {
  let header = stringify([withOwnColumns('type', COLUMN_NAMES, 'note')]);
  function write(rows: Cell[][]): void | Promise<void> {
    const text = header + stringify(rows.map((row) => row.map(inert)));
    header = '';
    return out.write(text);
  }
  const empty = COLUMN_NAMES.map(() => null);
  return {
    add: (finding: Finding): void | Promise<void> =>
      write([withOwnColumns(finding.hiddenBy ? 'filtered' : 'finding', rowOf(finding, link(finding)), null)]),
    finish: (summary: Summary): void | Promise<void> =>
      write(summary.complete ? [] : [withOwnColumns('incomplete', empty, incompleteMessage(summary))]),
  };
}

function inert(cell: Cell): string {
  return String(cell ?? '').replace(FORMULA_START, "$1'");
}
