import { ExitCode } from '../../core/run.js';
import { script as bash } from '../completions/bash.js';
import { script as fish } from '../completions/fish.js';
import type { CommandNode } from '../completions/model.js';
import { places } from '../completions/model.js';
import { script as zsh } from '../completions/zsh.js';
import type { Invocation } from '../invocation.js';

const SCRIPTS: Record<string, (all: CommandNode[]) => string> = { bash, zsh, fish };

export async function run({ args: [shell], stdout, usages }: Invocation): Promise<number> {
  await stdout.write(SCRIPTS[shell](places(await usages())));
  return ExitCode.clean;
}
