import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND_NAMES } from '../../src/cli/command-list.js';
import { execute, tartufo } from '../support/command.js';
import { needs } from '../support/slow.js';
import { makeFolder } from '../support/workspace.js';

/** For each shell, a program that prints what `$LINE` completes to. zsh's own completers need a terminal. */
const DRIVERS = {
  bash: `source ./script; read -ra COMP_WORDS <<< "$LINE"; [[ "$LINE" == *' ' ]] && COMP_WORDS+=('')
    COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _tartufo; printf '%s\\n' "\${COMPREPLY[@]}"`,
  zsh: `compdef() {}; compadd() { shift; print -l -- \${(M)@:#$PREFIX*} }; _describe() { compadd -- \${\${(P)2}%%:*} }
    source ./script; words=("\${(@s: :)LINE}"); CURRENT=$#words; PREFIX=$words[-1]; _tartufo`,
  fish: 'source ./script; complete -C "$LINE" | string replace -r "\\t.*" ""',
};

const CASES = {
  'tartufo scan-l': ['scan-local-repo'],
  'tartufo -v rules ': ['check', 'list'],
  'tartufo scan-local-repo --since': ['--since', '--since-commit'],
  'tartufo scan-folder --since': [],
  'tartufo pre-commit --no-entr': ['--no-entropy'],
  'tartufo scan-folder . --profile ': ['classic', 'default'],
  'tartufo install-hook ': ['pre-commit', 'pre-push', 'pre-receive'],
};

test.each(Object.keys(DRIVERS))('the script for %s names every command', async (shell) => {
  const { code, stdout } = await tartufo(['completions', shell]);
  const words = COMMAND_NAMES.flatMap((name) => name.split(' '));
  expect([code, words.filter((word) => !stdout.includes(word))]).toEqual([0, []]);
});

for (const shell of Object.keys(DRIVERS)) {
  needs(shell).test(`${shell} completes commands, flags and values`, async () => {
    const cwd = makeFolder({ script: (await tartufo(['completions', shell])).stdout });
    for (const [LINE, expected] of Object.entries(CASES)) {
      const env = { LINE, HOME: join(cwd, 'home') };
      const { stdout, stderr } = await execute(shell, [...(shell === 'fish' ? ['-N'] : []), '-c', DRIVERS[shell]], {
        cwd,
        env,
      });
      expect({ words: stdout.split('\n').filter(Boolean).sort(), stderr }, LINE).toEqual({
        words: expected,
        stderr: '',
      });
    }
  });
}
