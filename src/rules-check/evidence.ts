/** Tries each piece of evidence on its own examples, through the real detector. */
import type { Detector } from '../detect/detector.js';
import type { Evidence } from '../detect/evidence/piece.js';
import { EVIDENCE } from '../detect/evidence/pieces.js';
import { WEIGHTS } from '../detect/evidence/weights.js';
import { expandTemplate, seededRandom, seedOf } from '../rules/template.js';
import type { RuleResult } from './check.js';

const PLAIN_FILE = 'a.txt';

export function* checkEvidence(detector: Detector): Iterable<RuleResult> {
  for (const piece of EVIDENCE.values()) yield checkPiece(piece, detector);
}

export function checkPiece({ id, filter, acts, spares }: Evidence, detector: Detector): RuleResult {
  const random = seededRandom(seedOf(id));
  /** Undefined if nothing is proposed, so that the piece was never asked. */
  const actsOn = (example: Evidence['acts'][number]): boolean | undefined => {
    const [path, template] = typeof example === 'string' ? [PLAIN_FILE, example] : example;
    const text = Buffer.from(`${expandTemplate(template, random)}\n`);
    const matches = detector.scales.inFile(detector.scan(text, { isFile: true }), path);
    return matches.length > 0 ? matches.some(({ verdict }) => verdict.weighing?.evidence.includes(id)) : undefined;
  };
  const problemsOf = (label: string, examples: Evidence['acts'], expected: boolean): string[] =>
    examples.flatMap((example, index) => {
      const outcome = actsOn(example);
      if (outcome === undefined) return `${label} ${index + 1} gives no candidate`;
      return outcome === expected ? [] : `it ${expected ? 'does not act' : 'acts'} on ${label} ${index + 1}`;
    });
  const problems = [...problemsOf('example', acts, true), ...problemsOf('near miss', spares, false)];
  if (acts.length === 0 || spares.length === 0) problems.push('it needs an example and a near miss');
  if (!(filter ? WEIGHTS[id] < 0 : WEIGHTS[id] > 0)) problems.push('it has no weight on its side');
  return { id, problems, trials: acts.length + spares.length };
}
