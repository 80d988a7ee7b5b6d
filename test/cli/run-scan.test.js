import { expect, test } from 'vitest';
import { ProgressBar } from '../../src/cli/progress-bar.js';
import { runScan } from '../../src/library/run-scan.js';
import { ScannerBase } from '../../src/pipeline/scanner-base.js';
import { awsKeyId } from '../support/secrets.js';

class BreakingScanner extends ScannerBase {
  *chunks() {
    yield { path: 'app.env', content: Buffer.from(`id = ${awsKeyId()}\n`) };
    throw new Error('The source broke');
  }
}

test('a source that breaks midway leaves a well-formed report that is marked incomplete', async () => {
  const output = [];
  const ignore = () => {};
  const invocation = {
    signal: new AbortController().signal,
    stdout: { write: (text) => void output.push(text) },
    stderr: { write: ignore },
    log: { warn: ignore },
    progress: ignore,
    screen: () => ({ color: false }),
  };
  const scanner = new BreakingScanner({ outputFormat: 'json', profile: 'classic' });
  await expect(runScan(scanner, invocation, { projectPath: '.' })).rejects.toThrow('The source broke');
  expect(JSON.parse(output.join(''))).toMatchObject({
    found_issues: [{ matched_string: awsKeyId() }],
    summary: { complete: false },
  });
});

test("the progress bar keeps within the terminal's width, and erases itself once", () => {
  const written = [];
  const bar = new ProgressBar((text) => written.push(text), 24);
  bar.draw({ stage: 'Reading', done: 1, total: 4 }, 'Reading');
  bar.erase();
  bar.erase();
  expect(written).toEqual(['\r\x1b[KReading [######--------', '\r\x1b[K']);
});
