// Finds the whole signatures that short ones stand for, as git does with short ids.

import { signatureIn, signatureOf } from '../../allow/signature.js';
import { UsageError } from '../../core/errors.js';
import type { Finding } from '../../core/finding.js';
import { placeOf } from '../../report/describe.js';
import { Masker } from '../../report/mask/masker.js';
import type { Options } from '../../settings/options.js';
import { FolderScanner } from '../../sources/folder/folder-scanner.js';
import { projectRoot } from '../../support/paths.js';
import type { Invocation } from '../invocation.js';
import { findLocally, localScanners } from './local-findings.js';

/** Nothing that is accepted, excluded or below a level may keep a finding from being named. */
const UNFILTERED = {
  excludeSignatures: [],
  excludeEntropyPatterns: [],
  excludeRegexPatterns: [],
  baselineSignatures: [],
  gitleaksIgnore: [],
  minConfidence: 'low',
  showFiltered: false,
} as const satisfies Partial<Options>;

/** A finding under one of the signatures that it can have. */
interface Named {
  signature: string;
  finding: Finding;
  /** What the signature leaves out of the path. */
  root: string;
}

/** With `everywhere`, each prefix also stands for the other places of its value. */
export async function wholeSignatures(prefixes: readonly string[], invocation: Invocation): Promise<string[]> {
  const root = projectRoot('.');
  const given = await invocation.loadOptions({ target: '.' });
  const options = { ...given, ...UNFILTERED };
  let { findings, complete } = await findLocally(localScanners(root, options), invocation);
  const inConfig = given.excludeSignatures.flatMap(({ signature }) => signatureIn(signature) ?? []);
  let named = findings.flatMap(namesOf);
  const isKnown = (prefix: string): boolean =>
    (prefix.length === 64 && !options.everywhere) ||
    [...named.map(({ signature }) => signature), ...inConfig].some((signature) => signature.startsWith(prefix));
  if (!prefixes.every(isKnown)) {
    // Ignored and excluded folders can be huge, so they come last.
    const everything = { ...options, gitignore: false, includePathPatterns: [], excludePathPatterns: [] };
    findings = findings.concat((await findLocally([new FolderScanner(root, everything)], invocation)).findings);
    named = findings.flatMap(namesOf);
  }

  return prefixes.flatMap((prefix, index) => {
    if (prefix.length === 64 && !options.everywhere) return prefix;
    const matches = named.filter(({ signature }) => signature.startsWith(prefix));
    const signatures = new Set([
      ...matches.map(({ signature }) => signature),
      ...inConfig.filter((each) => each.startsWith(prefix)),
    ]);
    // An argument that names nothing may be the secret itself, so no message repeats one.
    if (signatures.size === 0) throw new UsageError(`Argument ${index + 1} ${noMatch(complete)}`);
    if (signatures.size > 1) {
      listMatches(signatures, matches, options, invocation);
      throw new UsageError(`Argument ${index + 1} begins ${signatures.size} signatures: give more of its digits`);
    }
    const [match] = matches;
    if (!options.everywhere || !match) return [...signatures];
    const places = named.filter(({ finding, root }) => root === match.root && finding.value === match.finding.value);
    return places.map(({ signature }) => signature);
  });
}

/** A scan of one folder names its files from that folder, so a file has a signature for each folder above it. */
function namesOf(finding: Finding): Named[] {
  const { path, value, signature } = finding;
  const named = [{ signature, finding, root: '' }];
  for (let end = path.indexOf('/') + 1; end > 0; end = path.indexOf('/', end) + 1)
    named.push({ signature: signatureOf(value, path.slice(end)), finding, root: path.slice(0, end) });
  return named;
}

function noMatch(complete: boolean): string {
  const where = `begins no signature in the staged change, the working copy or the history${complete ? '' : ', as far as they could be read'}`;
  return `${where}. Run allow in the project that was scanned, or give all 64 digits: a scan with -v prints them`;
}

function listMatches(signatures: Set<string>, matches: Named[], options: Options, { log }: Invocation): void {
  const masked = new Masker(options).findings(matches.map(({ finding }) => finding));
  for (const signature of signatures) {
    const finding = masked[matches.findIndex((match) => match.signature === signature)];
    log.warn(`${signature} ${finding ? `is ${finding.ruleId} at ${placeOf(finding)}` : 'is in the config'}`);
  }
}
