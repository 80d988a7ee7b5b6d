import { includedOf, refuseUnlistable } from '../../fleet/included.js';
import { addSubmodules, type CloneRequest, withClone } from '../../git/clone.js';
import { withoutCredentials } from '../../git/url.js';
import { runScan } from '../../library/run-scan.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const { args, signal, log } = invocation;
  const [url] = args;
  const shown = withoutCredentials(url);
  // Setting the title hides our arguments, which may hold credentials, from the list of processes.
  if (shown !== url) process.title = 'tartufo scan-remote-repo';
  refuseUnlistable(invocation.flags);
  const { workDir, tempDir, include } = await invocation.loadOptions({ settingsOnly: true });
  const included = includedOf({ include });
  if (included.has('wikis')) return (await import('./scan-repos.js')).run(invocation);
  const interactive = Boolean(process.stdin.isTTY && process.stderr.isTTY);
  const request: CloneRequest = {
    options: { workDir, tempDir },
    pullRefs: included.has('prs'),
    signal,
    interactive,
    onWarning: log.warn,
  };
  if (interactive) log.info(`Cloning ${shown}`);
  else log.debug(`Cloning ${shown}`);
  return withClone(url, request, async (path) => {
    const options = await invocation.loadOptions({ target: path, temporary: true });
    if (options.includeSubmodules) await addSubmodules(url, path, request);
    return runScan(new GitRepoScanner(path, options), invocation, {
      projectPath: shown,
      whole: [...included],
      remoteUrl: async () => shown,
    });
  });
}
