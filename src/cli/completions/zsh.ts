import { type CommandNode, type CompletionValues, type FlagWord, GENERAL_WORDS, type Word } from './model.js';

/** Works both as a file in fpath and when sourced. */
export function script(all: CommandNode[]): string {
  const names = all.slice(1).map(({ name }) => quoted(name));
  return `#compdef tartufo
_tartufo() {
  local place="" word
  local -a flags
  for word in "\${(@)words[2,CURRENT-1]}"; do
    word="\${place:+$place }$word"
    case "$word" in ${names.join('|')}) place="$word" ;; esac
  done
  case "$place:\${words[CURRENT-1]}" in
${[...all.flatMap(({ name, flags }) => valueCases(quoted(name), flags)), ...valueCases('*', GENERAL_WORDS)].join('\n')}
  esac
  if [[ "$PREFIX" == -* ]]; then
    flags=(${described(GENERAL_WORDS)})
    case "$place" in
${all.map(({ name, flags }) => `      ${quoted(name)}) flags+=(${described(flags)}) ;;`).join('\n')}
    esac
    _describe option flags
    return
  fi
  local -a subcommands
  case "$place" in
${all.map(placeCase).join('\n')}
  esac
}
if [[ "\${funcstack[1]}" == _tartufo ]]; then _tartufo "$@"; else compdef _tartufo tartufo; fi
`;
}

function placeCase({ name, subcommands, args }: CommandNode): string {
  const action = subcommands.length
    ? `subcommands=(${described(subcommands)}); _describe command subcommands`
    : offer(args);
  return `    ${quoted(name)}) ${action} ;;`;
}

function valueCases(place: string, flags: readonly FlagWord[]): string[] {
  return flags.flatMap(({ word, value }) => (value ? `    ${place}:${word}) ${offer(value)}; return ;;` : []));
}

function offer(values: CompletionValues): string {
  return values === 'paths' ? '_files' : `compadd -- ${values.join(' ')}`;
}

function described(words: readonly Word[]): string {
  return words.map(({ word, help }) => quoted(`${word}:${help}`)).join(' ');
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
