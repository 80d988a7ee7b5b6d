// With `--pii`, personal data is blanked where a finding or a skip is made, so that no format can show it, whole or masked.

import type { Finding, Span } from '../core/finding.js';
import type { Skip } from '../core/summary.js';
import { blanked, personalNumbersIn, withoutPersonalNumbers } from '../detect/personal/blanking.js';

const inName = (name: string): string => withoutPersonalNumbers(name, 'name');
const inText = (text: string): string => withoutPersonalNumbers(text, 'text');

/** Changes the finding. Its signature stays that of its real path. */
export function blankPersonalData(finding: Finding): void {
  const { value, excerpt, commit, layer, origin, document } = finding;
  // A token may hold such digits by chance, and must stay whole.
  const isNumber = !/[^\d .-]/.test(value);
  const isOwn = ({ start, end }: Span): boolean =>
    !isNumber && start >= excerpt.value.start && end <= excerpt.value.end;
  const others = personalNumbersIn(excerpt.text, 'text').filter((span) => finding.byPath || !isOwn(span));
  excerpt.text = others.reduce(blanked, excerpt.text);
  if (isNumber || finding.byPath) finding.value = inName(value);
  for (const key of ['path', 'branch', 'repository', 'url'] as const) {
    const name = finding[key];
    if (name) finding[key] = inName(name);
  }
  if (commit)
    finding.commit = {
      ...commit,
      message: inText(commit.message),
      author: inName(commit.author),
      email: inName(commit.email),
    };
  if (layer?.instruction) finding.layer = { ...layer, instruction: inText(layer.instruction) };
  if (document?.table)
    finding.document = { ...document, table: inName(document.table), column: inName(document.column ?? '') };
  if (origin) {
    const { author, link } = origin;
    finding.origin = { ...origin, ...(author && { author: inName(author) }), ...(link && { link: inName(link) }) };
  }
}

export function impersonalSkip({ path, reason, detail }: Skip): Skip {
  return { path: inName(path), reason, ...(detail && { detail: inName(detail) }) };
}
