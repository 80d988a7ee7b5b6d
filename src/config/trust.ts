/** What a config that was only discovered may not do, and where the paths in any config lead. */

import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { RulePatternEntry } from '../settings/entries.js';
import { flagName, type SettingKey } from '../settings/flags/index.js';
import type { SourceFile } from '../settings/given.js';
import { type Given, placeOf, type Warn } from '../settings/given.js';
import { flagOf } from '../settings/keys.js';
import { liesInside } from '../support/paths.js';

type LocatedFile = SourceFile & { path: string };

export function namesPath(key: SettingKey): boolean {
  return /^(FILE|DIR|PATH)(\||$)/.test(flagOf(key).placeholder ?? '');
}

/** `scheme://…`, or git's `host:path`. One letter before the colon is a Windows drive. */
export function isUrl(text: string): boolean {
  return /^[^/\\]{2,}:/.test(text);
}

/** From the config's folder. tartufo began at the working folder, so a file that is only there counts too. */
function locate(path: string, file: LocatedFile): string {
  const beside = resolve(dirname(file.path), path);
  const inWorkingFolder = existsSync(path) && (file.trusted || liesInside(dirname(file.path), path));
  return inWorkingFolder && !existsSync(beside) ? resolve(path) : beside;
}

/** Why it is ignored. Empty if it only repeats the default, and so is dropped without a word. */
function reasonToIgnore({ key, value }: Given, file: LocatedFile): string | undefined {
  const flag = flagOf(key);
  if (flag.power === 'refused') return value === flag.default ? '' : 'set it';
  if (flag.power === 'only-on' && !value) return key === 'redact' ? 'turn masking off' : '';
  if (!namesPath(key)) return undefined;
  if (isUrl(String(value))) return 'name a URL';
  return liesInside(dirname(file.path), String(value)) ? undefined : 'name a file outside its own folder';
}

/** The file's settings with absolute paths, and without what it may not set. */
export function admit(settings: readonly Given[], file: LocatedFile, warn: Warn): Given[] {
  const refuse = (given: Given, what: string, act: string): void =>
    warn(
      `${placeOf(given)}: ${what} is ignored: a discovered config may not ${act}; pass the file with --config to trust it`,
    );
  return settings.flatMap((written): Given[] => {
    const { key, value } = written;
    const given =
      namesPath(key) && !isUrl(String(value)) ? { ...written, value: locate(String(value), file) } : written;
    if (file.trusted) return [given];
    if (key === 'rulePatterns') {
      const { verify, ...rule } = value as RulePatternEntry;
      if (verify) refuse(given, 'verify', 'name a verifier');
      return [{ ...given, value: rule }];
    }
    const objection = reasonToIgnore(given, file);
    if (objection) refuse(given, flagName(key), objection);
    return objection === undefined ? [given] : [];
  });
}
