// Precision and recall of labelled values, as tables.

const isReal = ({ label }) => label === 'real';
const isReported = ({ level }) => level !== 'hidden';
/** Rules with fewer labelled values share one row. */
const LEAST_FOR_A_ROW = 5;

export const percent = (part, whole) => (whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '-');

export function printRow(name, ...cells) {
  console.log(name.padEnd(36) + cells.map((cell) => String(cell).padStart(11)).join(''));
}

/** A value with no label counts against precision. Recall is the share of `wanted`'s real values that `reported` holds. */
function printValues(name, reported, wanted) {
  const count = (label) => reported.filter((value) => value.label === label).length;
  const real = count('real');
  const counts = [reported.length, real, count('dummy'), count('none'), count(undefined)];
  printRow(name, ...counts, percent(real, reported.length), percent(real, wanted.filter(isReal).length));
}

function printHeader(title) {
  printRow(title, 'reported', 'real', 'dummy', 'none', 'no label', 'precision', 'recall');
}

function byRule(values) {
  const rules = new Map();
  for (const value of values) {
    const id = value.finding?.ruleId ?? '(not proposed)';
    if (!rules.has(id)) rules.set(id, []);
    rules.get(id).push(value);
  }
  const rows = [...rules].sort((a, b) => b[1].length - a[1].length);
  const rare = rows.filter(([, own]) => own.length < LEAST_FOR_A_ROW);
  return [...rows.filter((row) => !rare.includes(row)), [`${rare.length} others`, rare.flatMap(([, own]) => own)]];
}

/** `values` are those that are reported or labelled; `sample` is the draw of hidden ones. */
export function printFigures(values, sample) {
  const at = (...levels) => values.filter(({ level }) => levels.includes(level));
  printHeader('By confidence');
  for (const level of ['high', 'medium', 'low']) printValues(`  ${level}`, at(level), values);
  printValues('  medium and high', at('high', 'medium'), values);
  printValues('  all', values.filter(isReported), values);
  printHeader('By rule');
  for (const [id, own] of byRule(values)) printValues(`  ${id}`, own.filter(isReported), own);
  const labelled = sample.filter(({ label }) => label);
  console.log(`Labelled real and not reported: ${at('hidden').filter(isReal).length}`);
  console.log(`Real in the sample of hidden values: ${labelled.filter(isReal).length} of ${labelled.length} labelled`);
}

/** One repository can hold hundreds of false alarms of one kind, so the sums alone say little of the usual one. */
export function printSpread(valuesByRepository) {
  const reports = valuesByRepository.map((values) => values.filter(isReported)).filter(({ length }) => length > 0);
  const precisions = reports.map((values) => values.filter(isReal).length / values.length).sort((a, b) => a - b);
  const alarms = reports.map((values) => values.filter((value) => !isReal(value)).length).sort((a, b) => b - a);
  console.log(
    `Median precision of the ${reports.length} with findings: ${percent(precisions[reports.length >> 1], 1)}`,
  );
  console.log(`False alarms in the five noisiest: ${alarms.slice(0, 5).join(', ')}`);
}
