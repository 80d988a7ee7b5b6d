import { requiredLiterals } from './literals.js';
import type { Pattern } from './pattern.js';

/** So few are quicker to try than to index. */
const FEW = 32;
/** A longer literal is known by its end, which tells paths apart better than their start. */
const LONGEST_KEY = 64;

/** Many patterns, for short texts such as paths. A text is tried only on those whose rarest literal it holds. */
export class PatternSet {
  private readonly always: number[] = [];
  private readonly byLiteral = new Map<string, number[]>();
  private readonly lengths = new Set<number>();

  /** Undefined stands for a pattern that matches everything. */
  constructor(readonly patterns: readonly (Pattern | undefined)[]) {
    const keysOf = (literals: string[]): string[] => literals.map((literal) => literal.slice(-LONGEST_KEY));
    const choices = patterns.map((pattern) =>
      pattern && patterns.length > FEW ? requiredLiterals(pattern.tree.root).map(keysOf) : [],
    );
    const uses = new Map<string, number>();
    for (const keys of choices) for (const key of new Set(keys.flat())) uses.set(key, (uses.get(key) ?? 0) + 1);
    // A short literal is in most texts, however few patterns have it.
    const costOf = (keys: string[]): number =>
      keys.reduce((sum, key) => sum + (uses.get(key) ?? 0) / 4 ** Math.min(key.length, 4), 0);
    choices.forEach((sets, index) => {
      const [rarest] = sets.sort((a, b) => costOf(a) - costOf(b));
      if (!rarest) this.always.push(index);
      for (const key of rarest ?? []) {
        this.lengths.add(key.length);
        if (!this.byLiteral.get(key)?.push(index)) this.byLiteral.set(key, [index]);
      }
    });
  }

  /** The indexes of the patterns that may match. */
  candidates(text: string): readonly number[] {
    if (this.lengths.size === 0) return this.always;
    const lower = text.toLowerCase();
    const found = new Set(this.always);
    for (const length of this.lengths) {
      for (let at = 0; at + length <= lower.length; at++)
        for (const index of this.byLiteral.get(lower.slice(at, at + length)) ?? []) found.add(index);
    }
    return [...found];
  }

  /** Whether any matches. */
  test(text: string): boolean {
    return this.candidates(text).some((index) => this.patterns[index]?.test(text) ?? true);
  }
}
