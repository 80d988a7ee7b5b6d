import { UsageError } from '../../core/errors.js';
import { printableAtStart, printableJson } from '../../report/printable.js';
import { MAX_REQUESTS } from '../../verify/access/budget.js';
import { PROVIDERS } from '../../verify/access/providers.js';
import type { AccessReport, Fact, List, PlannedCall } from '../../verify/access/report.js';
import { survey } from '../../verify/access/survey.js';
import type { Invocation } from '../invocation.js';
import { chooseRule, EXIT_CODES, readValue } from '../one-value.js';

const JSON_VERSION = 1;

export async function run(invocation: Invocation): Promise<number> {
  const [ruleId] = invocation.args;
  const provider = PROVIDERS.get(ruleId);
  if (!provider) throw new UsageError(unsupported(ruleId));
  const { client, verifier, pattern, json, isDryRun } = await chooseRule(invocation);
  // Only a built-in rule has a pattern here. The values of a user's rule may be another service's.
  if (typeof verifier === 'string' || !pattern)
    throw new UsageError(`access knows only the built-in ${ruleId}, and another rule has taken its id`);

  const input = await readValue(verifier, pattern, invocation, { takesSession: true });
  const report = await survey(provider, input, client.send, isDryRun);
  invocation.signal.throwIfAborted();
  const head = { version: JSON_VERSION, rule_id: ruleId, provider: verifier.provider };
  await invocation.stdout.write(`${json ? printableJson({ ...head, ...report }) : accessText(report)}\n`);
  return EXIT_CODES[report.status];
}

/** The argument is not repeated: it may be the secret, in the wrong place. */
function unsupported(ruleId: string): string {
  const why = ruleId === 'azure-storage-account-key' ? ': Azure bills every request that a storage key makes' : '';
  return `access does not support that rule${why}. The value goes on standard input, and the rules are ${[...PROVIDERS.keys()].join(', ')}`;
}

/** The report of `tartufo access`, for a terminal. */
function accessText({ status, reason, facts, lists, calls }: AccessReport): string {
  const lines = [
    reason ? `${status}: ${reason}` : status,
    ...Object.entries(facts).map(([name, fact]) => `  ${name}: ${factText(fact)}`),
    ...lists.flatMap(listLines),
    ...(calls ? planLines(calls) : []),
  ];
  return lines.map(printableAtStart).join('\n');
}

function factText(fact: Fact): string {
  return fact.status === 'known' ? fact.value : `unknown: ${fact.reason}`;
}

function listLines(list: List): string[] {
  const title = list.of ? `${list.name} of ${list.of}` : list.name;
  if (list.status === 'unknown') return [`  ${title}: unknown: ${list.reason}`];
  const items = list.items.map(({ name, note }) => (note ? `    ${name} (${note})` : `    ${name}`));
  if (list.status === 'complete') return [`  ${title}: ${items.length || 'none'}`, ...items];
  const rest = list.status === 'truncated' ? 'there are more' : 'the rest is unknown';
  return [`  ${title}: ${items.length}, and ${rest}: ${list.reason}`, ...items];
}

function planLines(calls: readonly PlannedCall[]): string[] {
  return [
    `It would make at most ${MAX_REQUESTS} requests, of these kinds:`,
    ...calls.map(({ method, url, action }) => `  ${method} ${url}${action ? ` (${action})` : ''}`),
  ];
}
