import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { loadSource } from '../../scripts/load-source.js';
import { fitWeights } from './regression.js';
import { boundingSamples, labelledSamples } from './samples.js';

const TABLE = new URL('../../src/detect/evidence/weights.ts', import.meta.url);
const FACT = -99;
/** What pieces weigh until the labels say otherwise: a fit on 110 other repositories, whose labels are not kept. */
const PRIORS = JSON.parse(readFileSync(new URL('priors.json', import.meta.url), 'utf8'));
const DEFAULT_PRIOR = 1.5;

/** Fits the weights to findings that each have a `repository` and a `label`, and rewrites the table. */
export async function writeWeights(findings) {
  const { EVIDENCE } = await loadSource(new URL('pieces.ts', TABLE));
  const { THRESHOLDS } = await loadSource(TABLE);
  const weighed = [...EVIDENCE.values()].filter(({ isFact }) => !isFact);
  const priors = Object.fromEntries(
    weighed.map(({ id, filter }) => [id, PRIORS[id] ?? (filter ? -1 : 1) * DEFAULT_PRIOR]),
  );
  const samples = [...labelledSamples(findings), ...(await boundingSamples(THRESHOLDS))];
  const weights = fitWeights(
    priors,
    samples.filter(({ evidence }) => evidence.length > 0 && evidence.every((id) => id in priors)),
  );
  const rows = [...EVIDENCE.keys()].map((id) => [id, weights[id] ?? FACT]).sort((a, b) => b[1] - a[1]);
  const body = rows.map(([id, weight]) => `  '${id}': ${weight},\n`).join('');
  writeFileSync(TABLE, readFileSync(TABLE, 'utf8').replace(/(?<=WEIGHTS = \{\n)[^}]*/, body));
  execFileSync('npx', ['biome', 'format', '--write', fileURLToPath(TABLE)]);
}
