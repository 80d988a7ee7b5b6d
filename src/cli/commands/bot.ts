import { Jobs } from '../../bot/jobs.js';
import { serve } from '../../bot/serve.js';
import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { CHAT_VARIABLE, telegramAccount } from '../../notify/telegram.js';
import { Store } from '../../store/store.js';
import type { Invocation } from '../invocation.js';

export async function run({ args, loadOptions, log, signal }: Invocation): Promise<number> {
  const options = await loadOptions();
  const account = telegramAccount();
  const chats = [...options.chat.flatMap((each) => each.split(',')), ...account.chats].map((chat) => chat.trim());
  if (chats.length === 0)
    throw new UsageError(`The bot answers only the chats that you name: pass --chat ID, or set ${CHAT_VARIABLE}`);
  if (!chats.every((chat) => /^-?\d+$/.test(chat)))
    throw new UsageError("A chat's id is a number, such as -1001234567890. A name can pass to someone else");
  const jobs = new Jobs(args, options, signal);
  const store = await Store.open(options.store, { create: true });
  try {
    await serve({ ...account, chats }, { options, store, jobs }, { log, signal });
    return ExitCode.clean;
  } finally {
    await jobs.finished();
    store.close();
  }
}
