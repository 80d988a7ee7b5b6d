// What the bot says to each command. It never repeats what it was sent, which may be a secret, and shows no line of a
// file, which may hold one that nothing detects.

import type { MaskedFinding } from '../core/finding.js';
import { rulesOf } from '../detect/rule-list.js';
import type { MessageLine } from '../notify/message.js';
import { findingLine, fitted, inert } from '../notify/message.js';
import type { Notice } from '../notify/notice.js';
import { mostSerious, safeLink, totalOf } from '../notify/notice.js';
import { fitsTelegram, telegramHtml } from '../notify/telegram.js';
import { adviceFor, presenceOf } from '../report/describe.js';
import { createLinker } from '../report/links.js';
import { Masker } from '../report/mask/masker.js';
import { rotationOf } from '../report/rotation.js';
import type { Options } from '../settings/options.js';
import type { Store } from '../store/store.js';
import { packageVersion } from '../support/assets.js';
import { counted, grouped } from '../support/numbers.js';
import type { JobResult, Jobs } from './jobs.js';

const MAX_PLACES = 5;
const MAX_RULES = 30;
const MAX_WEEKS = 6;

export interface BotState {
  options: Options;
  store: Store;
  jobs: Jobs;
}

interface Question extends BotState {
  chat: string;
  argument: string;
  /** For an answer that comes later. */
  followUp(html: Promise<string>): void;
}

type Answerer = (question: Question) => string;

const say = (...lines: (string | MessageLine)[]): string => {
  const all = lines.map((line) => (typeof line === 'string' ? { label: line } : line));
  while (!fitsTelegram(telegramHtml(all))) all.splice(-2, 2, { label: '…' });
  return telegramHtml(all);
};

/** The most serious of these findings, as a message. Undefined if there is none. */
export function findingsMessage(
  findings: Iterable<MaskedFinding>,
  areNew: boolean,
  options: Options,
): string | undefined {
  const { counts, top } = mostSerious(findings);
  if (top.length === 0) return undefined;
  return fitted({ areNew, counts, listed: withLinks(top, options) }, telegramHtml, fitsTelegram);
}

function withLinks(findings: MaskedFinding[], options: Options): Notice['listed'] {
  const linker = createLinker(undefined);
  return new Masker(options).findings(findings).map((finding) => ({ finding, link: safeLink(linker(finding)) }));
}

function status({ store, jobs, chat }: Question): string {
  const open = totalOf(mostSerious(store.unresolved()));
  const isSubscribed = store.outbox.subscribers().some((each) => each.chat === chat);
  return say(
    `tartufo ${packageVersion()}: ${counted(open, 'open finding')}.`,
    jobs.running ? { label: 'Scanning', text: inert(jobs.running.name, 60) } : 'No scan is running.',
    `This chat is ${isSubscribed ? '' : 'not '}subscribed.`,
    ...targetLines(jobs),
  );
}

function stats({ store, options }: Question): string {
  const filter = { ...options, status: 'all' };
  const [{ secrets = 0, places = 0 } = {}] = store.count('total', filter);
  return say(
    `${counted(secrets, 'secret')} in ${counted(places, 'place')}.`,
    ...store.count('status', filter).map(({ name, places: count }) => `${name}: ${grouped(count)}`),
    ...store
      .weeks(filter)
      .slice(-MAX_WEEKS)
      .map(
        ({ week, new: found, fixed, median_days_to_fix: days }) =>
          `Week of ${week}: ${grouped(found)} new, ${grouped(fixed)} fixed${days === null ? '' : `, in a median of ${days} days`}`,
      ),
  );
}

