import { IMAGE_FLAGS } from '../../settings/flags/content.js';
import { INCLUDE_FLAGS } from '../../settings/flags/fleet.js';
import { FOLDER_FLAGS } from '../../settings/flags/folder.js';
import { CLONE_FLAGS, COMPARE_FLAGS } from '../../settings/flags/history.js';
import type { Command } from '../command.js';
import { HERE, HISTORY } from '../command.js';

export const SCAN_COMMANDS: readonly Command[] = [
  {
    name: 'scan-local-repo',
    args: [HERE],
    flags: { ...HISTORY, ...COMPARE_FLAGS },
    summary: "Scan a repository's history",
    details: 'Every branch, tag and stash is read, unless an option narrows the scan.',
    featured: 'all',
    examples: [
      ['scan-local-repo', 'The whole history of the repository that you are in'],
      ['scan-local-repo --range origin/main..HEAD', 'Only what a pull request adds'],
      ['scan-local-repo --format sarif -o tartufo.sarif', 'Text on the terminal, and a file for code scanning'],
    ],
    load: () => import('../commands/scan-local-repo.js'),
  },
  {
    name: 'scan-remote-repo',
    args: [{ name: 'URL' }],
    flags: { ...HISTORY, ...CLONE_FLAGS, ...INCLUDE_FLAGS },
    summary: 'Clone a repository and scan its history',
    details: 'It uses your own git credentials. The clone is always removed.',
    featured: 'all',
    examples: [
      ['scan-remote-repo https://github.com/acme/shop.git', 'The whole history'],
      ['scan-remote-repo git@github.com:acme/shop.git --branch main', 'One branch, over SSH'],
      ['scan-remote-repo https://github.com/acme/shop.git --include prs,wikis', 'Pull requests and the wiki too'],
    ],
    load: () => import('../commands/scan-remote-repo.js'),
  },
  {
    name: 'scan-folder',
    args: [{ name: 'PATH', repeats: true }],
    flags: FOLDER_FLAGS,
    summary: 'Scan folders, files or standard input',
    details: 'The path - is standard input. The config of the first path applies.',
    featured: 'all',
    examples: [
      ['scan-folder . --gitignore', "Today's files, without those that git ignores"],
      ['scan-folder release.tgz .env', 'An archive and a file'],
      ['scan-folder - < build.log', 'Standard input'],
    ],
    load: () => import('../commands/scan-folder.js'),
  },
  {
    name: 'scan-image',
    args: [{ name: 'REF' }],
    flags: IMAGE_FLAGS,
    summary: 'Scan every layer of a container image',
    details: 'REF is a registry reference, a `docker save` file or an OCI layout. No Docker engine is needed.',
    featured: 'all',
    examples: [
      ['scan-image ghcr.io/acme/shop:1.4', 'From a registry'],
      ['scan-image shop.tar', 'From `docker save`'],
    ],
    load: () => import('../commands/scan-image.js'),
  },
];
