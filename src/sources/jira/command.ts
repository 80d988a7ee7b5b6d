import { PROJECT_FLAGS } from '../../settings/flags/services.js';
import type { ServiceCommand } from '../services/command.js';

export const JIRA_COMMAND: ServiceCommand = {
  name: 'scan-jira',
  args: [],
  flags: PROJECT_FLAGS,
  summary: "Scan Jira's issues, comments and attachments",
  details: "--base-url is required. The token comes from JIRA_TOKEN; Cloud also needs its owner's JIRA_EMAIL.",
  examples: [
    ['scan-jira --base-url https://acme.atlassian.net --project OPS', 'One project on Cloud'],
    ['scan-jira --base-url https://acme.test/jira', 'All of a Data Center'],
  ],
  load: async () => (await import('./jira.js')).connectJira,
};
