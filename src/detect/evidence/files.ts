/** What the kind of file says. None of it counts against a token with a prefix. */
import type { Verdict } from '../match.js';
import { CROWD, LONG_LINE } from './crowd.js';
import { NAMED, type PathEvidence, SHAPELESS } from './piece.js';
import type { EvidenceId } from './weights.js';

const SOURCE_CODE =
  /\.(?:[cm]?[jt]sx?|coffee|vue|svelte|py[ix]?|ipynb|rb|erb|go|rs|java|kts?|scala|groovy|gradle|cs|cshtml|razor|vb|fs|c|cc|cpp|cxx|h|hpp|mm?|swift|php|p[lm]|lua|dart|exs?|erl|hs|clj|r|jl|zig|tcl|sql|bicep|nix|proto|graphql|map|html?|diff|patch)$/i;
/** Anything but the formats in which a value without quotes runs to the end of its line. */
const NOT_SETTINGS = /^(?!.*\.(?:ya?ml|properties|ini|cfg|cnf|conf|env)(?:\.[\w-]+)?$)/i;

/** `test/a.py`, `a.spec.ts`, `UserTest.java`. Not `latest/a.py`. */
const TESTS =
  /(?:^|[/._-])(?:tests?|testing|testdata|specs?|e2e|cypress|features|fixtures?|factories|mocks?|stubs?|conftest|stories)[/._-]|(?:Tests?|Spec|IT)[/.]/;
const THIRD_PARTY =
  /(?:^|[/!])(?:vendor|node_modules|bower_components|third[_-]?party|Pods|site-packages|Godeps)\/|[.-]min\.(?:js|css)$|\.map$/;
/** Where people write, and may keep a list of keys: code, settings, notes, and a file that is named for secrets. */
const WRITTEN_BY_HAND =
  /\.(?:txt|md|rst|env|ini|conf|cfg|toml|properties|sh|tf|tfvars)$|(?:^|\/)\.?[^./]*$|(?:^|\/)\.env|(?:key|token|secret|cred|pass)[^/]*$/i;
const DATA_FORMAT = /\.(?:sql|html?|ipynb|map)$/i;

function holdsData(path: string): boolean {
  if (WRITTEN_BY_HAND.test(path)) return false;
  return !SOURCE_CODE.test(path) || [DATA_FORMAT, TESTS, THIRD_PARTY].some((kind) => kind.test(path));
}

const isUnnamed = (_: Verdict, evidence: readonly EvidenceId[]): boolean => evidence.includes('no-name');

/**
 * A file that is named for the one secret that it holds: `master.key`, `db_password.txt`, `secrets/smtp`. Not
 * `monkey.txt`.
 */
export const SECRET_FILE =
  /(?:^|[/!])(?:[^/]*\.(?:key|secret|token|pass|pwd|password)|(?:[^/]*[._-])?(?:password|passwd|pass|pwd|secret|token|api_?key|key|keyfile)(?:[_-][\w-]+)?(?:\.txt)?|\.?secrets\/[\w-]+(?:\.txt)?)$/i;

/** Tests and manuals hold real keys as any file does. It is their passwords that are made up. */
const isChosen = (_: Verdict, evidence: readonly EvidenceId[]): boolean => !evidence.includes('long-random');

