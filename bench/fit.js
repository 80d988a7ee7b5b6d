// npm run bench:fit -- FOLDER: fits the weights of evidence to the tuning repositories' labels, and rewrites their table.
import { requireClones, scanHistory } from './accuracy/corpus.js';
import { readLabels, readRepositories } from './accuracy/tables.js';
import { labelledValues } from './accuracy/values.js';
import { writeWeights } from './accuracy/write-weights.js';

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: npm run bench:fit -- FOLDER');
  process.exit(2);
}
const repositories = readRepositories().filter(({ part }) => part === 'tuning');
requireClones(folder, repositories);
const labels = readLabels();
const findings = [];
for (const each of repositories) {
  for (const { label, finding } of labelledValues(await scanHistory(folder, each), labels.get(each.repository)))
    if (label && finding) findings.push({ repository: each.repository, label, evidence: finding.evidence });
}
await writeWeights(findings);
console.log(`Fitted to ${findings.length} labelled values. See what changed with: git diff src/detect/evidence`);
