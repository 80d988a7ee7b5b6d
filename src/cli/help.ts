import { Help } from 'commander';
import type { ReportContext } from '../report/context.js';
import { painter } from '../report/text/paint.js';
import type { Flag, FlagTable } from '../settings/flags/flag.js';
import { FLAGS, flagName } from '../settings/flags/index.js';
import { oppositeName, takesValue } from '../settings/spellings.js';
import type { Example } from '../settings/usage.js';
import type { Command } from './command.js';
import { GENERAL_FLAGS, usageOf } from './command.js';
import { COMMANDS, SECTIONS } from './command-list.js';

type Row = [term: string, description: string];
/** A paragraph, or a heading over rows or examples. */
type HelpSection = string | { title: string; rows: readonly Row[] } | { examples: readonly Example[] };

export const FIRST_STEPS: readonly Example[] = [
  ['scan', 'Scan the repository or folder that you are in'],
  ['init', 'Check every commit from now on'],
];

const WIDEST = 110;
const TERM_WIDTH = 34;
const EXIT_CODES = 'Exit codes: 0 clean, 1 findings, 2 an error or a scan that could not read everything.';

/** The help for a command, for the commands that begin with one word, for `options`, or with an empty topic for all of them. */
export function helpFor(topic: string, { color, columns }: Pick<ReportContext, 'color' | 'columns'>): string {
  const command = COMMANDS.find(({ name }) => name === topic);
  const blocks = command ? commandBlocks(command) : topicBlocks(topic);
  const paint = painter(color);
  const layout = new Help();
  const width = Math.min(columns ?? WIDEST, WIDEST);
  layout.helpWidth = width;
  const row = ([term, description]: Row): string =>
    term.length > TERM_WIDTH
      ? `  ${term}\n${layout.formatItem('', TERM_WIDTH, description, layout)}`
      : layout.formatItem(term, TERM_WIDTH, description, layout);
  const example = ([commandLine, purpose]: Example): string =>
    `  ${paint('dim', `# ${purpose}`)}\n  tartufo ${commandLine}`;
  const render = (block: HelpSection): string[] => {
    if (typeof block === 'string') return [layout.boxWrap(block, width)];
    if ('examples' in block) return [[paint('bold', 'Examples:'), ...block.examples.map(example)].join('\n')];
    return block.rows.length > 0 ? [[paint('bold', `${block.title}:`), ...block.rows.map(row)].join('\n')] : [];
  };
  return `${blocks.flatMap(render).join('\n\n')}\n`;
}

function topicBlocks(topic: string): HelpSection[] {
  if (topic === 'options') return optionBlocks();
  return topic ? groupBlocks(topic) : overviewBlocks();
}

function overviewBlocks(): HelpSection[] {
  return [
    'Usage: tartufo [OPTIONS] COMMAND [ARGS]',
    'Finds secrets in git history, staged changes, folders, archives and container images.',
    ...Object.entries(SECTIONS).map(([title, commands]) => ({ title, rows: commands.map(commandRow) })),
    { examples: FIRST_STEPS },
    'For options, see "tartufo COMMAND --help" or "tartufo help options".',
    EXIT_CODES,
  ];
}

function optionBlocks(): HelpSection[] {
  const about: Row[] = [
    ['-h, --help', 'Show help'],
    ['-V, --version', 'Show the version'],
  ];
  return [
    'Every command takes these options, before or after its name. Most are keys of [tool.tartufo] in tartufo.toml too.',
    ...generalSections(),
    { title: 'About', rows: about },
  ];
}

function generalSections(): HelpSection[] {
  return Object.entries(GENERAL_FLAGS).map(([title, flags]) => ({ title, rows: flagRows(flags) }));
}

function groupBlocks(word: string): HelpSection[] {
  const rows = COMMANDS.filter(({ name }) => name.startsWith(`${word} `)).map(commandRow);
  return [`Usage: tartufo ${word} COMMAND`, { title: 'Commands', rows }];
}

/** What is the command's own comes last, since the end of a long text is what stays on the screen. */
function commandBlocks(command: Command): HelpSection[] {
  const { name, flags = {}, summary, details = '', featured, examples } = command;
  const general = Object.fromEntries((featured === 'all' ? [] : featured).map((key) => [key, FLAGS[key]]));
  return [
    `Usage: tartufo ${usageOf(command)} [OPTIONS]`,
    `${summary}. ${details}`.trim(),
    ...(featured === 'all' ? generalSections() : []),
    { title: `Options of ${name}`, rows: flagRows(flags) },
    { title: 'General options (tartufo help options lists them all)', rows: flagRows(general) },
    { examples },
  ];
}

function commandRow(command: Command): Row {
  return [usageOf(command), command.summary];
}

function flagRows(flags: FlagTable): Row[] {
  return Object.entries(flags).flatMap(([key, flag]): Row[] =>
    flag.hidden ? [] : [[termOf(key, flag), noteOf(flag)]],
  );
}

function termOf(key: string, flag: Flag): string {
  const names = [flagName(key), ...(flag.aliases ?? [])].map((name) => `--${name}`);
  if (flag.opposite) names.push(`--${oppositeName(key, flag)}`);
  else if (flag.type === 'boolean' && flag.default !== false) names[0] = `--[no-]${flagName(key)}`;
  if (flag.short) names.unshift(`-${flag.short}`);
  return names.join(', ') + (takesValue(flag) ? ` ${flag.placeholder}` : '');
}

function noteOf(flag: Flag): string {
  const choices = flag.choices?.every((choice) => flag.help.includes(choice)) ? undefined : flag.choices;
  const initial = defaultOf(flag);
  return [flag.help, choices && `: ${choices.join(', ')}`, initial && ` (default: ${initial})`].join('');
}

function defaultOf({ type, default: value }: Flag): string | undefined {
  if (value === true) return 'on';
  if (type === 'size' && typeof value === 'number') {
    const power = [3, 2, 1].find((candidate) => value % 1024 ** candidate === 0) ?? 0;
    return `${value / 1024 ** power}${['', 'K', 'M', 'G'][power]}`;
  }
  return (type === 'number' || type === 'string') && value !== undefined ? String(value) : undefined;
}
