import type { Finding } from '../core/finding.js';
import type { AllowReason } from '../core/summary.js';
import { compilePattern, type Pattern } from '../patterns/pattern.js';
import { PatternSet } from '../patterns/pattern-set.js';
import type { ExclusionEntry } from '../settings/entries.js';
import type { SettingKey } from '../settings/flags/index.js';
import { convert } from '../settings/given.js';
import type { Options } from '../settings/options.js';
import { GitleaksIgnore } from './gitleaks-ignore.js';
import { patchHeaderForms, signatureIn, signatureOf } from './signature.js';
import { baseNameOf, isSignatureRecord } from './signature-records.js';

/** A value as the classic profile sees it. */
export interface ClassicValue {
  value: string;
  kind: Finding['kind'];
  /** The whole line that holds it. */
  lineText: string;
}

/** The two patterns that fence a block of text. */
export interface Fences {
  start: Pattern;
  end: Pattern;
}

/** What the allowlist may ask about a finding. Each answer costs time, so ask only when the config needs it. */
export interface Surroundings {
  /** The whole line that holds the value. */
  lineText(): string;
  /** The line of the value's name, which may be above the value's own. */
  nameLine(): number;
  /** The classic profile's matches that overlap the value. */
  classicOverlaps(): ClassicValue[];
  /** The values under which an earlier release reported it. */
  formerValues(): string[];
  /** The other names that the file has had. */
  otherNames: readonly string[];
  /** Whether a pattern that is scoped to such a name covers the value. */
  stoodAt(name: string): boolean;
  /** Whether the value lies in a block that these patterns fence. */
  liesBetween(fences: Fences): boolean;
}

/** The finding itself, or a classic match that overlaps it. */
interface CheckedValue {
  value: string;
  kind: Finding['kind'];
  lineText(): string;
}

interface Exclusion {
  kind: Finding['kind'];
  pattern: Pattern;
  path: Pattern | undefined;
  onLine: boolean;
  fences: Fences | undefined;
  /** The last line that it was tried on. A minified line asks once for each of its thousands of values. */
  last?: { line: string; matches: boolean };
}

function matchesLine(exclusion: Exclusion, line: string): boolean {
  if (exclusion.last?.line !== line) exclusion.last = { line, matches: exclusion.pattern.test(line) };
  return exclusion.last.matches;
}

/** Options that did not come from `loadConfig` may still hold an entry's short form, blanks and comments. */
function entriesOf<Key extends SettingKey>(options: Options, key: Key): Options[Key] {
  return convert({ key, value: options[key], at: [] }).map(({ value }) => value) as unknown as Options[Key];
}

/** What the user has accepted, and which paths they want scanned. */
export class Allowlist {
  private readonly includes: PatternSet;
  private readonly excludes: PatternSet;
  private readonly exclusions: Exclusion[];
  /** The exclusions' scopes, in their order. */
  private readonly scopes: PatternSet;
  /** Signatures, and the entries as they were written, since those also silence an equal value. */
  private readonly accepted = new Map<string, AllowReason>();
  private readonly gitleaksIgnore: GitleaksIgnore | undefined;
  private readonly configNames: Set<string>;

  constructor(readonly options: Options) {
    const compile = (source: string, anchored: boolean): Pattern =>
      compilePattern(source, { syntax: 'python', anchored, timeoutSeconds: options.patternTimeout });
    const exclusion = (
      kind: Finding['kind'],
      { pattern, pathPattern, startPattern, endPattern, matchType, scope }: ExclusionEntry,
    ): Exclusion => ({
      kind,
      pattern: compile(pattern, matchType === 'match'),
      path: pathPattern ? compile(pathPattern, matchType === 'match') : undefined,
      onLine: kind === 'entropy' && scope !== 'word',
      fences:
        startPattern && endPattern
          ? { start: compile(startPattern, matchType === 'match'), end: compile(endPattern, matchType === 'match') }
          : undefined,
    });
    const pathsOf = (key: 'includePathPatterns' | 'excludePathPatterns'): PatternSet =>
      new PatternSet(entriesOf(options, key).map((entry) => compile(entry.pathPattern, true)));
    this.includes = pathsOf('includePathPatterns');
    this.excludes = pathsOf('excludePathPatterns');
    this.exclusions = [
      ...entriesOf(options, 'excludeEntropyPatterns').map((entry) => exclusion('entropy', entry)),
      ...entriesOf(options, 'excludeRegexPatterns').map((entry) => exclusion('rule', entry)),
    ];
    this.scopes = new PatternSet(this.exclusions.map(({ path }) => path));
    for (const signature of options.baselineSignatures) this.accepted.set(signature, 'baseline');
    for (const { signature: written } of entriesOf(options, 'excludeSignatures')) {
      this.accepted.set(written, 'signature').set(signatureIn(written) ?? written, 'signature');
    }
    this.gitleaksIgnore = options.gitleaksIgnore.length > 0 ? new GitleaksIgnore(options) : undefined;
    this.configNames = new Set(options.configFiles.map(baseNameOf));
  }

