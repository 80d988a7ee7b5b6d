// Programs read these by name or by position. A new one is added at the end of its list, and none is ever moved or renamed.
import { expect, test } from 'vitest';
import { COMMIT, makeFinding, render } from './support.js';

const words = (text) => text.trim().split(/\s+/);

const EVERYTHING = {
  ...{ branch: 'main', inHead: true, encodings: ['base64'], partner: 'id', approximate: true, timestamp: 1 },
  ...{ document: { format: 'pdf' }, repository: 'a/b', url: 'https://a.test/', verification: { status: 'live' } },
  ...{ hiddenBy: 'placeholder', evidence: [] },
};
const FINDINGS = [
  makeFinding({ ...EVERYTHING, commit: COMMIT }),
  makeFinding({ ...EVERYTHING, layer: { digest: 'sha256:0', number: 1 } }),
  makeFinding({ ...EVERYTHING, origin: { kind: 'post' } }),
];

test("the order of CSV's columns", async () => {
  const { stdout } = await render(FINDINGS, { outputFormat: 'csv' });
  expect(stdout.split('\n')[0].split(',')).toEqual(
    words(`type rule_id confidence file_path line column matched_string signature verification in_head commit_hash
      commit_time author commit_message branch repository layer link filter document note`),
  );
});

test("the names of JSON's fields", async () => {
  const summary = { unread: 1, notes: ['A note.'] };
  const report = JSON.parse((await render(FINDINGS, { outputFormat: 'json', redact: true }, { summary })).stdout);
  expect(Object.keys(report)).toEqual(
    words(`scan_time project_path output_dir excluded_paths excluded_signatures exclude_entropy_patterns
      exclude_regex_patterns schema_version found_issues filtered summary`),
  );
  expect([...new Set(report.filtered.flatMap(Object.keys))].sort()).toEqual(
    words(`file_path matched_string signature issue_type issue_detail diff commit_time commit_message commit_hash branch
      rule_id confidence line column found_in author author_email in_head layer in_final_image encoding partner approximate
      timestamp document repository url origin link verification filter evidence secret_id`).sort(),
  );
  expect(Object.keys(report.summary)).toEqual(
    words('complete findings scanned skipped hidden allowed problems warnings unread notes'),
  );
  expect(Object.keys(report.summary.scanned)).toEqual(words('files bytes commits'));
});
