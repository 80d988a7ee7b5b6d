import { expect, test } from 'vitest';
import { compilePattern } from '../../src/patterns/pattern.js';
import { PatternSet } from '../../src/patterns/pattern-set.js';
import { forSeeds } from '../support/property.js';

const compile = (source) => compilePattern(source, { syntax: 'python', anchored: true });

test('a set of patterns matches just what its patterns do', () =>
  forSeeds(20, ({ pick, below }) => {
    const some = (parts, most) => Array.from({ length: 1 + below(most) }, () => pick(parts)).join('');
    const parts = [
      'ab',
      'Ab',
      'é',
      'k',
      '/',
      '\\.',
      '.*',
      'c?',
      '(ab|cd)',
      '(?i:K)',
      '[ab]',
      '(?!c)',
      '(?:cd)+',
      '$',
      '|d',
    ];
    const patterns = Array.from({ length: 40 }, () => compile(some(parts, 5)));
    const set = new PatternSet(patterns);
    for (let count = 0; count < 100; count++) {
      const text = some(['ab', 'Ab', 'cd', 'c', 'd', 'é', 'k', 'K', '\u212a', 'İ', '/', '.'], 6);
      const matching = (indexes) => [...indexes].filter((index) => patterns[index].test(text)).sort();
      expect(matching(set.candidates(text)), text).toEqual(matching(patterns.keys()));
    }
  }));

test('a path is tried on few of many patterns, wherever they differ', () => {
  for (const sourceOf of [(n) => `gen/m${n}/.*\\.snap$`, (n) => `.*/snapshots/.*_${n}\\.txt`]) {
    const set = new PatternSet(Array.from({ length: 2000 }, (_, n) => compile(sourceOf(n))));
    expect(set.candidates('gen/m77/snapshots/a_77.txt')).toEqual([77]);
  }
});
