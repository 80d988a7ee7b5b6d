import { looksBare } from '../../config/discover.js';
import type { Finding } from '../../core/finding.js';
import type { Log } from '../../core/run.js';
import { UNNARROWED } from '../../git/selection.js';
import { watch } from '../../library/watch.js';
import type { FindingSource } from '../../pipeline/finding-source.js';
import type { Options } from '../../settings/options.js';
import { FolderScanner } from '../../sources/folder/folder-scanner.js';
import { GitRepoScanner } from '../../sources/history/git-repo-scanner.js';
import { GitPreCommitScanner } from '../../sources/staged/git-pre-commit-scanner.js';
import { repositoryTop } from '../../support/paths.js';
import type { Invocation } from '../invocation.js';

/** The scans that together find what a developer can meet: in the working copy, the staged change and the history. */
export function localScanners(root: string, options: Options): FindingSource[] {
  const history = new GitRepoScanner(root, { ...options, ...UNNARROWED });
  if (!repositoryTop(root)) return [looksBare(root) ? history : new FolderScanner(root, options)];
  const files = new FolderScanner(root, { ...options, gitignore: true });
  return [files, new GitPreCommitScanner(root, { ...options, unstaged: false }), history];
}

/** That one of three scans had nothing to read is no news. */
const NOTHING_TO_SCAN = /^There is no (?:file|commit) to scan/;

export interface LocalFindings {
  /** One for each signature. That of the first scan wins, with the commit from a later one. */
  findings: Finding[];
  complete: boolean;
  /** What the target's own config narrowed or accepted. */
  notes: string[];
}

export async function findLocally(
  scanners: readonly FindingSource[],
  { log, progress, signal }: Pick<Invocation, 'log' | 'progress' | 'signal'>,
): Promise<LocalFindings> {
  const bySignature = new Map<string, Finding>();
  const warn: Log['warn'] = (text, path) => (NOTHING_TO_SCAN.test(text) ? log.debug(text) : log.warn(text, path));
  for (const scanner of scanners) {
    watch(scanner, { progress, log: { ...log, warn } });
    for await (const finding of scanner.scan(signal)) {
      const first = bySignature.get(finding.signature);
      const { commit, branch, inHead } = finding;
      bySignature.set(finding.signature, first ? { ...first, commit, branch, inHead } : finding);
    }
  }
  progress();
  const notes = [...new Set(scanners.flatMap(({ summary }) => summary.notes ?? []))];
  return { findings: [...bySignature.values()], complete: scanners.every(({ summary }) => summary.complete), notes };
}
