import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { loadConfig } from '../../dist/index.js';
import { FLAGS, flagName } from '../../src/settings/flags/index.js';
import { execute } from '../support/command.js';
import { makeFolder } from '../support/workspace.js';
import { toml } from './support.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const read = (path, folder = ROOT) => readFileSync(join(folder, path), 'utf8');
const example = read('tartufo.toml.example');

test('the schema and the example follow the table (else run: node scripts/config-reference.js)', async () => {
  const folder = makeFolder();
  expect((await execute(process.execPath, [join(ROOT, 'scripts/config-reference.js'), folder])).stderr).toBe('');
  for (const path of ['tartufo.toml.example', 'schemas/config.schema.json'])
    expect(read(path)).toBe(read(path, folder));
});

test('the example loads without a warning, and changes nothing', async () => {
  const warnings = [];
  const target = makeFolder({ 'tartufo.toml': example });
  const options = await loadConfig({ target, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([]);
  expect(options).toEqual({ ...(await loadConfig()), configFiles: [join(target, 'tartufo.toml')] });
});

test('the example shows every key, as the schema wants it', () => {
  const validate = new Ajv({ allowMatchingProperties: true }).compile(JSON.parse(read('schemas/config.schema.json')));
  const uncommented = parse(example.replace(/^( *)# (?=[a-z-]+ = |\{)/gm, '$1'));
  const keys = Object.keys(FLAGS).filter((key) => FLAGS[key].power !== 'command-line');
  expect(Object.keys(uncommented.tool.tartufo)).toEqual(['config-version', ...keys.map(flagName)]);
  expect(validate(uncommented), JSON.stringify(validate.errors)).toBe(true);
  expect(validate(parse(toml('max_depth = 3', 'no-entropy = true')))).toBe(true);
  for (const line of ['max_depth = 0', 'entropi = true', 'exclude-signatures = [{reason = "x"}]']) {
    expect(validate(parse(toml(line))), line).toBe(false);
  }
});
