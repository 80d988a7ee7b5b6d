import { type CommandNode, type CompletionValues, type FlagWord, GENERAL_WORDS, type Word } from './model.js';

/** An empty reply falls back to paths, through `-o default`. It keeps to what bash 3, as on macOS, knows. */
export function script(all: CommandNode[]): string {
  const names = all.slice(1).map(({ name }) => `"${name}"`);
  return `_tartufo() {
  local current="\${COMP_WORDS[COMP_CWORD]}" previous="\${COMP_WORDS[COMP_CWORD-1]}" place="" word words flags
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    word="\${place:+$place }$word"
    case "$word" in ${names.join('|')}) place="$word" ;; esac
  done
  case "$place" in
${all.map(placeCase).join('\n')}
  esac
  if [[ "$current" == -* ]]; then words="$flags ${joined(GENERAL_WORDS)}"; fi
  case "$place:$previous" in
${[...all.flatMap(({ name, flags }) => valueCases(`"${name}"`, flags)), ...valueCases('*', GENERAL_WORDS)].join('\n')}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _tartufo tartufo
`;
}

function placeCase({ name, subcommands, flags, args }: CommandNode): string {
  return `    "${name}") words="${joined(subcommands)}${offered(args)}" flags="${joined(flags)}" ;;`;
}

function valueCases(place: string, flags: readonly FlagWord[]): string[] {
  return flags.flatMap(({ word, value }) => (value ? `    ${place}:${word}) words="${offered(value)}" ;;` : []));
}

function joined(words: readonly Word[]): string {
  return words.map(({ word }) => word).join(' ');
}

function offered(values: CompletionValues): string {
  return values === 'paths' ? '' : values.join(' ');
}
