import { signatureIn } from '../../allow/signature.js';
import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { Masker } from '../../report/mask/masker.js';
import { Store } from '../../store/store.js';
import { counted } from '../../support/numbers.js';
import type { Invocation } from '../invocation.js';

export async function run({ args, loadOptions, stdout }: Invocation): Promise<number> {
  const options = await loadOptions();
  const { status = 'accepted', reason } = options;
  const signature = signatureIn(args[0]);
  if (!signature) throw new UsageError('A signature is 64 hexadecimal digits. "tartufo findings list" shows them');
  if (status === 'all' || status === 'fixed') throw new UsageError('--status must be accepted, rotated or open');
  if (options.repository || options.ruleId)
    throw new UsageError('Triage holds for a signature everywhere: give no filter');
  if (status !== 'open' && !reason?.trim()) throw new UsageError('Say why, with --reason TEXT');
  const store = await Store.open(options.store, { create: false });
  try {
    const places = store.triage(signature, status, reason && new Masker(options).text(reason));
    if (places === 0) throw new UsageError('The store has no finding with this signature');
    await stdout.write(`Marked as ${status}, in ${counted(places, 'place')}.\n`);
    return ExitCode.clean;
  } finally {
    store.close();
  }
}
