import type { PatternSource } from '../../patterns/parse.js';
import { Pattern } from '../../patterns/pattern.js';
import { PatternSet } from '../../patterns/pattern-set.js';
import { escapeLiteral } from '../../patterns/windows.js';

/** Compiles each pattern on first use: most rules of a large set are never triggered. */
export class PatternCache {
  private readonly patterns = new Map<PatternSource, Pattern>();
  private readonly sets = new Map<readonly PatternSource[], PatternSet>();
  private readonly wordLists = new Map<readonly string[], RegExp>();

  constructor(private readonly timeoutSeconds: number) {}

  get(written: PatternSource): Pattern {
    const pattern = this.patterns.get(written) ?? new Pattern(written, this.timeoutSeconds);
    this.patterns.set(written, pattern);
    return pattern;
  }

  /** For a short text, such as a path. */
  anyMatches(written: readonly PatternSource[], text: string): boolean {
    const set = this.sets.get(written) ?? new PatternSet(written.map((each) => this.get(each)));
    this.sets.set(written, set);
    return set.test(text);
  }

  /** Whether the text holds one of the words, in any case. */
  holdsAny(words: readonly string[], text: string): boolean {
    const expression = this.wordLists.get(words) ?? new RegExp(words.map(escapeLiteral).join('|'), 'i');
    this.wordLists.set(words, expression);
    return words.length > 0 && expression.test(text);
  }
}
