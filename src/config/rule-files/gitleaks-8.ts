import type { PatternSource } from '../../patterns/parse.js';
import type { Companion, CustomRule, RuleAllowlist, Search } from '../../rules/custom-rule.js';
import { readGroup } from './gitleaks-7.js';
import { GO, readAllowlists } from './gitleaks-allowlist.js';
import type { Translated } from './rule-parts.js';
import { keywordsFor } from './rule-parts.js';
import type { Table } from './table.js';

/** What gitleaks' default config passes over, and so does every rule of a config that extends it. */

const anyOf = (names: string): string => `(?:${names.trim().replaceAll('.', '\\.').split(/\s+/).join('|')})`;

const ENDINGS =
  anyOf(`bmp gif jpg jpeg png svg tif tiff eot otf ttf woff woff2 doc docx xls xlsx pdf bin socket vsidx v2
  suo wsuo pdb exe gltf gem`);
const FILES = anyOf(`go.mod go.sum go.work go.work.sum gradlew gradlew.bat gradle.lockfile mvnw mvnw.cmd
  MavenWrapperDownloader.java deno.lock npm-shrinkwrap.json package-lock.json pnpm-lock.yaml yarn.lock Pipfile.lock
  poetry.lock javascript.json verification-metadata.xml Database.refactorlog vendor/modules.txt`);
const VENDORED = anyOf('github.com golang.org/x google.golang.org gopkg.in istio.io k8s.io sigs.k8s.io bundle ruby');
const FOLDERS = [
  anyOf('node_modules bower_components'),
  `vendor/${VENDORED}`,
  // Python's environments and installed packages.
  `${anyOf('env venv virtualenv')}/${anyOf('lib lib64')}`,
  `${anyOf('lib lib64')}/python[23][0-9.]+`,
  'python/[23][0-9.]+/lib',
  String.raw`[^/]+\.dist-info`,
].join('|');
const LIBRARIES = String.raw`${anyOf('angular bootstrap jquery plotly swagger-ui swaggerui')}[\w.-]*\.js(?:\.map)?`;

const DEFAULT_SKIPS: PatternSource = {
  ...GO,
  source: String.raw`(?i)gitleaks\.toml|\.${ENDINGS}$|(?:^|/)(?:(?:${FILES}|${LIBRARIES})$|(?:${FOLDERS})/)`,
};

/** A rule as far as the files read so far describe it: a file that extends another may add to its rules. */
interface Draft {
  id: string;
  table: Table;
  description?: string;
  regex?: PatternSource;
  path?: PatternSource;
  entropy?: number;
  /** The table that gives `secretGroup`, which can be checked only against the final regex. */
  groupTable?: Table;
  skipReport?: boolean;
  required: Table[];
  keywords: string[];
  allowlists: RuleAllowlist[];
}

/** `chain` is a config and then each one that it extends, in turn. */
export function readGitleaks8(chain: Table[], warn: (message: string) => void): Translated {
  const drafts = new Map<string, Draft>();
  const general: { list: RuleAllowlist; table: Table }[] = [];
  const disabled = new Set<string>();
  let usesDefault = false;
  for (const file of chain.toReversed()) {
    file.pass('title', 'description', 'minVersion');
    const extend = file.table('extend');
    usesDefault ||= extend?.boolean('useDefault') ?? false;
    const ids = extend?.strings('disabledRules') ?? [];
    const unknown = ids.filter((id) => !drafts.delete(id));
    for (const id of ids) disabled.add(id);
    if (unknown.length > 0) {
      warn(`disabledRules leaves the built-in rules on (${unknown.join(', ')}); --disable-rule turns one of ours off`);
    }
    const own = new Map(file.tables('rules').map((table) => [table.needed('id'), readDraft(table)]));
    for (const [id, draft] of own) drafts.set(id, merged(drafts.get(id), draft));
    general.push(...readAllowlists(file, 8));
  }

  const allowlists: RuleAllowlist[] = [];
  for (const { list, table } of general) {
    const targets = table.strings('targetRules');
    const builtInIds = targets.filter((id) => !drafts.has(id) && !disabled.has(id));
    if (builtInIds.length > 0 && !usesDefault) table.fail(`no rule has the id ${builtInIds[0]}`, 'targetRules');
    for (const id of targets) drafts.get(id)?.allowlists.push(list);
    if (targets.length === 0) allowlists.push(list);
    else if (builtInIds.length > 0) allowlists.push({ ...list, builtInIds });
  }

  const rules: CustomRule[] = [];
  for (const draft of drafts.values()) {
    if (usesDefault && !draft.regex && (!draft.path || draft.keywords.length > 0)) {
      // It adjusts a rule of gitleaks' default config. Ours stand in for those, and take only its allowlists.
      allowlists.push(...draft.allowlists.map((list) => ({ ...list, builtInIds: [draft.id] })));
      for (const key of ['entropy', 'secretGroup', 'keywords', 'path', 'required', 'skipReport'])
        draft.table.leaveUnread(key);
    } else if (!draft.regex && !draft.path) draft.table.fail(`the rule ${draft.id} needs a regex or a path`);
    else if (!draft.skipReport)
      rules.push({ ...toRule(draft, drafts), ...(usesDefault && { skippedPaths: DEFAULT_SKIPS }) });
  }
  return { rules, allowlists };
}

function readDraft(table: Table): Draft {
  table.pass('tags');
  return {
    id: table.needed('id'),
    table,
    description: table.string('description'),
    regex: table.pattern('regex', GO),
    path: table.pattern('path', GO),
    entropy: table.number('entropy') || undefined,
    groupTable: table.number('secretGroup') ? table : undefined,
    skipReport: table.boolean('skipReport'),
    required: table.tables('required'),
    keywords: table.strings('keywords'),
    allowlists: readAllowlists(table, 8).map(({ list }) => list),
  };
}

function merged(base: Draft | undefined, own: Draft): Draft {
  if (!base) return own;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    required: [...base.required, ...own.required],
    keywords: [...base.keywords, ...own.keywords],
    allowlists: [...base.allowlists, ...own.allowlists],
  };
}

function searchesOf({ regex, entropy, groupTable }: Draft): Search[] {
  if (!regex) return [];
  const group = groupTable && readGroup(groupTable, 'secretGroup', groupTable.parse(regex, 'regex').groupCount);
  return [{ pattern: regex, group: group ?? 'first', entropyAbove: entropy }];
}

function companionOf(table: Table, drafts: Map<string, Draft>): Companion {
  const id = table.needed('id');
  const helper = drafts.get(id);
  if (!helper?.regex) return table.fail(`no rule with a regex has the id ${id}`, 'id');
  const [withinLines, withinColumns] = [table.number('withinLines'), table.number('withinColumns')];
  return { anyOf: searchesOf(helper), withinLines, withinColumns, allowlists: helper.allowlists };
}

function toRule(draft: Draft, drafts: Map<string, Draft>): CustomRule {
  const { id, description, path, allowlists } = draft;
  const companions = draft.required.map((table) => companionOf(table, drafts));
  const searches = searchesOf(draft).map((search) => ({ ...search, companions }));
  const generic = id.toLowerCase().includes('generic');
  const [name, confidence] = [description ?? id, generic ? 'medium' : 'high'] as const;
  return { id, name, confidence, ...keywordsFor(searches, draft.keywords), searches, path, allowlists, generic };
}
