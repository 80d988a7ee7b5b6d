// How `allow` and `review` write signatures into the config.

import { existsSync, lstatSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { signatureIn } from '../../allow/signature.js';
import type { Discovery } from '../../config/discover.js';
import { configAbove, configIn, OWN_CONFIG_NAME } from '../../config/discover.js';
import { EditableConfig } from '../../config/editable-config.js';
import { merge, settle } from '../../config/merge.js';
import { sparseFiles } from '../../config/sparse.js';
import { ConfigError, UsageError } from '../../core/errors.js';
import type { Log } from '../../core/run.js';
import { fromOverrides } from '../../settings/given.js';
import { withFileLock } from '../../support/file-lock.js';
import { liesInside, projectRoot } from '../../support/paths.js';
import type { Invocation } from '../invocation.js';

export interface AcceptRequest extends Pick<Invocation, 'flags' | 'log'> {
  /** Where the search for the config begins. */
  folder: string;
}

/** Adds whole signatures to the last `--config` file, else to the config that a scan of the folder reads. */
export async function acceptSignatures(
  signatures: Iterable<string>,
  reason: string,
  { flags, log, folder }: AcceptRequest,
): Promise<void> {
  const { config: named, maxConfigSize: limit } = settle(merge(fromOverrides(flags)));
  const path = named.at(-1) ?? (await configToEdit(resolve(folder), { limit, warn: log.warn }));
  await withFileLock(path, async () => addTo(await EditableConfig.open(path, limit), new Set(signatures), reason, log));
}

/** The config that a scan from here reads, or else a new one at the root of the repository. */
async function configToEdit(here: string, search: Discovery): Promise<string> {
  const root = projectRoot(here);
  // A new file would take the place of the one in the index, with all of its entries.
  const hidden = await sparseFiles(root, [OWN_CONFIG_NAME]);
  if (hidden)
    throw new UsageError(
      `The sparse checkout leaves out ${OWN_CONFIG_NAME}. Run "git sparse-checkout add /${OWN_CONFIG_NAME}" first`,
    );
  const found = (await configIn(here, search)) ?? (await configAbove(here, search));
  if (found) return found.path;
  const path = join(root, OWN_CONFIG_NAME);
  const usable = existsSync(path) ? liesInside(dirname(path), path) : !lstatSync(path, { throwIfNoEntry: false });
  if (usable) return path;
  throw new ConfigError('this link is broken or leaves its folder; name the file to edit with --config', {
    file: path,
  });
}

async function addTo(config: EditableConfig, signatures: Set<string>, reason: string, log: Log): Promise<void> {
  for (const entry of config.entries) {
    const signature = signatureIn(entry.signature);
    if (signature && signatures.delete(signature)) log.info(`${config.name}:${entry.line} already allows ${signature}`);
  }
  if (signatures.size === 0) return;
  await config.add([...signatures].map((signature) => ({ signature, reason })));
  for (const signature of signatures) log.info(`Allowed ${signature} in ${config.name}`);
}
