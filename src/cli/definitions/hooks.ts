import { STAGED_FLAGS, SUBMODULE_FLAGS } from '../../settings/flags/history.js';
import type { Command } from '../command.js';

export const PRE_COMMIT: Command = {
  name: 'pre-commit',
  args: [],
  flags: { ...STAGED_FLAGS, ...SUBMODULE_FLAGS },
  summary: 'Scan what is staged',
  details: 'Only what the change introduces is reported, so removing a secret passes.',
  featured: 'all',
  examples: [
    ['pre-commit', 'What the next commit would add'],
    ['pre-commit --unstaged', 'What you have changed and not yet staged'],
  ],
  load: () => import('../commands/pre-commit.js'),
};

export const HOOK_COMMANDS: readonly Command[] = [
  PRE_COMMIT,
  {
    name: 'pre-push',
    args: [
      { name: 'REMOTE', optional: true },
      { name: 'URL', optional: true },
    ],
    flags: SUBMODULE_FLAGS,
    summary: 'Scan the commits that a push would send',
    details: "It reads the lines that git gives a pre-push hook on standard input, and takes that hook's arguments.",
    featured: 'all',
    examples: [['pre-push "$@"', 'As a line of your own pre-push hook']],
    load: () => import('../commands/pre-push.js'),
  },
  {
    name: 'pre-receive',
    args: [],
    summary: 'On a server, scan the commits that a push brings',
    details: "It reads the lines that git gives a pre-receive hook, and applies the config at the repository's HEAD.",
    featured: 'all',
    examples: [['pre-receive --no-inline-allow', 'As a line of the hook, which no comment can pass']],
    load: () => import('../commands/pre-receive.js'),
  },
  {
    name: 'install-hook',
    args: [{ name: 'HOOK', optional: true, default: 'pre-commit', choices: ['pre-commit', 'pre-push', 'pre-receive'] }],
    summary: 'Install the pre-commit, pre-push or pre-receive hook',
    details: "It honours core.hooksPath, and never overwrites someone else's hook.",
    featured: [],
    examples: [
      ['install-hook', 'Check every commit'],
      ['install-hook pre-push', 'Check every push'],
    ],
    load: () => import('../commands/install-hook.js'),
  },
];
