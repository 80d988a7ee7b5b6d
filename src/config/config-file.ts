import { ConfigError } from '../core/errors.js';
import type { TomlPath } from '../settings/given.js';
import { convert, type Given, placeOf, type SourceFile, type Warn } from '../settings/given.js';
import { CONFIG_VERSION, flagOf, normalName, spellings, suggestion } from '../settings/keys.js';
import { ConfigDocument, TABLE_PATH } from './toml/document.js';
import { admit } from './trust.js';

export interface ConfigFile extends SourceFile {
  path: string;
  table: Record<string, unknown>;
  /** What it sets and may set: checked, converted, and in its order. */
  settings(warn: Warn): Promise<Given[]>;
}

/** Keys of earlier versions of tartufo that mean nothing any more. */
const OBSOLETE_KEYS = new Set(['cleanup', 'repo-path', 'fetch', 'pre-commit']);

/** Undefined if the text has no `[tool.tartufo]`. */
export function parseConfig(text: string, path: string, name: string, trusted: boolean): ConfigFile | undefined {
  const document = new ConfigDocument(text, name);
  const { table } = document;
  const lineOf = (at: TomlPath): number => document.outline.lineOf([...TABLE_PATH, ...at]);
  if (!table) return undefined;
  const settings = async (warn: Warn): Promise<Given[]> => admit(await settingsOf(file, warn), file, warn);
  const file: ConfigFile = { path, name, trusted, table, lineOf, settings };
  return file;
}

function checkVersion(file: ConfigFile, key: string): void {
  const version = file.table[key];
  if (version === CONFIG_VERSION) return;
  const newer = typeof version === 'number' && version > CONFIG_VERSION;
  const problem = newer ? `${version} is for a newer tartufo; upgrade to read it` : `must be ${CONFIG_VERSION}`;
  throw new ConfigError(`config-version ${problem}`, { file: file.name, line: file.lineOf([key]) });
}

async function settingsOf(file: ConfigFile, warn: Warn): Promise<Given[]> {
  const names = spellings();
  const unknown: { at: TomlPath; written: string; known: Iterable<string> }[] = [];
  const versionKey = Object.keys(file.table).find((written) => normalName(written) === 'config-version');
  if (versionKey) checkVersion(file, versionKey);
  try {
    return Object.entries(file.table).flatMap(([written, value]): Given[] => {
      const at = [written];
      const spelling = names.get(normalName(written));
      if (!spelling && written !== versionKey)
        unknown.push({ at, written, known: [...names.keys(), 'config-version'] });
      if (!spelling || value === '') return [];
      if (flagOf(spelling.key).power === 'command-line') {
        warn(`${placeOf({ file, at })}: ${written} is ignored: it works on the command line only`);
        return [];
      }
      const given = convert({ key: spelling.key, value, file, at }, (item, field, known) =>
        unknown.push({ at: [...item.at, field], written: field, known }),
      );
      return spelling.negated ? given.map((item) => ({ ...item, value: !item.value })) : given;
    });
  } finally {
    // Warn even if an error follows: a misspelt field is the likely cause of a missing one.
    for (const { at, written, known } of unknown) {
      const name = normalName(written);
      const place = placeOf({ file, at });
      if (OBSOLETE_KEYS.has(name)) warn(`${place}: ${written} has no effect any more, and can be removed`, 'minor');
      else if (at.length > 1 && names.has(name)) {
        const table = [...TABLE_PATH, at[0]].join('.');
        warn(
          `${place}: ${written} is ignored: it stands in an entry of ${table}; move it up, just below [tool.tartufo]`,
        );
      } else warn(`${place}: unknown key ${written} is ignored${await suggestion(name, known)}`);
    }
  }
}
