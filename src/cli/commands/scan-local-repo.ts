import { resolve } from 'node:path';
import { loadConfig } from '../../config/load.js';
import { runScan } from '../../library/run-scan.js';
import { ConfigComparison } from '../../pipeline/config-comparison.js';
import type { FindingSource } from '../../pipeline/finding-source.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { isFindable } from '../findable.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const [path] = invocation.args;
  const options = await invocation.loadOptions({ target: path });
  const scanner = new GitRepoScanner(path, options);
  const ref = options.compareConfig;
  const open = async (): Promise<FindingSource> => {
    const overrides = { ...invocation.flags, configRef: ref, targetConfig: true };
    return new GitRepoScanner(path, await loadConfig({ target: path, overrides, signal: invocation.signal }));
  };
  const source = ref === undefined ? scanner : new ConfigComparison(scanner, { ref, open });
  return runScan(source, invocation, {
    projectPath: resolve(path),
    whole: 'history',
    shortSignatures: isFindable(invocation),
    remoteUrl: () => scanner.remoteUrl(invocation.signal),
  });
}
