import type { PatternSource } from '../patterns/parse.js';
import type { CatalogRule } from '../rules/catalog-rule.js';

/** A rule of either kind, as the checks see it. */
export interface CheckedRule {
  /** Its id, then those of rules with the same pattern, which may be reported in its place. */
  ids: string[];
  keywords: readonly string[];
  patterns: PatternSource[];
  examples: string[];
  nearMisses: string[];
  /** Set for the catalog's format, whose examples are templates. */
  written?: CatalogRule;
  builtIn: boolean;
  /** Whether another rule's overlapping match can take its place. */
  folds: boolean;
  /** Whether the value must be the same in every syntax. */
  exactValues: boolean;
}
