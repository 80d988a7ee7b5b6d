import { UsageError } from '../core/errors.js';
import { FLAGS, type SettingKey } from './flags/index.js';
import { convert } from './given.js';
import { flagOf, isList } from './keys.js';
import type { Options } from './options.js';

const LOADED: readonly string[] = [
  'ruleSet',
  'baselineSignatures',
  'gitleaksIgnore',
  'targetSettings',
  'earlierOutputs',
  'configFiles',
];

/** Checks a library user's options as the command checks its flags. A wrong one must not give a clean scan. */
export function checkedOptions(options: Partial<Options>): Partial<Options> {
  const pairs = Object.entries(options).map(([name, value]): [string, unknown] => {
    if (value === undefined || LOADED.includes(name)) return [name, value];
    if (!Object.hasOwn(FLAGS, name)) throw new UsageError(`There is no setting named ${name}`);
    const key = name as SettingKey;
    const { choices, default: initial } = flagOf(key);
    // loadConfig has checked the items of its lists, and they can be many.
    if (value === initial || (options.ruleSet && isList(key) && Array.isArray(value))) return [key, value];
    if (choices && !choices.includes(value as string))
      throw new UsageError(`${key} must be one of ${choices.join(', ')}`);
    const values = convert({ key, value, at: [] }).map((given) => given.value);
    if (values.length > 1 && !isList(key))
      throw new UsageError(`Give several of ${key} through loadConfig({ overrides })`);
    return [key, isList(key) ? values : values[0]];
  });
  return Object.fromEntries(pairs);
}
