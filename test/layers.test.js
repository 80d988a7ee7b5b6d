import { expect, test } from 'vitest';
import { execute } from './support/command.js';
import { makeFolder } from './support/workspace.js';

test.for([
  ['may not import from cli', { 'core/a.ts': "import type { B } from '../cli/b.js';" }],
  ['may not import from detect', { 'git/a.ts': "await import('../detect/b.js');" }],
  ['git/a.ts -> git/b.ts -> git/a.ts', { 'git/a.ts': "import './b.js';", 'git/b.ts': "export { a } from './a.js';" }],
  ['stands on no floor', { 'loose.ts': '' }],
  ['only src/cli prints', { 'report/a.ts': 'console.log(1);' }],
  ['starts or signals a program', { 'git/a.ts': "import { spawn } from 'node:child_process';" }],
  ['starts or signals a program', { 'cli/a.ts': 'child.kill();' }],
  ['does no I/O', { 'detect/a.ts': "import fs from 'node:fs';" }],
])('the layer check says: %s', async ([fault, files]) => {
  const { code, stderr } = await execute(process.execPath, ['scripts/check-layers.js', makeFolder(files)]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(fault)]);
});
