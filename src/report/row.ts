import type { Finding } from '../core/finding.js';
import { placeInDocument } from './describe.js';
import { printable } from './printable.js';
import { timeOf } from './time.js';

export type Cell = string | number | boolean | null;

/** The columns of the formats that are tables. They bear the names of the JSON fields. A new one goes last. */
const COLUMNS: Record<string, (finding: Finding, link: string | undefined) => Cell | undefined> = {
  rule_id: (finding) => finding.ruleId,
  confidence: (finding) => finding.confidence,
  file_path: (finding) => finding.path,
  line: (finding) => finding.line,
  column: (finding) => finding.column,
  matched_string: (finding) => finding.value,
  signature: (finding) => finding.signature,
  verification: (finding) => finding.verification?.status,
  in_head: (finding) => finding.inHead,
  commit_hash: ({ commit }) => commit?.hash,
  commit_time: ({ commit, origin }) => timeOf(commit ?? origin),
  author: ({ commit, origin }) => (commit ?? origin)?.author,
  commit_message: ({ commit }) => commit?.message.split('\n', 1)[0],
  branch: (finding) => finding.branch,
  repository: (finding) => finding.repository,
  layer: (finding) => finding.layer?.number,
  link: (_finding, link) => link,
  filter: (finding) => finding.hiddenBy,
  document: ({ document }) => document && placeInDocument(document),
};

export const COLUMN_NAMES = Object.keys(COLUMNS);

export function rowOf(finding: Finding, link: string | undefined): Cell[] {
  return COLUMN_NAMES.map((name) => {
    const cell = COLUMNS[name](finding, link) ?? null;
    return typeof cell === 'string' ? printable(cell) : cell;
  });
}
