import type { Allowlist } from '../allow/allowlist.js';
import { signatureOf } from '../allow/signature.js';
import type { Chunk } from '../core/chunk.js';
import type { Confidence } from '../core/finding.js';
import { CONFIDENCES, type Finding } from '../core/finding.js';
import { originFields } from '../core/origin.js';
import type { AllowReason, Ledger } from '../core/summary.js';
import { evidenceOf } from '../detect/evidence/scales.js';
import { fold } from '../detect/fold.js';
import { keyOf, kindOf, type Match } from '../detect/match.js';
import { findsEverything } from '../detect/secret-finder.js';
import type { Options } from '../settings/options.js';
import type { PlacedText } from './acceptance.js';
import { Acceptance } from './acceptance.js';
import { coversMostOf, DiscoveredMatches, isKnownFormat, leadOf, mayAcceptFor } from './discovered-matches.js';
import type { Examined, Examiner } from './examiner.js';
import { LazyLocation, locate } from './location.js';
import { Disposition, SeenValues } from './seen-values.js';
import { TextView } from './text-view.js';

interface TextContext extends PlacedText {
  origin: ReturnType<typeof originFields>;
  /** The keys of the values that a comment in this text accepts. */
  commented: Set<string>;
}

const ADDED: Record<Confidence, number> = {
  low: Disposition.addedLow,
  medium: Disposition.addedLow | Disposition.addedMedium,
  high: Disposition.addedLow | Disposition.addedMedium | Disposition.addedHigh,
};

/** Matches to findings: applies what depends on the path, drops what was seen before, and asks the allowlist. */
export class FindingFilter {
  /** A finding was accepted only because a discovered rule matched it too. */
  acceptedThroughRule = false;
  private readonly seen = new SeenValues();
  private readonly acceptance: Acceptance;
  private readonly lowestRank: number;
  private readonly findsEverything: boolean;

  constructor(
    private readonly options: Options,
    private readonly examiner: Examiner,
    allowlist: Allowlist,
    private readonly ledger: Ledger,
    private readonly lazyPlaces: boolean,
  ) {
    this.acceptance = new Acceptance(options, examiner, allowlist);
    this.findsEverything = findsEverything(options);
    this.lowestRank = CONFIDENCES.indexOf(options.minConfidence);
  }

  /** `isOld` tells the matches that a change does not introduce. */
  *findings(chunk: Chunk, examined: Examined, pathId: number, isOld?: (match: Match) => boolean): Iterable<Finding> {
    const inScope = (match: Match): boolean => this.examiner.detector.custom?.isInScope(match, examined.path) ?? true;
    const context: TextContext = {
      chunk,
      origin: originFields(chunk.origin),
      examined,
      pathId,
      view: new TextView(examined, inScope, this.findsEverything && examined.isPlain === true),
      commented: new Set(),
      excused: new Map(),
    };
    const applicable = this.examiner.detector.scales
      .inFile(examined.matches, examined.path, examined.detected.isCrowded)
      .filter((match) => this.acceptance.applies(match, context));
    for (const match of applicable) if (match.verdict.allowedInline) context.commented.add(keyOf(match));
    const folds = this.options.profile === 'default';
    const standing = folds ? fold(applicable) : applicable;
    const matches = isOld ? standing.filter((match) => !isOld(match)) : standing;
    const visible = matches.filter((match) => !this.filterOf(match));
    const added = visible.filter(({ verdict }) => verdict.isDiscovered);
    const discovered = added.length > 0 ? new DiscoveredMatches(added, folds) : undefined;
    if (discovered) yield* this.withDiscovered(visible, discovered, context);
    else {
      for (const match of mostSpecificFirst(visible)) {
        const finding = this.report(match, [], context);
        if (finding) yield finding;
      }
    }
    if (visible.length === matches.length) return;
    // What a discovered rule reports is no noise.
    yield* this.hide(discovered ? matches.filter((match) => discovered.twinsOf(match).length === 0) : matches, context);
  }

  /** The other rules' matches are decided first, and the discovered ones add what is left. */
  private withDiscovered(visible: readonly Match[], discovered: DiscoveredMatches, context: TextContext): Finding[] {
    const findings = new Map<Match, Finding | undefined>();
    for (const match of mostSpecificFirst(visible.filter(({ verdict }) => !verdict.isDiscovered)))
      findings.set(match, this.report(match, discovered.twinsOf(match), context));
    for (const match of discovered.all) findings.set(match, this.add(match, context));
    return visible.flatMap((match) => findings.get(match) ?? []);
  }

