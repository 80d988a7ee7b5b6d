// Builds dist/: the catalog as JSON, the WebAssembly modules and the bundles. With --types, the declarations too.
// With --names, the bundles keep their functions' names.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'smol-toml';
import { buildBundles } from './build-bundles.js';
import { buildWasm } from './build-wasm.js';
import { loadSource } from './load-source.js';
import { recordBytecode } from './record-bytecode.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// The new build takes the old one's place only once it is whole, so a failure or Ctrl-C leaves a working command.
const stage = mkdtempSync('.build-');
process.on('exit', () => rmSync(stage, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));
const dist = `${stage}/dist`;
mkdirSync(dist);
for (const name of ['bin', 'package.json']) cpSync(name, `${stage}/${name}`, { recursive: true });

await buildCatalog();
await buildWasm(dist);
await buildBundles(dist);
recordBytecode(stage);
if (process.argv.includes('--types')) {
  const tsc = ['node_modules/typescript/bin/tsc', '--outDir', `${dist}/types`];
  execFileSync(process.execPath, tsc, { stdio: [0, 2, 2] });
}

if (existsSync('dist')) renameSync('dist', `${stage}/old`);
renameSync(dist, 'dist');

async function buildCatalog() {
  const rotations = new Map();
  const families = readdirSync('rules').sort();
  for (const profile of ['classic', 'default']) {
    const files = families.filter((file) => (file === 'classic.toml') === (profile === 'classic'));
    const rules = files.flatMap((file) => parse(readFileSync(`rules/${file}`, 'utf8')).rule);
    writeFileSync(`${dist}/catalog-${profile}.json`, JSON.stringify(rules));
    // A scan reads this one, so it holds only what matching needs.
    const lean = rules.map(({ link, examples, 'near-misses': nearMisses, verify, revoke, rotate, ...rule }) => rule);
    writeFileSync(`${dist}/patterns-${profile}.json`, JSON.stringify(lean));
    if (profile === 'default') {
      const { indexCatalog } = await loadSource(new URL('../src/detect/catalog-index.ts', import.meta.url));
      writeFileSync(`${dist}/catalog-index.json`, JSON.stringify(indexCatalog(rules)));
    }
    for (const { id, rotate } of rules) if (rotate) rotations.set(id, rotate);
  }
  const resolved = [...rotations].map(([id, rotate]) => [id, rotations.get(rotate) ?? rotate]);
  writeFileSync(`${dist}/rotations.json`, JSON.stringify(resolved));
}
