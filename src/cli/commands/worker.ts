import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { work } from '../../fleet/worker.js';
import type { Invocation } from '../invocation.js';

export async function run({ loadOptions, flags, log, signal }: Invocation): Promise<number> {
  const options = await loadOptions();
  if (!options.queue) throw new UsageError('Name the Redis server with --queue redis://HOST');
  await work(options.queue, options, { flags, log, signal });
  return ExitCode.clean;
}
