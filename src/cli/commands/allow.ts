import { SHORT_SIGNATURE, signatureIn } from '../../allow/signature.js';
import { merge, settle } from '../../config/merge.js';
import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { fromOverrides } from '../../settings/given.js';
import { acceptSignatures } from '../accept/edit-config.js';
import type { Invocation } from '../invocation.js';

/** A whole signature, whatever was copied along with it, or the start of one. */
function signatureFrom(argument: string, index: number): string {
  const signature =
    signatureIn(argument) ?? new RegExp(`^[0-9a-f]{${SHORT_SIGNATURE},63}$`).exec(argument.toLowerCase())?.[0];
  if (signature) return signature;
  // It may be the secret itself, so the message does not repeat it.
  throw new UsageError(
    `Argument ${index + 1} is no signature: copy the ${SHORT_SIGNATURE} to 64 hex digits that a report gives as one`,
  );
}

export async function run(invocation: Invocation): Promise<number> {
  const { args, flags, log } = invocation;
  const given = args.map(signatureFrom);
  const { reason, everywhere } = settle(merge(fromOverrides(flags)));
  if (!reason?.trim()) throw new UsageError('Say why this is no secret, for the next reader: --reason TEXT');

  const needsScan = everywhere || given.some(({ length }) => length < 64);
  const signatures = needsScan
    ? await (await import('../accept/short-signatures.js')).wholeSignatures(given, invocation)
    : given;
  await acceptSignatures(signatures, reason, { flags, log, folder: '.' });
  return ExitCode.clean;
}
