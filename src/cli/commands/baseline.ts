import { existsSync, lstatSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { isRepository } from '../../config/discover.js';
import type { LoadConfigRequest } from '../../config/request.js';
import { ScanError, UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { watch } from '../../library/watch.js';
import { HISTORY_FLAGS } from '../../settings/flags/history.js';
import { FolderScanner } from '../../sources/folder/folder-scanner.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { writeFileAtomic } from '../../support/atomic-write.js';
import { counted } from '../../support/numbers.js';
import { liesInside, realPath } from '../../support/paths.js';
import { BASELINE_FILE, baselineOf } from '../accept/baseline-text.js';
import type { Invocation } from '../invocation.js';

function wantsHistory(target: string, flags: Invocation['flags']): boolean {
  if (Object.keys(HISTORY_FLAGS).some((key) => key in flags)) return true;
  return flags.gitCheck !== false && isRepository(target);
}

/** A symlink can be committed, so its target may have been chosen by an attacker. */
function refuseStrayLink(file: string): void {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (existsSync(file) && liesInside(dirname(file), file) && !realPath(file).split(sep).includes('.git')) return;
  throw new UsageError(
    `${file} is a link that is broken or leaves the working files: remove it, or name another with -o`,
  );
}

export async function run(invocation: Invocation): Promise<number> {
  const { args, flags, log, signal } = invocation;
  const [target] = args;
  if (flags.store !== undefined) throw new UsageError('baseline does not use a store: leave out --store');
  if (flags.baseline !== undefined) throw new UsageError('baseline reads no baseline: name the file to write with -o');
  if (Array.isArray(flags.output)) throw new UsageError('baseline writes one file: give -o once');
  const request: LoadConfigRequest = { target, withoutBaseline: true };
  const options = { ...(await invocation.loadOptions(request)), showFiltered: false };
  // A config's `output` is where its reports go.
  const file = flags.output === undefined ? BASELINE_FILE : String(flags.output);
  refuseStrayLink(file);
  const history = wantsHistory(target, flags);
  const scanner = history ? new GitRepoScanner(target, options) : new FolderScanner(target, options);
  watch(scanner, invocation);

  const text = await baselineOf(scanner.scan(signal), options);
  invocation.progress();
  signal.throwIfAborted();
  if (!scanner.summary.complete) throw new ScanError(`The scan was incomplete, so ${file} was not written`);

  if (file === '-') {
    await invocation.stdout.write(text);
    return ExitCode.clean;
  }
  writeFileAtomic(file, text);
  const count = counted(scanner.summary.findings, 'finding');
  log.info(`Wrote ${count} from the ${history ? 'history' : 'files'} of ${target} to ${file}`);
  log.info(`To report only new ones, scan with --baseline ${file}`);
  return ExitCode.clean;
}
