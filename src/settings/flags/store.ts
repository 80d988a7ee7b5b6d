import { list, text, toggle } from './flag.js';

export const STORE_FLAGS = {
  store: text('refused', 'FILE', 'Remember findings and scanned commits in this SQLite file'),
  full: toggle('refused', false, 'With --store, read everything again, and not only what is new'),
};

export const NOTIFY_FLAGS = {
  notify: list('refused', 'SERVICE', 'Tell slack, teams, telegram or a webhook of new findings; may repeat'),
};

export const BOT_FLAGS = {
  chat: list('refused', 'ID', 'For the bot: answer this Telegram chat; may repeat'),
};

export const FINDINGS_FILTER_FLAGS = {
  status: text('command-line', 'NAME', 'The triage status', {
    choices: ['open', 'accepted', 'rotated', 'fixed', 'all'],
  }),
  ruleId: text('command-line', 'ID', 'Only the findings of this rule'),
  repository: text('command-line', 'NAME', 'The repository, as "findings stats" names it'),
  importFormat: text('command-line', 'NAME', 'The format of the file to import', { hidden: true }),
};

export const TRIAGE_FLAGS = {
  status: text('command-line', 'NAME', 'The new status (default: accepted)', {
    // The one table of settings has room for one `status`, so these are the filter's choices too.
    choices: ['open', 'accepted', 'rotated', 'fixed', 'all'],
  }),
};
