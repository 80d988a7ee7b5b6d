// The steps of `init`. Each says what it did, and leaves alone what is there.

import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { OWN_CONFIG_NAME } from '../../config/discover.js';
import { ScanError } from '../../core/errors.js';
import type { Finding } from '../../core/finding.js';
import { installHook, runsUs } from '../../git/hooks.js';
import type { Repository } from '../../git/repository.js';
import { UNNARROWED } from '../../git/selection.js';
import { watch } from '../../library/watch.js';
import { closingLines, incompleteMessage } from '../../report/closing.js';
import { placeOf } from '../../report/describe.js';
import { printable } from '../../report/printable.js';
import { painter } from '../../report/text/paint.js';
import type { Options } from '../../settings/options.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { writeFileAtomic } from '../../support/atomic-write.js';
import { counted, grouped } from '../../support/numbers.js';
import { displayPath } from '../../support/paths.js';
import { collect } from '../../support/streams.js';
import { BASELINE_FILE, baselineOf } from '../accept/baseline-text.js';
import { secretsAmong } from '../accept/secrets.js';
import type { Invocation } from '../invocation.js';
import { findHookManager } from './hook-managers.js';

const MAX_LISTED = 10;

export interface Setup {
  invocation: Invocation;
  repository: Repository;
  root: string;
  options: Options;
  agrees(question: string): Promise<boolean>;
  say(text: string): Promise<void>;
}

/** A link counts even if it is broken: writing through it would reach another place. */
function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Only the history: a secret that is not committed yet must still stop the hook. */
export async function scanHistory({
  invocation,
  repository,
  root,
  options,
  agrees,
  say,
}: Setup): Promise<Finding[] | undefined> {
  if (!(await agrees("Scan this repository's history?"))) return undefined;
  const scanner = new GitRepoScanner(root, { ...options, ...UNNARROWED, showFiltered: false });
  if (repository.head) watch(scanner, invocation);
  const findings = await collect(scanner.scan(invocation.signal));
  invocation.progress();
  if (!scanner.summary.complete) throw new ScanError(`${incompleteMessage(scanner.summary)} Nothing was set up`);

  const secrets = secretsAmong(findings, options);
  const paint = painter(invocation.screen().color);
  await say(closingLines(scanner.summary).join('\n'));
  for (const [{ masked }, ...others] of secrets.slice(0, MAX_LISTED)) {
    const more = others.length > 0 ? paint('dim', ` and ${counted(others.length, 'more place')}`) : '';
    const what = `${paint('bold', printable(masked.ruleName))} ${printable(masked.value)}`;
    await say(`  ${masked.confidence.toUpperCase().padEnd(6)}  ${what} at ${paint('cyan', placeOf(masked))}${more}`);
  }
  if (secrets.length > MAX_LISTED) await say(`  and ${grouped(secrets.length - MAX_LISTED)} more`);
  const isNew = Object.keys(scanner.summary.allowed).length > 0 ? 'new ' : '';
  await say(
    secrets.length > 0 ? `Found ${counted(secrets.length, `${isNew}secret`)}.` : `No ${isNew}secrets detected.`,
  );
  return findings;
}

/** It is written even when empty, so that a second run cannot take in secrets that came later. */
export async function recordBaseline({ root, options, agrees, say }: Setup, findings: Finding[]): Promise<void> {
  const path = join(root, BASELINE_FILE);
  if (options.baseline !== undefined || isTaken(path)) return say('A baseline is there already, and stays as it is.');
  const what = findings.length > 0 ? `Record ${counted(findings.length, 'finding')} in` : 'Write an empty';
  if (!(await agrees(`${what} ${BASELINE_FILE}, so that only new ones are reported?`))) return;
  writeFileAtomic(path, await baselineOf(findings, options));
  await say(`Wrote ${BASELINE_FILE}. It holds no values.`);
  if (findings.length > 0)
    await say(
      'A baseline makes no secret safe: rotate the real ones. "tartufo scan --no-target-config" lists them again.',
    );
}

export async function writeConfig({ root, options, agrees, say }: Setup): Promise<void> {
  const path = join(root, OWN_CONFIG_NAME);
  const hasBaseline = isTaken(join(root, BASELINE_FILE));
  const gate = ['# Everything is reported, but only this confidence and above fails a scan.', 'fail-on = "medium"'];
  const baseline = ['# What was there before is not reported again.', `baseline = "${BASELINE_FILE}"`];
  const [existing] = options.configFiles;
  // A new file would take the place of a pyproject.toml's table, or of a file that a sparse checkout leaves out.
  if (existing !== undefined || isTaken(path)) {
    await say(`${printable(existing ?? OWN_CONFIG_NAME)} is there already, and stays as it is.`);
    if (hasBaseline && options.baseline === undefined)
      await say(`To use the baseline, add this to its [tool.tartufo]:\n\n${baseline[1]}\n`);
    return;
  }
  if (!(await agrees(`Write ${OWN_CONFIG_NAME}, to fail on findings of medium confidence and above?`))) return;
  writeFileAtomic(path, `${['[tool.tartufo]', ...gate, ...(hasBaseline ? baseline : [])].join('\n')}\n`);
  await say(
    `Wrote ${OWN_CONFIG_NAME}. Commit it${hasBaseline ? ' and the baseline' : ''}, so that everyone's scans agree.`,
  );
}

export async function setUpHook({ repository, root, agrees, say }: Setup): Promise<void> {
  const path = join(await repository.hooksDir(), 'pre-commit');
  if (runsUs(path, 'pre-commit')) return say('The pre-commit hook runs tartufo already.');
  const manager = findHookManager(root);
  if (manager?.runsUs) return say(`${manager.name} runs tartufo already, by ${manager.file}.`);
  if (manager)
    return say(
      `${manager.name} manages the hooks here. To check each commit, add this to ${manager.file}:\n\n${manager.lines}\n`,
    );
  const name = printable(displayPath(path));
  if (isTaken(path))
    return say(
      `${name} is another hook, and stays as it is. To check each commit, add this near its top:\n\ntartufo pre-commit || exit $?\n`,
    );
  if (!(await agrees(`Install ${name}, to check each commit?`))) return;
  await installHook(repository, 'pre-commit');
  await say('Installed the hook. Each commit is checked from now on.');
}
