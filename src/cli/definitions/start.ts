import { IMAGE_FLAGS } from '../../settings/flags/content.js';
import { INCLUDE_FLAGS } from '../../settings/flags/fleet.js';
import { FOLDER_FLAGS } from '../../settings/flags/folder.js';
import { CLONE_FLAGS, COMPARE_FLAGS } from '../../settings/flags/history.js';
import { REVOKE_FLAGS } from '../../settings/flags/verify.js';
import type { Command } from '../command.js';
import { HERE, HISTORY } from '../command.js';

export const START_COMMANDS: readonly Command[] = [
  {
    name: 'scan',
    args: [{ name: 'TARGET', optional: true }],
    flags: { ...HISTORY, ...COMPARE_FLAGS, ...CLONE_FLAGS, ...INCLUDE_FLAGS, ...FOLDER_FLAGS, ...IMAGE_FLAGS },
    summary: 'Scan a repository, folder, file, URL or saved image',
    details:
      'It says which of these it takes TARGET for. Without one, it scans the repository or folder that you are in. Of a repository it reads the history; for what is not committed, use "pre-commit --unstaged".',
    featured: 'all',
    examples: [
      ['scan', 'The whole history of the repository that you are in'],
      ['scan dist -o report.html', 'A folder, with a report to share'],
      ['scan https://github.com/acme/shop.git --fail-on high', 'A remote repository; only high confidence fails'],
    ],
    load: () => import('../commands/scan.js'),
  },
  {
    name: 'init',
    args: [HERE],
    flags: { yes: { ...REVOKE_FLAGS.yes, help: 'Take every step without asking' } },
    summary: 'Protect a repository: a baseline, a config and the hook',
    details: 'It scans the history first, asks before each step, and never overwrites a file.',
    featured: [],
    examples: [
      ['init', 'Step by step'],
      ['init --yes', 'Without questions'],
    ],
    load: () => import('../commands/init.js'),
  },
  {
    name: 'review',
    args: [HERE],
    summary: 'Step through the findings, and accept the harmless ones',
    details: 'It covers the working copy, the staged change and the history, and needs a terminal.',
    featured: ['config', 'minConfidence'],
    examples: [['review', 'One secret at a time: accept it with a reason, skip it, or open it in $EDITOR']],
    load: () => import('../commands/review.js'),
  },
];
