import type { Options } from '../../settings/options.js';
import type { Seekable } from '../archive/seekable.js';
import { printableLines } from '../printable.js';
import type { Field } from './field.js';
import type { Row } from './sqlite-pages.js';
import { SqliteFile } from './sqlite-pages.js';
import { storedColumns } from './sqlite-schema.js';

const SCHEMA = { name: 'sqlite_schema', root: 1, columns: ['type', 'name', 'tbl_name', 'rootpage', 'sql'] };
/** In a table of settings, such a column's values are named by the column before it. */
const VALUE_COLUMN = /(?:^z?|_)val(?:ue)?$|[a-z]Value$/i;
const SETTING_NAME = /^[\w .:/@-]{1,128}$/;
/** A smaller number is no personal data, and a larger password is seldom stored as a number. */
const SMALLEST_NUMBER = 1e8;
const LONGEST_SCHEMA = 2 ** 20;

type Table = typeof SCHEMA;

/** The cells of every table, a page at a time. Indexes only repeat them, and views and triggers are read as their text. */
export async function* sqliteFields(file: Seekable, options: Options): AsyncIterable<Field[]> {
  const database = new SqliteFile(file, await file.read(0, 100), options.maxReaderMemory);
  const tables = [SCHEMA];
  for (const table of tables) {
    for await (const rows of database.rows(table.root)) {
      for (const { values } of table === SCHEMA ? rows : []) {
        const [type, name, , root, sql] = values;
        if (type !== 'table' || typeof root !== 'number') continue;
        tables.push({ name: String(name), root, columns: storedColumns(String(sql).slice(0, LONGEST_SCHEMA)) });
      }
      yield rows.flatMap((row) => fieldsOf(row, table, options.pii));
      yield stringsIn(database.takeFreed());
    }
  }
  yield stringsIn(database.takeFreed());
  for await (const page of database.freePages()) yield stringsIn([page]);
  if (database.fault) throw database.fault;
}

/** Deleted rows have lost their headers, so only their strings can be told. */
function stringsIn(spaces: readonly Buffer[]): Field[] {
  return spaces
    .flatMap((space) => printableLines(space).toString('latin1').trimEnd() || [])
    .map((value) => ({ value }));
}

function fieldsOf({ id, values }: Row, table: Table, withNumbers: boolean): Field[] {
  const fields: Field[] = [];
  values.forEach((stored, index) => {
    const isNumber = typeof stored === 'number' || typeof stored === 'bigint';
    if (stored === null || (isNumber && !(withNumbers && stored >= SMALLEST_NUMBER))) return;
    const column = table.columns[index] ?? `column ${index + 1}`;
    const before = values[index - 1];
    const isSetting = typeof before === 'string' && VALUE_COLUMN.test(column) && SETTING_NAME.test(before);
    const cell = { table: table.name, column, ...(id !== undefined && { row: id }) };
    fields.push({ name: isSetting ? before : column, value: isNumber ? String(stored) : stored, cell });
  });
  return fields;
}
