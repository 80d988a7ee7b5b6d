import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { findProgram } from '../../bench/support/measure.js';
import { BIN, CLEAN_ENV } from './command.js';

const PRELOAD = `--require "${fileURLToPath(new URL('as-terminal.cjs', import.meta.url))}"`;

/**
 * Runs the command in a pseudo-terminal, through util-linux's `script`, or without that on pipes that it takes for one.
 * Each step is `[text, keys]`: once the text has appeared, after that of the step before, the keys are typed.
 */
export function inTerminal(args, steps, { cwd, env } = {}) {
  const words = [process.execPath, BIN, ...args].map((word) => `'${word}'`).join(' ');
  const options = { cwd, env: { ...CLEAN_ENV, TERM: 'xterm', ...env } };
  const child =
    process.platform === 'linux' && findProgram('script')
      ? spawn('script', ['-qec', `stty cols 110 rows 40; ${words}`, '/dev/null'], options)
      : spawn('sh', ['-c', `exec ${words} 2>&1`], { ...options, env: { ...options.env, NODE_OPTIONS: PRELOAD } });
  onTestFinished(() => child.kill());
  const left = [...steps];
  let [raw, seen] = ['', 0];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    raw += text;
    const screen = stripVTControlCharacters(raw);
    if (left.length === 0 || !screen.includes(left[0][0], seen)) return;
    seen = screen.length;
    child.stdin.write(left.shift()[1]);
  });
  return new Promise((resolve) =>
    child.on('close', (code) => resolve({ code, screen: stripVTControlCharacters(raw), left })),
  );
}
