// One page that loads nothing. The findings are inert JSON; the script puts them on the page as text, never as markup.

import { createHash } from 'node:crypto';
import type { Finding } from '../../core/finding.js';
import type { Summary } from '../../core/summary.js';
import { packageVersion } from '../../support/assets.js';
import { BySecret, lineParts } from '../by-secret.js';
import { closingLines, unreadPhrase } from '../closing.js';
import type { Sink } from '../context.js';
import {
  adviceFor,
  placeOf,
  presenceOf,
  problemsOf,
  readingOf,
  severityOf,
  verdictOf,
  whyHidden,
} from '../describe.js';
import type { Format, FormatContext } from '../format.js';
import body from '../html/body.html?raw' with { type: 'text' };
import style from '../html/page.css?raw' with { type: 'text' };
import script from '../html/page.js?raw' with { type: 'text' };
import { writeJsonList } from '../json-list.js';
import { printable, printableJson } from '../printable.js';
import { rotationOf } from '../rotation.js';
import { localIso, timeOf } from '../time.js';

export function create({ out, options, projectPath, startedAt, link, shortSignatures, weeks }: FormatContext): Format {
  const secrets = new BySecret(options);
  const data: Sink = { write: (json) => out.write(json.replaceAll('<', '\\u003c')) };
  return {
    add: (finding: Finding): void => secrets.add(finding),
    async finish(summary: Summary): Promise<void> {
      const scan = {
        target: printable(projectPath),
        time: localIso(startedAt).slice(0, 16).replace('T', ' '),
        version: packageVersion(),
        complete: summary.complete,
        unread: unreadPhrase(summary),
        problems: problemsOf({
          ...summary,
          problems: summary.problems.map((skip) => ({ ...skip, detail: withoutFlags(skip.detail ?? '') })),
        }),
        notes: [...closingLines(summary), ...summary.warnings.map(withoutFlags).map(printable)].filter(Boolean),
        shortSignatures,
        weeks: weeks?.() ?? [],
      };
      await out.write(`${head()}${body}<script type="application/json" id="data">`);
      await data.write(`{"scan":${printableJson(scan)},"places":`);
      await writeJsonList(data, secrets.drain(), ({ finding, first }) => placeRecord(finding, first, link(finding)));
      await out.write(`}</script>\n<script>${script}</script>\n</html>\n`);
    },
    dispose: (): void => secrets.dispose(),
  };
}

/** The page's reader did not run the command, so advice on its flags is left out. */
function withoutFlags(text: string): string {
  const clauses = text.split(/(?<=[.;]) /).filter((clause) => !/(?:^|[\s"(])--[a-z]/.test(clause));
  return clauses.join(' ').replace(/;$/, '.');
}

function head(): string {
  // A browser hashes the text after it has made every line end in a line feed.
  const source = (text: string): string =>
    `'sha256-${createHash('sha256').update(text.replaceAll('\r', '')).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${source(script)}; style-src ${source(style)}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>Secret scan</title>
<style>${style}</style>
`;
}

/** A place that has `secret` begins a new row. */
function placeRecord(finding: Finding, first: boolean, link: string | undefined): object {
  const { commit, layer, origin, hiddenBy } = finding;
  return {
    secret: first
      ? {
          rule: printable(finding.ruleName),
          severity: severityOf(finding),
          value: printable(finding.value),
          advice: hiddenBy ? whyHidden(hiddenBy) : adviceFor(finding),
          rotation: hiddenBy ? undefined : rotationOf(finding.ruleId),
          verdict: verdictOf(finding),
        }
      : undefined,
    place: placeOf(finding),
    line: lineParts(finding),
    signature: finding.signature,
    present: finding.inHead,
    presence: presenceOf(finding),
    reading: readingOf(finding),
    date: timeOf(commit ?? origin)?.slice(0, 10),
    origin: commit
      ? printable(`${commit.author} · ${commit.hash.slice(0, 8)} · ${commit.message}`)
      : layer
        ? printable(`layer ${layer.number} · ${layer.instruction ?? layer.digest}`)
        : origin?.author && printable(origin.author),
    link,
  };
}
