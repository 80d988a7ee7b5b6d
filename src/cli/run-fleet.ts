import { Fleet, type Task } from '../fleet/fleet.js';
import { nameOf, type ScanContext, scanRepository } from '../fleet/scan-repository.js';
import { withoutCredentials } from '../git/url.js';
import { runScan } from '../library/run-scan.js';
import type { Options } from '../settings/options.js';
import { needsWholeValues } from '../store/resumed-source.js';
import type { Store } from '../store/store.js';
import type { Invocation } from './invocation.js';

interface FleetTargets extends Pick<ScanContext, 'credentialsFor' | 'shared'> {
  name: string;
  /** URLs and absolute paths. */
  addresses: string[];
  /** What is scanned here even with a queue. */
  extras?: Task[];
  /** What could not be listed. */
  warnings?: string[];
}

/** Scans many repositories, here or through the queue, into one report. */
export async function runFleet(invocation: Invocation, options: Options, plan: FleetTargets): Promise<number> {
  const { flags, log } = invocation;
  const { addresses, credentialsFor, shared, extras = [], warnings } = plan;
  if (options.queue && options.queue !== withoutCredentials(options.queue)) process.title = 'tartufo';
  const report = (tasks: (store?: Store) => Task[]): Promise<number> => {
    const create = (store?: Store): Fleet => new Fleet([...tasks(store), ...extras], options, warnings);
    return runScan({ options, create }, invocation, { projectPath: plan.name });
  };
  if (options.queue) {
    const { withQueuedTasks } = await import('../fleet/dispatch.js');
    return withQueuedTasks(options.queue, addresses, { options, flags, log }, (tasks) => report(() => tasks));
  }
  const context = { options, flags, credentialsFor, shared, whole: needsWholeValues(options) };
  return report((store) =>
    addresses.map((address) => ({
      name: nameOf(address),
      run: (signal: AbortSignal) => scanRepository(address, { ...context, store }, signal),
    })),
  );
}
