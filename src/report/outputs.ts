import { UsageError } from '../core/errors.js';
import { withoutPersonalNumbers } from '../detect/personal/blanking.js';
import type { Options } from '../settings/options.js';
import { realPath } from '../support/paths.js';
import type { Destination, ReportContext } from './context.js';
import { Extent } from './extent.js';
import type { Format, FormatContext } from './format.js';
import * as text from './formats/text.js';
import type { Preparer } from './preparer.js';
import { printable } from './printable.js';

type FormatName = Options['outputFormat'];

interface FormatEntry {
  load(): Promise<{ create(context: FormatContext): Format }>;
  /** Programs read it as tartufo wrote it, so its values are whole unless `--redact` is given. */
  whole?: true;
  /** It prints the config's exclusions, which may hold values. */
  printsOptions?: true;
  /** It prints the path or URL that was scanned, which may hold one too. */
  printsTarget?: true;
  /** A CI system looks its paths up from the top of the repository. */
  fromTop?: true;
  /** How much it shows of the lines around a value. By default, nothing. */
  excerpt?: Extent;
  /** The names of files that imply it. The first entry that matches wins. */
  files?: RegExp;
}

const FORMATS: Record<FormatName, FormatEntry> = {
  text: { load: async () => text, excerpt: Extent.line },
  report: { load: () => import('./formats/audit.js'), excerpt: Extent.line, printsOptions: true, printsTarget: true },
  compact: { load: () => import('./formats/compact.js'), whole: true },
  sarif: { load: () => import('./formats/sarif.js'), fromTop: true, files: /\.sarif(\.json)?$/i },
  gitlab: { load: () => import('./formats/gitlab.js'), fromTop: true, files: /gl-secret-detection-report\.json$/i },
  json: {
    load: () => import('./formats/json.js'),
    excerpt: Extent.whole,
    whole: true,
    printsOptions: true,
    printsTarget: true,
    files: /\.json$/i,
  },
  jsonl: { load: () => import('./formats/jsonl.js'), excerpt: Extent.whole, files: /\.(jsonl|ndjson)$/i },
  csv: { load: () => import('./formats/csv.js'), files: /\.csv$/i },
  junit: { load: () => import('./formats/junit.js'), fromTop: true, files: /\.xml$/i },
  github: { load: () => import('./formats/github.js'), fromTop: true },
  toon: { load: () => import('./formats/toon.js'), printsTarget: true, files: /\.toon$/i },
  html: { load: () => import('./formats/html.js'), printsTarget: true, excerpt: Extent.line, files: /\.html?$/i },
  'filter-repo': { load: () => import('./formats/filter-repo.js'), whole: true },
};

const FILTER_REPO_USAGE =
  'The filter-repo list holds every secret whole. Name a file for it with -o FILE, and pass --no-redact if a config masks';

/** One format on its way to one place. */
export interface Output {
  name: FormatName;
  /** Called once: before the scan or, if the output is masked, after it, when all secrets are known. */
  start(): Promise<Format>;
  masked: boolean;
  excerpt: Extent;
  /** Puts the finished output in its place. */
  publish?(): void | Promise<void>;
  /** What to tell the user, once it is there. */
  published?: string;
  dispose?(): void;
}

/** The one decision on masking. */
function needsMasking(name: FormatName, { redact }: Options): boolean {
  return redact ?? !FORMATS[name].whole;
}

/** Whether any output that the options ask for shows values whole. */
export function showsWholeValues(options: Options): boolean {
  const names = [...reportFiles(options).map(({ format }) => format), ...(options.outputDir ? ['json' as const] : [])];
  if (!options.output) names.push(chosenFormat(options));
  return names.some((name) => !needsMasking(name, options));
}

