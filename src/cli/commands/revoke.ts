import { TartufoError, UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { hostOf } from '../../verify/verifier.js';
import { ask } from '../ask.js';
import type { Invocation } from '../invocation.js';
import { chooseRule, verifyInput } from '../one-value.js';

const DECLINED = 1;

export async function run(invocation: Invocation): Promise<number> {
  const { args, flags, stdout } = invocation;
  const chosen = await chooseRule(invocation);
  const { client, verifier, revoker, pattern } = chosen;
  if (!revoker) throw new UsageError(`${args[0]} has no call that revokes it. Use the provider's own site.`);

  const [credential, { status }] = await verifyInput(chosen, invocation);
  // GitHub accepts any text for revocation, so only a live value makes its answer mean something. A refresh token cannot
  // be tested, so only its shape keeps the wrong secret from being sent.
  const isUntested = typeof verifier === 'string';
  if (isUntested && !new RegExp(`^(?:${pattern})$`).test(credential.value))
    throw new UsageError(`Not revoked: the value does not have the shape of ${args[0]}`);
  if (status === 'unknown' && !isUntested)
    throw new TartufoError('Not revoked, since it is not known to work at this host');
  if (status === 'rejected') {
    await stdout.write('There is nothing to revoke.\n');
    return ExitCode.clean;
  }
  const host = hostOf(revoker.call);
  const reply = flags.yes ? 'y' : await ask(`Revoke it at ${host}? This cannot be undone. [y/N] `, invocation);
  if (reply === undefined) throw new UsageError('Not revoked: there is no terminal to ask on. Pass --yes to go ahead.');
  if (!/^y(es)?$/i.test(reply.trim())) {
    await stdout.write('Not revoked.\n');
    return DECLINED;
  }
  await client.revoke(revoker, credential);
  await stdout.write(
    isUntested
      ? `Submitted: ${host} accepted the request. Its answer does not say whether the value worked or was revoked.\n`
      : `Revoked: ${host} accepted the request.\n`,
  );
  return ExitCode.clean;
}
