import { openHookRepository } from '../../git/open.js';
import { stagedChanges } from '../../git/staged/pending.js';
import { runScan } from '../../library/run-scan.js';
import { GitPreCommitScanner } from '../../sources/staged/git-pre-commit-scanner.js';
import { isFindable } from '../findable.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const repository = await openHookRepository('.', invocation.signal);
  const projectPath = repository.workTree ?? repository.gitDir;
  // If git must list the changes, it does so while the config and the rules load. If it fails, the scan reports that.
  const staged = invocation.flags.unstaged ? undefined : stagedChanges(repository);
  staged?.catch(() => {});
  const options = await invocation.loadOptions({ target: projectPath });
  const scanner = new GitPreCommitScanner('.', options, { repository, staged });
  return runScan(scanner, invocation, { projectPath, shortSignatures: isFindable(invocation) });
}
