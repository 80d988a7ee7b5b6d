/** The one model that every kind of rules file is translated into. It is plain data, so workers can have a copy. */
import type { Confidence } from '../core/finding.js';
import type { PatternSource } from '../patterns/parse.js';
import type { CatalogRule } from './catalog-rule.js';

/** A pattern, and the conditions under which its match counts. */
export interface Search {
  pattern: PatternSource;
  /** The group that is the value, where 0 is the whole match. `first`: the first that is not empty, else the whole. */
  group: number | 'first';
  /** The value's Shannon entropy must be strictly above this. */
  entropyAbove?: number;
  /** The entropy of one of these groups must lie in its range. */
  entropyRanges?: { group: number; min: number; max: number }[];
  /** The value must hold at least `count` of each of these sets of characters. */
  quotas?: { characters: string; count: number }[];
  /** The value must hold none of these, in any case. */
  forbidden?: string[];
  /** The match may not start or end inside a `word` of letters and digits, or a `token`, which has `_ - + /` too. */
  edges?: 'word' | 'token';
  /** Each of these must be found too. */
  companions?: Companion[];
}

/** Something else that must stand in the same text. Distances are between the starts of the two matches. */
export interface Companion {
  anyOf: Search[];
  withinLines?: number;
  withinColumns?: number;
  /** It must come first. */
  precedes?: boolean;
  /** Its value is the id that goes with the secret. */
  isPartner?: boolean;
  allowlists?: RuleAllowlist[];
}

/** One of gitleaks' allowlists. Within a kind of check, one hit is enough. */
export interface RuleAllowlist {
  /** Every kind of check that it has must hit, not just one. */
  needsAll: boolean;
  /** In lower case. */
  commits: string[];
  stopwords: string[];
  paths: PatternSource[];
  fileNames: PatternSource[];
  patterns: PatternSource[];
  patternTarget: 'secret' | 'match' | 'line';
  /** It applies only to the built-in rules that stand for these rules of gitleaks. */
  builtInIds?: string[];
}

/** A rule of the user's own. */
export interface CustomRule {
  id: string;
  name: string;
  confidence: Confidence;
  /** ASCII text, in any case, of which a file must hold one for the rule to match. With none, the rule always runs. */
  keywords: readonly string[];
  /** Keywords that are too short or too foreign for the prefilter, so that the rule looks for them itself. */
  ownKeywords?: readonly string[];
  /** With none, a file's path alone is the finding. */
  searches: Search[];
  path?: PatternSource;
  fileName?: PatternSource;
  /** It does not apply at these paths. */
  skippedPaths?: PatternSource;
  allowlists?: RuleAllowlist[];
  /** A catch-all: its match is dropped where another of the user's rules has the value too. */
  generic?: boolean;
  /** It comes from a file that was only discovered, so it may add findings and take nothing from any other rule. */
  isDiscovered?: boolean;
  checksum?: string;
  /** Texts that the rule must, and must not, match. */
  examples?: string[];
  nearMisses?: string[];
  /** What a rule in the catalog's format said, for `rules check`. */
  asWritten?: CatalogRule;
  /** As docs/verification.md describes. Only rules from a trusted source keep these. */
  verify?: unknown;
  revoke?: unknown;
}

export interface RuleSet {
  rules: readonly CustomRule[];
  /** These apply to the findings of every rule, built in or not. */
  allowlists?: readonly RuleAllowlist[];
}

export const NO_RULES: RuleSet = { rules: [] };
