import { SKIP_REASONS } from '../core/summary.js';
import type { FindingSource } from '../pipeline/finding-source.js';
import type { Surroundings } from './surroundings.js';

/** Shows a source's warnings, skips and progress. */
export function watch(source: FindingSource, { log, progress }: Pick<Surroundings, 'log' | 'progress'>): void {
  source.on('warning', log.warn).on('progress', progress);
  source.on('skip', ({ path, reason, detail }) => {
    const inPart = ['broken-archive', 'broken-document', 'scanned-pages', 'partial', 'limit'].includes(reason);
    if (detail) log.warn(`${path} was not ${inPart ? 'fully ' : ''}scanned: ${detail}`, path);
    else log.debug(`Skipped ${path} (${SKIP_REASONS[reason].label})`, path);
  });
}