export const FILES: PathEvidence[] = [
  {
    id: 'unquoted-in-code',
    says: 'it has no quotes, in source code',
    on: NAMED,
    filter: 'expression',
    isFact: true,
    path: SOURCE_CODE,
    when: ({ unquoted }) => unquoted === 'word',
    acts: [['a.py', 'pass<>word = quay_<digit:4>']],
    spares: [
      ['a.py', 'pass<>word = "quay_<digit:4>"'],
      ['a.ini', 'pass<>word = quay_<digit:4>'],
    ],
  },
  {
    id: 'terraform-reference',
    says: 'it has no quotes, in Terraform, and reads as a reference',
    on: NAMED,
    filter: 'expression',
    isFact: true,
    path: /\.(?:tf|hcl)$/i,
    when: ({ unquoted }, evidence) =>
      unquoted === 'word' && (evidence.includes('lookup') || evidence.includes('letters-only')),
    acts: [['a.tf', 'pass<>word = sunshine']],
    spares: [['a.tf', 'user_data = <<EOF\npass<>word: Harbor<digit:4>\nEOF']],
  },
  {
    id: 'rest-of-line',
    says: 'it is several words without quotes, in a file where a space ends a value',
    on: NAMED,
    filter: 'expression',
    isFact: true,
    path: NOT_SETTINGS,
    when: ({ unquoted }) => unquoted === 'line',
    acts: [['a.md', 'pass<>word: Harbor<digit:4> by default']],
    spares: [['a.yml', 'pass<>word: Harbor<digit:4> Quay']],
  },
  {
    id: 'translation',
    says: 'it is in a translation',
    on: NAMED,
    filter: 'sample-word',
    path: /(?:^|[/._-])(?:i18n|l10n|locales?|langs?|languages?|translations?|messages|strings|bundles|lproj)[/._-]|\.(?:po|resx|xlf|xliff|arb|ftl|strings)$/i,
    when: (verdict, evidence) => isChosen(verdict, evidence) && !evidence.includes('own-number'),
    acts: [['locales/nl.yml', 'password: toegangscode']],
    spares: [['res/values/strings.xml', '<string name="api_key"><hex:32></string>']],
  },
  {
    id: 'test-file',
    says: 'it is in a test',
    on: NAMED,
    filter: 'sample-word',
    path: TESTS,
    when: isChosen,
    acts: [['test/a.yml', 'pass<>word: sunshine']],
    spares: [
      ['latest/a.yml', 'pass<>word: sunshine'],
      ['test/a.yml', 'password: <alnum:24>'],
    ],
  },
  {
    id: 'manual',
    says: 'it is in a manual or a sample',
    on: NAMED,
    filter: 'sample-word',
    path: /(?:^|[/._-])(?:docs?|examples?|samples?|demos?|tutorials?|readme)(?:[/._-]|$)|\.(?:md|mdx|markdown|rst|adoc|textile|dist|template)$/i,
    when: isChosen,
    acts: [
      ['README.md', 'pass<>word: sunshine'],
      ['.env.example', 'PASS<>WORD=sunshine'],
    ],
    spares: [['docker.yml', 'pass<>word: sunshine']],
  },
  {
    id: 'third-party',
    says: "it is in a copy of somebody else's code",
    on: NAMED,
    filter: 'sample-word',
    path: THIRD_PARTY,
    acts: [['vendor/pq/conn.go', 'pass<>word = "sunshine"']],
    spares: [['vendors.go', 'pass<>word = "sunshine"']],
  },
  {
    id: 'third-party-test',
    says: "it is test data in a copy of somebody else's code",
    on: SHAPELESS,
    filter: 'sample-word',
    path: { test: (path) => THIRD_PARTY.test(path) && TESTS.test(path.slice(path.search(THIRD_PARTY))) },
    acts: [['vendor/pq/conn_test.go', 'run("<alnum:40>")']],
    spares: [
      ['vendor/pq/conn.go', 'run("<alnum:40>")'],
      ['test/vendor/conn.go', 'run("<alnum:40>")'],
    ],
  },
  {
    id: 'generated-file',
    says: 'it is in a drawing, a mail, a build script or a project file that a tool wrote',
    on: SHAPELESS,
    filter: 'embedded-data',
    path: /\.(?:svg|drawio|excalidraw|graffle|[we]mf|rtf|eps|ai|ps|pdf|eml|mbox|pbxproj|xib|storyboard|xccheckout|xcscmblueprint|xcuserstate|sln|uml|xmi|mwb|tmTheme|terminal|itermcolors|unity|prefab|meta|dll|pdb|css|map)(?:$|[!.])|(?:^|[/!])(?:ltmain\.sh|libtool|configure)$|!(?:customXml\/|docProps\/|xl\/workbook\.xml)/i,
    when: (_, evidence) => !evidence.includes('secret-name') && !evidence.includes('own-number'),
    acts: [['plan.svg', '<g data-cell="<alnum:40>">']],
    spares: [['plan.svg', '<text>api_key = <alnum:40></text>']],
  },
  {
    id: 'one-of-many',
    says: `it is one of ${CROWD} or more unnamed random strings in a file of data`,
    on: ['bare'],
    filter: 'identifier',
    path: { test: holdsData },
    needsCrowd: true,
    when: isUnnamed,
    acts: [['orders.csv', '7,<alnum:40>\n'.repeat(CROWD)]],
    spares: [
      ['orders.csv', '7,<alnum:40>\n'.repeat(CROWD - 1)],
      ['tokens.csv', '7,<alnum:40>\n'.repeat(CROWD)],
      ['a.txt', '<alnum:40>\n'.repeat(CROWD)],
    ],
  },
  {
    id: 'many-in-bulk',
    says: `it is one of ${CROWD} or more unnamed random strings, in minified code or a saved page`,
    on: ['bare'],
    filter: 'embedded-data',
    path: { test: (path) => !holdsData(path) },
    needsCrowd: true,
    when: (_, evidence) => evidence.includes('long-line'),
    acts: [['a.js', `run("<alnum:40>");${'a=1;'.repeat(LONG_LINE / 2)}`.repeat(CROWD)]],
    spares: [['a.js', 'run("<alnum:40>");\n'.repeat(CROWD)]],
  },
  {
    id: 'recording',
    says: 'it has no name, in a recorded response, a cache or a snapshot',
    on: ['bare'],
    filter: 'identifier',
    path: /(?:^|[/_.-])(?:cassettes?|vcr|recordings?|snapshots?|responses|caches?|framework\/sessions)_{0,2}\/|\.(?:snap|har)$/i,
    when: (_, evidence) => !evidence.includes('secret-name'),
    acts: [['spec/cassettes/shop.yml', '- <alnum:40>']],
    spares: [['spec/cassettes/shop.yml', 'token: <alnum:40>']],
  },
  {
    id: 'lock-file',
    says: 'it is in a list of packages, which are named after passwords and vendors too',
    on: SHAPELESS,
    filter: 'checksum',
    path: /(?:\.lock|[.-]lock\.(?:json|ya?ml|hcl)|shrinkwrap\.json|go\.sum|\.resolved|\.deps\.json|project\.assets\.json)$/,
    when: ({ traits }, evidence) =>
      !traits?.place && !evidence.includes('secret-name') && !evidence.includes('no-name'),
    acts: [['yarn.lock', '  parse-pass<>wd: "patch:shop#1"']],
    spares: [['yarn.lock', 'resolved "https://ops:<alnum:20>@npm.acme.test/a.tgz"']],
  },
  {
    id: 'account-file',
    says: 'it is in a file of accounts or a dump of a database',
    on: ['hash'],
    path: /(?:^|[/!._-])(?:g?shadow-?|htpasswd[\w.-]*|passwd|(?<![._-])auth)(?:\.(?:bak|old|txt))?$|\.(?:[a-z]{0,2}sql|dump|pgdump|dmp|ldif|csv|tsv|sqlite3?|db)$/i,
    acts: [
      ['etc/shadow', 'ops:$6$<alnum:16>$<alnum:86>:19000:0:99999:7:::'],
      ['.htpasswd', 'ops:$apr1$<alnum:8>$<alnum:22>'],
      ['dump.sql', "INSERT INTO users VALUES (1,'ops','$2a$10$<alnum:53>');"],
    ],
    spares: [['README.md', 'ops:$apr1$<alnum:8>$<alnum:22>']],
  },
];
