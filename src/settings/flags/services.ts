import type { Flag } from './flag.js';
import { list, toggle } from './flag.js';

const containers = (nouns: string): Flag<readonly string[]> =>
  list('refused', 'GLOB', `Scan only the ${nouns} with such a name or id; may repeat`);

export const CHANNEL_FLAGS = { channel: containers('channels') };
export const PROJECT_FLAGS = { project: containers('projects') };
export const SPACE_FLAGS = { space: containers('spaces') };
export const WORKSPACE_FLAGS = { workspace: containers('workspaces') };

export const SLACK_FLAGS = {
  joined: toggle('refused', false, 'Scan only the channels that the token is a member of'),
};

export const NOTION_FLAGS = {
  page: list('refused', 'ID', 'Scan only this page or database and what is below it; may repeat'),
};

export const BUCKET_FLAGS = {
  prefix: list('refused', 'TEXT', 'Scan only the objects whose keys begin so; may repeat'),
  anonymous: toggle('refused', false, 'Send no credentials, for a public bucket'),
};
