import * as util from 'node:util';
import { isCancel, selectKey, text } from '@clack/prompts';
import { ScanError, UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { isFolder } from '../../git/layout.js';
import { isCommonWord } from '../../report/mask/known-secrets.js';
import { printable } from '../../report/printable.js';
import { counted } from '../../support/numbers.js';
import { projectRoot } from '../../support/paths.js';
import { cardOf } from '../accept/card.js';
import { acceptSignatures } from '../accept/edit-config.js';
import { edit, fileOf } from '../accept/editor.js';
import { findLocally, localScanners } from '../accept/local-findings.js';
import type { Place } from '../accept/secrets.js';
import { secretsAmong } from '../accept/secrets.js';
import type { Invocation } from '../invocation.js';

type Decision = 'accepted' | 'skipped' | 'quit';

export async function run(invocation: Invocation): Promise<number> {
  const { args, log, stdout, signal } = invocation;
  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    throw new UsageError(
      'review needs a terminal. List the findings with "tartufo scan", and accept one with "tartufo allow SIGNATURE --reason TEXT"',
    );
  }
  if (!('styleText' in util)) throw new UsageError('review needs Node 20.12 or later');
  if (!isFolder(args[0])) throw new UsageError(`${args[0]} is no folder: review takes a repository or a folder`);
  const root = projectRoot(args[0]);
  const options = { ...(await invocation.loadOptions({ target: root })), showFiltered: false };
  const { findings, complete, notes } = await findLocally(localScanners(root, options), invocation);
  const secrets = secretsAmong(findings, options);

  let accepted = 0;
  for (const [index, places] of secrets.entries()) {
    await stdout.write(`\n${cardOf(places, `${index + 1} of ${secrets.length}`, invocation.screen())}`);
    const decision = await decide(places, root, invocation);
    signal.throwIfAborted();
    if (decision === 'quit') break;
    if (decision === 'accepted') accepted++;
  }
  const left = secrets.length - accepted;
  log.info(
    secrets.length > 0 ? `Accepted ${counted(accepted, 'secret')}; ${left} left.` : 'There is no finding to review.',
  );
  // Not through the log: it may be that same config which asked for quiet.
  for (const note of notes) await invocation.stderr.write(`${printable(note)}\n`);
  if (!complete) throw new ScanError('Not everything could be read, so there may be more secrets');
  return left > 0 ? ExitCode.findings : ExitCode.clean;
}

async function decide(places: readonly Place[], root: string, invocation: Invocation): Promise<Decision> {
  const { flags, log, stderr, signal } = invocation;
  const onDisk = places.map(({ whole }) => ({ file: fileOf(whole, root), line: whole.line })).find(({ file }) => file);
  const options = [
    { value: 'a', label: `Accept it as harmless${places.length > 1 ? `, in all ${places.length} places` : ''}` },
    { value: 's', label: 'Skip' },
    ...(onDisk ? [{ value: 'e', label: 'Open it in the editor' }] : []),
    { value: 'q', label: 'Quit' },
  ];
  for (;;) {
    // The prompts write to the terminal themselves, so all of ours must be out first.
    await stderr.write('');
    const key = await selectKey({ message: 'Press a key', options, signal });
    if (isCancel(key) || key === 'q') return 'quit';
    if (key === 's') return 'skipped';
    if (key === 'e' && onDisk?.file) {
      const failure = await edit(onDisk.file, onDisk.line);
      if (failure) log.warn(failure);
    }
    if (key !== 'a') continue;
    const validate = (typed = ''): string | undefined => {
      if (places.some(({ whole }) => typed.includes(whole.value) && !isCommonWord(whole.value)))
        return 'Leave the value out: this goes into the config.';
      return typed.trim() ? undefined : 'Say why, for the next reader. Esc goes back.';
    };
    const reason = await text({ message: 'Why is it harmless?', validate, signal });
    if (isCancel(reason)) continue;
    await acceptSignatures(
      places.map(({ whole }) => whole.signature),
      reason.trim(),
      { flags, log, folder: root },
    );
    return 'accepted';
  }
}
