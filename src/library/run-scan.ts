import { OutputError } from '../core/errors.js';
import type { Finding } from '../core/finding.js';
import { ExitCode } from '../core/run.js';
import type { FindingSource } from '../pipeline/finding-source.js';
import type { ReportContext } from '../report/context.js';
import { FINDINGS_PER_TURN, openReport, type Report } from '../report/report.js';
import type { Options } from '../settings/options.js';
import type { ServiceAddress, Store } from '../store/store.js';
import { Gate } from './gate.js';
import type { Surroundings } from './surroundings.js';
import { watch } from './watch.js';

interface ReportTarget
  extends Pick<ReportContext, 'projectPath' | 'pathPrefix' | 'remoteUrl' | 'shortSignatures' | 'weeks'> {
  /** Any JSON that says what the source holds in all. Left out if the scan sees only a change, or a part that varies. */
  whole?: unknown;
  service?: ServiceAddress;
  /** Stored findings are checked again, so one that is rejected is good news, and fails nothing. */
  isRecheck?: boolean;
}

/** A source that resumes its own parts, and so needs the store to be made. */
interface SourceFactory {
  options: Options;
  create(store?: Store): FindingSource;
}

/** Scans, verifies and stores if asked to, reports, notifies, and gives the exit code. */
export async function runScan(
  given: FindingSource | SourceFactory,
  surroundings: Surroundings,
  target: ReportTarget,
): Promise<number> {
  const { options } = given;
  const notifier =
    options.notify.length > 0 ? new (await import('./notifier.js')).Notifier(options, surroundings) : undefined;
  const stored = options.store ? await (await import('./stored-scan.js')).StoredScan.open(options, target) : undefined;
  try {
    const resumed = 'scan' in given ? (stored?.resumed(given) ?? given) : given.create(stored?.store);
    const checked = await verified(resumed, surroundings);
    const source = stored?.recorded(checked, notifier?.names) ?? checked;
    const weeks = stored && (() => stored.weeks());
    const code = await report(source, surroundings, { ...target, weeks }, stored ? undefined : notifier);
    return !notifier || (await notifier.send(source.summary, target, stored?.store.outbox)) ? code : ExitCode.error;
  } finally {
    stored?.store.close();
  }
}

interface Watcher {
  add(finding: Finding): void;
}

async function report(
  source: FindingSource,
  surroundings: Surroundings,
  target: ReportTarget,
  watcher?: Watcher,
): Promise<number> {
  const { options } = source;
  const { stdout, stderr, signal } = surroundings;
  watch(source, surroundings);
  const output = await openReport({ ...target, ...surroundings.screen(), options, stdout, stderr, signal });
  const dispose = (): void => output.dispose();
  // A scan that is stuck when a signal comes never reaches `finally`.
  process.once('exit', dispose);
  try {
    const gate = new Gate(options, target.isRecheck);
    await fill(output, source, gate, surroundings, watcher);
    return gate.exitCode(source.summary);
  } finally {
    process.off('exit', dispose);
    dispose();
  }
}

async function fill(
  report: Report,
  source: FindingSource,
  gate: Gate,
  { signal, progress }: Surroundings,
  watcher?: Watcher,
): Promise<void> {
  // Verification holds every finding back until it ends, so after an interrupt all of them are still to come.
  const holdsBack = (source.options.verify || source.options.onlyLive) && !source.options.verifyDryRun;
  let added = 0;
  try {
    for await (const finding of source.scan(signal, { lazyPlaces: !report.showsPlaces && !watcher })) {
      added++;
      gate.add(finding);
      watcher?.add(finding);
      await report.add(finding);
      if (added % FINDINGS_PER_TURN === 0) await new Promise(setImmediate);
      if (!holdsBack || signal.reason instanceof OutputError) signal.throwIfAborted();
    }
    signal.throwIfAborted();
  } catch (error) {
    progress();
    // If the report fails as well, the scan's error is still the one to show.
    if (added > 0 || source.summary.scanned.files > 0)
      await report.finish({ ...source.summary, complete: false }).catch(() => {});
    throw error;
  }
  progress();
  await report.finish(gate.noted(source.summary));
}

async function verified(source: FindingSource, { log }: Surroundings): Promise<FindingSource> {
  const { verify, onlyLive, verifyDryRun } = source.options;
  if (!verify && !onlyLive && !verifyDryRun) return source;
  return (await import('../verify/verified-source.js')).withVerification(source, (message) => log.info(message));
}