/** The first output is the one on stdout. A place that cannot be written is refused here, before the scan. */
export async function openOutputs(context: ReportContext, preparer: Preparer): Promise<Output[]> {
  const { options, stdout, stderr, color, columns, signal } = context;
  const [projectPath, pathPrefix] = [context.projectPath, context.pathPrefix ?? ''].map((path) =>
    options.pii ? withoutPersonalNumbers(path) : path,
  );
  const shared: FormatContext = {
    options,
    projectPath,
    out: stdout,
    color,
    columns,
    shortSignatures: context.shortSignatures && options.verbose === 0,
    startedAt: new Date(),
    weeks: context.weeks,
    link: (finding) => preparer.link(finding),
    notice: (message) => stderr.write(`warning: ${message}\n`),
  };
  const outputs: Output[] = [];
  const places: Destination[] = [];

  function open(name: FormatName, own: Partial<FormatContext> = {}): Output {
    const { load, printsOptions, printsTarget, fromTop, excerpt = Extent.none } = FORMATS[name];
    const masked = needsMasking(name, options);
    const start = async (): Promise<Format> => {
      const shown = masked && printsOptions ? (await preparer.masker()).options() : options;
      const target = masked && printsTarget ? (await preparer.masker()).name(projectPath) : projectPath;
      const format = (await load()).create({ ...shared, options: shown, projectPath: target, ...own });
      if (!fromTop || !pathPrefix) return format;
      const prefix = masked ? (await preparer.masker()).name(pathPrefix) : pathPrefix;
      return { ...format, add: (finding) => format.add({ ...finding, path: prefix + finding.path }) };
    };
    return { name, start, masked, excerpt };
  }

  function keep(output: Output, place: Destination): void {
    output.publish = async (): Promise<void> => {
      if (signal?.aborted) return;
      await place.publish();
      output.published = `Saved to ${printable(place.path)}`;
    };
    output.dispose = (): void => place.dispose();
    outputs.push(output);
  }

  try {
    if (options.outputDir) {
      const folder = new (await import('./output-dir.js')).OutputDir(options.outputDir, shared);
      places.push(folder);
      shared.outputDir = folder.path;
      keep(
        { name: 'json', start: async () => folder, masked: needsMasking('json', options), excerpt: Extent.whole },
        folder,
      );
    }
    let onStdout = options.output ? undefined : chosenFormat(options);
    for (const { path, format } of reportFiles(options)) {
      const file = await (await import('./output-file.js')).openOutputFile(path, context);
      if (file) places.push(file);
      if (format === 'filter-repo' && needsMasking(format, options)) throw new UsageError(FILTER_REPO_USAGE);
      if (file) keep(open(format, { out: file, color: false, columns: undefined }), file);
      else if (onStdout) throw new UsageError('-o names standard output twice: give each report a place of its own');
      else onStdout = format;
    }
    if (onStdout === 'filter-repo') throw new UsageError(FILTER_REPO_USAGE);
    return [open(onStdout ?? 'text'), ...outputs];
  } catch (error) {
    for (const place of places) place.dispose();
    throw error;
  }
}

export function chosenFormat({ json, compact, outputFormat, output }: Options): FormatName {
  if (outputFormat !== 'text') return outputFormat;
  if (json || compact) return json ? 'json' : 'compact';
  return formatOfFile(output ?? '') ?? 'text';
}

function formatOfFile(path: string): FormatName | undefined {
  return (Object.keys(FORMATS) as FormatName[]).find((name) => FORMATS[name].files?.test(path));
}

/** Of several files, each has the format that its name implies, and `--output-format` is for the others. */
function reportFiles(options: Options): { path: string; format: FormatName }[] {
  const { output, earlierOutputs } = options;
  if (!output) return [];
  if (earlierOutputs.length === 0) return [{ path: output, format: chosenFormat(options) }];
  const paths = [...earlierOutputs, output];
  const places = paths.map(realPath);
  const twice = paths.find((_, index) => places.indexOf(places[index]) < index);
  if (twice) throw new UsageError(`-o names ${twice} twice: give each report a place of its own`);
  return paths.map((path) => ({ path, format: formatOfFile(path) ?? chosenFormat({ ...options, output: path }) }));
}
