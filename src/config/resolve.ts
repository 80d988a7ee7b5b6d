/**
 * From flags and files to settled options. Each value carries its file and line to the end, for errors and for
 * `config show`. What a run with no config does not need is imported on demand: each module slows the commit hook.
 */

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError, UsageError } from '../core/errors.js';
import { NO_RULES } from '../rules/custom-rule.js';
import { fromOverrides, type Given, type Warn } from '../settings/given.js';
import { type Options, type TargetSetting, withDefaults } from '../settings/options.js';
import { realPath } from '../support/paths.js';
import { checkDetectors, checkEntries, checkOcr } from './check.js';
import type { ConfigFile } from './config-file.js';
import {
  CONFIG_NAMES,
  configAbove,
  configIn,
  type Discovery,
  folderOf,
  looksBare,
  readNamedConfig,
} from './discover.js';
import type { HeadFiles } from './head-files.js';
import { merge, type Standing, settle } from './merge.js';
import { readBaseline, readPathLists } from './named-files.js';
import { targetSettings, yielded } from './precedence.js';
import type { LoadConfigRequest } from './request.js';
import type { RuleSetRequest } from './rule-files/request.js';
import type { LoadedRules } from './rule-files/rule-set.js';
import { sparseFiles } from './sparse.js';

interface ResolvedConfig {
  options: Options;
  standing: Standing;
  /** Puts a file's name in HEAD in place of the path of its temporary copy. */
  describe(text: string): string;
}

const GITLEAKS_FILES = ['.gitleaks.toml', '.gitleaksignore', '.betterleaksignore'];

class Resolver {
  private readonly flags: Given[];
  private readonly files: ConfigFile[] = [];
  /** Warnings are held back until it is known whether the run is verbose. */
  private readonly minorWarnings: string[] = [];
  private fromFiles: Given[] = [];
  private standing: Standing = new Map();
  private options: Options = withDefaults();
  /** Set if the target's files are read from a commit. */
  head: HeadFiles | undefined;

  constructor(private readonly request: LoadConfigRequest) {
    this.flags = fromOverrides(request.overrides);
    this.add([]);
  }

  readonly describe = (text: string): string => this.head?.describe(text) ?? text;

  private readonly warn: Warn = (message, level) => {
    if (level === 'minor') return void this.minorWarnings.push(message);
    const { settingsOnly, shared, target } = this.request;
    if (settingsOnly || shared?.warnings.has(message)) return;
    if (target === undefined) shared?.warnings.add(message);
    this.request.onWarning?.(this.describe(message));
  };

  async resolve(): Promise<ResolvedConfig> {
    const { target, settingsOnly, shared } = this.request;
    for (const path of this.options.config) await this.addFile(await readNamedConfig(path, this.options.maxConfigSize));
    if (settingsOnly) return { options: this.options, standing: this.standing, describe: this.describe };
    if (this.options.configRef !== undefined && !this.options.targetConfig)
      throw new UsageError('--config-ref and --no-target-config contradict each other; give only one');
    const before = this.standing;
    const folder = target !== undefined && this.options.targetConfig ? folderOf(target) : undefined;
    if (folder) await this.addFile(await this.discover(folder));
    const limit = this.options.maxConfigSize;
    this.add(await readPathLists(this.standing, limit, this.warn));
    for (const message of this.options.verbose ? this.minorWarnings : []) this.warn(message);
    checkEntries([...this.fromFiles, ...this.flags], this.warn);

    const { ruleSet, gitleaksIgnore } = await this.readRules(folder);
    if (this.request.withoutBaseline) this.standing.delete('baseline');
    const baseline = await readBaseline(this.standing, limit);
    const options = withDefaults({
      ...this.options,
      ruleSet,
      baselineSignatures: baseline.signatures,
      gitleaksIgnore: [...gitleaksIgnore, ...baseline.places],
      targetSettings: [...targetSettings(this.standing, before), ...this.gitleaksSettings(folder)].map((setting) => ({
        ...setting,
        file: this.describe(setting.file),
      })),
      configFiles: this.files.map(({ name }) => name),
    });
    if (options.disableRule.length + options.disableFilter.length > 0)
      await (await import('./known-ids.js')).checkDisabledIds(this.standing, ruleSet, this.warn);
    checkOcr(options, this.standing);
    // Each repository may still bring rules of its own.
    if (!shared || target !== undefined) checkDetectors(options, this.standing);
    return { options, standing: this.standing, describe: this.describe };
  }

