// npm run bench:accuracy -- [FOLDER]: precision and recall on the labelled repositories, whose clones are under FOLDER,
// and how many made-up secrets are found. docs/accuracy.md gives the method.
import { parseArgs } from 'node:util';
import { requireClones, scanHistory } from './accuracy/corpus.js';
import { percent, printFigures, printRow, printSpread } from './accuracy/figures.js';
import { scanPlants } from './accuracy/planted.js';
import { PARTS, readLabels, readRepositories } from './accuracy/tables.js';
import { hiddenSample, labelledValues } from './accuracy/values.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    part: { type: 'string' },
    unlabelled: { type: 'boolean' },
    misses: { type: 'boolean' },
    seed: { type: 'string', default: '1' },
  },
});
const [folder] = positionals;
if ((flags.part && !PARTS.includes(flags.part)) || (flags.unlabelled && !folder)) {
  console.error(
    'Usage: npm run bench:accuracy -- [FOLDER [--part tuning|held-out] [--unlabelled]] [--seed N] [--misses]',
  );
  process.exit(2);
}

/** What a labeller needs, a line of JSON each. It holds the values, so it is not for committing. */
function printUnlabelled(repository, values) {
  for (const { label, finding } of values) {
    if (label) continue;
    const { commit, signature, path, value, excerpt } = finding;
    const row = { repository, commit: commit?.hash, signature };
    console.log(JSON.stringify({ ...row, path, value, context: excerpt.text }));
  }
}

async function measurePart(part) {
  const repositories = readRepositories().filter((each) => each.part === part);
  requireClones(folder, repositories);
  const labels = readLabels();
  const [kept, samples] = [[], []];
  for (const each of repositories) {
    const values = labelledValues(await scanHistory(folder, each), labels.get(each.repository));
    const sample = hiddenSample(values);
    if (flags.unlabelled)
      printUnlabelled(each.repository, [...values.filter(({ level }) => level !== 'hidden'), ...sample]);
    kept.push(values.filter(({ level, label }) => label || level !== 'hidden'));
    samples.push(sample);
  }
  if (flags.unlabelled) return;
  console.log(`\n${part}: distinct values in ${repositories.length} repositories (model-labelled)`);
  printFigures(kept.flat(), samples.flat());
  printSpread(kept);
}

async function measurePlants() {
  const plants = await scanPlants(Number(flags.seed));
  const isFound = ({ own }) => own.some(({ hiddenBy }) => !hiddenBy);
  console.log();
  printRow('Made-up secrets', 'planted', 'found', 'recall');
  for (const kind of ['known', 'key', 'password']) {
    const own = plants.filter((plant) => plant.kind === kind);
    const found = own.filter(isFound).length;
    printRow(`  ${kind}`, own.length, found, percent(found, own.length));
  }
  for (const { path, text } of flags.misses ? plants.filter((plant) => !isFound(plant)) : [])
    console.log(`missed in ${path}: ${JSON.stringify(text.slice(0, 120))}`);
}

if (folder) for (const part of flags.part ? [flags.part] : PARTS) await measurePart(part);
if (!flags.unlabelled) await measurePlants();
