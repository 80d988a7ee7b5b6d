/**
 * The command and its workers are single CommonJS bundles, run with bytecode. Node's module loaders and compiling the
 * source would take longer than a commit hook's whole scan.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { Bytecode } from './bytecode.js';

export interface Bundle<Exports> {
  exports: Exports;
  /** Set if this kind of run has no bytecode yet. Keeps that of every function that has run so far. */
  keepBytecode?(): void;
}

/** `use` names the kind of run. */
export function loadBundle<Exports>(name: string, use: string): Bundle<Exports> {
  const filename = join(__dirname, `${name}.bundle.js`);
  const bytecode = new Bytecode(__dirname, use);
  const cachedData = bytecode.read();
  // The build escapes everything but ASCII, and Latin-1 is the quickest to decode.
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  const keepBytecode =
    !cachedData && bytecode.canKeep() ? (): void => bytecode.keep(script.createCachedData()) : undefined;
  const module = { exports: {} as Exports };
  // The build wraps each bundle in a function of these arguments.
  script.runInThisContext()(module, require, filename);
  return { exports: module.exports, keepBytecode };
}
