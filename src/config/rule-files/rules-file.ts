/** Tells the formats of rules files apart by their content, and has each translated. */

import { ConfigError } from '../../core/errors.js';
import type { CustomRule, RuleAllowlist } from '../../rules/custom-rule.js';
import { readCatalogFormat } from './catalog-format.js';
import { notationOf, parseJson, parseToml, parseYaml } from './documents.js';
import { readGitleaks7 } from './gitleaks-7.js';
import { readGitleaks8 } from './gitleaks-8.js';
import { readKingfisher } from './kingfisher.js';
import { readNoir } from './noir.js';
import type { Translated } from './rule-parts.js';
import { Table } from './table.js';
import { readTartufoJson } from './tartufo-json.js';

export interface RulesFile {
  /** For messages. */
  name: string;
  text: string;
  /** It is in some legacy code page, and has been read as Latin-1. */
  encodingIsGuessed: boolean;
  trusted: boolean;
  /** The file that this one's `extend.path` names, or else why it cannot be had. */
  extended(path: string): Promise<RulesFile | string>;
}

const NOT_UTF8 =
  'The likely cause: the file is not UTF-8, but in a code page such as Shift-JIS or GBK; save it as UTF-8';
const MAX_EXTENDS = 10;
const FORMATS = "our TOML ([[rule]]), tartufo's JSON, gitleaks' TOML, or the YAML of Kingfisher or Noir";

/** Gathers the rules of several files, and what is to be said about them all. */
export class RulesReader {
  readonly rules: CustomRule[] = [];
  readonly allowlists: RuleAllowlist[] = [];
  /** For each key that was not honoured, the first file that has it. */
  private readonly unhonoured = new Map<string, string>();

  constructor(private readonly warn: (message: string) => void) {}

  read(file: RulesFile): Promise<void> {
    return withEncodingHint(file, () => this.readAny(file));
  }

  /** For a file that is known to be gitleaks', and so may be empty. */
  readGitleaks(file: RulesFile): Promise<void> {
    return withEncodingHint(file, async () => this.gitleaks(file, new Table(parseToml(file.text, file.name))));
  }

  private async readAny(file: RulesFile): Promise<void> {
    const { name, text } = file;
    const notation = notationOf(text, name);
    const documents =
      notation === 'yaml' ? await parseYaml(text, name) : [(notation === 'json' ? parseJson : parseToml)(text, name)];
    const unknown = new ConfigError(`holds no rules in a known format: ${FORMATS}`, { file: name });
    if (documents.length === 0) throw unknown;
    for (const document of documents) {
      if (typeof document.root !== 'object' || Array.isArray(document.root)) throw unknown;
      const table = new Table(document);
      const hasList = (key: string): boolean => Array.isArray((document.root as Record<string, unknown>)[key]);
      if (notation === 'toml') {
        if (table.has('rule')) this.add(file, [table], { rules: readCatalogFormat(table) });
        else if (['rules', 'allowlist', 'allowlists', 'extend'].some((key) => table.has(key)))
          await this.gitleaks(file, table);
        else if (table.has('tool')) table.fail('this is a config, not a rules file; give it with --config');
        else throw unknown;
      } else if (hasList('rules')) this.add(file, [table], { rules: readKingfisher(table) });
      else if (hasList('matchers')) this.add(file, [table], { rules: readNoir(table) });
      else if (notation === 'json') this.add(file, [table], { rules: readTartufoJson(table) });
      else throw unknown;
    }
  }

  /** Says once which keys were not honoured. */
  finish(): void {
    const [first, ...others] = new Set(this.unhonoured.values());
    const files = others.length > 0 ? `${first} and other rules files` : first;
    if (first) this.warn(`${files}: these keys are not honoured: ${[...this.unhonoured.keys()].sort().join(', ')}`);
  }

  private async gitleaks(file: RulesFile, table: Table): Promise<void> {
    if (isVersion7(table)) return this.add(file, [table], readGitleaks7(table));
    const chain = [table];
    for (let [last, top] = [file, table]; ; ) {
      const extend = top.table('extend');
      const path = extend?.string('path');
      if (!extend || !path) break;
      if (extend.boolean('useDefault')) extend.fail('extend takes either path or useDefault, not both', 'path');
      if (chain.length > MAX_EXTENDS)
        extend.fail(`extend goes in a circle, or more than ${MAX_EXTENDS} files deep`, 'path');
      const base = await last.extended(path);
      if (typeof base === 'string') return extend.fail(`cannot extend ${path}: ${base}`, 'path');
      [last, top] = [base, new Table(parseToml(base.text, base.name))];
      chain.push(top);
    }
    this.add(
      file,
      chain,
      readGitleaks8(chain, (message) => this.warn(`${file.name}: ${message}`)),
    );
  }

  private add(
    { name, trusted, encodingIsGuessed }: RulesFile,
    tables: Table[],
    { rules, allowlists = [] }: Translated,
  ): void {
    for (const key of tables.flatMap((table) => table.unread))
      if (!this.unhonoured.has(key)) this.unhonoured.set(key, name);
    if (encodingIsGuessed)
      this.warn(`${name}: it is not UTF-8, so letters beyond ASCII may be misread; save it as UTF-8`);
    if (!trusted && rules.some(({ verify, revoke }) => verify ?? revoke)) {
      this.warn(
        `${name}: its verifiers are ignored; only a file named on the command line or in a --config may have them`,
      );
    }
    for (const rule of rules)
      this.rules.push(trusted ? rule : { ...rule, isDiscovered: true, verify: undefined, revoke: undefined });
    for (const list of allowlists) this.allowlists.push(list);
  }
}

/** In Shift-JIS and GBK, the second byte of a character can be a backslash or a bracket, which a parser then complains of. */
async function withEncodingHint({ encodingIsGuessed }: RulesFile, read: () => Promise<void>): Promise<void> {
  try {
    await read();
  } catch (error) {
    if (encodingIsGuessed && error instanceof ConfigError) error.message += `. ${NOT_UTF8}`;
    throw error;
  }
}

function isVersion7(file: Table): boolean {
  const rules = file.tables('rules');
  if (file.has('extend') || file.has('allowlists')) return false;
  if (rules.length > 0) return !rules.some((rule) => rule.has('id'));
  return file.tables('allowlist').some((list) => list.has('files') || list.has('repos'));
}
