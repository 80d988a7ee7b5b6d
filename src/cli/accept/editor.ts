import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Finding } from '../../core/finding.js';
import { liesInside } from '../../support/paths.js';
import { startProgram } from '../../support/program.js';

const TAKES_GOTO = /(?:^|[\\/])(?:code|codium|cursor)(?:\.\w+)?["']?(?:\s|$)/;
const TAKES_COLON = /(?:^|[\\/])(?:subl|zed|hx)(?:\.\w+)?["']?(?:\s|$)/;
const TAKES_PLUS = /(?:^|[\\/])(?:[ng]?vim?|nano|pico|emacs\w*|micro|kak|joe|gedit)(?:\.\w+)?["']?(?:\s|$)/;

/** The file in the working copy that holds a finding, if there is one. */
export function fileOf({ path, foundIn, document }: Finding, root: string): string | undefined {
  const file = join(root, path);
  try {
    return foundIn !== 'message' && !document && lstatSync(file).isFile() && liesInside(root, file) ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Waits for the user's editor. Gives what went wrong, if anything. `file` is absolute, so it cannot pass for an option. */
export async function edit(file: string, line: number): Promise<string | undefined> {
  const isWindows = process.platform === 'win32';
  const editor = process.env.VISUAL || process.env.EDITOR || (isWindows ? 'notepad' : 'vi');
  const args = argumentsFor(editor, file, line);
  // As in git, the variable may hold options. The file's name comes from what was scanned, and no shell reads it.
  const [program, ...words] = isWindows ? editor.split(' ') : ['/bin/sh', '-c', `${editor} "$@"`, 'sh'];
  const { code } = await startProgram(program, [...words, ...args], { shares: 'terminal' }).exit;
  return code === 0 ? undefined : `The editor "${editor}" failed. Name yours in the variable EDITOR`;
}

function argumentsFor(editor: string, file: string, line: number): string[] {
  if (TAKES_GOTO.test(editor)) return ['--goto', `${file}:${line}`];
  if (TAKES_COLON.test(editor)) return [`${file}:${line}`];
  return TAKES_PLUS.test(editor) ? [`+${line}`, file] : [file];
}
