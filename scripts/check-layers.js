// Checks the direction of imports in src/, that no files import each other in a circle, that only src/cli prints or exits,
// that only one file starts programs, and that src/detect does no I/O. An argument names another folder to check.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Lowest first. A folder stands on one floor, and imports only from itself and from lower floors, types included. */
const FLOORS = [
  ['core'],
  ['support'],
  ['patterns'],
  ['rules'],
  ['settings'],
  ['content'],
  ['git', 'detect', 'allow'],
  ['config'],
  ['pipeline'],
  ['sources'],
  ['report', 'verify'],
  ['store', 'notify'],
  ['fleet'],
  ['rules-check', 'bot', 'library'],
  ['cli', 'index.ts'],
];

const IMPORT = /(?:\bfrom |\bimport ?\(?)'(\.[^']+\.js)'/g;
const PRINTS_OR_EXITS = /\bconsole\.\w+\(|\bprocess\.(?:stdout|stderr|exit|exitCode|emitWarning)\b/;
const RUNS_PROGRAMS = /child_process|node:cluster|\.kill\((?!process\.pid\b)/;
const DOES_IO = /'node:(?!buffer')|\bfetch\(|\bprocess\.|\/(?:http\/[\w-]+|atomic-write|temporary-file|read-file)\.js'/;

const folderOf = (file) => file.split('/')[0];
const floorOf = (file) => FLOORS.findIndex((floor) => floor.includes(folderOf(file)));
const importsIn = (file, text) =>
  Array.from(text.matchAll(IMPORT), ([, name]) => posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts'));

function* faultsIn(file, line) {
  const folder = folderOf(file);
  for (const imported of importsIn(file, line)) {
    if (folderOf(imported) !== folder && floorOf(imported) >= floorOf(file))
      yield `${folder} may not import from ${folderOf(imported)}`;
  }
  if (folder !== 'cli' && PRINTS_OR_EXITS.test(line)) yield 'only src/cli prints or sets an exit code';
  if (file !== 'support/program.ts' && RUNS_PROGRAMS.test(line))
    yield 'only src/support/program.ts starts or signals a program';
  if (folder === 'detect' && DOES_IO.test(line)) yield 'src/detect does no I/O';
}

function check(file, text) {
  if (floorOf(file) < 0) return [`src/${file}: it stands on no floor of scripts/check-layers.js`];
  const lines = text.split('\n');
  return lines.flatMap((line, index) => [...faultsIn(file, line)].map((fault) => `src/${file}:${index + 1}: ${fault}`));
}

function circlesIn(texts) {
  const circles = [];
  const done = new Set();
  function visit(file, way) {
    if (way.includes(file))
      circles.push(`A circle of imports: ${[...way.slice(way.indexOf(file)), file].join(' -> ')}`);
    else if (texts.has(file) && !done.has(file)) {
      for (const imported of new Set(importsIn(file, texts.get(file)))) visit(imported, [...way, file]);
      done.add(file);
    }
  }
  for (const file of texts.keys()) visit(file, []);
  return circles;
}

process.chdir(process.argv[2] ?? fileURLToPath(new URL('../src', import.meta.url)));
const files = readdirSync('.', { recursive: true }).filter((file) => file.endsWith('.ts'));
const texts = new Map(files.map((file) => [file.replaceAll('\\', '/'), readFileSync(file, 'utf8')]));
const faults = [...[...texts].flatMap(([file, text]) => check(file, text)), ...circlesIn(texts)];
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
