import { REVOKE_FLAGS } from '../../settings/flags/verify.js';
import type { Command } from '../command.js';

export const PROVIDER_COMMANDS: readonly Command[] = [
  {
    name: 'verify',
    args: [{ name: 'RULE_ID' }],
    summary: 'Ask whether one secret still works',
    details: 'It reads the value from standard input, and exits with 0 (live), 1 (rejected) or 2 (unknown).',
    featured: ['config'],
    examples: [['verify RULE_ID < token.txt', 'With the rule id that a report shows']],
    load: () => import('../commands/verify.js'),
  },
  {
    name: 'access',
    args: [{ name: 'RULE_ID' }],
    summary: 'Show whose one secret is, and what it can reach',
    details:
      'It reads the value from standard input, lists names with read-only calls, and exits as "verify" does. Use it only on a key that you are authorised to test.',
    featured: ['config', 'outputFormat', 'verifyDryRun', 'verifyBaseUrl', 'verifyTimeout'],
    examples: [
      ['access RULE_ID --verify-dry-run < token.txt', 'List the calls, and send nothing'],
      ['access RULE_ID < token.txt', 'For GitHub, GitLab, Slack, AWS, Google Cloud or Azure'],
    ],
    load: () => import('../commands/access.js'),
  },
  {
    name: 'revoke',
    args: [{ name: 'RULE_ID' }],
    flags: REVOKE_FLAGS,
    summary: 'Revoke one secret at its provider',
    details: 'It reads the value from standard input, shows whose it is, and asks first.',
    featured: ['config'],
    examples: [['revoke RULE_ID < token.txt', 'With the rule id that a report shows']],
    load: () => import('../commands/revoke.js'),
  },
];
