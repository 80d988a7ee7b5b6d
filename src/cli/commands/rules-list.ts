import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import type { ListedRule } from '../../detect/rule-list.js';
import { rulesOf } from '../../detect/rule-list.js';
import { printable, printableJson } from '../../report/printable.js';
import { counted } from '../../support/numbers.js';
import type { Invocation } from '../invocation.js';

const MAX_ID_WIDTH = 48;

/** Only a flag chooses the form: a config's output-format is about its scans. */
export function wantsJson({ flags }: Invocation): boolean {
  const format = flags.json ? 'json' : (flags.outputFormat ?? 'text');
  if (format === 'json' || format === 'text') return format === 'json';
  throw new UsageError('This command writes text or json; choose one of them with --output-format');
}

function table(rules: ListedRule[], columns = Infinity): string {
  const rows = rules.map(({ id, name, confidence, source, verifiable }) =>
    [id, confidence, source, verifiable ? 'yes' : '', name].map(printable),
  );
  rows.unshift(['ID', 'CONFIDENCE', 'SOURCE', 'VERIFY', 'NAME']);
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = rows.map((row) => {
    const line = row
      .map((cell, column) => cell.padEnd(Math.min(widths[column], MAX_ID_WIDTH)))
      .join('  ')
      .trimEnd();
    return line.length > columns ? `${line.slice(0, columns - 1)}…` : line;
  });
  return `${lines.join('\n')}\n`;
}

export async function run(invocation: Invocation): Promise<number> {
  const json = wantsJson(invocation);
  const options = await invocation.loadOptions({ target: '.' });
  const rules = rulesOf(options)
    .filter(({ id }) => !options.disableRule.includes(id))
    .sort((one, other) => one.source.localeCompare(other.source, 'en') || one.id.localeCompare(other.id, 'en'));
  await invocation.stdout.write(json ? `${printableJson(rules)}\n` : table(rules, invocation.screen().columns));
  if (!json) invocation.log.info(`${counted(rules.length, 'rule')} in the ${options.profile} profile`);
  return ExitCode.clean;
}
