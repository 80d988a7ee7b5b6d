import { extract } from '../content/extract.js';
import type { ExtractContext, TextFile } from '../content/text-file.js';
import type { Finding } from '../core/finding.js';
import { Detector } from '../detect/detector.js';
import type { Match } from '../detect/match.js';
import type { Options } from '../settings/options.js';
import type { FileVersion } from './detected-chunk.js';
import { DetectedText } from './detected-text.js';
import { type Position, TEXT_START } from './position.js';
import { textWindows } from './text-windows.js';

/** A text, or one window of a long one, with what matched in it. */
export interface Examined {
  path: string;
  foundIn: Finding['foundIn'];
  detected: DetectedText;
  /** The matches that this window may report. The others in `detected` belong to a neighbouring window. */
  matches: readonly Match[];
  position: Position;
  timestamp?: number;
  placeAt?: TextFile['placeAt'];
  /** It got the usual detection, whole: it is no name, message, picture or window. */
  isPlain?: boolean;
}

export interface ExamineContext extends Omit<ExtractContext, 'options'> {
  isMessage?: boolean;
  isAside?: boolean;
  scanned(files: number, bytes: number): void;
}

/** Content to matches: finds the texts in it, and runs the detector on each. */
export class Examiner {
  private made: Detector | undefined;

  constructor(private readonly options: Options) {}

  get detector(): Detector {
    return this.made ?? this.prepare();
  }

  /** Loads the rules, which otherwise waits for the first text. */
  prepare(): Detector {
    this.made ??= new Detector(this.options);
    return this.made;
  }

  async *examine({ path, content, detected: ahead }: FileVersion, context: ExamineContext): AsyncIterable<Examined> {
    const foundIn = context.isMessage ? 'message' : 'content';
    if (ahead === 'binary') return context.skip({ path, reason: 'binary' });
    if (ahead) {
      context.scanned(1, ahead.size);
      yield { path, foundIn, detected: ahead, matches: ahead.matches, position: TEXT_START, isPlain: true };
      return;
    }
    let lastPath: string | undefined;
    let earlier: Match[] = [];
    for await (const file of extract(path, content, { ...context, options: this.options })) {
      // The frames of a video, and the pages of a document, are one file.
      const isAside = file.isAside || context.isAside;
      if (file.path !== lastPath && !isAside) {
        context.scanned(1, 0);
        earlier = [];
      }
      lastPath = file.path;
      const { text, timestamp, placeAt } = file;
      // A user's pattern may run out of time here, and leave its matches out.
      const isPlain =
        !context.isMessage &&
        !isAside &&
        !file.ocr &&
        !file.stringsOnly &&
        Buffer.isBuffer(text) &&
        !this.detector.custom;
      const windows = Buffer.isBuffer(text)
        ? [{ text, position: TEXT_START, from: 0, to: text.length }]
        : textWindows(text);
      for await (const window of windows) {
        context.signal?.throwIfAborted();
        if (!isAside) context.scanned(0, window.to - window.from);
        const all = await this.detect(window.text, file, context, earlier);
        const matches = all.filter(({ start }) => start >= window.from && start < window.to);
        const detected = new DetectedText(all, window.text.length, () => window.text);
        yield { path: file.path, foundIn, detected, matches, position: window.position, timestamp, placeAt, isPlain };
      }
    }
  }

  /** What matches in a file's name. For a file in an archive, that is its name in there. */
  examineName(path: string, nameStart: number, context: Pick<ExamineContext, 'skip'>): Examined | undefined {
    const name = Buffer.from(path.slice(nameStart));
    const onTimeout = (error: Error): void => context.skip({ path, reason: 'limit', detail: error.message });
    const inName = this.options.scanFilenames ? this.detector.scan(name, { onTimeout }) : [];
    const byPath = ((this.options.regex && this.detector.custom?.findInPath(path)) || []).filter(
      ({ verdict }) => !this.options.disableRule.includes(verdict.ruleId),
    );
    const matches = [...byPath.map((match) => ({ ...match, start: 0, end: name.length })), ...inName];
    if (matches.length === 0) return undefined;
    return {
      path,
      foundIn: 'name',
      detected: new DetectedText(matches, name.length, () => name),
      matches,
      position: TEXT_START,
    };
  }

  private async detect(text: Buffer, file: TextFile, context: ExamineContext, earlier: Match[]): Promise<Match[]> {
    const onTimeout = (error: Error): void => context.skip({ path: file.path, reason: 'limit', detail: error.message });
    const { isMessage } = context;
    if (!file.ocr)
      return this.detector.scan(text, {
        rulesOnly: isMessage || context.isAside || file.stringsOnly,
        isFile: !isMessage,
        onTimeout,
      });
    const { findApproximate } = await import('../detect/approximate/find-approximate.js');
    return findApproximate(text, this.detector, this.options, earlier);
  }
}
