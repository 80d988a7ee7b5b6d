import { Pattern } from '../patterns/pattern.js';
import type { CustomRule, RuleAllowlist, RuleSet } from '../rules/custom-rule.js';
import { CHECKSUMS } from './checksums.js';
import { allows, fileNameOf, standsFor } from './custom/allowlists.js';
import { PatternCache } from './custom/pattern-cache.js';
import { TextSearch } from './custom/text-search.js';
import { type Match, Specificity, type Verdict } from './match.js';

/** What is known of a match once it has a path. */
export interface Placed {
  path: string;
  commit?: string;
  /** The whole lines that the match spans. */
  lineText(): string;
}

/** `outside`: the rule does not apply here. `allowed`: a file's allowlist accepts the match. `allowed-by-rule`: the rule's own does. */
export type Ruling = 'report' | 'outside' | 'allowed' | 'allowed-by-rule';

function verdictOf({ id, name, confidence, checksum, isDiscovered }: CustomRule, value: string): Verdict {
  const fails = checksum !== undefined && !CHECKSUMS[checksum].holds(value);
  const verdict: Verdict = {
    ruleId: id,
    ruleName: name,
    confidence: fails ? 'low' : confidence,
    specificity: Specificity.custom,
  };
  return isDiscovered ? { ...verdict, isDiscovered } : verdict;
}

/** Runs a user's own rules, and the allowlists that came with them. */
export class CustomRules {
  private readonly cache: PatternCache;
  private readonly byId: Map<string, CustomRule>;
  private readonly pathRules: CustomRule[];

  constructor(
    readonly ruleSet: RuleSet,
    timeoutSeconds: number,
  ) {
    this.cache = new PatternCache(timeoutSeconds);
    this.byId = new Map(ruleSet.rules.map((rule) => [rule.id, rule]));
    this.pathRules = ruleSet.rules.filter((rule) => rule.searches.length === 0);
  }

  /**
   * The matches in a whole text, with offsets in characters, which the caller turns into bytes. `triggered` holds the
   * indexes of the rules whose keywords the text has, and of those that have none. Throws ScanError at the deadline.
   */
  find(text: string, triggered: readonly number[]): Match[] {
    const { cache } = this;
    const jobs = triggered
      .map((index) => this.ruleSet.rules[index])
      .filter(({ ownKeywords }) => !ownKeywords || cache.holdsAny(ownKeywords, text))
      .flatMap((rule) => rule.searches.map((search) => ({ rule, search })));
    const found = Pattern.matchEach(
      jobs.map(({ search }) => cache.get(search.pattern)),
      text,
    );
    const searcher = new TextSearch(text, cache);
    const matches = jobs.flatMap(({ rule, search }, index) =>
      searcher.hits(search, found[index]).map(({ start, end, value, whole, partner }): Match => {
        const verdict = { ...verdictOf(rule, value), matchedText: searcher.slice(whole), ...(partner && { partner }) };
        return { start, end, value, verdict };
      }),
    );
    return this.withoutCoveredGenerics(matches.sort((one, other) => one.start - other.start || other.end - one.end));
  }

  /** Matches of rules that report a file by its path alone. Offsets are bytes of the path. */
  findInPath(path: string): Match[] {
    return this.pathRules
      .filter((rule) => this.appliesAt(rule, path))
      .map((rule) => ({
        start: 0,
        end: Buffer.byteLength(path),
        value: path,
        verdict: { ...verdictOf(rule, path), byPath: true },
      }));
  }

  judge({ value, verdict }: Match, placed: Placed): Ruling {
    const rule = verdict.specificity === Specificity.custom ? this.byId.get(verdict.ruleId) : undefined;
    if (rule && !this.appliesAt(rule, placed.path)) return 'outside';
    const { path, commit } = placed;
    const lineText = (): string => placed.lineText();
    const accepts = (list: RuleAllowlist): boolean => {
      if (list.builtInIds?.every((id) => !standsFor(verdict, id))) return false;
      return allows(list, { value, matchedText: verdict.matchedText ?? value, path, commit, lineText }, this.cache);
    };
    // A catch-all's stopwords say that it has misfired, which must not excuse another rule's match of the same value.
    const isExcused = rule?.allowlists?.some(accepts);
    if (isExcused && rule?.generic) return 'outside';
    if (this.ruleSet.allowlists?.some(accepts)) return 'allowed';
    return isExcused ? 'allowed-by-rule' : 'report';
  }

  /** False for a match of a user's rule that is scoped to other paths. */
  isInScope({ verdict }: Match, path: string): boolean {
    const rule = verdict.specificity === Specificity.custom ? this.byId.get(verdict.ruleId) : undefined;
    return !rule || this.appliesAt(rule, path);
  }

  private appliesAt({ path: pathPattern, fileName, skippedPaths }: CustomRule, path: string): boolean {
    if (skippedPaths && this.cache.get(skippedPaths).test(path)) return false;
    if (pathPattern && !this.cache.get(pathPattern).test(path)) return false;
    return !fileName || this.cache.get(fileName).test(fileNameOf(path));
  }

  /** A rule with a path or an allowlist may yet lose its match, so only one without them covers for a generic rule. */
  private withoutCoveredGenerics(sorted: Match[]): Match[] {
    const ruleOf = (match: Match): CustomRule | undefined => this.byId.get(match.verdict.ruleId);
    const generics = sorted.filter((match) => ruleOf(match)?.generic);
    const covering = sorted.filter((match) => {
      const rule = ruleOf(match);
      return rule && !rule.generic && !rule.path && !rule.allowlists?.length;
    });
    const covered = new Set<Match>();
    let [next, reached, reachedByTrusted] = [0, 0, 0];
    for (const match of generics) {
      for (; covering[next]?.start <= match.start; next++) {
        const { end, verdict } = covering[next];
        reached = Math.max(reached, end);
        if (!verdict.isDiscovered) reachedByTrusted = Math.max(reachedByTrusted, end);
      }
      if (match.end <= (match.verdict.isDiscovered ? reached : reachedByTrusted)) covered.add(match);
    }
    return sorted.filter((match) => !covered.has(match));
  }
}
