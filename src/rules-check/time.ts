import { ScanError } from '../core/errors.js';
import type { Detector } from '../detect/detector.js';
import { stepsPerTry } from '../patterns/cost.js';
import { endsInTime } from '../patterns/deadline.js';
import { parsePattern } from '../patterns/parse.js';
import type { Random } from '../patterns/samples.js';
import { type Pump, pumpsOf } from '../patterns/samples.js';
import type { CheckedRule } from './checked-rule.js';

const TEXT_SIZE = 64 * 1024;
/** A pattern that takes no more steps than this at any one place is linear by its structure, and needs no trial. */
const PROVEN_STEPS = 20_000;
const MAX_PUMPS = 24;
const SHORT_RUN = 60;

/** One long run that is broken off at its end, and many short ones. */
function attacksOf({ lead, round }: Pump, waker: string): string[] {
  const filled = (unit: string): string => unit.repeat(Math.ceil(TEXT_SIZE / unit.length));
  return [`${waker} ${lead}${filled(round)}\x01 ${waker}`, `${waker} ${filled(lead + round.repeat(SHORT_RUN))}`];
}

/** Proves a rule quick, or else tries it on text made to slow it. Gives the problem, if there is one. */
export function checkTime(subject: CheckedRule, detector: Detector, random: Random, seconds: number): string[] {
  const roots = subject.patterns.map((pattern) => parsePattern(pattern).root);
  const doubtful = roots.filter((root) => !(stepsPerTry(root, TEXT_SIZE) <= PROVEN_STEPS));
  const pumps = doubtful.flatMap((root) => pumpsOf(root, random).slice(0, MAX_PUMPS));
  const attacks = pumps.flatMap((pump) => attacksOf(pump, subject.keywords[0] ?? ''));
  const problem = `takes more than ${seconds} s on ${TEXT_SIZE / 1024} KiB of text made to slow it; bound its repeats`;
  try {
    // A user's own pattern brings its own deadline.
    const inTime = (text: string): boolean => endsInTime(2 * seconds, () => detector.scan(Buffer.from(text)));
    return attacks.every(inTime) ? [] : [problem];
  } catch (error) {
    if (error instanceof ScanError) return [problem];
    throw error;
  }
}
