import { existsSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { isRepository } from '../../config/discover.js';
import { UsageError } from '../../core/errors.js';
import { usualLayout } from '../../git/discover.js';
import { openRepository } from '../../git/open.js';
import { isGitUrl, withoutCredentials } from '../../git/url.js';
import { flagName } from '../../settings/flags/index.js';
import { projectRoot } from '../../support/paths.js';
import type { Command } from '../command.js';
import { flagTablesOf } from '../command.js';
import { SCAN_COMMANDS } from '../definitions/scans.js';
import type { Invocation } from '../invocation.js';

interface Choice {
  command: 'scan-local-repo' | 'scan-remote-repo' | 'scan-folder' | 'scan-image';
  target: string;
  /** What is scanned, for the user. */
  says: string;
}

const commandNamed = (name: Choice['command']): Command => SCAN_COMMANDS.find((each) => each.name === name) as Command;

export async function run(invocation: Invocation): Promise<number> {
  const { command, target, says } = await choose(invocation);
  const stray = Object.keys(invocation.flags).find(
    (key) => !flagTablesOf(commandNamed(command)).some((table) => key in table),
  );
  if (stray) throw new UsageError(`--${flagName(stray)} does not apply to ${says}, which ${command} scans`);
  invocation.log.info(`Scanning ${says} (${command}).`);
  return (await commandNamed(command).load()).run({ ...invocation, args: [target] });
}

async function choose({ args: [given], flags, signal }: Invocation): Promise<Choice> {
  if (given === '-') return { command: 'scan-folder', target: given, says: 'standard input' };
  // Without a target it is the repository that one is in, as for git.
  const target = given ?? (relative('.', projectRoot('.')) || '.');
  if (!existsSync(target)) {
    if (isGitUrl(target))
      return { command: 'scan-remote-repo', target, says: `the history of ${withoutCredentials(target)}` };
    // A mistyped file name must not be sent to a registry.
    throw new UsageError(`There is no file or folder ${target}. For an image in a registry, use "tartufo scan-image"`);
  }
  const stats = statSync(target);
  const named = (kind: string): string => (target === '.' ? `this ${kind}` : `the ${kind} ${target}`);
  if (stats.isDirectory() && isRepository(target)) {
    if (!(await isEmpty(target, signal)))
      return { command: 'scan-local-repo', target, says: `the history of ${named('git repository')}` };
    if (!Object.keys(flags).some((key) => key in (commandNamed('scan-local-repo').flags ?? {})))
      return {
        command: 'scan-folder',
        target,
        says: `the files of ${named('git repository')}, which has no commit yet`,
      };
  }
  if (
    (stats.isDirectory() || stats.isFile()) &&
    (await (await import('../../sources/image/recognise.js')).isSavedImage(target))
  )
    return { command: 'scan-image', target, says: named('saved container image') };
  return { command: 'scan-folder', target, says: named(stats.isDirectory() ? 'folder' : 'file') };
}

/** Whether it has a work tree and no history, as after `git init`. */
async function isEmpty(path: string, signal: AbortSignal): Promise<boolean> {
  if (usualLayout(resolve(path))) return false;
  const repository = await openRepository(path, signal);
  if (repository.head || !repository.workTree) return false;
  let isDamaged = false;
  const refs = await repository.listRefs({ unreadable: () => (isDamaged = true), warn() {} });
  return refs.length === 0 && !isDamaged;
}