  private add(settings: readonly Given[]): void {
    this.fromFiles = this.fromFiles.concat(settings);
    this.standing = merge([...this.fromFiles, ...this.flags]);
    this.options = settle(this.standing);
  }

  private async addFile(file: ConfigFile | undefined): Promise<void> {
    if (!file || this.files.some(({ path }) => realPath(path) === realPath(file.path))) return;
    this.files.push(file);
    const { temporary, shared } = this.request;
    const asked = [...this.fromFiles, ...this.flags];
    const run = { asked, isLocal: !temporary && !shared, isInFleet: shared !== undefined };
    const settings = yielded(await file.settings(this.warn), run, this.warn);
    this.add(this.head ? await this.head.supply(settings, this.options, this.warn) : settings);
  }

  private async discover(folder: string): Promise<ConfigFile | undefined> {
    const { temporary, signal } = this.request;
    const search: Discovery = { limit: this.options.maxConfigSize, warn: this.warn };
    const { configRef } = this.options;
    if (configRef !== undefined || looksBare(folder)) {
      this.head = await (await import('./head-files.js')).HeadFiles.open(folder, this.options, signal);
    } else {
      const sparse = await sparseFiles(folder, [...CONFIG_NAMES, ...GITLEAKS_FILES], signal);
      if (sparse)
        this.head = (await import('./head-files.js')).HeadFiles.fromIndex(
          sparse.repository,
          sparse.blobs,
          this.options,
        );
    }
    // `--config-ref` is used because the working copy's config is not trusted.
    if (configRef !== undefined) return this.head?.config(search);
    const own = (await this.head?.config(search)) ?? (await configIn(folder, search));
    return own ?? (temporary ? undefined : configAbove(folder, search));
  }

  private gitleaksFiles(folder: string | undefined): string[] {
    if (folder === undefined || this.options.profile === 'classic') return [];
    return GITLEAKS_FILES.filter((name) => this.head?.has(name) ?? existsSync(join(folder, name)));
  }

  private gitleaksSettings(folder: string | undefined): TargetSetting[] {
    return this.gitleaksFiles(folder).flatMap((file): TargetSetting[] => [
      { file, effect: 'accepts' },
      ...(file.endsWith('.toml') ? [{ file, effect: 'skips' as const }] : []),
    ]);
  }

  private gitleaksTarget(folder: string | undefined): RuleSetRequest['target'] {
    const { head } = this;
    if (folder === undefined || this.gitleaksFiles(folder).length === 0) return undefined;
    return head ? { path: head.folder, read: (name) => head.read(name) } : { path: folder };
  }

  private async readRules(folder: string | undefined): Promise<LoadedRules> {
    const { standing, options, warn } = this;
    const target = this.gitleaksTarget(folder);
    if (!target && !(['rules', 'rulePatterns', 'gitRulesRepo'] as const).some((key) => standing.has(key))) {
      return { ruleSet: NO_RULES, gitleaksIgnore: [] };
    }
    const { readRules } = await import('./rule-sources.js');
    return readRules({ standing, options, target, warn, signal: this.request.signal, shared: this.request.shared });
  }
}

/** `loadConfig`, with where each value came from. */
export async function resolveConfig(request: LoadConfigRequest): Promise<ResolvedConfig> {
  const resolver = new Resolver(request);
  try {
    return await resolver.resolve();
  } catch (error) {
    if (error instanceof ConfigError) error.message = resolver.describe(error.message);
    throw error;
  } finally {
    resolver.head?.remove();
  }
}
