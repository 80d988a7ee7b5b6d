import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { BIN, CLEAN_ENV, execute } from '../support/command.js';
import { awsKeyId } from '../support/secrets.js';
import { needs, needsThat } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';

const MANY = 3000;

function manyFindings() {
  const lines = Array.from({ length: MANY }, (_, seed) => `id = ${awsKeyId(seed + 1)}\n`);
  return makeFolder({ 'keys.txt': lines.join('') });
}

/** Runs a line of bash in which `tartufo` is the built command, and whose exit code is the first of its pipeline. */
function shell(line, options) {
  const script = `tartufo() { "$0" "$BIN" --profile classic "$@"; }; ${line}; exit "\${PIPESTATUS[0]}"`;
  return execute('bash', ['-c', script, process.execPath], { ...options, env: { BIN } });
}

/** Starts a scan of a standard input that stays open, once `prelude` has run. Resolves when the scan has begun. */
async function startWaitingScan(prelude = '', args = []) {
  const cwd = makeFolder({ 'prelude.mjs': prelude });
  const node = ['--import', pathToFileURL(join(cwd, 'prelude.mjs')).href];
  const child = spawn(process.execPath, [...node, BIN, '-v', 'scan-folder', '-', ...args], { cwd, env: CLEAN_ENV });
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  const done = once(child, 'close').then(([code]) => ({ code, messages: stderr.replace(/^\[.*\n/gm, '') }));
  await once(child.stderr, 'data');
  return { child, cwd, done };
}

needs('bash').describe('standard output', () => {
  test('a slow reader gets all of it', async () => {
    const { code, stdout } = await shell('tartufo scan-folder . --json | (sleep 1; cat)', { cwd: manyFindings() });
    expect([code, JSON.parse(stdout).found_issues.length]).toEqual([1, MANY]);
  });

  test('a reader that leaves ends the scan quietly, and not with 0', async () => {
    const result = await shell('tartufo scan-folder . --json --exit-code 0 | head -c 1', { cwd: manyFindings() });
    expect(result).toMatchObject({ code: 2, stdout: '{', stderr: '' });
  });

  needsThat(existsSync('/dev/full'), '/dev/full').test('a full disk is an error, even for a clean scan', async () => {
    for (const cwd of [manyFindings(), makeFolder({ 'a.txt': 'hello\n' })]) {
      const result = await shell('tartufo scan-folder . --json > /dev/full', { cwd });
      expect(result).toMatchObject({ code: 2, stderr: 'error: Cannot write the output: the disk is full\n' });
    }
  });
});

describe('signals', () => {
  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('%s ends a wait for input with %i, and leaves no file', async (signal, code) => {
    const { child, cwd, done } = await startWaitingScan('', ['--format', 'sarif', '-o', 'report.sarif']);
    await sleep(300);
    child.kill(signal);
    expect(await done).toEqual({ code, messages: '' });
    expect(readdirSync(cwd)).toEqual(['prelude.mjs']);
  });

  test('a scan whose reader never reads can still be stopped', async () => {
    const args = [BIN, 'scan-folder', manyFindings(), '--json', '--profile', 'classic'];
    const child = spawn(process.execPath, args, { env: CLEAN_ENV });
    await once(child.stdout, 'readable');
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([143, null]);
    child.stdout.destroy();
  });
});

test.each([
  ['an exception', 'throw new TypeError("out of the blue")'],
  ['a rejection', 'Promise.reject(new TypeError("out of the blue"))'],
])('%s that nothing catches gives one line and exit 2', async (_kind, fault) => {
  const { child, done } = await startWaitingScan(`process.on('SIGUSR2', () => { ${fault}; });`);
  child.kill('SIGUSR2');
  expect(await done).toEqual({ code: 2, messages: expect.stringMatching(/^error: Unexpected .*: out of the blue\n$/) });
});

test('a checkout that is not built exits 2 with a hint', async () => {
  const folder = makeFolder({ 'bin/tartufo.js': readFileSync(BIN), 'bin/package.json': '{}' });
  const { code, stderr } = await execute(process.execPath, [join(folder, 'bin/tartufo.js'), 'pre-commit']);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^error: tartufo is not built\. Run "npm ci".*\n$/);
});
