import type { MaskedFinding } from '../../core/finding.js';
import { ExitCode } from '../../core/run.js';
import { Ledger } from '../../core/summary.js';
import type { Week } from '../../core/week.js';
import { FINDINGS_PER_TURN, openReport } from '../../report/report.js';
import { Store } from '../../store/store.js';
import { Spool } from '../../support/spool.js';
import type { Invocation } from '../invocation.js';

export async function run({ loadOptions, screen, stdout, stderr, signal }: Invocation): Promise<number> {
  const given = await loadOptions();
  // Nothing is scanned, so the lines that close a scan are left out.
  const options = { ...given, status: given.status ?? 'open', quiet: true };
  const store = await Store.open(options.store, { create: false });
  const weeks = (): Week[] => store.weeks(options);
  const report = await openReport({
    projectPath: options.store ?? '',
    weeks,
    ...screen(),
    options,
    stdout,
    stderr,
    signal,
  });
  const waiting = new Spool<MaskedFinding>(options);
  try {
    const { summary } = new Ledger();
    // Read first: a pager that waits must not keep the store locked.
    for (const finding of store.findings(options)) waiting.add(finding);
    for (const finding of waiting.drain()) {
      signal.throwIfAborted();
      if (!finding.hiddenBy) summary.findings++;
      await report.add(finding);
      if (summary.findings % FINDINGS_PER_TURN === 0) await new Promise(setImmediate);
    }
    await report.finish(summary);
    return ExitCode.clean;
  } finally {
    waiting.dispose();
    report.dispose();
    store.close();
  }
}
