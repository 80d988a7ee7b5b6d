// Modules that are loaded on first use: each takes milliseconds, and a clean commit needs none of them.

import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Os from 'node:os';
import type * as IbanTools from 'ibantools';
import { packageFile } from './assets.js';

export function onFirstUse<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return (): Module => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  };
}

export const nodeOs: () => typeof Os = onFirstUse('node:os');
export const nodeCrypto: () => typeof Crypto = onFirstUse('node:crypto');
export const ibanTools: () => typeof IbanTools = onFirstUse(packageFile('dist/vendor/ibantools.cjs'));
