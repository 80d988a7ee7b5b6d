import { CHANNEL_FLAGS, SLACK_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const SLACK_COMMAND: ServiceCommand = {
  name: 'scan-slack',
  args: [],
  flags: { ...CHANNEL_FLAGS, ...SLACK_FLAGS },
  summary: "Scan Slack's channels, threads and files",
  details: 'The token comes from SLACK_TOKEN.',
  examples: [
    ['scan-slack --channel "ops-*" --since "30 days"', 'Some channels, for the last month'],
    ['scan-slack --store findings.db', 'A second run reads only what is new'],
  ],
  load: async () => (await import('./slack.js')).connectSlack,
};