  /** Undefined if the value was reported before, or is accepted. `twins` are discovered rules' matches of the same secret. */
  private report(match: Match, twins: readonly Match[], context: TextContext): Finding | undefined {
    const { seen } = this;
    const slot = this.slotOf(match, context);
    if (seen.has(slot, Disposition.settled)) return undefined;
    if (!isKnownFormat(match) && seen.has(slot, ADDED[match.verdict.confidence])) return undefined;
    const outcome = this.judge(match, context);
    if (typeof outcome === 'string') return this.allow(match, outcome, context);
    if (twins.length === 0) {
      seen.add(slot, Disposition.settled);
      return outcome;
    }
    // What was accepted as a discovered rule cut it stays accepted.
    for (const twin of twins.filter((each) => mayAcceptFor(each, match, context.excused))) {
      const reason = this.judge(twin, context);
      if (typeof reason !== 'string') continue;
      this.acceptedThroughRule = true;
      this.allow(match, reason, context);
      // It counts once.
      seen.add(this.slotOf(twin, context), Disposition.allowedHere);
      return undefined;
    }
    const fresh = twins.filter((twin) => !this.isReported(twin, context) && !context.excused.has(twin));
    const lead = leadOf(match, fresh);
    seen.add(this.slotOf(match, context), Disposition.settled);
    for (const twin of fresh.filter((each) => each === lead || coversMostOf(match, each)))
      seen.add(this.slotOf(twin, context), ADDED[lead.verdict.confidence]);
    return lead === match ? outcome : this.toFinding(lead, context);
  }

  /** The same for a discovered rule's match, which settles nothing for other rules. */
  private add(match: Match, context: TextContext): Finding | undefined {
    if (this.isReported(match, context)) return undefined;
    const outcome = this.judge(match, context);
    const slot = this.slotOf(match, context);
    if (typeof outcome === 'string') {
      if (this.seen.add(slot, Disposition.allowedHere)) this.ledger.allow(outcome);
      return undefined;
    }
    this.seen.add(slot, ADDED[match.verdict.confidence]);
    return outcome;
  }

  private isReported(match: Match, context: TextContext): boolean {
    const slot = this.slotOf(match, context);
    return this.seen.has(slot, Disposition.settled) || this.seen.has(slot, Disposition.addedLow);
  }

  /** The finding, or why it is accepted. */
  private judge(match: Match, context: TextContext): Finding | AllowReason {
    const key = keyOf(match);
    if (context.commented.has(key) || context.chunk.isCommented?.(key)) return 'inline';
    const finding = this.toFinding(match, context);
    return this.acceptance.reasonFor(finding, match, context) ?? finding;
  }

  private allow(match: Match, reason: AllowReason, context: TextContext): undefined {
    const slot = this.slotOf(match, context);
    // A pattern or a comment may accept a value in one version and not in the next.
    if (reason !== 'pattern' && reason !== 'inline') this.seen.add(slot, Disposition.settled);
    if (this.seen.add(slot, Disposition.allowedHere)) this.ledger.allow(reason);
  }

  private *hide(matches: readonly Match[], context: TextContext): Iterable<Finding> {
    for (const match of matches) {
      const hiddenBy = this.filterOf(match);
      if (!hiddenBy) continue;
      const slot = this.slotOf(match, context);
      if (this.seen.has(slot, Disposition.settled) || !this.seen.add(slot, Disposition.hidden)) continue;
      this.ledger.hide(hiddenBy);
      if (this.options.showFiltered) yield Object.assign(this.toFinding(match, context), { hiddenBy });
    }
  }

  /** A value is reported once for each path. Every comment of an issue is a place of its own, with its own link. */
  private slotOf({ value }: Match, { origin: { url, commit }, examined, pathId }: TextContext): number {
    return url && !commit ? this.seen.find(-1, `${url}\n${examined.path}\n${value}`) : this.seen.find(pathId, value);
  }

  private filterOf({ verdict }: Match): string | undefined {
    return (
      verdict.hiddenBy ?? (CONFIDENCES.indexOf(verdict.confidence) > this.lowestRank ? 'min-confidence' : undefined)
    );
  }

  private toFinding(match: Match, { origin, examined, view }: TextContext): Finding {
    const { value, verdict } = match;
    const { path, foundIn, timestamp } = examined;
    const place = this.lazyPlaces ? new LazyLocation(view, match) : locate(view, match);
    const finding: Finding = Object.assign(
      place,
      {
        signature: signatureOf(value, path),
        path,
        value,
        kind: kindOf(verdict),
        ruleId: verdict.ruleId,
        ruleName: verdict.ruleName,
        confidence: verdict.confidence,
        foundIn,
      },
      origin,
    );
    if (verdict.weighing && (this.options.showFiltered || this.options.verbose > 0))
      finding.evidence = evidenceOf(verdict);
    const former = this.options.store || this.options.showFiltered ? view.formerValuesOf(match) : [];
    if (former.length > 0) finding.formerSignatures = former.map((each) => signatureOf(each, path));
    if (verdict.encodings) finding.encodings = verdict.encodings;
    if (verdict.partner) finding.partner = verdict.partner;
    if (verdict.isDiscovered) finding.foreignRule = true;
    if (verdict.byPath) finding.byPath = true;
    if (verdict.approximate) finding.approximate = true;
    if (timestamp !== undefined) finding.timestamp = timestamp;
    if (examined.placeAt) finding.document = examined.placeAt(match.start);
    return finding;
  }
}

/** Keeps the order, but puts off each match whose value also matches something more specific. */
function mostSpecificFirst(matches: readonly Match[]): readonly Match[] {
  if (matches.every(({ verdict }) => verdict.specificity === matches[0].verdict.specificity)) return matches;
  const best = new Map<string, number>();
  for (const { value, verdict } of matches) best.set(value, Math.max(best.get(value) ?? 0, verdict.specificity));
  const isBest = ({ value, verdict }: Match): boolean => best.get(value) === verdict.specificity;
  return [...matches.filter(isBest), ...matches.filter((match) => !isBest(match))];
}
