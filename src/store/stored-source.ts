import type { Finding } from '../finding.js';
import { GitRepoScanner } from '../scanner/git-repo-scanner.js';
import type { FindingSource } from '../scanner/scanner-base.js';
import type { Summary } from '../summary.js';
import { DerivedSource } from './derived-source.js';
import { createMasker } from './masker.js';
import { needsWholeValues, ResumedHistory } from './resumed-history.js';
import { Store } from './store.js';

/** How long a finding may wait to be written, in milliseconds. */
const WRITE_INTERVAL = 500;

/**
 * The same findings, remembered in the store, less those that triage has settled. `scanner` is the source before
 * `source` wrapped it. A history scan that nothing wraps reads only the commits that the store does not cover.
 */
export function withStore(source: FindingSource, scanner: FindingSource, projectPath: string): FindingSource {
  return new StoredSource(source, source === scanner, projectPath);
}

class StoredSource extends DerivedSource {
  private triaged = 0;

  constructor(
    private source: FindingSource,
    private readonly mayResume: boolean,
    private readonly projectPath: string,
  ) {
    super(source.options);
  }

  override get summary(): Summary {
    const { summary } = this.source;
    const triage = this.triaged;
    if (triage === 0) return summary;
    return { ...summary, findings: summary.findings - triage, allowed: { ...summary.allowed, triage } };
  }

  async *scan(signal?: AbortSignal): AsyncIterable<Finding> {
    const { options } = this;
    const store = await Store.open(options.store, { create: true });
    const masker = createMasker(options);
    const name = this.projectPath;
    const waiting: Finding[] = [];
    const write = (): number => store.record(waiting.splice(0), name, { refresh: true });
    let due = Date.now() + WRITE_INTERVAL;
    try {
      if (this.mayResume && this.source instanceof GitRepoScanner) {
        this.source = new ResumedHistory(this.source, { store, name, whole: needsWholeValues(options) });
      }
      this.relay(this.source);
      const settled = store.settled();
      for await (const finding of this.source.scan(signal)) {
        // One that its provider rejects is hidden, but the answer is worth keeping.
        if (!finding.hiddenBy || finding.verification) {
          waiting.push({ ...masker.finding(finding), repository: finding.repository });
        }
        if (Date.now() > due) {
          write();
          due = Date.now() + WRITE_INTERVAL;
        }
        const signatures = [finding.signature, ...(finding.formerSignatures ?? [])];
        if (!finding.hiddenBy && signatures.some((signature) => settled.has(signature))) this.triaged++;
        else yield finding;
      }
    } finally {
      write();
      store.close();
    }
  }
}
