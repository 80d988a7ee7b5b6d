import { SPACE_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const CONFLUENCE_COMMAND: ServiceCommand = {
  name: 'scan-confluence',
  args: [],
  flags: SPACE_FLAGS,
  summary: "Scan Confluence's pages, their history and attachments",
  details:
    "--base-url is required. The token comes from CONFLUENCE_TOKEN; Cloud also needs its owner's CONFLUENCE_EMAIL.",
  examples: [
    ['scan-confluence --base-url https://acme.atlassian.net --space OPS', 'One space on Cloud'],
    ['scan-confluence --base-url https://wiki.acme.test', 'All of a Data Center'],
  ],
  load: async () => (await import('./confluence.js')).connectConfluence,
};
