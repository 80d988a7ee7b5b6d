import { UsageError } from '../core/errors.js';
import { NO_RULES } from '../rules/custom-rule.js';
import { FLAGS, type SettingKey } from '../settings/flags/index.js';
import { convert } from '../settings/given.js';
import { flagOf, isList } from '../settings/keys.js';
import type { Options } from '../settings/options.js';
import { withDefaults } from '../settings/options.js';
import { rulesFromPatterns } from './rule-files/rule-patterns.js';

/** A library user's options: checked, with their defaults, and with their rules made. */
export function settledOptions(options: Partial<Options> = {}): Options {
  const checked = withDefaults(checkedOptions(options));
  // Options from loadConfig have their rules made already.
  if (options.ruleSet || checked.rulePatterns.length === 0) return checked;
  return Object.freeze({ ...checked, ruleSet: { ...NO_RULES, rules: rulesFromPatterns(checked.rulePatterns) } });
}

const LOADED: readonly string[] = [
  'ruleSet',
  'baselineSignatures',
  'gitleaksIgnore',
  'targetSettings',
  'earlierOutputs',
  'configFiles',
];

/** Checks a library user's options as the command checks its flags. A wrong one must not give a clean scan. */
function checkedOptions(options: Partial<Options>): Partial<Options> {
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
