import type { SourcedPattern } from './rule-patterns.js';
import type { TargetRoot } from './target-files.js';

export interface RuleSetRequest {
  /** Their `verify` is kept as given: take it off those from an untrusted config. */
  rulePatterns?: readonly SourcedPattern[];
  /** A folder stands for the rules files below it. Rules from a file that is not trusted lose their verifiers. */
  files?: readonly { path: string; trusted: boolean }[];
  /** With no globs, `*.json` is read. */
  folder?: { path: string; globs: readonly string[]; trusted: boolean };
  /** Where .gitleaks.toml and .gitleaksignore are looked for. Leave it out in the classic profile. */
  target?: TargetRoot;
  maxConfigSize: number;
  onWarning?(message: string): void;
}
