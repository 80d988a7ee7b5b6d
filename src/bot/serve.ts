import { setTimeout as sleep } from 'node:timers/promises';
import { Bot, GrammyError, HttpError as TransportError } from 'grammy';
import { messageOf, ScanError } from '../core/errors.js';
import { STARS } from '../core/finding.js';
import type { Log } from '../core/run.js';
import type { TelegramAccount } from '../notify/telegram.js';
import { MESSAGE_OPTIONS, TOKEN_VARIABLE } from '../notify/telegram.js';
import { HttpClient } from '../support/http/client.js';
import { objectIn } from '../support/json.js';
import { counted } from '../support/numbers.js';
import type { BotState } from './answers.js';
import { ANSWERS, findingsMessage } from './answers.js';

const WINDOW_MS = 60_000;
/** Telegram lets a bot send 20 messages a minute to a group, and some must be left for findings. */
const COMMANDS_PER_WINDOW = 15;

/** Counts each chat's commands in the last minute. */
class RateLimit {
  private readonly chats = new Map<string, { times: number[]; isWarned: boolean }>();

  /** `warn` is for the first command too many. Answering every one would be the flood itself. */
  admit(chat: string): 'answer' | 'warn' | 'ignore' {
    const now = Date.now();
    const { times: all = [], isWarned } = this.chats.get(chat) ?? {};
    const times = all.filter((time) => time > now - WINDOW_MS);
    const isOver = times.length >= COMMANDS_PER_WINDOW;
    this.chats.set(chat, { times: isOver ? times : [...times, now], isWarned: isOver });
    if (!isOver) return 'answer';
    return isWarned ? 'ignore' : 'warn';
  }
}

const WATCH_INTERVAL_MS = 2000;
/** After a message could not be sent. */
const RETRY_INTERVAL_MS = 60_000;
/** Longer than the 30 s that Telegram holds a request for updates. */
const TIMEOUT_MS = 60_000;
const MAX_STRANGERS_LOGGED = 100;

interface Outside {
  log: Log;
  signal: AbortSignal;
}

/** Answers the allowed chats until the signal aborts. */
export async function serve(
  { apiRoot, token, chats }: TelegramAccount,
  state: BotState,
  { log, signal }: Outside,
): Promise<void> {
  const bot = new Bot(token, { client: { apiRoot, fetch: transport(signal) as never } });
  const causeOf = (error: unknown): string =>
    messageOf(error instanceof TransportError ? error.error : error).replaceAll(token, STARS);
  const send = async (chat: string, html: string | Promise<string>, topic?: number): Promise<boolean> => {
    try {
      await bot.api.sendMessage(chat, await html, { ...MESSAGE_OPTIONS, message_thread_id: topic });
      return true;
    } catch (error) {
      if (!signal.aborted) log.warn(`Could not tell the chat ${chat}: ${causeOf(error)}`);
      return false;
    }
  };
  const [limit, strangers] = [new RateLimit(), new Set<string>()];

  bot.on('message', async ({ chat: { id } }, next) => {
    if (chats.includes(String(id))) return next();
    // Its id is what the owner needs to allow it.
    if (strangers.size < MAX_STRANGERS_LOGGED && strangers.size < strangers.add(String(id)).size)
      log.info(`Ignored the chat ${id}, which is not allowed`);
  });
  for (const [name, [, answer]] of Object.entries({ ...ANSWERS, start: ANSWERS.help })) {
    bot.on('message').command(name, async ({ message, match }) => {
      const [chat, topic] = [String(message.chat.id), message.is_topic_message ? message.message_thread_id : undefined];
      const verdict = limit.admit(chat);
      if (verdict === 'warn') await send(chat, 'Too many commands. Try again in a minute.', topic);
      if (verdict !== 'answer') return;
      const followUp = (html: Promise<string>): void => void send(chat, html, topic);
      await send(chat, answer({ ...state, chat, argument: match.trim(), followUp }), topic);
    });
  }
  bot.catch(({ error }) => log.warn(`A command failed: ${causeOf(error)}`));

  const ended = new AbortController();
  signal.addEventListener('abort', () => bot.stop().catch(() => {}));
  try {
    // `start` would try for ever, and say nothing.
    bot.botInfo = await bot.api.getMe();
    log.info(`The bot @${bot.botInfo.username} answers ${counted(chats.length, 'chat')}`);
    await Promise.race([bot.start({ allowed_updates: ['message'] }), watchStore(state, chats, send, ended.signal)]);
  } catch (error) {
    if (signal.aborted) return;
    if (!(error instanceof GrammyError || error instanceof TransportError)) throw error;
    const isConflict = error instanceof GrammyError && error.error_code === 409;
    throw new ScanError(
      `Telegram did not take the bot: ${causeOf(error)}. ${isConflict ? 'Another process runs it' : `Check ${TOKEN_VARIABLE}`}`,
    );
  } finally {
    ended.abort();
  }
}

/** Tells subscribers of what any scan adds to the store. A chat's mark moves only once it has been told. */
async function watchStore(
  { store: { outbox }, options }: BotState,
  chats: string[],
  send: (chat: string, html: string) => Promise<boolean>,
  signal: AbortSignal,
): Promise<void> {
  const retryAt = new Map<string, number>();
  while (!signal.aborted) {
    const last = outbox.lastRow();
    for (const { chat, told } of outbox.subscribers()) {
      if (told >= last || !chats.includes(chat) || Date.now() < (retryAt.get(chat) ?? 0)) continue;
      const html = findingsMessage(outbox.between(told, last), true, options);
      if (!html || (await send(chat, html))) outbox.markTold(chat, last);
      else retryAt.set(chat, Date.now() + RETRY_INTERVAL_MS);
    }
    await sleep(WATCH_INTERVAL_MS, undefined, { signal }).catch(() => {});
  }
}

/** grammY's requests, through our client: it knows proxies, follows no redirect, and keeps the token out of its errors. */
function transport(signal: AbortSignal): (url: string, init: { body?: string }) => Promise<{ json(): unknown }> {
  return async (url, { body }) => {
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      timeoutMs: TIMEOUT_MS,
      signal,
    } as const;
    const reply = await new HttpClient({ attempts: 3, longestWaitMs: TIMEOUT_MS }).fetch(
      new URL(url),
      request,
      2 ** 24,
    );
    return {
      json: () => ({
        ok: false,
        error_code: reply.status,
        description: 'no answer of the Bot API',
        ...objectIn(reply.body),
      }),
    };
  };
}
