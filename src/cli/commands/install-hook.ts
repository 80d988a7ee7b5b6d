import { ExitCode } from '../../core/run.js';
import { type InstalledHook, installHook } from '../../git/hooks.js';
import { openRepository } from '../../git/open.js';
import type { Invocation } from '../invocation.js';

const OUTCOMES: Record<InstalledHook['outcome'], string> = {
  installed: 'is installed',
  updated: 'now runs this copy of tartufo',
  unchanged: 'was already installed',
  called: 'already runs tartufo',
};

export async function run({ args: [hook], signal, log }: Invocation): Promise<number> {
  const { path, outcome } = await installHook(await openRepository('.', signal), hook);
  log.info(`The ${hook} hook ${OUTCOMES[outcome]}: ${path}`);
  return ExitCode.clean;
}
