import type { Options } from '../config/options.js';
import type { SecretFinder } from '../detect/secret-finder.js';
import type { Finding } from '../finding.js';
import type { Summary } from '../summary.js';
import type { Extent } from './extent.js';
import type { ReportContext } from './report.js';

type Masking = typeof import('./mask.js') & { finder: SecretFinder };

/** Masks and links. Both take time to set up, so each is loaded by the first finding that needs it. */
export class Preparer {
  link: (finding: Finding) => string | undefined = () => undefined;
  private masking: Masking | undefined;
  private linking = false;

  constructor(private readonly context: ReportContext) {}

  /** Gives a promise if something has yet to be loaded for this finding. */
  load(finding: Finding, needs: { masks: boolean; links: boolean }): Promise<unknown> | undefined {
    if (needs.masks && !this.masking && finding.secretId === undefined) return this.loadMasking();
    if (needs.links && !this.linking && (finding.commit || finding.url)) return this.loadLinks();
    return undefined;
  }

  /** Only after `load`. */
  mask(finding: Finding, extent: Extent): Finding {
    return this.masking ? this.masking.maskFinding(finding, this.masking.finder, extent) : finding;
  }

  async maskSummary(summary: Summary): Promise<Summary> {
    if (summary.problems.length + summary.warnings.length === 0 && !summary.notes) return summary;
    const { maskSummary, finder } = await this.loadMasking();
    return maskSummary(summary, finder);
  }

  async maskText(text: string): Promise<string> {
    const { maskText, finder } = await this.loadMasking();
    return maskText(text, finder);
  }

  async maskedOptions(): Promise<Options> {
    const { maskOptions, finder } = await this.loadMasking();
    return maskOptions(this.context.options, finder);
  }

  private async loadMasking(): Promise<Masking> {
    this.masking ??= {
      ...(await import('./mask.js')),
      finder: (await import('../detect/secret-finder.js')).createSecretFinder(this.context.options),
    };
    return this.masking;
  }

  private async loadLinks(): Promise<void> {
    const { createLinker } = await import('./links.js');
    // A report is worth having without its links.
    this.link = createLinker(await this.context.remoteUrl?.().catch(() => undefined));
    this.linking = true;
  }
}
