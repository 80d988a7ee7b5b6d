import { isFolder } from '../git/layout.js';
import type { RulePatternEntry } from '../settings/entries.js';
import { faultIn, type Given, type Warn } from '../settings/given.js';
import type { Options } from '../settings/options.js';
import { displayPath } from '../support/paths.js';
import { looksBare } from './discover.js';
import type { Standing } from './merge.js';
import { existingPath } from './named-files.js';
import type { RuleSetRequest } from './rule-files/request.js';
import { type LoadedRules, loadRuleSet } from './rule-files/rule-set.js';
import type { SharedConfig } from './shared.js';
import { isUrl } from './trust.js';

interface RuleSources {
  standing: Standing;
  options: Options;
  target: RuleSetRequest['target'];
  warn: Warn;
  signal: AbortSignal | undefined;
  shared: SharedConfig | undefined;
}

function isTrusted({ file }: Given): boolean {
  return file?.trusted ?? true;
}

/** The user's own rules: from the config, from files, from a folder or repository, and from the target. */
export async function readRules(sources: RuleSources): Promise<LoadedRules> {
  const { standing, options, target, warn, signal, shared } = sources;
  const request: RuleSetRequest = {
    rulePatterns: standing
      .get('rulePatterns')
      ?.map((given) => ({ ...(given.value as RulePatternEntry), ...(!isTrusted(given) && { isDiscovered: true }) })),
    files: standing.get('rules')?.map((given) => ({ path: existingPath(given), trusted: isTrusted(given) })),
    target,
    maxConfigSize: options.maxConfigSize,
    onWarning: warn,
  };
  const repo = standing.get('gitRulesRepo')?.[0];
  if (!repo) return loadRuleSet(request);
  const loadFrom = (path: string): Promise<LoadedRules> =>
    loadRuleSet({ ...request, folder: { path, globs: options.gitRulesFiles, trusted: isTrusted(repo) } });
  const location = String(repo.value);
  const isBare = isTrusted(repo) && looksBare(location);
  if (isFolder(location) && !isBare) return loadFrom(location);
  if (!isUrl(location) && !isBare)
    throw faultIn(repo, `names ${displayPath(location)}, which is neither a folder nor a git URL`);
  const key = JSON.stringify([location, options.gitRulesFiles, request]);
  const known = shared?.clonedRules.get(key);
  if (known) return known;
  const { withClone } = await import('../git/clone.js');
  const rules = await withClone(location, { options: { tempDir: options.tempDir }, signal, files: true }, loadFrom);
  if (shared?.clonedRules.size === 0) shared.clonedRules.set(key, rules);
  return rules;
}
