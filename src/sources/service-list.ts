import { BUCKET_COMMAND } from './bucket/command.js';
import { CONFLUENCE_COMMAND } from './confluence/command.js';
import { JIRA_COMMAND } from './jira/command.js';
import { NOTION_COMMAND } from './notion/command.js';
import { POSTMAN_COMMAND } from './postman/command.js';
import type { ServiceCommand } from './services/command.js';
import { SLACK_COMMAND } from './slack/command.js';
import { TEAMS_COMMAND } from './teams/command.js';

/** The one list of services. */
export const SERVICES: readonly ServiceCommand[] = [
  SLACK_COMMAND,
  JIRA_COMMAND,
  CONFLUENCE_COMMAND,
  BUCKET_COMMAND,
  NOTION_COMMAND,
  TEAMS_COMMAND,
  POSTMAN_COMMAND,
];
