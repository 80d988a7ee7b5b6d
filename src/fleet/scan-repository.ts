import { loadConfig } from '../config/load.js';
import type { LoadConfigRequest } from '../config/request.js';
import { isUrl } from '../config/trust.js';
import type { Finding, MaskedFinding } from '../core/finding.js';
import type { Summary } from '../core/summary.js';
import { addSubmodules, withClone } from '../git/clone.js';
import type { Credentials } from '../git/remote.js';
import { withoutCredentials } from '../git/url.js';
import type { Checkpoint } from '../pipeline/finding-source.js';
import { HeldFindings } from '../report/mask/held-findings.js';
import { Masker } from '../report/mask/masker.js';
import type { Options } from '../settings/options.js';
import { tokenLogin } from '../sources/code-hosts/code-host.js';
import { GitRepoScanner } from '../sources/history/git-repo-scanner.js';
import { detectionDigest } from '../store/detection-digest.js';
import { ResumedSource } from '../store/resumed-source.js';
import type { Store } from '../store/store.js';
import { digestOfJson } from '../support/digest.js';
import { checkedUrl } from '../support/http/request.js';
import { Spool } from '../support/spool.js';
import { WithResult } from '../support/streams.js';
import type { Outcome } from './fleet.js';
import { includedOf } from './included.js';
import { jobSettingsOf } from './queue.js';
import { remoteState } from './remote-state.js';

export interface ScanContext<Whole extends boolean = boolean> {
  /** The run's own options, without any repository's config. */
  options: Options;
  /** They win over each repository's config. */
  flags: LoadConfigRequest['overrides'];
  shared?: LoadConfigRequest['shared'];
  credentialsFor?(url: string): Credentials | undefined;
  store?: Store;
  /** Leave the values whole. Otherwise they are masked here, where the repository's own rules are known. */
  whole: Whole;
}

/** What reports and the store call a repository. */
export function nameOf(address: string): string {
  return isUrl(address) ? withoutCredentials(address) : address;
}

/** Scans one URL or folder under its own config. */
export function scanRepository(
  address: string,
  context: ScanContext<false>,
  signal: AbortSignal,
): Promise<Outcome<MaskedFinding>>;
export function scanRepository(address: string, context: ScanContext, signal: AbortSignal): Promise<Outcome>;
export async function scanRepository(address: string, context: ScanContext, signal: AbortSignal): Promise<Outcome> {
  const { store, whole, shared, flags: overrides } = context;
  const { workDir, tempDir } = context.options;
  const name = nameOf(address);
  const temporary = isUrl(address);
  const warnings: string[] = [];
  const onWarning = (message: string): void => void warnings.push(message);
  const pullRefs = [context.options, { include: [overrides?.include ?? []].flat().map(String) }].some((each) =>
    includedOf(each).has('prs'),
  );
  const request = {
    options: { workDir, tempDir },
    credentials: context.credentialsFor?.(address),
    pullRefs,
    signal,
    onWarning,
  };

  // The same refs hold the same config, so the run's own settings are all that can differ.
  const key =
    store && temporary && !whole
      ? `remote ${detectionDigest(context.options)} ${digestOfJson([pullRefs, jobSettingsOf(overrides ?? {})])}`
      : undefined;
  const state = key && (await remoteState(address, request.credentials, signal));
  const earlier = key && state && !context.options.full ? store?.checkpoint(name, key) : undefined;
  if (earlier && earlier.cursor === state) return { findings: earlier.findings, summary: earlier.summary };

  async function scan(target: string): Promise<Outcome> {
    const options = await loadConfig({ target, temporary, overrides, shared, onWarning, signal });
    if (temporary && options.includeSubmodules) await addSubmodules(address, target, request);
    const scanner = new GitRepoScanner(target, options);
    const source = store ? new ResumedSource(scanner, { store, name, needsWhole: whole }) : scanner;
    const scanning = new WithResult(source.scan(signal));
    const summary = (): Summary => ({ ...source.summary, warnings: [...warnings, ...source.summary.warnings] });
    if (whole) {
      const markForeign = foreignMarker(options, context.options);
      const spool = new Spool<Finding>(options);
      return { findings: await filled(spool, scanning, markForeign), summary: summary() };
    }
    const masker = new Masker(options);
    const findings = await filled(new HeldFindings(masker, options), scanning);
    const outcome = { findings, summary: masker.summary(summary()) };
    const checkpoint = store && (scanning.result as Checkpoint | undefined);
    if (key && state && checkpoint && state === (await remoteState(address, request.credentials, signal))) {
      store?.saveCheckpoint(name, key, {
        ...checkpoint,
        cursor: state,
        summary: { ...checkpoint.summary, warnings: outcome.summary.warnings },
      });
    }
    return outcome;
  }

  return temporary ? withClone(address, request, scan) : scan(address);
}

/** Verifiers go by id, and know only the run's profile. The two profiles share some ids. */
function foreignMarker(theirs: Options, ours: Options): (finding: Finding) => Finding {
  const named = new Set(ours.ruleSet.rules.map(({ id }) => id));
  return (finding) =>
    theirs.profile === ours.profile || named.has(finding.ruleId) ? finding : { ...finding, foreignRule: true };
}

/** The findings of a scan, in memory up to `bufferSize` and on disk beyond. */
async function filled<Held>(
  holder: { add(finding: Finding): void; drain(): Iterable<Held>; dispose(): void },
  findings: AsyncIterable<Finding>,
  prepare = (finding: Finding): Finding => finding,
): Promise<Iterable<Held>> {
  try {
    for await (const finding of findings) holder.add(prepare(finding));
    return holder.drain();
  } catch (error) {
    holder.dispose();
    throw error;
  }
}

/**
 * Gives `own`, or else TARTUFO_GIT_TOKEN, for these servers alone. Cloning sends that variable to any server, which is wrong for URLs that
 * an API or a job supplies, so it is taken out of the environment.
 */
export function confineToken(servers: readonly string[], own?: Credentials): (url: string) => Credentials | undefined {
  const { TARTUFO_GIT_TOKEN: token, TARTUFO_GIT_USERNAME: username } = process.env;
  delete process.env.TARTUFO_GIT_TOKEN;
  const origins = new Set(servers.map((server) => checkedUrl(server).origin));
  return (url: string): Credentials | undefined => {
    if (!URL.canParse(url) || !origins.has(new URL(url).origin)) return undefined;
    const credentials = own ?? (token ? tokenLogin('Bearer', token.trim()).credentials : undefined);
    return credentials && { ...credentials, ...(username && { username }) };
  };
}
