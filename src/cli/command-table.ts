import { EVERYWHERE_FLAGS, REASON_FLAGS, UPDATE_SIGNATURES_FLAGS } from '../settings/flags/allowlisting.js';
import { CONTENT_FLAGS, IMAGE_FLAGS } from '../settings/flags/content.js';
import { type FlagTable, text } from '../settings/flags/flag.js';
import { FLEET_FLAGS, INCLUDE_FLAGS, ORG_FLAGS, QUEUE_FLAGS, WORKER_FLAGS } from '../settings/flags/fleet.js';
import { FOLDER_FLAGS } from '../settings/flags/folder.js';
import { ALLOW_FLAGS, CONFIG_FLAGS, DETECTION_FLAGS, OUTPUT_FLAGS, RESOURCE_FLAGS } from '../settings/flags/general.js';
import { CLONE_FLAGS, COMPARE_FLAGS, HISTORY_FLAGS, STAGED_FLAGS, SUBMODULE_FLAGS } from '../settings/flags/history.js';
import { OCR_FLAGS } from '../settings/flags/ocr.js';
import {
  BUCKET_FLAGS,
  CHANNEL_FLAGS,
  NOTION_FLAGS,
  PROJECT_FLAGS,
  SLACK_FLAGS,
  SPACE_FLAGS,
  WORKSPACE_FLAGS,
} from '../settings/flags/services.js';
import { BOT_FLAGS, FINDINGS_FILTER_FLAGS, NOTIFY_FLAGS, STORE_FLAGS, TRIAGE_FLAGS } from '../settings/flags/store.js';
import { REVOKE_FLAGS, VERIFY_FLAGS } from '../settings/flags/verify.js';

interface Argument {
  name: string;
  optional?: boolean;
  repeats?: boolean;
  default?: string;
  choices?: readonly string[];
}

export interface Command {
  args: readonly Argument[];
  /** Its own flags. Those of `GENERAL_FLAGS` are accepted by every command, as tartufo's are. */
  flags?: FlagTable;
}

/** By their heading in help. */
export const GENERAL_FLAGS: Record<string, FlagTable> = {
  Config: CONFIG_FLAGS,
  Detection: DETECTION_FLAGS,
  'Archives, documents and pictures': { ...CONTENT_FLAGS, ...OCR_FLAGS },
  Allowing: ALLOW_FLAGS,
  'Verifying, storing and telling': { ...VERIFY_FLAGS, ...STORE_FLAGS, ...NOTIFY_FLAGS },
  Output: OUTPUT_FLAGS,
  'Resources and limits': RESOURCE_FLAGS,
};

const HERE: Argument = { name: 'PATH', optional: true, default: '.' };
const HISTORY = { ...HISTORY_FLAGS, ...SUBMODULE_FLAGS };
const FLEET = { ...FLEET_FLAGS, ...QUEUE_FLAGS, ...CLONE_FLAGS, ...INCLUDE_FLAGS, ...HISTORY };

const SERVICE = {
  baseUrl: { ...ORG_FLAGS.baseUrl, help: "The service's address" },
  since: { ...HISTORY_FLAGS.since, help: 'Scan only what was written or changed from this date on' },
};

