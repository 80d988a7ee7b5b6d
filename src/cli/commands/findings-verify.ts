import type { MaskedFinding } from '../../core/finding.js';
import { ExitCode } from '../../core/run.js';
import { Fleet } from '../../fleet/fleet.js';
import { confineToken } from '../../fleet/scan-repository.js';
import { rereadTasks } from '../../library/reread.js';
import { runScan } from '../../library/run-scan.js';
import { Store } from '../../store/store.js';
import { counted, grouped } from '../../support/numbers.js';
import { Verifiers } from '../../verify/verifiers.js';
import type { Invocation } from '../invocation.js';

export async function run(invocation: Invocation): Promise<number> {
  const { flags, log } = invocation;
  const options = { ...(await invocation.loadOptions()), status: 'open', verify: true };
  const store = await Store.open(options.store, { create: false });
  try {
    const verifiers = new Verifiers(options);
    const wanted: MaskedFinding[] = [];
    let unverifiable = 0;
    for (const finding of store.findings(options)) {
      if (finding.verification?.status === 'rejected') continue;
      if (typeof verifiers.of(finding.ruleId) === 'string') unverifiable++;
      else wanted.push({ ...finding, hiddenBy: undefined });
    }
    log.info(
      `Checking ${counted(wanted.length, 'open finding')}; ${grouped(unverifiable)} more ${unverifiable === 1 ? 'has' : 'have'} no verifier.`,
    );
    if (wanted.length === 0) return ExitCode.clean;
    // An imported report may name any server, so the token for every server goes only to those that the user names.
    const credentialsFor = confineToken(options.tokenHost);
    const tasks = rereadTasks(wanted, { options, flags, log, store, credentialsFor });
    const create = (): Fleet => new Fleet(tasks, options);
    return await runScan({ options, create }, invocation, { projectPath: options.store ?? '', isRecheck: true });
  } finally {
    store.close();
  }
}
