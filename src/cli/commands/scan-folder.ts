import { resolve } from 'node:path';
import { runScan } from '../../library/run-scan.js';
import { FolderScanner } from '../../sources/folder/folder-scanner.js';
import { prefixInRepository } from '../../sources/folder/targets.js';
import { isFindable } from '../findable.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const paths = invocation.args;
  const target = paths[0] === '-' ? '.' : paths[0];
  const options = await invocation.loadOptions({ target });
  return runScan(new FolderScanner(paths, options), invocation, {
    projectPath: resolve(target),
    whole: paths.includes('-') ? undefined : paths.map((path) => resolve(path)),
    shortSignatures: isFindable(invocation) && !paths.includes('-'),
    pathPrefix: prefixInRepository(paths),
  });
}
