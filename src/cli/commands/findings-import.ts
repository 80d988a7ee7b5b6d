import { ExitCode } from '../../core/run.js';
import { HeldFindings } from '../../report/mask/held-findings.js';
import { Masker } from '../../report/mask/masker.js';
import { ReportFile } from '../../store/import/report-file.js';
import { FINDINGS_PER_WRITE, Store } from '../../store/store.js';
import { counted, grouped } from '../../support/numbers.js';
import { batchesOf } from '../../support/streams.js';
import type { Invocation } from '../invocation.js';

export async function run({ args, loadOptions, stdout, log, signal }: Invocation): Promise<number> {
  const options = await loadOptions();
  const report = new ReportFile(args[0], options.importFormat);
  const held = new HeldFindings(new Masker(options, 'repository'), options);
  let store: Store | undefined;
  try {
    let [read, added] = [0, 0];
    for await (const finding of report.findings(log.warn)) {
      signal.throwIfAborted();
      held.add({ ...finding, repository: options.repository ?? finding.repository });
      read++;
    }
    store = await Store.open(options.store, { create: true });
    for (const batch of batchesOf(held.drain(), FINDINGS_PER_WRITE))
      added += store.record(batch, report.project ?? '(imported)', { refresh: false });
    await stdout.write(`Read ${counted(read, 'finding')}: ${grouped(added)} new.\n`);
    return ExitCode.clean;
  } finally {
    held.dispose();
    store?.close();
  }
}
