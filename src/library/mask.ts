import { settledOptions } from '../config/settled-options.js';
import type { Finding, MaskedFinding } from '../core/finding.js';
import { Masker } from '../report/mask/masker.js';
import type { Options } from '../settings/options.js';

/** Copies with no raw value in any field. What is secret in one is masked in all. `options` bring the user's own rules. */
export function maskFindings(findings: Iterable<Finding>, options?: Partial<Options>): MaskedFinding[] {
  return new Masker(settledOptions(options)).findings([...findings]);
}

/** A copy with no raw value in any field. It knows nothing of other findings, so for a whole scan use `maskFindings`. */
export function maskFinding(finding: Finding, options?: Partial<Options>): MaskedFinding {
  return maskFindings([finding], options)[0];
}
