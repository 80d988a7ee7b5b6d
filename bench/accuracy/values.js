// A repository's findings as distinct values, each with its label.

const LEVELS = ['high', 'medium', 'low', 'hidden'];
/** How many hidden values of a repository are labelled. Those that a fact hides are many, and rarely in doubt. */
const SAMPLE = { weighed: 8, settled: 2 };
const FACT = -99;

const levelOf = ({ hiddenBy, confidence }) => (hiddenBy ? 'hidden' : confidence);

/**
 * `{ level, label, finding }` per value, where `finding` is the most serious of its places. A labelled value that the
 * scan no longer proposes at all is kept as hidden, with no finding, so that it counts as missed.
 */
export function labelledValues(findings, labels = []) {
  const bySignature = new Map(labels.map(({ signature, label }) => [signature, label]));
  const unmatched = new Set(bySignature.keys());
  const values = new Map();
  for (const finding of findings) {
    const level = levelOf(finding);
    const value = values.get(finding.value) ?? { level, finding };
    if (LEVELS.indexOf(level) < LEVELS.indexOf(value.level)) Object.assign(value, { level, finding });
    for (const signature of [finding.signature, ...(finding.formerSignatures ?? [])]) {
      value.label ??= bySignature.get(signature);
      unmatched.delete(signature);
    }
    values.set(finding.value, value);
  }
  const lost = [...unmatched].map((signature) => ({ level: 'hidden', label: bySignature.get(signature) }));
  return [...values.values(), ...lost];
}

/** The hidden values with the lowest signatures: a draw that is random, and the same on every run. */
export function hiddenSample(values) {
  const hidden = values
    .filter(({ level, finding }) => level === 'hidden' && finding)
    .sort((a, b) => (a.finding.signature < b.finding.signature ? -1 : 1));
  const isSettled = ({ finding }) => finding.evidence?.[0].weight === FACT;
  return [
    ...hidden.filter((value) => !isSettled(value)).slice(0, SAMPLE.weighed),
    ...hidden.filter(isSettled).slice(0, SAMPLE.settled),
  ];
}
