// npm's `prepack` and `postpack`. A packed file is built already, but npm warns of its `prepare` script all the same. So
// that script is renamed while the file is made.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, installDependencies, ROOT } from './checkout.js';

const MANIFEST = join(ROOT, 'package.json');
const NAMES = ['"prepare":', '"prepare-checkout":'];

const isBefore = process.argv[2] === 'before';
if (isBefore) {
  installDependencies();
  build();
}
const [from, to] = isBefore ? NAMES : NAMES.toReversed();
writeFileSync(MANIFEST, readFileSync(MANIFEST, 'utf8').replace(from, to));
