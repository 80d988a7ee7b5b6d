import { list, number, text, toggle } from './flag.js';

export const SUBMODULE_FLAGS = {
  includeSubmodules: toggle('widens', false, 'Scan submodules too', { opposite: 'exclude-submodules' }),
};

export const HISTORY_FLAGS = {
  branch: text('range', 'NAME', 'Scan only this branch'),
  sinceCommit: text('range', 'COMMIT', 'Scan only what came after this commit'),
  maxDepth: number('range', undefined, 'Scan only the newest N commits'),
  range: text('range', 'A..B', 'Scan only the commits in B and not in A'),
  commits: list('range', 'COMMIT', 'Scan only these commits; may repeat or hold commas'),
  commitsFile: text('range', 'FILE', 'Scan only the commits in this file, one a line'),
  since: text('range', 'DATE', 'Scan only commits from this date on'),
  until: text('range', 'DATE', 'Scan only commits up to this date'),
  filesAtCommit: text('range', 'COMMIT', 'Scan every file as it is at this commit, and no history'),
  unreachable: toggle('widens', false, 'Also scan commits and files that no ref points to'),
};

export const COMPARE_FLAGS = {
  compareConfig: text('refused', 'REF', "Also list what the target's config hides and this commit's would report"),
};

export const CLONE_FLAGS = {
  workDir: text('refused', 'DIR', 'Clone into a new folder below this one', { short: 'wd' }),
};

export const STAGED_FLAGS = {
  unstaged: toggle('refused', false, "Scan the working copy's changes instead"),
};
