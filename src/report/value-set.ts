import type { Span } from '../finding.js';

/** Finds any of many values in a text, in a time that depends on how many lengths they have and not on their number. */
export class ValueSet {
  private readonly byLength = new Map<number, Set<string>>();

  constructor(values: Iterable<string>) {
    for (const value of values) this.add(value);
  }

  add(value: string): void {
    this.byLength.set(value.length, (this.byLength.get(value.length) ?? new Set<string>()).add(value));
  }

  in(text: string): Span[] {
    const spans: Span[] = [];
    for (const [length, values] of this.byLength) {
      for (let start = 0; start + length <= text.length; start++)
        if (values.has(text.slice(start, start + length))) spans.push({ start, end: start + length });
    }
    return spans;
  }
}
