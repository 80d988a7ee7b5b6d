import { ORG_FLAGS } from '../../settings/flags/fleet.js';
import { HISTORY_FLAGS } from '../../settings/flags/history.js';
import { SERVICES } from '../../sources/service-list.js';
import type { Command } from '../command.js';

const SERVICE_FLAGS = {
  baseUrl: { ...ORG_FLAGS.baseUrl, help: "The service's address" },
  since: { ...HISTORY_FLAGS.since, help: 'Scan only what was written or changed from this date on' },
};

export const SERVICE_COMMANDS: readonly Command[] = SERVICES.map((service) => ({
  ...service,
  flags: { ...SERVICE_FLAGS, ...service.flags },
  featured: 'all',
  load: async () => (await import('../commands/scan-service.js')).serviceRunner(service),
}));
