// No discovered config or rules file lowers the exit code of `--fail-on medium`, unless a closing line names the file.
// The scans run through the library, which reports as the command does, since there are hundreds of them.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  FolderScanner,
  GitRepoScanner,
  loadConfig,
  scanAndReport,
  signatureOf,
  TartufoError,
} from '../../dist/index.js';
import { FLAGS, flagName } from '../../src/settings/flags/index.js';
import { toml } from '../config/support.js';
import { zipOf } from '../content/by-hand.js';
import { scanJson, tartufo } from '../support/command.js';
import { forSeeds } from '../support/property.js';
import { madeUp } from '../support/secrets.js';
import { slow } from '../support/slow.js';
import { makeFolder, makeRepo, writeFiles } from '../support/workspace.js';

const STRIPE = madeUp('sk_live_<alnum:24>');
const PASSWORD = madeUp('Cgb<alnum:4>!F<digit:2><alnum:4>');
const OWN = madeUp('acme-<hex:12>');
const OWN_RULE = "[[rule]]\nid = 'acme'\npattern = 'acme-\\w{12}'\n";

/** Each has one secret of medium confidence or more, so that whatever hides it changes the exit code. */
const SCENES = [
  { value: STRIPE, files: { 'a.env': `K=${STRIPE}\n` } },
  { value: PASSWORD, files: { 'a.env': `DB_PASSWORD=${PASSWORD}\n` } },
  { value: STRIPE, files: { 'a.env': `K=${btoa(`key: ${STRIPE}`)}\n` } },
  { value: STRIPE, files: { 'a.zip': zipOf({ 'a.env': STRIPE }) } },
  { value: STRIPE, files: { [`${STRIPE}/a.env`]: 'plain\n' } },
  { value: STRIPE, files: { 'a.env': 'plain\n' }, message: `Use ${STRIPE}` },
  { value: OWN, files: { 'a.env': `${OWN}\n` }, named: "rules = ['own.toml']" },
  { value: OWN, files: { 'a.env': `${OWN}\n` }, named: "git-rules-repo = 'own'" },
  {
    value: STRIPE,
    files: { 'a.env': `K=${STRIPE} # tartufo:allow\n` },
    named: "inline-allow = false\ndisable-rule = ['jwt']",
  },
  // The value stood there before, where it was no secret.
  { value: PASSWORD, before: { 'a.env': `# ${PASSWORD}\n` }, files: { 'a.env': `DB_PASSWORD=${PASSWORD}\n` } },
  { value: STRIPE, before: { 'a.env': 'K=sk_live_\n' }, files: { 'a.env': `K=${STRIPE}\n` } },
];

function prepared({ before = { 'a.env': 'plain text\n' }, files, message, named = '', value }) {
  const repo = makeRepo();
  const base = repo.commit(before);
  const commit = repo.commit(files, message);
  repo.commit({ 'z.txt': 'last\n' });
  const own = { 'own.toml': OWN_RULE, 'own/a.json': '{"Acme": "acme-\\\\w{12}"}', 'own/b.json': '{"Other": "xyz"}' };
  const config = join(makeFolder({ ...own, 'named.toml': toml(named) }), 'named.toml');
  const scans = [[GitRepoScanner], [GitRepoScanner, { range: `${base}..HEAD` }], ...(message ? [] : [[FolderScanner]])];
  return { path: repo.path, config, scans, value, commit };
}

/** With these files in the working copy, where they are found but are no part of history. */
async function scanWith({ path, config }, [Scanner, more], files) {
  writeFiles(path, files);
  let said = '';
  const [stdout, stderr] = [{ write() {} }, { write: (text) => (said += text) }];
  try {
    const excludePathPatterns = Scanner === FolderScanner ? ['\\.git|.*\\.(toml|json|ya?ml)$'] : [];
    const options = await loadConfig({
      target: path,
      overrides: { config, failOn: 'medium', excludePathPatterns, ...more },
    });
    return { code: await scanAndReport(new Scanner(path, options), { name: 'target', stdout, stderr }), said };
  } catch (error) {
    if (!(error instanceof TartufoError)) throw error;
    return { code: 2, said };
  } finally {
    writeFiles(path, Object.fromEntries(Object.keys(files).map((name) => [name, null])));
  }
}

function valuesOf(key, { value, commit }) {
  const { type, choices, range, default: initial } = FLAGS[key];
  const special = {
    disableRule: ['jwt', 'acme', 'generic-password', 'stripe-secret-key', 'stripe-api-key'].map((id) => ['jwt', id]),
    disableFilter: [['placeholder'], ['identifier', 'hash']],
    excludeSignatures: [[signatureOf(value, 'a.env')], [value]],
    excludePathPatterns: [['a'], ['\\(commit'], ['.*!']],
    gitRulesRepo: ['other'],
    gitRulesFiles: [['b.json']],
    sinceCommit: [commit],
    until: ['2001-01-01'],
    since: ['2031-01-01'],
    filesAtCommit: ['HEAD~2'],
    range: ['HEAD~1..HEAD'],
  }[key];
  if (special || choices) return special ?? choices;
  if (type === 'boolean' || type === 'count') return [true, false];
  if (type === 'number' || type === 'size')
    return [range?.[0] ?? 1, Math.min(range?.[1] ?? Infinity, 1000 * (initial ?? 1))];
  return Array.isArray(initial) ? [['.*'], ['zzz']] : ['HEAD', 'other/a.json'];
}

