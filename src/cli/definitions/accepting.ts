import { EVERYWHERE_FLAGS, REASON_FLAGS, UPDATE_SIGNATURES_FLAGS } from '../../settings/flags/allowlisting.js';
import { FOLDER_FLAGS } from '../../settings/flags/folder.js';
import type { Command } from '../command.js';
import { HERE, HISTORY } from '../command.js';

export const ACCEPTING_COMMANDS: readonly Command[] = [
  {
    name: 'allow',
    args: [{ name: 'SIGNATURE', repeats: true }],
    flags: { ...REASON_FLAGS, ...EVERYWHERE_FLAGS },
    summary: 'Accept findings by their signatures',
    details:
      'The first 8 digits or more will do for a finding in the staged change, the working copy or the history. It adds whole signatures to the config, and keeps its comments and layout.',
    featured: ['config'],
    examples: [['allow 3f2a1c9e --reason "Test fixture"', 'With the signature that a report shows']],
    load: () => import('../commands/allow.js'),
  },
  {
    name: 'baseline',
    args: [HERE],
    flags: { ...HISTORY, ...FOLDER_FLAGS },
    summary: "Record today's findings, to report only new ones",
    details: 'It scans the history of a repository, or the files of another folder. The baseline holds no values.',
    featured: ['output', 'config', 'profile'],
    examples: [
      ['baseline', 'Write tartufo-baseline.json, or the file that -o names'],
      ['scan-local-repo --baseline tartufo-baseline.json', 'Report what is new since'],
    ],
    load: () => import('../commands/baseline.js'),
  },
  {
    name: 'update-signatures',
    args: [HERE],
    flags: { ...UPDATE_SIGNATURES_FLAGS, ...HISTORY },
    summary: "Renew and tidy the config's signatures",
    details: 'It rewrites signatures from before tartufo 3.2, drops repeats, and lists those that match nothing.',
    featured: ['config'],
    examples: [
      ['update-signatures --no-update-configuration', 'See what would change'],
      ['update-signatures --prune', 'Also remove those that match nothing'],
    ],
    load: () => import('../commands/update-signatures.js'),
  },
];
