import { lstatSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { decodeText } from '../../content/text.js';
import { repositoryTop } from '../../support/paths.js';

/** The .gitignore files in force in one folder: its own, then those of the folders above. */
export class IgnoreRules {
  private constructor(
    private readonly folder: string,
    private readonly patterns: Ignore | undefined,
    private readonly outer: IgnoreRules | undefined,
  ) {}

  /** The rules that a folder inherits from the repository around it. */
  static around(folder: string): IgnoreRules {
    const top = repositoryTop(folder) ?? folder;
    const chain = (inner: string): IgnoreRules =>
      inner === top
        ? new IgnoreRules(top, readPatterns(join(top, '.git', 'info', 'exclude')), undefined)
        : chain(dirname(inner)).inside(dirname(inner));
    return chain(folder);
  }

  inside(folder: string): IgnoreRules {
    const patterns = readPatterns(join(folder, '.gitignore'));
    return patterns ? new IgnoreRules(folder, patterns, this) : this;
  }

  ignores(location: string, isFolder: boolean): boolean {
    const path = relative(this.folder, location).split(sep).join('/') + (isFolder ? '/' : '');
    const { ignored, unignored } = this.patterns?.test(path) ?? {};
    return ignored || (!unignored && (this.outer?.ignores(location, isFolder) ?? false));
  }
}

/** A file that cannot be read ignores nothing, so more is scanned, never less. */
function readPatterns(file: string): Ignore | undefined {
  try {
    if (!lstatSync(file).isFile()) return undefined;
    return ignore({ ignorecase: false, allowRelativePaths: true }).add(decodeText(readFileSync(file)));
  } catch {
    return undefined;
  }
}
