// The store holds no value, so a finding is verified by finding it again where it was.

import { existsSync } from 'node:fs';
import { isUrl } from '../config/trust.js';
import { ScanError } from '../core/errors.js';
import type { Finding, MaskedFinding } from '../core/finding.js';
import { itemOf } from '../core/origin.js';
import type { Log } from '../core/run.js';
import { Ledger } from '../core/summary.js';
import type { Outcome, Task } from '../fleet/fleet.js';
import type { ScanContext } from '../fleet/scan-repository.js';
import { scanRepository } from '../fleet/scan-repository.js';
import type { FindingSource } from '../pipeline/finding-source.js';
import { identityOf } from '../pipeline/finding-source.js';
import type { Options } from '../settings/options.js';
import { FolderScanner } from '../sources/folder/folder-scanner.js';
import { ImageScanner } from '../sources/image/image-scanner.js';
import { SERVICES } from '../sources/service-list.js';
import { ServiceScanner } from '../sources/services/service-scanner.js';
import type { Store } from '../store/store.js';
import { counted } from '../support/numbers.js';

type SourceKind = 'history' | 'image' | 'service' | 'files';

interface Rereading extends Pick<ScanContext, 'flags' | 'credentialsFor'> {
  log: Log;
  options: Options;
  store: Store;
}

/** Undefined for a code host's issues and search hits, which only their own scan can reach. */
function sourceKindOf({ commit, layer, origin }: Finding): SourceKind | undefined {
  if (commit || layer) return commit ? 'history' : 'image';
  if (!origin) return 'files';
  return itemOf(origin) ? 'service' : undefined;
}

/** A task for each source. It gives those of the findings that are still there, with their values whole. */
export function rereadTasks(findings: Iterable<MaskedFinding>, rereading: Rereading): Task[] {
  const sources = new Map<string, { name: string; kind?: SourceKind; stored: MaskedFinding[] }>();
  for (const finding of findings) {
    const [name = '', kind] = [finding.repository, sourceKindOf(finding)];
    const source = sources.get(`${kind} ${name}`) ?? { name, kind, stored: [] };
    sources.set(`${kind} ${name}`, source);
    source.stored.push(finding);
  }
  return [...sources.values()].map(({ name, kind, stored }) => ({
    name,
    async run(signal: AbortSignal): Promise<Outcome> {
      if (!kind) throw new ScanError('its issues and search hits cannot be read again. Run their scan with --verify');
      return onlyStored(await scanAgain(kind, name, stored, rereading, signal), stored);
    },
  }));
}

async function scanAgain(
  kind: SourceKind,
  name: string,
  stored: MaskedFinding[],
  rereading: Rereading,
  signal: AbortSignal,
): Promise<Outcome> {
  const { options, flags, store, log, credentialsFor } = rereading;
  const outcomeOf = async (source: FindingSource, findings = source.scan(signal)): Promise<Outcome> => {
    const signatures = new Set(stored.map(({ signature }) => signature));
    const wanted: Finding[] = [];
    for await (const finding of findings) if (signatures.has(finding.signature)) wanted.push(finding);
    return { findings: wanted, summary: source.summary };
  };
  if (kind === 'image') return outcomeOf(new ImageScanner(name, options));
  if (kind === 'service') {
    const address = store.service(name);
    const service = SERVICES.find((each) => each.name === address?.command);
    if (!address || !service) throw new ScanError('the store does not say which service it is. Scan it again');
    const connect = await service.load();
    const scanner = await ServiceScanner.connect(connect, address.args, {
      options: { ...options, baseUrl: address.baseUrl },
      signal,
      log,
    });
    return outcomeOf(scanner, scanner.findAgain(stored, signal));
  }
  if (!(kind === 'history' && isUrl(name)) && !existsSync(name))
    throw new ScanError('it is not on this machine, or was imported without --repository');
  if (kind === 'history') return scanRepository(name, { options, flags, credentialsFor, whole: true }, signal);
  return outcomeOf(new FolderScanner(name, options));
}

/** A source counts as read if all that was looked for is found, whatever else in it could not be read. */
function onlyStored({ findings, summary }: Outcome, stored: readonly MaskedFinding[]): Outcome {
  const missing = new Set(stored.map(identityOf));
  const found: Finding[] = [];
  for (const finding of findings) if (missing.delete(identityOf(finding))) found.push(finding);
  const { summary: own } = new Ledger();
  if (missing.size === 0) return { findings: found, summary: { ...own, scanned: summary.scanned } };
  const warning = `Not found again, and so not checked: ${counted(missing.size, 'finding')}. What was removed may still work.`;
  const skipped = summary.complete ? {} : { complete: false, skipped: summary.skipped, problems: summary.problems };
  return { findings: found, summary: { ...own, scanned: summary.scanned, ...skipped, warnings: [warning] } };
}
