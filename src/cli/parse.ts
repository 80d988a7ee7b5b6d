// commander parses the command line, with options and commands from the tables.

import { Argument, CommanderError, Command as Program } from 'commander';
import { UsageError } from '../core/errors.js';
import { isGitUrl } from '../git/url.js';
import { FLAGS } from '../settings/flags/index.js';
import type { Spelling } from '../settings/spellings.js';
import { spellingsOf, takesValue } from '../settings/spellings.js';
import type { Command } from './command.js';
import { flagTablesOf, usageOf } from './command.js';
import { COMMAND_NAMES, COMMANDS } from './command-list.js';
import type { Invocation } from './invocation.js';
import { respelled } from './respell.js';

export type Request =
  | ({ action: 'run'; command: Command } & Pick<Invocation, 'args' | 'flags'>)
  /** `topic` is a command, the first word of several, `options`, or empty. */
  | { action: 'help'; topic: string; asked: boolean }
  | { action: 'version' };

interface GivenFlag {
  /** The flag as written, including its dashes. */
  name: string;
  value?: string;
}

export async function parseCommandLine(argv: readonly string[]): Promise<Request> {
  const known = spellingsOf([FLAGS]);
  const { words, given, unknown, help, version } = parseOptions(respelled(argv, known), known);
  if (version) return { action: 'version' };
  const wantsHelp = help || words[0] === 'help';
  if (words[0] === 'help') words.shift();
  // truffleHog 2 had no commands.
  if (isGitUrl(words[0] ?? '')) words.unshift('scan-remote-repo');

  const command = COMMANDS.find(({ name }) => name.split(' ').every((word, index) => word === words[index]));
  const spellings = command ? spellingsOf(flagTablesOf(command)) : known;
  // Unknown flags are checked first, since the value of a mistyped flag looks like a command or an argument.
  const stray = !wantsHelp && (unknown ?? given.find(({ name }) => !spellings.has(name))?.name);
  if (stray) throw await (await import('./mistakes.js')).unknownFlag(stray, command);
  if (!command) {
    const topic = words.join(' ');
    if (!topic || (wantsHelp && topic === 'options') || COMMAND_NAMES.some((name) => name.startsWith(`${topic} `)))
      return { action: 'help', topic, asked: wantsHelp };
    throw await (await import('./mistakes.js')).unknownCommand(words);
  }
  if (wantsHelp) return { action: 'help', topic: command.name, asked: true };
  const args = parseArguments(command, words.slice(command.name.split(' ').length));
  return { action: 'run', command, args, flags: settingsOf(given, spellings) };
}

/** Its errors are thrown and never printed: ours name the fix, and repeat no word that may be a secret. */
function newProgram(): Program {
  return new Program()
    .helpOption(false)
    .exitOverride()
    .configureOutput({ outputError() {} });
}

/** Every option is the program's, so that it may stand on either side of the command. */
function parseOptions(
  argv: string[],
  known: Map<string, Spelling>,
): { words: string[]; given: GivenFlag[]; unknown?: string; help?: boolean; version?: boolean } {
  const program = newProgram().option('-h, --help').option('-V, --version');
  const given: GivenFlag[] = [];
  // Declaring hundreds of options takes milliseconds, and only those that were written can matter.
  for (const name of new Set(argv.map((word) => word.split('=', 1)[0]))) {
    const flag = name.startsWith('--') && known.get(name)?.flag;
    if (!flag) continue;
    program.option(takesValue(flag) ? `${name} <value>` : name);
    program.on(`option:${name.slice(2)}`, (value?: string) => given.push({ name, value }));
  }
  const words: string[] = [];
  let unknown: string | undefined;
  // commander stops taking operands at an unknown option, but the command after it makes for a better hint.
  for (let rest = argv; rest.length > 0; ) {
    const parsed = program.parseOptions(rest);
    words.push(...parsed.operands);
    unknown ??= parsed.unknown[0]?.split('=', 1)[0];
    rest = parsed.unknown.slice(1);
  }
  return { words, given, unknown, ...program.opts<{ help?: boolean; version?: boolean }>() };
}

function settingsOf(given: readonly GivenFlag[], spellings: Map<string, Spelling>): Invocation['flags'] {
  const settings: Record<string, unknown> = {};
  for (const { name, value } of given) {
    const { key, flag, negated } = spellings.get(name) as Spelling;
    if (flag.type === 'boolean') settings[key] = !negated;
    else if (flag.type === 'count') settings[key] = Number(settings[key] ?? 0) + 1;
    else if (Array.isArray(flag.default) || (flag.repeats && key in settings))
      settings[key] = [settings[key] ?? [], value].flat();
    else settings[key] = value;
  }
  return settings;
}

function parseArguments(command: Command, words: string[]): string[] {
  const { args } = command;
  const refuse = (problem: string): UsageError => new UsageError(`${problem}. Usage: tartufo ${usageOf(command)}`);
  const program = newProgram();
  for (const { name: label, optional, repeats, choices, default: initial } of args) {
    const spec = repeats ? `${label}...` : label;
    const check = (word: string, earlier: unknown): string | string[] => {
      // An unset variable in a script must not turn into a scan of the working folder.
      if (word === '') throw refuse(`${label} is empty`);
      if (choices && !choices.includes(word))
        throw refuse(`${label} must be one of ${choices.join(', ')}, not "${word}"`);
      return repeats ? [...((earlier as string[] | undefined) ?? []), word] : word;
    };
    program.addArgument(new Argument(optional ? `[${spec}]` : `<${spec}>`).default(initial).argParser(check));
  }
  try {
    program.parse(['--', ...words], { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw refuse(
      error.code === 'commander.missingArgument' ? `${args[words.length].name} is missing` : 'Too many arguments',
    );
  }
  return program.processedArgs.flat().filter((word) => word !== undefined);
}
