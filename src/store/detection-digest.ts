import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { FLEET_FLAGS, ORG_FLAGS, QUEUE_FLAGS, WORKER_FLAGS } from '../settings/flags/fleet.js';
import { OUTPUT_FLAGS } from '../settings/flags/general.js';
import { VERIFY_FLAGS } from '../settings/flags/verify.js';
import { flagOf, SETTING_KEYS } from '../settings/keys.js';
import type { Options } from '../settings/options.js';
import { packageFile, packageVersion } from '../support/assets.js';
import { digestOfJson } from '../support/digest.js';

/** Settings count unless they are listed here, so a new one can cost a full scan but never hide a finding. */
const WITHOUT_EFFECT = new Set([
  ...Object.keys({ ...OUTPUT_FLAGS, ...VERIFY_FLAGS, ...FLEET_FLAGS, ...ORG_FLAGS, ...QUEUE_FLAGS, ...WORKER_FLAGS }),
  ...['earlierOutputs', 'store', 'full', 'notify', 'include', 'threads', 'bufferSize', 'tempDir', 'workDir'],
  // These name files, whose content is in the options too.
  ...['config', 'configFiles', 'targetSettings', 'rules', 'gitRulesRepo', 'includePaths', 'excludePaths', 'baseline'],
]);

let product: string | undefined;

function digestsIn(folder: string, names: RegExp): string[] {
  const files = readdirSync(packageFile(folder)).filter((name) => names.test(name));
  return files.sort().map((name) =>
    createHash('sha256')
      .update(readFileSync(packageFile(folder + name)))
      .digest('hex'),
  );
}

/** A digest of everything, other than the source itself, that decides what a scan finds. */
export function detectionDigest(options: Options): string {
  product ??= digestOfJson([
    packageVersion(),
    ...digestsIn('rules/', /\.toml$/),
    // The code decides too, and changes between two builds of one version.
    ...digestsIn('dist/', /^cli\.bundle\.js$|\.wasm$/),
  ]);
  return digestOfJson([product, settingsOf(options)]);
}

/**
 * Two scans with one scope look at the same things, so what only the first found is gone. `whole` says what a source holds
 * in all. Undefined if the options leave out a part that may change from run to run.
 */
export function scopeOf(whole: unknown, options: Options): string | undefined {
  const isNarrowed = SETTING_KEYS.some((key) => flagOf(key).power === 'range' && String(options[key] ?? ''));
  return whole === undefined || isNarrowed ? undefined : digestOfJson([whole, settingsOf(options)]);
}

function settingsOf(options: Options): unknown {
  const settings = Object.entries(options).filter(([key]) => !WITHOUT_EFFECT.has(key));
  settings.sort(([a], [b]) => (a < b ? -1 : 1));
  return [settings, options.configFiles.map((file) => basename(file))];
}
