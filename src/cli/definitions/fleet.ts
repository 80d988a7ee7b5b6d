import { REASON_FLAGS } from '../../settings/flags/allowlisting.js';
import { text } from '../../settings/flags/flag.js';
import { FLEET_FLAGS, INCLUDE_FLAGS, ORG_FLAGS, QUEUE_FLAGS, WORKER_FLAGS } from '../../settings/flags/fleet.js';
import { CLONE_FLAGS } from '../../settings/flags/history.js';
import { BOT_FLAGS, FINDINGS_FILTER_FLAGS, TRIAGE_FLAGS } from '../../settings/flags/store.js';
import type { Command } from '../command.js';
import { HISTORY } from '../command.js';

const FLEET = { ...FLEET_FLAGS, ...QUEUE_FLAGS, ...CLONE_FLAGS, ...INCLUDE_FLAGS, ...HISTORY };

export const FLEET_COMMANDS: readonly Command[] = [
  {
    name: 'scan-org',
    args: [
      { name: 'HOST', choices: ['github', 'gitlab', 'bitbucket', 'bitbucket-dc', 'gitea', 'azure', 'huggingface'] },
      { name: 'OWNER' },
    ],
    flags: { ...ORG_FLAGS, ...FLEET },
    summary: 'Scan every repository of an organisation or user',
    details:
      'HOST is github, gitlab, bitbucket, bitbucket-dc, gitea, azure or huggingface. The token comes from the environment.',
    featured: 'all',
    examples: [
      ['scan-org github acme --store findings.db', 'A second run reads only new commits'],
      ['scan-org gitlab acme --base-url https://git.acme.test', 'On your own server'],
      ['scan-org azure acme/shop', 'One project of an organisation'],
      ['scan-org github acme --search', 'A quick, partial look without cloning'],
    ],
    load: () => import('../commands/scan-org.js'),
  },
  {
    name: 'scan-repos',
    args: [{ name: 'SOURCE', repeats: true }],
    flags: FLEET,
    summary: 'Scan a list or a folder of repositories',
    featured: 'all',
    examples: [
      ['scan-repos ~/src', 'Every repository below a folder'],
      ['scan-repos urls.txt', 'The URLs in a file, one a line'],
    ],
    load: () => import('../commands/scan-repos.js'),
  },
  {
    name: 'worker',
    args: [],
    flags: { ...QUEUE_FLAGS, ...WORKER_FLAGS, ...FLEET_FLAGS, ...CLONE_FLAGS },
    summary: 'Scan the repositories that a queue hands out',
    featured: ['tempDir', 'threads', 'verbose'],
    examples: [['worker --queue redis://queue.acme.test', 'On each machine; give scan-org the same --queue']],
    load: () => import('../commands/worker.js'),
  },
  {
    name: 'findings list',
    args: [],
    flags: FINDINGS_FILTER_FLAGS,
    summary: 'List the findings in a store',
    featured: ['store', 'outputFormat', 'output'],
    examples: [['findings list --store findings.db --format csv', 'For a spreadsheet']],
    load: () => import('../commands/findings-list.js'),
  },
  {
    name: 'findings stats',
    args: [],
    flags: FINDINGS_FILTER_FLAGS,
    summary: 'Count the findings in a store, and the new and fixed by week',
    featured: ['store'],
    examples: [['findings stats --store findings.db', 'The totals']],
    load: () => import('../commands/findings-stats.js'),
  },
  {
    name: 'findings verify',
    args: [],
    flags: {
      ruleId: FINDINGS_FILTER_FLAGS.ruleId,
      repository: FINDINGS_FILTER_FLAGS.repository,
      tokenHost: { ...WORKER_FLAGS.tokenHost, help: 'Send TARTUFO_GIT_TOKEN to this server; may repeat' },
      ...FLEET_FLAGS,
      ...CLONE_FLAGS,
    },
    summary: "Ask again whether a store's open findings work",
    details: 'It reads each value again from its source, and marks those that their provider now rejects.',
    featured: ['store', 'verifyDryRun', 'outputFormat'],
    examples: [['findings verify --store findings.db', 'Exit 0 once all that it checked are rejected']],
    load: () => import('../commands/findings-verify.js'),
  },
  {
    name: 'findings triage',
    args: [{ name: 'SIGNATURE' }],
    flags: { ...FINDINGS_FILTER_FLAGS, ...TRIAGE_FLAGS, ...REASON_FLAGS },
    summary: 'Mark a stored finding accepted, rotated or open',
    featured: ['store'],
    examples: [
      [
        'findings triage SIGNATURE --status rotated --reason "Replaced" --store findings.db',
        'Once the secret is replaced',
      ],
    ],
    load: () => import('../commands/findings-triage.js'),
  },
  {
    name: 'findings import',
    args: [{ name: 'FILE' }],
    flags: {
      ...FINDINGS_FILTER_FLAGS,
      importFormat: text('command-line', 'NAME', 'The format of the file', { aliases: ['format'] }),
    },
    summary: "Add another scanner's report to a store",
    featured: ['store'],
    examples: [['findings import report.json --format gitleaks --store findings.db', 'A second time adds nothing']],
    load: () => import('../commands/findings-import.js'),
  },
  {
    name: 'bot',
    args: [{ name: 'TARGET', optional: true, repeats: true }],
    flags: BOT_FLAGS,
    summary: 'Answer questions about a store on Telegram',
    details:
      'The token comes from TARTUFO_TELEGRAM_TOKEN. Each TARGET, a path or a URL, is one that /scan and /verify may name.',
    featured: ['store', 'config'],
    examples: [
      ['bot --store findings.db --chat=-1001234567890 ~/src/shop', 'One group, which may have one repository scanned'],
    ],
    load: () => import('../commands/bot.js'),
  },
];
