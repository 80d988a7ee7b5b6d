import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { openRepository } from '../../git/open.js';
import { flagName } from '../../settings/flags/index.js';
import { ask } from '../ask.js';
import type { Invocation } from '../invocation.js';
import type { Setup } from '../setup/steps.js';
import { recordBaseline, scanHistory, setUpHook, writeConfig } from '../setup/steps.js';

export async function run(invocation: Invocation): Promise<number> {
  const { args, flags, stdout, signal } = invocation;
  const other = ['config', 'targetConfig', 'configRef', 'baseline'].find((key) => key in flags);
  if (other) throw new UsageError(`init sets up the repository's own files, so --${flagName(other)} does not apply`);
  const repository = await openRepository(args[0], signal);
  const root = repository.workTree;
  if (!root) throw new UsageError('A bare repository has no commits to check. Use "tartufo install-hook pre-receive"');
  if (!flags.yes && !process.stdin.isTTY)
    throw new UsageError('init asks before each step, and there is no terminal. Pass --yes to take the defaults');
  const setup: Setup = {
    invocation,
    repository,
    root,
    options: await invocation.loadOptions({ target: root }),
    agrees: async (question) => Boolean(flags.yes) || confirm(question, invocation),
    say: async (text) => stdout.write(`${text}\n`),
  };
  const findings = await scanHistory(setup);
  if (findings) await recordBaseline(setup, findings);
  await writeConfig(setup);
  await setUpHook(setup);
  return ExitCode.clean;
}

async function confirm(question: string, invocation: Invocation): Promise<boolean> {
  for (;;) {
    const answer = (await ask(`${question} [Y/n] `, invocation, { atEnd: 'n' }))?.trim() ?? 'n';
    if (/^(?:y|yes|n|no|)$/i.test(answer)) return !/^n/i.test(answer);
  }
}