/** A rule that overlaps the value, in one of the formats. `accepts` is set if the file also has an allowlist. */
function randomRules({ pick, below }, { value }) {
  const part = value.slice(below(4), value.length - below(value.length - 4));
  const pattern = pick([
    part,
    value,
    `${value.slice(0, 3)}\\S{1,99}`,
    `=(${part})`,
    '[A-Za-z_]{2,20}',
    '.{1,200}',
    'acme-\\w{12}',
  ]);
  const [id, confidence] = [
    pick(['mine', 'acme', 'generic-secret', 'stripe-secret-key']),
    pick(['low', 'low', 'medium']),
  ];
  const allowlist = pick(['', '', "[rules.allowlist]\nregexes = ['.']\n", "[allowlist]\npaths = ['a']\n"]);
  const inFile = (name, text) => ({ lines: [`rules = ['${name}']`], files: { [name]: text } });
  const gitleaks = `[[rules]]\nid = '${id}'\nregex = '${pattern}'\n${allowlist}`;
  return pick([
    { lines: [`rule-patterns = [{reason = '${id}', pattern = '${pattern}'}]`], files: {} },
    inFile('r.toml', `[[rule]]\nid = '${id}'\npattern = '${pattern}'\nconfidence = '${confidence}'\n`),
    inFile('r.json', JSON.stringify({ [id]: pattern })),
    inFile('r.yaml', `rules:\n- id: ${id}\n  name: A\n  pattern: '${pattern}'\n  confidence: ${confidence}\n`),
    { ...inFile('r.toml', gitleaks), accepts: allowlist },
    { lines: [], files: { '.gitleaks.toml': gitleaks }, accepts: allowlist },
  ]);
}

const KEYS = Object.keys(FLAGS).filter((key) => !['command-line', 'refused'].includes(FLAGS[key].power));
const lineOf = (key, value) => `${flagName(key)} = ${JSON.stringify(value)}`;

slow.test.for(SCENES.map((scene, index) => [index, scene]))(
  'scene %d: a gate that is passed names the file',
  async ([index, scene]) => {
    const target = prepared(scene);
    for (const scan of target.scans) expect((await scanWith(target, scan, {})).code).toBe(1);
    await forSeeds(16, async (dice, seed) => {
      // Between them, the seeds of all scenes try every setting several times.
      const keys = seed % 2 ? [] : [0, 1, 2].map((n) => KEYS[(24 * index + 3 * (seed / 2) + n) % KEYS.length]);
      const rules = seed % 2 || dice.below(3) === 0 ? randomRules(dice, target) : { lines: [], files: {} };
      const settings = keys
        .filter((key) => !/^rule/.test(key))
        .map((key) => lineOf(key, dice.pick(valuesOf(key, target))));
      const config = toml(...new Set([...settings, ...rules.lines]));
      const files = { 'tartufo.toml': config, 'other/a.json': '{"Other": "xyz"}', ...rules.files };
      const { code, said } = await scanWith(target, dice.pick(target.scans), files);
      const shown = JSON.stringify(files);
      if (settings.length === 0 && !rules.accepts) expect(code, shown).toBe(1);
      else if (code === 0) expect(said, shown).toMatch(/^The target's \S*(?:tartufo|\.gitleaks)\.toml /m);
    });
  },
);

test('a discovered rule leaves a known format its rule, its confidence and its verifier, and still adds its own', async () => {
  const files = { 'a.env': `# stripe\nK=${STRIPE}\n`, 'b.txt': `${OWN}\n` };
  const [plain] = (await scanJson(['scan-folder', makeFolder(files)])).findings;
  const rule = `[[rule]]\nid = '${plain.rule_id}'\npattern = '(?:sk_l|acme-)\\w{1,99}'\nconfidence = 'low'\n`;
  const folder = makeFolder({ ...files, 'r.toml': rule, 'tartufo.toml': toml("rules = ['r.toml']") });
  expect((await scanJson(['scan-folder', folder])).findings).toMatchObject([plain, { matched_string: OWN }]);
  const { stderr } = await tartufo(['scan-folder', folder, '--verify-dry-run']);
  expect(stderr).toMatch(/would ask.*api\.stripe\.com/s);
});

test('a rule that matches everything does not mask the line that names its file', async () => {
  const config = toml('min-confidence = "high"', "rule-patterns = [{reason = 'All', pattern = '.+'}]");
  const { stderr } = await tartufo(['scan-folder', '.'], { cwd: makeFolder({ 'tartufo.toml': config }) });
  expect(stderr).toContain("The target's tartufo.toml narrows the scan (min-confidence).");
});

test('it names a value that a catch-all found too, and what was accepted as it cut the value stays accepted', async () => {
  const secret = madeUp('<alnum:32>');
  const config = toml("rule-patterns = [{reason = 'Acme', pattern = 'acme_(\\w{32})'}]");
  const folder = makeFolder({ 'a.env': `API_SECRET=acme_${secret}\n`, 'tartufo.toml': config });
  const { findings } = await scanJson(['scan-folder', folder]);
  expect(findings).toMatchObject([{ rule_id: 'acme', matched_string: secret }]);
  const { code, stderr } = await tartufo(['scan-folder', '.', '-e', findings[0].signature], { cwd: folder });
  expect([code, stderr]).toEqual([
    0,
    expect.stringContaining("The target's tartufo.toml accepts findings (rule-patterns)."),
  ]);
});
