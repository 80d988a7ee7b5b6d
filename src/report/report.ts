import type { Options } from '../config/options.js';
import type { Finding } from '../finding.js';
import type { Summary } from '../summary.js';
import { closingLines, incompleteMessage } from './closing.js';
import { Extent } from './extent.js';
import { type Output, openOutputs } from './outputs.js';
import { Preparer } from './preparer.js';
import { printable } from './printable.js';

/** Where a report's text goes. `write` resolves once the sink is ready for more. */
export interface Sink {
  write(text: string): void | Promise<void>;
}

export interface ReportContext {
  options: Options;
  /** The path or URL that was scanned, without credentials. */
  projectPath: string;
  /** The repository's remote, for links to lines. Asked for only when a finding needs it. */
  remoteUrl?(): Promise<string | undefined>;
  stdout: Sink;
  /** The lines that close a text report go here, and so does whatever else is no finding. */
  stderr: Sink;
  color: boolean;
  /** The terminal's width. Undefined if stdout is no terminal. */
  columns?: number;
  /** Once this is aborted, no report file is put in place. */
  signal?: AbortSignal;
}

export interface Report {
  /** False if it never reads a finding's line, column or excerpt. */
  readonly showsPlaces: boolean;
  add(finding: Finding): void | Promise<void>;
  /** Completes the output. Called after a failed scan too, with `complete` false. */
  finish(summary: Summary): Promise<void>;
  /** Removes temporary and half-written files. Always called last. */
  dispose(): void;
}

/** Everything that the options ask for, as one report: stdout, `--output` and `--output-dir`, each masked or not. */
export async function openReport(context: ReportContext): Promise<Report> {
  const preparer = new Preparer(context);
  const outputs = await openOutputs(context, preparer);
  const masks = outputs.some((output) => output.masked);
  const extent = Math.max(...outputs.map((output) => (output.masked ? output.excerpt : Extent.none))) as Extent;
  const isBare = outputs.every((output) => output.name === 'compact');
  const needs = { masks, links: !isBare };

  function add(finding: Finding): void | Promise<void> {
    const loading = preparer.load(finding, needs);
    if (loading) return loading.then(() => add(finding));
    const masked = masks ? preparer.mask(finding, extent) : finding;
    let waiting: Promise<unknown> | undefined;
    for (const output of outputs) {
      const written = output.format.add(output.masked ? masked : finding);
      if (written) waiting = waiting ? Promise.all([waiting, written]) : written;
    }
    return waiting?.then(() => {});
  }

  async function finish(summary: Summary): Promise<void> {
    const masked = masks ? await preparer.maskSummary(summary) : summary;
    // One output that fails must not cost the user the others.
    const failures: unknown[] = [];
    for (const output of outputs) {
      try {
        await output.format.finish(output.masked ? masked : summary);
        await output.publish?.();
      } catch (error) {
        failures.push(error);
      }
    }
    await sayClosing(context, outputs, masked);
    if (failures.length > 0) throw failures[0];
  }

  return {
    showsPlaces: masks || !isBare,
    add,
    finish,
    dispose(): void {
      for (const output of outputs) output.dispose();
    },
  };
}

async function sayClosing({ options, stderr }: ReportContext, outputs: Output[], summary: Summary): Promise<void> {
  const wanted = outputs[0].name === 'text' && !options.quiet;
  const lines = wanted ? closingLines(summary, options) : [];
  // Not even --quiet hides these: it may be the target's own config that asked for it.
  if (!wanted) lines.push(...(summary.notes ?? []).map(printable));
  if (!summary.complete) lines.push(incompleteMessage(summary));
  if (!options.quiet) lines.push(...outputs.flatMap((output) => output.published ?? []));
  if (lines.length > 0) await stderr.write(`${lines.join('\n')}\n`);
}
