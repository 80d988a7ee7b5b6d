import type { Summary } from '../core/summary.js';
import type { Options, TargetSetting } from '../settings/options.js';

interface ScanTraits {
  readsRange: boolean;
  /** A finding was accepted only because a discovered rule matched it too. */
  acceptedThroughRule: boolean;
}

/** A line for each of the target's own files that had a part in the result, so that none acts unseen. */
export function targetNotes({ targetSettings }: Options, summary: Summary, scan: ScanTraits): string[] {
  const { skipped, allowed } = summary;
  const accepted = (allowed.signature ?? 0) + (allowed.pattern ?? 0) + (allowed.baseline ?? 0);
  const hadEffect: Record<TargetSetting['effect'], boolean> = {
    narrows: true,
    widens: true,
    range: scan.readsRange,
    skips: Boolean(skipped.excluded),
    accepts: accepted > 0 || scan.acceptedThroughRule,
    adds: scan.acceptedThroughRule,
    limit: Boolean(skipped.limit),
  };
  const active = targetSettings.filter(({ effect }) => hadEffect[effect]);
  return [...new Set(active.map(({ file }) => file))].map((file) => {
    const clause = (verb: string, ...effects: TargetSetting['effect'][]): string[] => {
      const own = active.filter((setting) => setting.file === file && effects.includes(setting.effect));
      const names = own.flatMap(({ name }) => name ?? []).join(', ');
      return own.length > 0 ? [names ? `${verb} (${names})` : verb] : [];
    };
    const clauses = [
      ...clause('narrows the scan', 'narrows', 'range'),
      ...clause('leaves out paths', 'skips'),
      ...clause('accepts findings', 'accepts', 'adds'),
      ...clause('widens the scan', 'widens'),
      ...clause('lowers a limit', 'limit'),
    ];
    return `The target's ${file} ${clauses.join(' and ')}.`;
  });
}
