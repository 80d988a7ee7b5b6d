// Modules that are loaded on first use: each takes milliseconds, and a clean commit needs none of them.

import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Os from 'node:os';
import { fileURLToPath } from 'node:url';
import type * as IbanTools from 'ibantools';
import { packageFile } from './assets.js';

export function onFirstUse<Module>(name: string | (() => string)): () => Module {
  let loaded: Module | undefined;
  return (): Module => {
    loaded ??= createRequire(import.meta.url)(typeof name === 'string' ? name : name()) as Module;
    return loaded;
  };
}

export const nodeOs: () => typeof Os = onFirstUse('node:os');
export const nodeCrypto: () => typeof Crypto = onFirstUse('node:crypto');
export const ibanTools: () => typeof IbanTools = onFirstUse(() =>
  fileURLToPath(packageFile('dist/vendor/ibantools.cjs')),
);
