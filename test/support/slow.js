// Tests that the quick suite leaves to `npm run test:all`.
import { describe, test } from 'vitest';
import { findProgram } from '../../bench/support/measure.js';

export const IS_QUICK = process.env.SUITE === 'quick';

/** `test` and `describe`, for what takes long. */
export const slow = IS_QUICK ? instead(() => {}) : { test, describe };

/** The same, for what runs these programs. It is skipped by name where one is missing. */
export function needs(...programs) {
  const missing = programs.filter((program) => !findProgram(program));
  return needsThat(missing.length === 0, missing.join(' and '));
}

/** The same, for anything else that a machine may lack. */
export function needsThat(isThere, what) {
  return IS_QUICK || isThere ? slow : instead((name) => test(name, ({ skip }) => skip(`needs ${what}`)));
}

function instead(declare) {
  const standIn = Object.assign(declare, { each: () => declare, for: () => declare });
  return { test: standIn, describe: standIn };
}
