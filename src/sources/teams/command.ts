import { CHANNEL_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const TEAMS_COMMAND: ServiceCommand = {
  name: 'scan-teams',
  args: [],
  flags: CHANNEL_FLAGS,
  summary: "Scan Microsoft Teams' channels, chats and files",
  details: "A Microsoft Graph access token comes from TEAMS_TOKEN. Chats are read only with a user's token.",
  examples: [
    ['scan-teams --channel "Platform/*"', "One team's channels"],
    ['scan-teams --store findings.db', 'A second run reads only what is new'],
  ],
  load: async () => (await import('./teams.js')).connectTeams,
};
