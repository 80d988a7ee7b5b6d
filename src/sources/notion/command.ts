import { NOTION_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const NOTION_COMMAND: ServiceCommand = {
  name: 'scan-notion',
  args: [],
  flags: NOTION_FLAGS,
  summary: "Scan Notion's pages, databases, comments and files",
  details: 'The token comes from NOTION_TOKEN. It sees the pages that are shared with its integration.',
  examples: [
    ['scan-notion --since "30 days"', 'The pages that were edited in the last month'],
    ['scan-notion --store findings.db', 'A second run reads only what is new'],
  ],
  load: async () => (await import('./notion.js')).connectNotion,
};