  /** Whether acceptance depends on a file's name, so that renames are worth following. */
  get followsRenames(): boolean {
    const { rules, allowlists = [] } = this.options.ruleSet;
    const allowsCommits = [...allowlists, ...rules.flatMap((rule) => rule.allowlists ?? [])].some(
      ({ commits }) => commits.length > 0,
    );
    return this.accepted.size > 0 || this.gitleaksIgnore !== undefined || this.hasScopes || allowsCommits;
  }

  /** Whether some pattern holds only at certain paths. */
  get hasScopes(): boolean {
    return this.exclusions.some(({ path }) => path);
  }

  /** Whether some pattern holds only in blocks, so that an edit far from a value can end its acceptance. */
  get hasBlocks(): boolean {
    return this.exclusions.some(({ fences }) => fences);
  }

  includesPath(path: string): boolean {
    return (this.includes.patterns.length === 0 || this.isIncluded(path)) && !this.excludes.test(path);
  }

  /** What is packed in an included archive is included. */
  private isIncluded(path: string): boolean {
    if (this.includes.test(path)) return true;
    return path.includes('!') && this.isIncluded(path.slice(0, path.lastIndexOf('!')));
  }

  accepts(finding: Finding, surroundings: Surroundings): AllowReason | undefined {
    if (isSignatureRecord(finding, this.configNames)) return 'signature';
    const hasEntries = this.accepted.size > 0 || this.exclusions.length > 0;
    if (!hasEntries && !this.gitleaksIgnore) return undefined;

    const names = [finding.path, ...surroundings.otherNames];
    if (this.gitleaksIgnore?.accepts(finding, names, surroundings.nameLine())) return 'signature';
    if (!hasEntries) return undefined;
    const { value, kind } = finding;
    const reason = this.reasonFor({ value, kind, lineText: () => surroundings.lineText() }, finding, surroundings);
    if (reason || this.options.profile === 'classic') return reason;
    for (const former of this.accepted.size > 0 ? surroundings.formerValues() : []) {
      const listed = this.listedAs(former, finding, names);
      if (listed) return listed;
    }

    // The default profile may cut a value differently. What the user accepted as tartufo cut it must not come back.
    const reasons = surroundings
      .classicOverlaps()
      .map((classic) => this.reasonFor({ ...classic, lineText: () => classic.lineText }, finding, surroundings));
    return reasons.includes(undefined) ? undefined : reasons[0];
  }

  private reasonFor(
    candidate: CheckedValue,
    finding: Finding,
    { otherNames, stoodAt, liesBetween }: Surroundings,
  ): AllowReason | undefined {
    const names = [finding.path, ...otherNames];
    const listed = this.accepted.size > 0 ? this.listedAs(candidate.value, finding, names) : undefined;
    if (listed) return listed;
    const excluded = names
      .flatMap((name) => this.scopes.candidates(name))
      .some((index) => {
        const exclusion = this.exclusions[index];
        const { kind, pattern, path, onLine, fences } = exclusion;
        if (kind !== candidate.kind) return false;
        if (path && !path.test(finding.path) && !otherNames.some((name) => path.test(name) && stoodAt(name)))
          return false;
        if (fences && !liesBetween(fences)) return false;
        return onLine ? matchesLine(exclusion, candidate.lineText()) : pattern.test(candidate.value);
      });
    return excluded ? 'pattern' : undefined;
  }

  private listedAs(value: string, finding: Finding, names: readonly string[]): AllowReason | undefined {
    for (const name of names) {
      for (const form of finding.foundIn === 'name' ? [value, ...patchHeaderForms(value, name)] : [value]) {
        const signature = form === finding.value && name === finding.path ? finding.signature : signatureOf(form, name);
        const reason = this.accepted.get(signature) ?? this.accepted.get(form);
        if (reason) return reason;
      }
    }
    return undefined;
  }
}
