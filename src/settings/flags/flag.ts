/**
 * What a setting lets a stranger do, in a config that was only discovered. Ask of a new one what it can do to a gate.
 * - `command-line`: no config may set it
 * - `refused`: it writes, sends, runs a program, or changes what the command is about
 * - `only-on`: a safeguard that it may turn on, and never off
 * - `format`: it counts only for the standard output of a local scan
 * - `limit`: it may only be lowered. What lies past it makes the scan incomplete.
 * - `effort`: it may only be lowered, which narrows the scan
 * - `range`: it narrows history, and yields to a range on the command line
 * - `narrows`: it can keep a secret from being looked for or reported, so the summary names the file
 * - `gate`: the same, for what fails a scan. A scan of many repositories has one exit code, so there it does not count.
 * - `skips`, `accepts`: the same, if the scan left out a path or accepted a finding
 * - `widens`: it reads more. The file is named if it turns that off, or if that is what lets `--strict` pass.
 * - `adds`: rules, which only add findings
 * - `free`: it changes how the run looks, or is read before any repository's config is
 */
export type Power =
  | 'command-line'
  | 'refused'
  | 'only-on'
  | 'format'
  | 'limit'
  | 'effort'
  | 'range'
  | 'narrows'
  | 'gate'
  | 'skips'
  | 'accepts'
  | 'widens'
  | 'adds'
  | 'free';

/** One setting. Its key in a table, in kebab case, is both its flag and its config key. */
export interface Flag<Value = unknown> {
  /** `size` is bytes, written like `500M`. `list` repeats and adds up. `entries` is a list whose items may be tables. */
  type: 'boolean' | 'count' | 'string' | 'number' | 'size' | 'list' | 'entries';
  power: Power;
  default: Value;
  help: string;
  /** What help shows for the value. */
  placeholder?: string;
  /** Without its dash. tartufo has some of two letters, such as `of`. */
  short?: string;
  /** Other long names for the same setting. */
  aliases?: readonly string[];
  /** The name that turns a boolean off, where that is not `no-NAME`. */
  opposite?: string;
  choices?: readonly string[];
  range?: readonly [min: number, max: number];
  /** It takes one value, but one place may give it several times. The last is the setting's value. */
  repeats?: boolean;
  /** Works, but is left out of help. */
  hidden?: boolean;
}

export type FlagTable = Record<string, Flag>;

type Extras = Omit<Flag, 'type' | 'power' | 'default' | 'help'>;

export function toggle(power: Power, initial: boolean, help: string, extras: Extras = {}): Flag<boolean> {
  return { type: 'boolean', power, default: initial, help, ...extras };
}

/** A toggle whose default depends on the terminal, the format or the profile. */
export function automatic(power: Power, help: string, extras: Extras = {}): Flag<boolean | undefined> {
  return { type: 'boolean', power, default: undefined, help, ...extras };
}

export function text(power: Power, placeholder: string, help: string, extras: Extras = {}): Flag<string | undefined> {
  return { type: 'string', power, default: undefined, placeholder, help, ...extras };
}

/** The first choice is the default. */
export function choice<const Choice extends string>(
  power: Power,
  choices: readonly [Choice, ...Choice[]],
  help: string,
  extras: Extras = {},
): Flag<Choice> {
  return { type: 'string', power, default: choices[0], placeholder: 'NAME', choices, help, ...extras };
}

export function number<Initial extends number | undefined>(
  power: Power,
  initial: Initial,
  help: string,
  extras: Extras = {},
): Flag<number | Initial> {
  return {
    type: 'number',
    power,
    default: initial,
    placeholder: 'N',
    range: [1, Number.MAX_SAFE_INTEGER],
    help,
    ...extras,
  };
}

export function size(power: Power, initial: number, help: string, extras: Extras = {}): Flag<number> {
  return { type: 'size', power, default: initial, placeholder: 'SIZE', help, ...extras };
}

export function list(power: Power, placeholder: string, help: string, extras: Extras = {}): Flag<readonly string[]> {
  return { type: 'list', power, default: [], placeholder, help, ...extras };
}

export function entries<Entry>(
  power: Power,
  placeholder: string,
  help: string,
  extras: Extras = {},
): Flag<readonly Entry[]> {
  return { type: 'entries', power, default: [], placeholder, help, ...extras };
}
