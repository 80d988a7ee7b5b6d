import { existsSync } from 'node:fs';
import { UsageError } from '../core/errors.js';
import { suggestion } from '../settings/keys.js';
import { spellingsOf } from '../settings/spellings.js';
import type { Command } from './command.js';
import { flagTablesOf } from './command.js';
import { COMMAND_NAMES, COMMANDS } from './command-list.js';

/** Flags that tartufo itself has dropped, and that old scripts still pass. */
const RETIRED: [flag: RegExp, advice: string][] = [
  [/^--(?:no-)?fetch$/, 'a local scan never fetches, so run git fetch first if you need to'],
  [/^--(?:no-)?cleanup$/, 'temporary files are always removed, and --output-dir keeps findings'],
  [/^--repo-path$/, 'use tartufo scan-local-repo PATH'],
  [/^--pre-commit$/, 'use tartufo pre-commit'],
  [/^(?:-b64|--b64-entropy-score)$/, 'use --entropy-sensitivity, with the score divided by 0.06'],
  [/^(?:-hex|--hex-entropy-score)$/, 'use --entropy-sensitivity, with the score divided by 0.04'],
];

export async function unknownFlag(name: string, command: Command | undefined): Promise<UsageError> {
  const advice = RETIRED.find(([flag]) => flag.test(name))?.[1];
  if (advice) return new UsageError(`${name} is no longer an option: ${advice}`);
  const namesOf = (taker: Command): string[] => [...spellingsOf(flagTablesOf(taker)).keys()];
  const takers = COMMANDS.filter((other) => namesOf(other).includes(name)).map((other) => other.name);
  if (takers.length > 0)
    return new UsageError(`${name} is not an option of ${command?.name}, but of ${takers.join(', ')}`);
  const longNames = (command ? [command] : COMMANDS).flatMap(namesOf).filter((known) => known.startsWith('--'));
  const isLong = name.startsWith('--') || longNames.includes(`-${name}`);
  const hint = isLong ? await nearest(name, [...longNames, '--help', '--version']) : '';
  return new UsageError(
    `Unknown option ${name}${hint}. See tartufo ${command ? `${command.name} --help` : 'help options'}`,
  );
}

export async function unknownCommand(words: readonly string[]): Promise<UsageError> {
  const isGroup = COMMAND_NAMES.some((name) => name.startsWith(`${words[0]} `));
  const typed = words.slice(0, isGroup ? 2 : 1).join(' ');
  let hint = await nearest(typed, isGroup ? COMMAND_NAMES : COMMAND_NAMES.map((name) => name.split(' ')[0]));
  if (!hint && existsSync(typed)) hint = ` (did you mean scan ${typed}?)`;
  return new UsageError(`Unknown command "${typed}"${hint}. See tartufo --help`);
}

/** The names that begin with what was typed, or else the one that it is a likely typo of. */
async function nearest(typed: string, names: readonly string[]): Promise<string> {
  const longer = [...new Set(names)].filter((name) => typed.length > 2 && name.startsWith(typed));
  return longer.length > 0
    ? ` (did you mean ${new Intl.ListFormat('en', { type: 'disjunction' }).format(longer)}?)`
    : suggestion(typed, names);
}
