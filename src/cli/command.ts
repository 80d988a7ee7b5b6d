import { CONTENT_FLAGS } from '../settings/flags/content.js';
import type { FlagTable } from '../settings/flags/flag.js';
import { ALLOW_FLAGS, CONFIG_FLAGS, DETECTION_FLAGS, OUTPUT_FLAGS, RESOURCE_FLAGS } from '../settings/flags/general.js';
import { HISTORY_FLAGS, SUBMODULE_FLAGS } from '../settings/flags/history.js';
import type { SettingKey } from '../settings/flags/index.js';
import { OCR_FLAGS } from '../settings/flags/ocr.js';
import { NOTIFY_FLAGS, STORE_FLAGS } from '../settings/flags/store.js';
import { VERIFY_FLAGS } from '../settings/flags/verify.js';
import type { CommandArgument, Usage } from '../settings/usage.js';
import type { Invocation } from './invocation.js';

/** What a file in commands/ exports. */
export interface Runner {
  /** Gives the exit code. */
  run(invocation: Invocation): Promise<number>;
}

/** All that there is to say of a command. */
export interface Command extends Usage {
  /** The general flags that matter most to it. */
  featured: readonly SettingKey[] | 'all';
  /** Only the command that runs is loaded. */
  load(): Promise<Runner>;
}

/** By their heading in help. */
export const GENERAL_FLAGS: Record<string, FlagTable> = {
  Config: CONFIG_FLAGS,
  Detection: DETECTION_FLAGS,
  'Archives, documents and pictures': { ...CONTENT_FLAGS, ...OCR_FLAGS },
  Allowing: ALLOW_FLAGS,
  'Verifying, storing and telling': { ...VERIFY_FLAGS, ...STORE_FLAGS, ...NOTIFY_FLAGS },
  Output: OUTPUT_FLAGS,
  'Resources and limits': RESOURCE_FLAGS,
};

export const HERE: CommandArgument = { name: 'PATH', optional: true, default: '.' };
export const HISTORY = { ...HISTORY_FLAGS, ...SUBMODULE_FLAGS };

/** Every table of flags that a command takes. Its own comes last, so that its spellings win. */
export function flagTablesOf({ flags = {} }: Command): FlagTable[] {
  return [...Object.values(GENERAL_FLAGS), flags];
}

/** Such as `rules check [FILE...]`. */
export function usageOf({ name, args }: Command): string {
  const words = args.map(({ name: label, optional, repeats }) => {
    const word = repeats ? `${label}...` : label;
    return optional ? `[${word}]` : word;
  });
  return [name, ...words].join(' ');
}
