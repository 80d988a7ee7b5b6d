import { addAbortSignal } from 'node:stream';
import { text } from 'node:stream/consumers';
import { UsageError } from '../../core/errors.js';
import { openRepository } from '../../git/open.js';
import { parseReceivedLines, scopeOfReceipt } from '../../git/push.js';
import { UNNARROWED } from '../../git/selection.js';
import { runScan } from '../../library/run-scan.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const { signal } = invocation;
  if (process.stdin.isTTY)
    throw new UsageError(
      'pre-receive reads what git gives the hook: set it up with "tartufo install-hook pre-receive"',
    );
  const repository = await openRepository('.', signal);
  const updates = parseReceivedLines(await text(addAbortSignal(signal, process.stdin)));
  // HEAD's config, which the push has not changed yet: a push cannot accept its own findings.
  const options = await invocation.loadOptions({ target: repository.gitDir, temporary: true });
  const scanner = new GitRepoScanner(
    '.',
    { ...options, ...UNNARROWED, unreachable: false },
    await scopeOfReceipt(repository, updates),
  );
  return runScan(scanner, invocation, { projectPath: repository.gitDir });
}
