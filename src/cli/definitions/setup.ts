import type { Command } from '../command.js';
import { HERE } from '../command.js';

export const SETUP_COMMANDS: readonly Command[] = [
  {
    name: 'config show',
    args: [HERE],
    summary: 'Show the settings, and where each comes from',
    featured: ['config', 'targetConfig'],
    examples: [['config show', 'What a scan of this folder would use']],
    load: () => import('../commands/config-show.js'),
  },
  {
    name: 'rules list',
    args: [],
    summary: 'List the rules',
    featured: ['profile', 'rules', 'outputFormat'],
    examples: [['rules list --profile classic', "tartufo's own rules"]],
    load: () => import('../commands/rules-list.js'),
  },
  {
    name: 'rules check',
    args: [{ name: 'FILE', optional: true, repeats: true }],
    summary: 'Try rules against their own examples',
    details: 'Without a file, it checks the built-in rules.',
    featured: [],
    examples: [['rules check acme-rules.toml', 'A file of your own']],
    load: () => import('../commands/rules-check.js'),
  },
  {
    name: 'completions',
    args: [{ name: 'SHELL', choices: ['bash', 'zsh', 'fish'] }],
    summary: 'Print completions for bash, zsh or fish',
    featured: [],
    examples: [
      ['completions bash > ~/.local/share/bash-completion/completions/tartufo', 'bash'],
      ['completions zsh > ~/.zfunc/_tartufo', 'zsh, with ~/.zfunc in fpath'],
      ['completions fish > ~/.config/fish/completions/tartufo.fish', 'fish'],
    ],
    load: () => import('../commands/completions.js'),
  },
];
