import type { FlagTable } from '../../settings/flags/flag.js';
import { spellingsOf, takesValue } from '../../settings/spellings.js';
import type { Usage } from '../../settings/usage.js';
import { GENERAL_FLAGS } from '../command.js';

export interface Word {
  word: string;
  help: string;
}

export interface FlagWord extends Word {
  /** What may follow it. Undefined for a switch. */
  value?: CompletionValues;
}

/** Paths, or one of some words. With no words, anything may follow and nothing is offered. */
export type CompletionValues = 'paths' | readonly string[];

/** Where in a command line the cursor may be, named by the command words before it, and what can be typed there. */
export interface CommandNode {
  /** Empty at the start. */
  name: string;
  subcommands: Word[];
  /** The flags other than the general ones. */
  flags: FlagWord[];
  args: CompletionValues;
}

export const GENERAL_WORDS: readonly FlagWord[] = [
  ...Object.values(GENERAL_FLAGS).flatMap(flagWords),
  { word: '--help', help: 'Show help' },
  { word: '--version', help: 'Show the version' },
];

export function places(commands: readonly Usage[]): CommandNode[] {
  const names = commands.map(({ name }) => name);
  const groups = new Set(names.filter((name) => name.includes(' ')).map((name) => name.split(' ')[0]));
  const branches = ['', ...groups].map((name) => ({
    name,
    subcommands: subcommandsOf(name, commands),
    flags: [],
    args: [],
  }));
  const leaves = commands.map(({ name, args, flags = {} }) => ({
    name,
    subcommands: [],
    flags: flagWords(flags),
    args: valuesOf(args[0]?.name, args[0]?.choices),
  }));
  return [...branches, ...leaves];
}

function subcommandsOf(group: string, commands: readonly Usage[]): Word[] {
  const prefix = group && `${group} `;
  const words = new Map<string, string>();
  for (const { name, summary } of commands.filter((each) => each.name.startsWith(prefix))) {
    const [word, next] = name.slice(prefix.length).split(' ');
    words.set(word, next ? [words.get(word), next].filter(Boolean).join(', ') : summary);
  }
  return [...words].map(([word, help]) => ({ word, help }));
}

function flagWords(table: FlagTable): FlagWord[] {
  return [...spellingsOf([table])]
    .filter(([, { flag, negated }]) => !flag.hidden && !(negated && flag.default === false && !flag.opposite))
    .map(([word, { flag, negated }]) => ({
      word,
      help: negated ? `Turn off: ${flag.help}` : flag.help,
      value: takesValue(flag) ? valuesOf(flag.placeholder, flag.choices) : undefined,
    }));
}

function valuesOf(placeholder = '', choices: readonly string[] = []): CompletionValues {
  return /^(?:FILE|DIR|PATH|REF|SOURCE|TARGET)\b/.test(placeholder) ? 'paths' : choices;
}
