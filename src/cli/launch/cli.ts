import type { main } from '../main.js';
import { loadBundle } from './bundle.js';

/** Each kind of scan has bytecode of its own, since reading that of functions which never run takes time too. */
export function launch(argv: readonly string[]): Promise<number> {
  const scans = argv.some((word) => /^(?:scan|pre-)/.test(word)) && !argv.includes('--help');
  const use = argv.includes('pre-commit') ? 'hook' : argv.includes('scan-folder') ? 'folder' : 'history';
  const { exports, keepBytecode } = loadBundle<{ main: typeof main }>('cli', use);
  const records = keepBytecode !== undefined && scans;
  if (records) process.once('exit', keepBytecode);
  // V8 refuses bytecode that was made under other flags. And whoever starts Node with flags has tuned it already.
  if (!records && use !== 'hook' && process.execArgv.length === 0) tuneEngineIfLong();
  return exports.main(argv);
}

/** By then the workers have started. A flag changed earlier would make them compile Node's own modules afresh. */
const DELAY_MS = 280;

/**
 * A scan lasts seconds, and V8 is tuned for programs that run for hours: on two cores, its optimising compiler takes a
 * third of the processor time. Compiling less eagerly, and without inlining, gives most of that back.
 */
function tuneEngineIfLong(): void {
  setTimeout(async () => {
    const { setFlagsFromString } = await import('node:v8');
    setFlagsFromString('--no-turbo-inlining');
    // Later versions of V8 lack this flag, and would say so.
    if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');
  }, DELAY_MS).unref();
}
