import { list, number, text, toggle } from './flag.js';

export const FLEET_FLAGS = {
  concurrency: number('limit', 4, 'How many repositories to scan at a time'),
};

export const ORG_FLAGS = {
  baseUrl: text('refused', 'URL', 'The address of a self-hosted server'),
  search: toggle(
    'refused',
    false,
    'On GitHub: a quick, partial look at the files that code search finds, with no clone',
  ),
  forks: toggle('free', true, 'Scan forks too'),
  archived: toggle('free', true, 'Scan archived repositories too'),
  includeRepos: list('free', 'GLOB', 'Scan only the repositories with such a name; may repeat'),
  excludeRepos: list('free', 'GLOB', 'Skip the repositories with such a name; may repeat'),
};

export const INCLUDE_FLAGS = {
  include: list('refused', 'KINDS', 'Also scan prs and wikis and, with scan-org, issues and gists; may hold commas'),
};

export const QUEUE_FLAGS = {
  queue: text('refused', 'URL', 'Share the repositories among workers through this Redis server'),
};

export const WORKER_FLAGS = {
  tokenHost: list('refused', 'URL', 'For a worker: send TARTUFO_GIT_TOKEN to this server; may repeat'),
  allowLocal: toggle('refused', false, 'For a worker: take jobs that name a folder on its machine'),
  stallTimeout: number('refused', 30, "For a worker: how long until a dead worker's job goes to another", {
    placeholder: 'SECONDS',
    range: [1, 3600],
  }),
};
