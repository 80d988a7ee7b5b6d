import type { Command } from './command.js';
import { ACCEPTING_COMMANDS } from './definitions/accepting.js';
import { FLEET_COMMANDS } from './definitions/fleet.js';
import { HOOK_COMMANDS } from './definitions/hooks.js';
import { PROVIDER_COMMANDS } from './definitions/providers.js';
import { SCAN_COMMANDS } from './definitions/scans.js';
import { SERVICE_COMMANDS } from './definitions/services.js';
import { SETUP_COMMANDS } from './definitions/setup.js';
import { START_COMMANDS } from './definitions/start.js';

/** Every command, by its heading in help. */
export const SECTIONS: Record<string, readonly Command[]> = {
  'Start here': START_COMMANDS,
  'Scan one kind of source': SCAN_COMMANDS,
  'Keep secrets out of commits': HOOK_COMMANDS,
  'Accept findings': ACCEPTING_COMMANDS,
  'Ask providers': PROVIDER_COMMANDS,
  'Many repositories': FLEET_COMMANDS,
  'Chat, tickets, wikis and buckets': SERVICE_COMMANDS,
  'Settings and rules': SETUP_COMMANDS,
};

export const COMMANDS: readonly Command[] = Object.values(SECTIONS).flat();

export const COMMAND_NAMES: readonly string[] = COMMANDS.map(({ name }) => name);