function finding({ store, options, argument }: Question): string {
  if (!/^[\da-f]{6,64}$/i.test(argument))
    return say('Give the start of a signature, as /findings shows it in brackets.');
  const places = store.details(argument.toLowerCase(), MAX_PLACES);
  if (places.length === 0) return say('The store has no finding with that signature.');
  const listed = withLinks(
    places.map((place) => place.finding),
    options,
  );
  return say(
    ...listed.flatMap((each, index): MessageLine[] => {
      const { commit, origin, verification, ruleId } = each.finding;
      const author = (commit ?? origin)?.author;
      const facts = [
        places[index].status,
        `first seen ${places[index].firstSeen.slice(0, 10)}`,
        presenceOf(each.finding),
        verification && `verified: ${verification.status}`,
      ];
      return [
        findingLine(each),
        { label: facts.filter(Boolean).join(', '), text: author && `by ${inert(author, 60)}` },
        { label: `${adviceFor(each.finding)} ${rotationOf(ruleId)?.where ?? ''}` },
      ];
    }),
  );
}

function rules({ store, options, argument }: Question): string {
  const all = rulesOf(options);
  const word = argument.toLowerCase();
  if (!word) {
    const found = store.count('rule', { ...options, status: 'open' }).slice(0, MAX_RULES);
    return say(
      `${counted(all.length, 'rule')}. /rules WORD searches them.`,
      ...found.map(({ name, places }) => ({ label: `${grouped(places)} open:`, text: inert(name, 60) })),
    );
  }
  const matching = all.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(word));
  return say(
    `${counted(matching.length, 'rule')} with that word.`,
    ...matching
      .slice(0, MAX_RULES)
      .map(({ id, verifiable }) => ({ text: inert(id, 60) + (verifiable ? ' (verifiable)' : '') })),
  );
}

function targetLines({ targets }: Jobs): MessageLine[] {
  return targets.map(({ name }) => ({ label: 'Target', text: inert(name, 60) }));
}

function scanner(verifies: boolean): Answerer {
  return ({ jobs, store, argument, followUp }: Question): string => {
    if (jobs.targets.length === 0) return say('The bot was started with no target, so it scans nothing.');
    const target = jobs.targets.find(({ name, address }) =>
      argument ? argument === name || argument === address : jobs.targets.length === 1,
    );
    if (!target) return say('Name one of the targets that the bot was started with.', ...targetLines(jobs));
    if (jobs.running) return say('A scan is running. Try again when it ends.');
    const before = store.outbox.lastRow();
    const text = inert(target.name, 60);
    const outcome = ({ isComplete, findings, verdicts }: JobResult): string => {
      if (isComplete === undefined) return say({ label: 'The scan failed:', text }, "The bot's log has the cause.");
      const added = totalOf(mostSerious(store.outbox.between(before, store.outbox.lastRow())));
      const verified = Object.entries(verdicts).map(([verdict, count]) => `${grouped(count)} ${verdict}`);
      return say(
        { label: isComplete ? 'Scanned' : 'The scan is incomplete, so there may be more secrets:', text },
        `${counted(findings, 'finding')}, ${grouped(added)} new.${findings > 0 ? ' /findings lists them.' : ''}`,
        ...(verified.length > 0 ? [`Verified: ${verified.join(', ')}.`] : []),
      );
    };
    followUp(jobs.start(target, verifies).then(outcome));
    return say({ label: verifies ? 'Scanning and verifying' : 'Scanning', text });
  };
}

export const ANSWERS: Record<string, [help: string, answer: Answerer]> = {
  status: ['What is open, and what is running', status],
  stats: ['Totals, and the last weeks', stats],
  findings: [
    'The most serious open findings',
    ({ store, options }) => findingsMessage(store.unresolved(), false, options) ?? say('No finding is open.'),
  ],
  finding: ['SIGNATURE: one finding', finding],
  rules: ['WORD: the rules', rules],
  scan: ['TARGET: scan it', scanner(false)],
  verify: ["TARGET: scan it, and ask each secret's provider whether it works", scanner(true)],
  subscribe: [
    'Be told of new findings',
    ({ store, chat }) => {
      store.outbox.subscribe(chat);
      return say('This chat will be told of new findings.');
    },
  ],
  unsubscribe: [
    'Stop that',
    ({ store, chat }) => {
      store.outbox.unsubscribe(chat);
      return say('This chat will no longer be told.');
    },
  ],
  help: ['This list', () => say(...Object.entries(ANSWERS).map(([name, [help]]) => `/${name} ${help}`))],
};
