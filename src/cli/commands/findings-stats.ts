import { ExitCode } from '../../core/run.js';
import type { Week } from '../../core/week.js';
import { chosenFormat } from '../../report/outputs.js';
import { printableJson } from '../../report/printable.js';
import { Store } from '../../store/store.js';
import { counted } from '../../support/numbers.js';
import type { Invocation } from '../invocation.js';

/** In text. JSON has them all. */
const MAX_WEEKS = 26;
const GROUPS = ['status', 'rule', 'repository'] as const;

export async function run(invocation: Invocation): Promise<number> {
  const { loadOptions, stdout } = invocation;
  const options = await loadOptions();
  // The page of the findings has the weeks too.
  if (chosenFormat(options) === 'html')
    return (await import('./findings-list.js')).run({ ...invocation, loadOptions: async () => options });
  const store = await Store.open(options.store, { create: false });
  const [{ secrets, places } = { secrets: 0, places: 0 }] = store.count('total', options);
  const groups = GROUPS.map((group) => [group, store.count(group, options)] as const);
  const weeks = store.weeks(options);
  store.close();
  if (chosenFormat(options) === 'json') {
    await stdout.write(
      `${printableJson({ schema_version: 1, secrets, places, ...Object.fromEntries(groups), weeks })}\n`,
    );
    return ExitCode.clean;
  }
  const lines = [`${counted(secrets, 'secret')} in ${counted(places, 'place')}.`];
  const row = (a: unknown, b: unknown, name: string): string => `${`${a}`.padStart(7)} ${`${b}`.padStart(7)}  ${name}`;
  for (const [group, counts] of places > 0 ? groups : []) {
    lines.push('', row('secrets', 'places', group));
    for (const count of counts) lines.push(row(count.secrets, count.places, printableJson(count.name).slice(1, -1)));
  }
  if (places > 0) lines.push('', ...weekLines(weeks.slice(-MAX_WEEKS)));
  await stdout.write(`${lines.join('\n')}\n`);
  return ExitCode.clean;
}

function weekLines(weeks: readonly Week[]): string[] {
  const rows = weeks.map((each) => [each.week, each.new, each.fixed, each.median_days_to_fix ?? '-']);
  return [['week of', 'new', 'fixed', 'median days to fix'], ...rows].map(
    ([week, found, fixed, days]) =>
      `${`${week}`.padEnd(10)} ${`${found}`.padStart(7)} ${`${fixed}`.padStart(7)}  ${days}`,
  );
}
