import { addAbortSignal } from 'node:stream';
import { text } from 'node:stream/consumers';
import { UsageError } from '../../core/errors.js';
import { openRepository } from '../../git/open.js';
import { parseRefLines, type RefUpdate, scopeOfPush, updateFromFramework } from '../../git/push.js';
import { UNNARROWED } from '../../git/selection.js';
import { runScan } from '../../library/run-scan.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { isFindable } from '../findable.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const [remote = process.env.PRE_COMMIT_REMOTE_NAME] = invocation.args;
  const repository = await openRepository('.', invocation.signal);
  const updates = await readUpdates(invocation.signal);
  if (updates.length === 0) invocation.log.info('No refs were named on standard input, so there is nothing to scan.');
  const projectPath = repository.workTree ?? repository.gitDir;
  const options = await invocation.loadOptions({ target: projectPath });
  // A branch or depth in the config is meant for scans of history, and would let pushed commits by.
  const scanner = new GitRepoScanner(
    '.',
    { ...options, ...UNNARROWED, unreachable: false },
    await scopeOfPush(repository, updates, remote),
  );
  return runScan(scanner, invocation, { projectPath, shortSignatures: isFindable(invocation) });
}

async function readUpdates(signal: AbortSignal): Promise<RefUpdate[]> {
  const lines = process.stdin.isTTY ? [] : parseRefLines(await text(addAbortSignal(signal, process.stdin)));
  const fromFramework = updateFromFramework(process.env);
  if (lines.length === 0 && fromFramework) return [fromFramework];
  if (!process.stdin.isTTY) return lines;
  throw new UsageError(
    'pre-push reads what git gives the hook: set it up with "tartufo install-hook pre-push". By hand, use "tartufo scan-local-repo --range @{upstream}..HEAD"',
  );
}