/** What the parser needs of each command. The words that explain them are in help-text.ts, loaded only for help. */
export const COMMANDS = {
  scan: {
    args: [{ name: 'TARGET', optional: true }],
    flags: { ...HISTORY, ...COMPARE_FLAGS, ...CLONE_FLAGS, ...INCLUDE_FLAGS, ...FOLDER_FLAGS, ...IMAGE_FLAGS },
  },
  init: { args: [HERE], flags: { yes: { ...REVOKE_FLAGS.yes, help: 'Take every step without asking' } } },
  review: { args: [HERE] },
  'scan-local-repo': {
    args: [HERE],
    flags: { ...HISTORY, ...COMPARE_FLAGS },
  },
  'scan-remote-repo': {
    args: [{ name: 'URL' }],
    flags: { ...HISTORY, ...CLONE_FLAGS, ...INCLUDE_FLAGS },
  },
  'scan-folder': {
    args: [{ name: 'PATH', repeats: true }],
    flags: FOLDER_FLAGS,
  },
  'scan-image': { args: [{ name: 'REF' }], flags: IMAGE_FLAGS },
  'pre-commit': {
    args: [],
    flags: { ...STAGED_FLAGS, ...SUBMODULE_FLAGS },
  },
  'pre-push': {
    args: [
      { name: 'REMOTE', optional: true },
      { name: 'URL', optional: true },
    ],
    flags: SUBMODULE_FLAGS,
  },
  'pre-receive': { args: [] },
  'install-hook': {
    args: [{ name: 'HOOK', optional: true, default: 'pre-commit', choices: ['pre-commit', 'pre-push', 'pre-receive'] }],
  },
  allow: {
    args: [{ name: 'SIGNATURE', repeats: true }],
    flags: { ...REASON_FLAGS, ...EVERYWHERE_FLAGS },
  },
  baseline: { args: [HERE], flags: { ...HISTORY, ...FOLDER_FLAGS } },
  'update-signatures': {
    args: [HERE],
    flags: { ...UPDATE_SIGNATURES_FLAGS, ...HISTORY },
  },
  'config show': { args: [HERE] },
  'rules list': { args: [] },
  'rules check': {
    args: [{ name: 'FILE', optional: true, repeats: true }],
  },
  verify: { args: [{ name: 'RULE_ID' }] },
  access: { args: [{ name: 'RULE_ID' }] },
  revoke: { args: [{ name: 'RULE_ID' }], flags: REVOKE_FLAGS },
  'scan-org': {
    args: [
      { name: 'HOST', choices: ['github', 'gitlab', 'bitbucket', 'bitbucket-dc', 'gitea', 'azure', 'huggingface'] },
      { name: 'OWNER' },
    ],
    flags: { ...ORG_FLAGS, ...FLEET },
  },
  'scan-repos': {
    args: [{ name: 'SOURCE', repeats: true }],
    flags: FLEET,
  },
  'scan-slack': { args: [], flags: { ...SERVICE, ...CHANNEL_FLAGS, ...SLACK_FLAGS } },
  'scan-jira': { args: [], flags: { ...SERVICE, ...PROJECT_FLAGS } },
  'scan-confluence': { args: [], flags: { ...SERVICE, ...SPACE_FLAGS } },
  'scan-bucket': {
    args: [{ name: 'URL' }],
    flags: {
      ...SERVICE,
      ...BUCKET_FLAGS,
      concurrency: { ...FLEET_FLAGS.concurrency, help: 'How many small objects to fetch at a time' },
    },
  },
  'scan-notion': { args: [], flags: { ...SERVICE, ...NOTION_FLAGS } },
  'scan-teams': { args: [], flags: { ...SERVICE, ...CHANNEL_FLAGS } },
  'scan-postman': { args: [], flags: { ...SERVICE, ...WORKSPACE_FLAGS } },
  worker: {
    args: [],
    flags: { ...QUEUE_FLAGS, ...WORKER_FLAGS, ...FLEET_FLAGS, ...CLONE_FLAGS },
  },
  'findings list': { args: [], flags: FINDINGS_FILTER_FLAGS },
  'findings stats': { args: [], flags: FINDINGS_FILTER_FLAGS },
  'findings verify': {
    args: [],
    flags: {
      ruleId: FINDINGS_FILTER_FLAGS.ruleId,
      repository: FINDINGS_FILTER_FLAGS.repository,
      tokenHost: { ...WORKER_FLAGS.tokenHost, help: 'Send TARTUFO_GIT_TOKEN to this server; may repeat' },
      ...FLEET_FLAGS,
      ...CLONE_FLAGS,
    },
  },
  'findings triage': {
    args: [{ name: 'SIGNATURE' }],
    flags: { ...FINDINGS_FILTER_FLAGS, ...TRIAGE_FLAGS, ...REASON_FLAGS },
  },
  'findings import': {
    args: [{ name: 'FILE' }],
    flags: {
      ...FINDINGS_FILTER_FLAGS,
      importFormat: text('command-line', 'NAME', 'The format of the file', { aliases: ['format'] }),
    },
  },
  bot: { args: [{ name: 'TARGET', optional: true, repeats: true }], flags: BOT_FLAGS },
  completions: {
    args: [{ name: 'SHELL', choices: ['bash', 'zsh', 'fish'] }],
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

export const COMMAND_NAMES = Object.keys(COMMANDS) as CommandName[];

/** Every table of flags that a command takes. Its own comes last, so that its spellings win. */
export function flagTablesOf(name: CommandName): FlagTable[] {
  const command: Command = COMMANDS[name];
  return [...Object.values(GENERAL_FLAGS), command.flags ?? {}];
}

/** Such as `rules check [FILE...]`. */
export function usageOf(name: CommandName): string {
  const { args }: Command = COMMANDS[name];
  const words = args.map(({ name, optional, repeats }) => {
    const word = repeats ? `${name}...` : name;
    return optional ? `[${word}]` : word;
  });
  return [name, ...words].join(' ');
}
