import { existsSync } from 'node:fs';
import { signatureIn } from '../../allow/signature.js';
import { resolveConfig } from '../../config/resolve.js';
import { isUrl, namesPath } from '../../config/trust.js';
import { UsageError } from '../../core/errors.js';
import { ExitCode } from '../../core/run.js';
import { withoutCredentials } from '../../git/url.js';
import { maskValue } from '../../report/mask/spans.js';
import { printable, printableJson } from '../../report/printable.js';
import { SafeText } from '../../report/safe-text.js';
import { flagName, type SettingKey } from '../../settings/flags/index.js';
import { type Given, placeOf } from '../../settings/given.js';
import { flagOf, isList, SETTING_KEYS } from '../../settings/keys.js';
import { formatSize, isTable } from '../../settings/values.js';
import { displayPath } from '../../support/paths.js';
import type { Invocation } from '../invocation.js';

interface Shown {
  value: unknown;
  source: string;
}

const SOURCE_COLUMN = 44;
/** A commit's id looks like a secret, and is none. */
const COMMIT_SETTING = /commit|^range$/i;

function masked(value: unknown, key: string, safe: SafeText): unknown {
  if (key === 'verify' && isTable(value)) return '(not shown)';
  if (isTable(value)) {
    return Object.fromEntries(
      Object.entries(value).map(([field, part]) => [flagName(field), masked(part, field, safe)]),
    );
  }
  if (typeof value !== 'string') return value;
  if (key === 'signature') return signatureIn(value) ?? maskValue(value);
  const text = /^\S+:\S+$/.test(value) && !/pattern/i.test(key) ? withoutCredentials(value) : value;
  return COMMIT_SETTING.test(key) ? safe.message(text) : safe.path(text);
}

function toToml(value: unknown): string {
  if (typeof value === 'string' && value.includes('\\') && !value.includes("'")) return `'${value}'`;
  if (!isTable(value)) return printableJson(value);
  return `{${Object.entries(value)
    .map(([field, part]) => `${field} = ${toToml(part)}`)
    .join(', ')}}`;
}

function linesOf(key: SettingKey, items: readonly Shown[]): string[] {
  const name = flagName(key);
  const line = (text: string, source: string): string => `${text.padEnd(SOURCE_COLUMN)} # ${printable(source)}`;
  if (isList(key) || items.length > 1) {
    if (items.length === 0) return [line(`${name} = []`, 'default')];
    return [`${name} = [`, ...items.map(({ value, source }) => line(`  ${toToml(value)},`, source)), ']'];
  }
  const [{ value, source }] = items;
  if (value === null) return [line(`# ${name} is not set`, source)];
  return [line(`${name} = ${toToml(flagOf(key).type === 'size' ? formatSize(Number(value)) : value)}`, source)];
}

export async function run({ args, flags, log, signal, stdout }: Invocation): Promise<number> {
  if (!existsSync(args[0])) throw new UsageError(`${args[0]} does not exist`);
  const request = { target: args[0], overrides: flags, onWarning: log.warn, signal };
  const { options, standing, describe } = await resolveConfig(request);
  const safe = new SafeText({ ...options, redact: true });
  const show = (given: Given): Shown => {
    const { key, value } = given;
    const plain = namesPath(key) && !isUrl(String(value)) ? describe(displayPath(String(value))) : value;
    return { value: masked(plain, key, safe), source: describe(placeOf(given)) };
  };
  const itemsOf = (key: SettingKey): Shown[] =>
    standing.get(key)?.map(show) ?? (isList(key) ? [] : [{ value: options[key] ?? null, source: 'default' }]);
  const keys = SETTING_KEYS.filter(
    (key) => flagOf(key).power !== 'command-line' && key !== 'json' && key !== 'compact',
  );

  // Only a flag chooses the form: a config's output-format is about its scans.
  if (options.outputFormat === 'json' && !standing.get('outputFormat')?.[0].file) {
    const settings = keys.map((key) => [
      flagName(key),
      isList(key) || itemsOf(key).length > 1 ? itemsOf(key) : itemsOf(key)[0],
    ]);
    await stdout.write(`${printableJson({ files: options.configFiles, settings: Object.fromEntries(settings) })}\n`);
    return ExitCode.clean;
  }
  const files = options.configFiles.map((file) => `# Read ${printable(file)}`);
  const sections = [true, false].map((given) =>
    keys.filter((key) => standing.has(key) === given).flatMap((key) => linesOf(key, itemsOf(key))),
  );
  const heading = [...(files.length > 0 ? files : ['# No config file was found']), '[tool.tartufo]'];
  await stdout.write(`${[...heading, ...sections[0], '', ...sections[1]].join('\n')}\n`);
  return ExitCode.clean;
}
