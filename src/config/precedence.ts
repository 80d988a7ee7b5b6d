/** Decides which settings of a discovered config yield to what the user asked for, and which still apply. */

import { basename } from 'node:path';
import type { Power } from '../settings/flags/flag.js';
import { flagName } from '../settings/flags/index.js';
import type { Given, Warn } from '../settings/given.js';
import { placeOf } from '../settings/given.js';
import { flagOf } from '../settings/keys.js';
import type { TargetSetting } from '../settings/options.js';
import { usualThreads } from '../settings/options.js';
import type { Standing } from './merge.js';

interface RunSettings {
  /** The command line's settings, and those of named configs. */
  asked: readonly Given[];
  isLocal: boolean;
  /** It is one of many repositories. */
  isInFleet: boolean;
}

const isDiscovered = ({ file }: Given): boolean => file?.trusted === false;

/** Why it is ignored. Empty if that needs no warning. */
function reasonToYield({ key, value }: Given, { asked, isLocal, isInFleet }: RunSettings): string | undefined {
  const { power, default: initial } = flagOf(key);
  const own = asked.findLast((given) => given.key === key);
  const flagsGive = (wanted: Power): boolean =>
    asked.some((given) => !given.file && flagOf(given.key).power === wanted);
  if (power === 'gate' && isInFleet) return '';
  if (power === 'limit' || power === 'effort') {
    const ceiling = own?.value ?? (key === 'threads' ? usualThreads() : initial);
    return Number(value) > Number(ceiling) ? 'raise a limit; pass the file with --config to trust it' : undefined;
  }
  if (key === 'gitRulesRepo' && own?.file) return `replace the rules that ${own.file.name} names`;
  const choosesCommits = power === 'range' || (key === 'unreachable' && value);
  if (choosesCommits && flagsGive('range')) return 'change which commits you asked for';
  // A format on the command line already takes precedence, so it needs no warning.
  if (power !== 'format' || flagsGive('format')) return undefined;
  if (!isLocal) return "choose the format of a remote's report, or of many repositories'";
  if (asked.some((given) => given.key === 'output')) return 'choose the format of a file';
  const rival = asked.find((given) => flagOf(given.key).power === 'format')?.file;
  return rival && `overrule the format in ${rival.name}`;
}

/** A discovered config's settings, less those that would undo the user's. */
export function yielded(settings: readonly Given[], run: RunSettings, warn: Warn): Given[] {
  return settings.filter((given) => {
    const reason = isDiscovered(given) ? reasonToYield(given, run) : undefined;
    if (reason) warn(`${placeOf(given)}: ${flagName(given.key)} is ignored: a discovered config may not ${reason}`);
    return reason === undefined;
  });
}

/** The discovered settings that stand and can change a scan's result. `before` is what stood without them. */
export function targetSettings(standing: Standing, before: Standing): TargetSetting[] {
  return [...standing].flatMap(([key, items]): TargetSetting[] => {
    const earlier = new Set(before.get(key)?.map(({ value }) => value) ?? [flagOf(key).default]);
    const changes = items.filter((given) => isDiscovered(given) && !earlier.has(given.value));
    const file = changes[0]?.file?.name;
    const effect = file && effectOf(changes[0], standing, before);
    return effect ? [{ file, name: labelOf(changes), effect }] : [];
  });
}

function effectOf({ key, value }: Given, standing: Standing, before: Standing): TargetSetting['effect'] | undefined {
  const { power } = flagOf(key);
  // Its globs take the place of the default one, in the user's own folder of rules.
  if (key === 'gitRulesFiles' && before.has('gitRulesRepo') && !before.has(key)) return 'narrows';
  switch (power) {
    case 'narrows':
    case 'effort':
    case 'gate':
      return 'narrows';
    case 'widens':
      if (!value) return 'narrows';
      return standing.get('strict')?.[0].value ? 'widens' : undefined;
    case 'range':
    case 'skips':
    case 'accepts':
    case 'adds':
    case 'limit':
      return power;
    default:
      return undefined;
  }
}

function labelOf(changes: readonly Given[]): string {
  const [{ key, value }] = changes;
  if (flagOf(key).power === 'gate') return `${flagName(key)} ${value}`;
  // What accepts a finding may stand in that file.
  const files = key === 'rules' || key === 'gitRulesRepo' ? changes.map((given) => basename(String(given.value))) : [];
  return [flagName(key), ...files].join(' ');
}
