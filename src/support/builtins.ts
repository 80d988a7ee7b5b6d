// Modules that are loaded on first use: each takes milliseconds, and a clean commit needs none of them.

import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import type * as IbanTools from 'ibantools';

export function onFirstUse<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return (): Module => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  };
}

export const nodeCrypto: () => typeof Crypto = onFirstUse('node:crypto');
export const ibanTools: () => typeof IbanTools = onFirstUse('ibantools');
