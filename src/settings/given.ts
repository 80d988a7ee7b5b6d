import { ConfigError, type TartufoError, UsageError } from '../core/errors.js';
import { convertEntry, ENTRY_SHAPES } from './entry-shapes.js';
import { FLAGS, flagName, type SettingKey } from './flags/index.js';
import { flagOf, isList } from './keys.js';
import { BadValue, convertValue } from './values.js';

/** A file that settings come from. */
export interface SourceFile {
  /** What messages call it. */
  name: string;
  /** The user named it. A file that was only discovered is as untrusted as the content around it. */
  trusted: boolean;
  lineOf(at: TomlPath): number;
}

/** One value, or one item of a list, and where it was given. */
export interface Given {
  key: SettingKey;
  value: unknown;
  /** Undefined for the command line. */
  file?: SourceFile;
  at: TomlPath;
}

/** A `minor` warning is about something that does no harm, and is given only with `--verbose`. */
export type Warn = (message: string, level?: 'minor') => void;

export function placeOf({ file, at }: Pick<Given, 'file' | 'at'>): string {
  return file ? `${file.name}:${file.lineOf(at)}` : 'command line';
}

/** An error about a setting. `problem` reads on from its name; `field` is the part of an entry that is at fault. */
export function faultIn({ key, file, at }: Given, problem: string, field?: string): TartufoError {
  if (!file) return new UsageError(`--${flagName(key)} ${problem}`);
  const line = file.lineOf(field ? [...at, field] : at);
  return new ConfigError(`${flagName(key)} ${problem}`, { file: file.name, line });
}

/** Checks and converts a raw value. A list gives one result for each item. */
export function convert(raw: Given, onUnknownField?: (item: Given, name: string, known: string[]) => void): Given[] {
  const shape = ENTRY_SHAPES[raw.key];
  const items =
    (isList(raw.key) || flagOf(raw.key).repeats) && Array.isArray(raw.value)
      ? raw.value.map((value, index) => ({ ...raw, value, at: [...raw.at, index] }))
      : [raw];
  return items.flatMap((item) => {
    try {
      if (!shape) return { ...item, value: convertValue(flagOf(item.key), item.value) };
      const value = convertEntry(shape, item.value, (name, known) => onUnknownField?.(item, name, known));
      return value ? { ...item, value } : [];
    } catch (error) {
      throw error instanceof BadValue ? faultIn(item, error.message, error.field) : error;
    }
  });
}

/** The command line's settings, or a library user's. */
export function fromOverrides(overrides: Partial<Record<SettingKey, unknown>> = {}): Given[] {
  const settings = Object.entries(overrides).flatMap(([key, value]) => {
    if (!Object.hasOwn(FLAGS, key)) throw new UsageError(`There is no setting named ${key}`);
    return value === undefined ? [] : convert({ key: key as SettingKey, value, at: [] });
  });
  if (['quiet', 'verbose'].every((key) => settings.some((given) => given.key === key && given.value))) {
    throw new UsageError('--quiet and --verbose contradict each other; give only one');
  }
  return settings;
}

export type TomlPath = readonly (string | number)[];
