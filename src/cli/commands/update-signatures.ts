import { existsSync } from 'node:fs';
import { signatureIn } from '../../allow/signature.js';
import { type EntryStatus, revealing, SignatureAudit } from '../../allow/signature-audit.js';
import { EditableConfig } from '../../config/editable-config.js';
import { ScanError, UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { shallowCommits } from '../../git/layout.js';
import { openRepository } from '../../git/open.js';
import type { Repository } from '../../git/repository.js';
import { narrowingsOf } from '../../git/selection.js';
import { watch } from '../../library/watch.js';
import type { FindingSource } from '../../pipeline/finding-source.js';
import { printable } from '../../report/printable.js';
import { flagName } from '../../settings/flags/index.js';
import type { Options } from '../../settings/options.js';
import { FolderScanner } from '../../sources/folder/folder-scanner.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { liesInside } from '../../support/paths.js';
import type { Invocation } from '../invocation.js';

const PROFILES = ['classic', 'default'] as const;
const LABELS: Record<EntryStatus['is'], string> = {
  outdated: 'outdated',
  repeated: 'repeated',
  unused: 'matching nothing',
};

/** Why an entry that matches nothing here may be needed all the same. */
function blindSpot(repository: Repository, options: Options): string | undefined {
  const [narrowing] = narrowingsOf(options);
  if (narrowing) return `${flagName(narrowing)} leaves out a part of the history`;
  if (shallowCommits(repository.commonDir).size > 0)
    return 'this is a shallow clone ("git fetch --unshallow" fixes it)';
  const root = repository.workTree ?? repository.gitDir;
  const shared = options.configFiles.find((file) => !options.config.includes(file) && !liesInside(root, file));
  return shared && `${shared} lies above the repository and may serve others (name it with --config if not)`;
}

/** History in both profiles, then the working copy, for what was allowed and is not yet committed. */
function* sourcesOf(target: string, { workTree }: Repository, options: Options): Iterable<FindingSource> {
  for (const profile of PROFILES) yield new GitRepoScanner(target, revealing(options, profile));
  const { includePathPatterns, excludePathPatterns } = options;
  const filters = { includePathPatterns, excludePathPatterns, gitCheck: false, recurse: true };
  if (workTree)
    for (const profile of PROFILES) yield new FolderScanner(workTree, { ...revealing(options, profile), ...filters });
}

/** Whether every scan that was needed was complete. */
async function feed(audit: SignatureAudit, sources: Iterable<FindingSource>, invocation: Invocation): Promise<boolean> {
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) invocation.log.warn(message);
    said.add(message);
  };
  let complete = true;
  for (const source of sources) {
    watch(source, { ...invocation, log: { ...invocation.log, warn } });
    for await (const finding of source.scan(invocation.signal)) audit.see(finding);
    invocation.signal.throwIfAborted();
    complete &&= source.summary.complete;
    if (audit.settled) break;
  }
  invocation.progress();
  return complete;
}

async function update(
  config: EditableConfig,
  audit: SignatureAudit,
  options: Options,
  { stdout, log }: Invocation,
): Promise<void> {
  const changes = new Map<number, string | null>();
  const verdicts = audit.judge(config.entries, options.removeDuplicates);
  for (const [index, verdict] of verdicts) {
    const { signature, line } = config.entries[index];
    const renewed = verdict.is === 'outdated' ? verdict.signature : null;
    if (verdict.is !== 'unused' || options.prune) changes.set(index, renewed);
    // An entry that is no signature may be the secret itself.
    const subject = `${printable(config.name)}:${line}: ${signatureIn(signature) ?? 'the entry'}`;
    const change = { outdated: `is now ${renewed}`, repeated: 'is repeated', unused: 'matches nothing' }[verdict.is];
    await stdout.write(`${subject} ${change}\n`);
  }
  const writes = options.updateConfiguration && changes.size > 0;
  if (writes) await config.change(changes);
  const kinds = [...verdicts.values()].map(({ is }) => is);
  const counts = Object.entries(LABELS).map(([kind, label]) => `${kinds.filter((is) => is === kind).length} ${label}`);
  log.info(
    `${config.name} is ${writes ? 'updated' : 'unchanged'}. Of ${config.entries.length} listed: ${counts.join(', ')}`,
  );
}

export async function run(invocation: Invocation): Promise<number> {
  const { args, log, signal } = invocation;
  const [target] = args;
  const repository = await openRepository(target, signal);
  const options = await invocation.loadOptions({ target: repository.workTree ?? repository.gitDir });
  const files = options.configFiles.filter((file) => existsSync(file));
  if (files.length === 0) throw new UsageError(`${target} has no config file to update; name one with --config`);
  const doubt = blindSpot(repository, options);
  if (doubt && options.prune) throw new UsageError(`Cannot prune: ${doubt}`);

  const configs = await Promise.all(files.map((file) => EditableConfig.open(file, options.maxConfigSize)));
  const audit = new SignatureAudit(
    configs.flatMap(({ entries }) => entries),
    files,
  );
  const complete = audit.settled || (await feed(audit, sourcesOf(target, repository, options), invocation));
  for (const config of configs)
    await update(config, audit, { ...options, prune: options.prune && complete }, invocation);
  if (!complete) throw new ScanError('The scan was incomplete, so any entry may still be needed, and none was pruned');
  if (audit.settled || options.prune) return ExitCode.clean;
  if (doubt) log.warn(`What matches nothing may still be needed: ${doubt}`);
  else log.info('To remove what matches nothing, add --prune');
  return ExitCode.clean;
}
