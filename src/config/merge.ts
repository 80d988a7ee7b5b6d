import { NO_RULES } from '../rules/custom-rule.js';
import type { SettingKey } from '../settings/flags/index.js';
import type { Given } from '../settings/given.js';
import { flagOf, isList } from '../settings/keys.js';
import { type Options, withDefaults } from '../settings/options.js';

/** What stands after merging, by setting: every item of a list, and the last of anything else. */
export type Standing = Map<SettingKey, Given[]>;

const OPPOSITES: Partial<Record<SettingKey, SettingKey>> = { quiet: 'verbose', verbose: 'quiet' };

export function merge(settings: readonly Given[]): Standing {
  const standing: Standing = new Map();
  for (const given of settings) {
    const { key, value } = given;
    const earlier = standing.get(key);
    if (key === 'json' || key === 'compact') {
      const byThisKey = standing.get('outputFormat')?.[0].value === key;
      if (value) standing.set('outputFormat', [{ ...given, key: 'outputFormat', value: key }]);
      else if (byThisKey && standing.get('outputFormat')?.[0].file !== given.file) standing.delete('outputFormat');
    } else if (earlier && (isList(key) || (flagOf(key).repeats && earlier[0].file === given.file))) earlier.push(given);
    else standing.set(key, [given]);
    const rival = OPPOSITES[key];
    if (rival && value) standing.delete(rival);
  }
  return standing;
}

/** The options that stand, before any file that they name is read. */
export function settle(standing: Standing): Options {
  const pairs = [...standing].map(([key, items]) => [
    key,
    isList(key) ? items.map(({ value }) => value) : items.at(-1)?.value,
  ]);
  const earlierOutputs = standing
    .get('output')
    ?.slice(0, -1)
    .map(({ value }) => String(value));
  return withDefaults({ ...Object.fromEntries(pairs), earlierOutputs, ruleSet: NO_RULES });
}
