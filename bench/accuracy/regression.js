// Logistic regression on the labels, with bounds that made-up cases must keep to.

/** How hard a weight is pulled to its prior. A few labels do not move it far, and many do. */
const PRIOR_PULL = 1;
/** A piece never changes sides, and never counts for nothing. */
const LEAST = 0.1;
/** Keeps a bounded sum clear of its threshold once the weights are rounded. */
const MARGIN = 0.3;
const STEPS = 6000;

/**
 * `priors` gives a weight by id. A sample is `{ evidence, share }` and one of `isReal`, `atLeast` and `below`.
 * Gives the weights by id, in tenths.
 */
export function fitWeights(priors, samples) {
  const ids = Object.keys(priors);
  const rows = samples.map((sample) => ({ ...sample, columns: sample.evidence.map((id) => ids.indexOf(id)) }));
  const weights = ids.map((id) => priors[id]);
  const [momentum, scale] = [ids.map(() => 0), ids.map(() => 0)];
  for (let step = 0; step < STEPS; step++) {
    const slopes = ids.map((id, column) => PRIOR_PULL * (weights[column] - priors[id]));
    for (const row of rows) {
      const slope =
        row.share *
        slopeOf(
          row,
          row.columns.reduce((sum, column) => sum + weights[column], 0),
        );
      for (const column of row.columns) slopes[column] += slope;
    }
    // Adam, at a rate that falls to nothing.
    const rate = 0.05 * (1 - step / STEPS);
    for (const [column, id] of ids.entries()) {
      momentum[column] += 0.1 * (slopes[column] - momentum[column]);
      scale[column] += 0.01 * (slopes[column] ** 2 - scale[column]);
      const moved = weights[column] - (rate * momentum[column]) / (Math.sqrt(scale[column]) + 1e-8);
      const side = Math.sign(priors[id]);
      weights[column] = side * Math.max(LEAST, side * moved);
    }
  }
  return Object.fromEntries(ids.map((id, column) => [id, Math.round(10 * weights[column]) / 10]));
}

function slopeOf({ isReal, atLeast, below }, sum) {
  if (atLeast !== undefined) return Math.min(0, sum - atLeast - MARGIN);
  if (below !== undefined) return Math.max(0, sum - below + MARGIN);
  return 1 / (1 + Math.exp(-sum)) - (isReal ? 1 : 0);
}
