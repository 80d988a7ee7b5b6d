import type { Finding } from '../../core/finding.js';
import type { Summary } from '../../core/summary.js';
import { unreadPhrase } from '../closing.js';
import type { Format, FormatContext } from '../format.js';
import type { Listing } from '../text/listing.js';
import { painter } from '../text/paint.js';

export function create(context: FormatContext, allPlaces = context.options.verbose > 0): Format {
  const { out, options, color } = context;
  let listing: Listing | undefined;
  let found = false;

  async function addFirst(finding: Finding): Promise<void> {
    listing = new (await import('../text/listing.js')).Listing(context, allPlaces);
    listing.add(finding);
  }

  return {
    add(finding: Finding): void | Promise<void> {
      found ||= !finding.hiddenBy;
      return listing ? listing.add(finding) : addFirst(finding);
    },
    async finish(summary: Summary): Promise<void> {
      const { complete, skipped } = summary;
      const unread = unreadPhrase(summary);
      await listing?.write();
      const paint = painter(color);
      if (!complete) await out.write(`${paint('red', 'Incomplete scan: not everything could be read.')}\n`);
      else if (!found && skipped.partial)
        await out.write(`${paint('yellow', 'No secrets detected, but the search is partial.')}\n`);
      else if (!found && unread) await out.write(`${paint('yellow', `No secrets detected, but ${unread}.`)}\n`);
      else if (!found && !options.quiet) await out.write(`${paint('green', 'All clear. No secrets detected.')}\n`);
    },
    dispose: (): void => listing?.dispose(),
  };
}
