import { expect, test } from 'vitest';
import { FolderScanner, UsageError } from '../dist/index.js';
import { awsKeyId } from './support/secrets.js';
import { makeFolder } from './support/workspace.js';

test.each([
  { minConfidence: 'HIGH' },
  { profile: 'strict' },
  { entropySensitivity: 750 },
  { entropy: 'maybe' },
  { maxFileSize: -1 },
  { excludePathPatterns: [{ path: 'docs/' }] },
  { minconfidence: 'high' },
])('a scanner refuses the option %j', (options) => {
  expect(() => new FolderScanner('.', options)).toThrow(UsageError);
});

test('it reads an entry in short form as the command does', async () => {
  const folder = makeFolder({ 'a.txt': awsKeyId(1), 'docs/b.txt': awsKeyId(2) });
  const paths = [];
  for await (const { path } of new FolderScanner(folder, { excludePathPatterns: ['docs/'] }).scan()) paths.push(path);
  expect(paths).toEqual(['a.txt']);
});
