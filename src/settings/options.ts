import { UsageError } from '../core/errors.js';
import { NO_RULES, type RuleSet } from '../rules/custom-rule.js';
import { nodeOs } from '../support/builtins.js';
import { FLAGS, type Settings } from './flags/index.js';

/** A setting in one of the target's own files that can change a scan's result. @internal */
export interface TargetSetting {
  file: string;
  name?: string;
  effect: 'narrows' | 'range' | 'skips' | 'accepts' | 'adds' | 'widens' | 'limit';
}

/** Every setting, settled, with the files that settings name already read. Plain data, so workers can have a copy. */
export interface Options extends Settings {
  /** The user's own rules, from every source. @internal */
  readonly ruleSet: RuleSet;
  /** The signatures in the baseline. @internal */
  readonly baselineSignatures: readonly string[];
  /** The entries of .gitleaksignore. @internal */
  readonly gitleaksIgnore: readonly string[];
  /** @internal */
  readonly targetSettings: readonly TargetSetting[];
  /** Where `output` was given several times: all but the last. @internal */
  readonly earlierOutputs: readonly string[];
  /** The config files that were read, in order. */
  readonly configFiles: readonly string[];
}

const DEFAULTS: Options = Object.freeze({
  ...(Object.fromEntries(Object.entries(FLAGS).map(([key, flag]) => [key, flag.default])) as Settings),
  ruleSet: NO_RULES,
  baselineSignatures: [],
  gitleaksIgnore: [],
  targetSettings: [],
  earlierOutputs: [],
  configFiles: [],
});

const READ_BY_LOAD_CONFIG = [
  'config',
  'configRef',
  'rules',
  'gitRulesRepo',
  'includePaths',
  'excludePaths',
  'baseline',
] as const;

/** Fills in the defaults. It reads no file, so it refuses a setting whose file would be passed over in silence. */
export function withDefaults(given: Partial<Options> = {}): Options {
  const unread = given.ruleSet ? undefined : READ_BY_LOAD_CONFIG.find((key) => given[key]?.length);
  if (unread) throw new UsageError(`${unread} names a file to read: use await loadConfig({ overrides }) as options`);
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.freeze({ ...DEFAULTS, ...Object.fromEntries(defined) });
}

const MAX_USUAL_THREADS = 8;

/** How many threads scan where `threads` is not set. */
export function usualThreads(): number {
  return Math.min(nodeOs().availableParallelism(), MAX_USUAL_THREADS);
}
