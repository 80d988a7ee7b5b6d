import type { LoadConfigRequest } from '../config/request.js';
import type { Surroundings } from '../library/surroundings.js';
import type { SettingKey } from '../settings/flags/index.js';
import type { Options } from '../settings/options.js';
import type { Usage } from '../settings/usage.js';

/** What a command is given. */
export interface Invocation extends Surroundings {
  args: readonly string[];
  /** The settings given on the command line, and no others. */
  flags: Partial<Record<SettingKey, unknown>>;
  /** Of every command. */
  usages(): Promise<readonly Usage[]>;
  /** Loads the config, with the flags taking precedence, and applies its logging settings. */
  loadOptions(where?: Pick<LoadConfigRequest, 'target' | 'temporary' | 'settingsOnly' | 'shared'>): Promise<Options>;
}
