import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Node has `filename` from 20.11 on. The bundles always do, so that a commit hook parses no URL.
const HERE = import.meta.filename ?? fileURLToPath(import.meta.url);
/** Every bundle lies one folder below the package's root. The source, which tests import, lies two. */
const ROOT = join(HERE, HERE.endsWith('.ts') ? '../../..' : '../..');

/** The path of a file of the package. */
export function packageFile(path: string): string {
  return join(ROOT, path);
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;
}
