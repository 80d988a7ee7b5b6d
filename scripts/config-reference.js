// Writes schemas/config.schema.json and tartufo.toml.example from the table of settings, into the given folder or the project.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const modules = ['flags/index', 'keys', 'entry-shapes', 'values'].map((name) => `export * from './${name}.js';`);
const bundle = await build({
  stdin: { contents: modules.join('\n'), resolveDir: resolve(ROOT, 'src/settings') },
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  write: false,
});
const { CONFIG_VERSION, ENTRY_SHAPES, FLAGS, flagName, formatSize, spellings } = await import(
  `data:text/javascript,${encodeURIComponent(bundle.outputFiles[0].text)}`
);

const SETTINGS = Object.entries(FLAGS).filter(([, flag]) => flag.power !== 'command-line');
const SAMPLE_ENTRIES = {
  includePathPatterns: `{path-pattern = 'src/', reason = "Only our own code"}`,
  excludePathPatterns: `{path-pattern = 'vendor/', reason = "Third-party code"}`,
  excludeSignatures: `{signature = "64 hex digits, from a report", reason = "Test fixture"}`,
  excludeEntropyPatterns: `{pattern = 'build-[0-9a-f]+', path-pattern = 'docs/', match-type = "search", scope = "line", reason = "Build ids"}`,
  excludeRegexPatterns: `{pattern = '@localhost', path-pattern = 'test/', match-type = "search", reason = "Local database"}`,
  rulePatterns: `{reason = "Acme token", pattern = 'acme_[0-9a-z]{32}', path-pattern = 'src/'}`,
};

const LOWERED = ' (raised only through --config)';
const CAVEATS = { refused: ' (only through --config)', limit: LOWERED, effort: LOWERED };
const describe = (flag) => flag.help.replace('; may repeat', '') + (CAVEATS[flag.power] ?? '');
const defaultOf = (flag) => (flag.type === 'size' && flag.default ? formatSize(flag.default) : flag.default);

function entrySchema({ fields, fromText, alternative }) {
  const named = Object.entries(fields).map(([key, field]) => [flagName(key), field]);
  const fieldSchema = ({ type, choices }) => ({ type: type === 'table' ? 'object' : 'string', enum: choices });
  const required = named.filter(([, field]) => field.required).map(([name]) => name);
  const table = {
    type: 'object',
    properties: Object.fromEntries(named.map(([name, field]) => [name, fieldSchema(field)])),
    ...(alternative ? { anyOf: [{ required }, { required: alternative.map(flagName) }] } : { required }),
    additionalProperties: false,
  };
  return fromText ? { anyOf: [{ type: 'string' }, table] } : table;
}

function valueSchema(key, { type, choices, repeats, range: [minimum, maximum] = [] }) {
  if (type === 'boolean') return { type };
  if (type === 'count') return { anyOf: [{ type: 'integer', minimum: 0 }, { type: 'boolean' }] };
  if (type === 'string' && !repeats) return { type, enum: choices };
  if (type === 'size') {
    const written = { type: 'string', pattern: '^\\d+(\\.\\d+)? ?([KMGTkmgt]i?)?[Bb]?$' };
    return { anyOf: [{ type: 'integer', minimum: 1 }, written] };
  }
  if (type === 'number') {
    const bounded = maximum !== Number.MAX_SAFE_INTEGER;
    return { type: Number.isInteger(minimum) ? 'integer' : type, minimum, maximum: bounded ? maximum : undefined };
  }
  const item = ENTRY_SHAPES[key] ? entrySchema(ENTRY_SHAPES[key]) : { type: 'string', enum: choices };
  return type === 'entries' ? { type: 'array', items: item } : { anyOf: [{ type: 'array', items: item }, item] };
}

function schema() {
  const properties = { 'config-version': { description: "The version of the config's format", const: CONFIG_VERSION } };
  for (const [key, flag] of SETTINGS) {
    properties[flagName(key)] = { description: describe(flag), ...valueSchema(key, flag), default: defaultOf(flag) };
  }
  const patternProperties = {};
  for (const [key] of SETTINGS) {
    const names = [...spellings()].filter(([, spelling]) => spelling.key === key).map(([name]) => name);
    const $ref = `#/definitions/settings/properties/${flagName(key)}`;
    patternProperties[`^-*(${names.join('|').replaceAll('-', '[-_]')})$`] = { $ref };
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'tartufo config',
    description: 'A tartufo.toml or pyproject.toml',
    type: 'object',
    properties: { tool: { type: 'object', properties: { tartufo: { $ref: '#/definitions/settings' } } } },
    definitions: { settings: { type: 'object', properties, patternProperties, additionalProperties: false } },
  };
}

function exampleLine(key, flag) {
  const name = flagName(key);
  if (SAMPLE_ENTRIES[key]) return `${name} = [\n  # ${SAMPLE_ENTRIES[key]},\n]`;
  if (flag.default !== undefined) return `${flag.hidden ? '# ' : ''}${name} = ${JSON.stringify(defaultOf(flag))}`;
  const sample = { boolean: true, number: flag.range?.[0], size: '1G' }[flag.type] ?? flag.choices?.[0];
  return `# ${name} = ${JSON.stringify(sample ?? flag.placeholder)}`;
}

function example() {
  const settings = SETTINGS.map(([key, flag]) => {
    const choices = flag.choices ? `\n# One of: ${flag.choices.join(', ')}` : '';
    return `# ${describe(flag)}${choices}\n${exampleLine(key, flag)}\n`;
  });
  const heading = '# Every setting, at its default. Copy those that you change into tartufo.toml or pyproject.toml.';
  return [`${heading}\n\n[tool.tartufo]\nconfig-version = ${CONFIG_VERSION}\n`, ...settings].join('\n');
}

const folder = resolve(process.argv[2] ?? ROOT);
const formatter = [resolve(ROOT, 'node_modules/@biomejs/biome/bin/biome'), 'format', '--stdin-file-path=schema.json'];
const formatted = execFileSync(process.execPath, formatter, { cwd: ROOT, input: JSON.stringify(schema()) });
mkdirSync(resolve(folder, 'schemas'), { recursive: true });
writeFileSync(resolve(folder, 'schemas/config.schema.json'), formatted);
writeFileSync(resolve(folder, 'tartufo.toml.example'), example());
