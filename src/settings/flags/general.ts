import type { ExclusionEntry, PathPatternEntry, RulePatternEntry, SignatureEntry } from '../entries.js';
import { automatic, choice, entries, type Flag, list, number, size, text, toggle } from './flag.js';

const GIB = 2 ** 30;

export const CONFIG_FLAGS = {
  config: list('command-line', 'FILE', 'Read this config first; may repeat'),
  targetConfig: toggle('refused', true, "Read the target's own config"),
  configRef: text('refused', 'REF', "Read the target's config and ignore files from this commit"),
};

export const DETECTION_FLAGS = {
  profile: choice(
    'narrows',
    ['default', 'classic'],
    "default has every rule and filter; classic gives tartufo's own results",
  ),
  entropy: toggle('narrows', true, 'Look for random-looking strings'),
  entropySensitivity: number('narrows', 75, 'From 0 to 100; lower reports more', { range: [0, 100] }),
  regex: toggle('narrows', true, 'Run rules'),
  defaultRegexes: toggle('narrows', true, 'Run the built-in rules'),
  scanFilenames: toggle('narrows', true, 'Scan the names of files too'),
  pii: toggle(
    'only-on',
    false,
    'Also report personal data: cards, IBANs, national ids, lists of addresses; always masked',
  ),
  minConfidence: choice('narrows', ['low', 'medium', 'high'], 'Hide findings below this confidence'),
  disableRule: list('narrows', 'ID', 'Turn a rule off; may repeat'),
  disableFilter: list('narrows', 'ID', 'Turn a noise filter or a piece of evidence off; may repeat'),
  showFiltered: toggle('free', false, 'Also list what was hidden as noise, and the evidence'),
  rules: list('accepts', 'FILE', "More rules: our TOML, tartufo's JSON, gitleaks, Kingfisher or Noir; may repeat"),
  rulePatterns: entries<RulePatternEntry>('adds', 'ENTRY', 'Rules of your own', { hidden: true }),
  gitRulesRepo: text('accepts', 'PATH|URL', 'A folder or git repository of rules files'),
  gitRulesFiles: list('accepts', 'GLOB', 'The files to read from it (*.json); may repeat'),
};

export const ALLOW_FLAGS = {
  includePathPatterns: entries<PathPatternEntry>('skips', 'PATTERN', 'Scan only paths that start so; may repeat', {
    short: 'ip',
  }),
  excludePathPatterns: entries<PathPatternEntry>('skips', 'PATTERN', 'Skip paths that start so; may repeat', {
    short: 'xp',
  }),
  includePaths: text('skips', 'FILE', 'A file of path patterns to include', { short: 'i' }),
  excludePaths: text('skips', 'FILE', 'A file of path patterns to exclude', { short: 'x' }),
  excludeSignatures: entries<SignatureEntry>('accepts', 'SIGNATURE', 'Accept this finding; may repeat', { short: 'e' }),
  excludeEntropyPatterns: entries<ExclusionEntry>(
    'accepts',
    '[PATH::]PATTERN',
    'Accept such entropy findings; may repeat',
    {
      short: 'xe',
    },
  ),
  excludeRegexPatterns: entries<ExclusionEntry>('accepts', '[PATH::]PATTERN', 'Accept such rule findings; may repeat', {
    short: 'xr',
  }),
  baseline: text('accepts', 'FILE', 'Report only findings that this baseline lacks'),
  inlineAllow: toggle('narrows', true, "Honour tartufo:allow and other scanners' inline comments"),
};

const verbose: Flag<number> = {
  type: 'count',
  power: 'free',
  default: 0,
  short: 'v',
  help: 'Also list the config files read, the files skipped, and the evidence on each finding',
};

export const OUTPUT_FLAGS = {
  outputFormat: choice(
    'format',
    [
      'text',
      'json',
      'compact',
      'report',
      'sarif',
      'csv',
      'jsonl',
      'junit',
      'github',
      'gitlab',
      'toon',
      'html',
      'filter-repo',
    ],
    'The format of the report',
    { short: 'of', aliases: ['format'] },
  ),
  json: toggle('format', false, 'The same as --output-format json', { hidden: true }),
  compact: toggle('format', false, 'The same as --output-format compact', { hidden: true }),
  output: text('refused', 'FILE', 'Write the report to this file, and text to the terminal; may repeat', {
    short: 'o',
    repeats: true,
  }),
  outputDir: text('refused', 'DIR', 'Also write one JSON file per finding below this folder', { short: 'od' }),
  redact: automatic('only-on', 'Mask values (default: in all formats but json, compact, filter-repo and --output-dir)'),
  failOn: choice(
    'gate',
    ['low', 'medium', 'high'],
    'Report everything, but fail only on findings of this confidence and above',
  ),
  exitCode: number('refused', 1, 'The exit code when there are findings', { range: [0, 255] }),
  quiet: toggle('free', false, 'Print only findings, warnings and errors', { short: 'q' }),
  verbose,
  color: automatic('free', 'Use colour (default: on a terminal)'),
  logTimestamps: toggle('free', true, 'Put the time on verbose messages'),
  progress: automatic('free', 'Show a progress bar (default: for long scans on a terminal)', { short: 'p' }),
};

export const RESOURCE_FLAGS = {
  strict: toggle('only-on', false, 'Exit with 2 if anything but pictures, fonts, media and excluded paths goes unread'),
  threads: number('limit', undefined, 'How many threads scan (default: one a core, up to 8)', { range: [1, 256] }),
  bufferSize: number('limit', 10_000, 'How many findings a report keeps in memory; the rest wait on disk'),
  tempDir: text('refused', 'DIR', 'Where temporary files go', { short: 'td' }),
  maxFileSize: size('limit', 16 * GIB, 'The largest file to scan'),
  maxDeltaDepth: number('limit', 10_000, 'The longest chain of deltas in a pack'),
  maxDecodeDepth: number('effort', 3, 'How many layers of encoding to undo', { range: [0, 10] }),
  patternTimeout: number('refused', 10, 'Seconds that a pattern of your own may take on one file', {
    range: [0.01, 86_400],
  }),
  maxConfigSize: size('refused', 16 * 2 ** 20, 'The largest config or rules file'),
};
