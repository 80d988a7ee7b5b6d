import { type CommandNode, type CompletionValues, type FlagWord, GENERAL_WORDS } from './model.js';

export function script(all: CommandNode[]): string {
  const names = all.slice(1).map(({ name }) => quoted(name));
  const lines = [...GENERAL_WORDS.map(flagOptions), ...all.flatMap(placeOptions)];
  return `function __tartufo_at
    set -l place ''
    for word in (commandline -opc)[2..-1]
        set -l longer (string trim -- "$place $word")
        if contains -- "$longer" ${names.join(' ')}
            set place $longer
        end
    end
    test "$place" = "$argv"
end
complete -c tartufo -f
${lines.map((options) => `complete -c tartufo ${options}`).join('\n')}
`;
}

function placeOptions({ name, subcommands, flags, args }: CommandNode): string[] {
  const options = [
    ...subcommands.map(({ word, help }) => `-a ${word} -d ${quoted(help)}`),
    ...flags.map(flagOptions),
    ...(args.length > 0 ? [offer(args)] : []),
  ];
  return options.map((rest) => `-n ${quoted(`__tartufo_at ${name}`)} ${rest}`);
}

function flagOptions({ word, help, value }: FlagWord): string {
  // To fish, `-of` is an old-style option.
  const kind = word.startsWith('--') ? '-l' : word.length === 2 ? '-s' : '-o';
  return `${kind} ${word.replace(/^-+/, '')} -d ${quoted(help)}${value ? ` -r ${offer(value)}` : ''}`;
}

function offer(values: CompletionValues): string {
  return values === 'paths' ? '-F' : `-f -a ${quoted(values.join(' '))}`;
}

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
