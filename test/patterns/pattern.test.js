import { afterEach, describe, expect, test, vi } from 'vitest';
import { ScanError } from '../../src/core/errors.js';
import { stepsPerSearch } from '../../src/patterns/cost.js';
import { re2Engine } from '../../src/patterns/engines.js';
import { findLandmarks } from '../../src/patterns/literals.js';
import { parsePattern } from '../../src/patterns/parse.js';
import { compilePattern, Pattern, PatternError } from '../../src/patterns/pattern.js';
import { needsThat } from '../support/slow.js';
import { hasRe2 } from './re2.js';

const treeOf = (source, syntax = 'python') => parsePattern({ source, syntax });
const texts = (matches, text) => [...matches].map(([{ start, end }]) => text.slice(start, end));

afterEach(() => vi.unstubAllEnvs());

describe.each([
  ['python', '(?x) key \\s* = # a comment\n [ ]\\d+', 'key = 12', ['key = 12']],
  ['python', 'a(?i)b', 'AB', ['AB']],
  ['python', 'x$', 'x\nx\n', ['x']],
  ['python', 'x\\Z', 'x\n', []],
  ['python', 'a.b', 'a\rb a\nb', ['a\rb']],
  ['python', 'ba{,2}', 'baaa', ['baa']],
  ['python', '\\b\\w+\\b', 'naïve ٣', ['naïve', '٣']],
  ['python', '(?a)\\w+', 'naïve', ['na', 've']],
  ['python', '(?P<q>["\'])x(?P=q)', "\"x' 'x'", ["'x'"]],
  ['python', '(")?x\\1', 'x "x"', ['"x"']],
  ['python', '(?>a+)ab|c++d', 'aab ccd', ['ccd']],
  ['python', '[[:alpha:]]', 'b a]', ['a]']],
  ['go', 'ab(?i)c|d', 'ABC abC D', ['abC', 'D']],
  ['go', '(a(?i)b)c', 'aBC aBc', ['aBc']],
  ['go', '(?i)a(?-i:b)c', 'ABC AbC', ['AbC']],
  ['go', '[[:upper:][:digit:]]+[[:^alpha:]]', 'ab A1-', ['A1-']],
  ['go', '\\Qa.+\\E+', 'abb a.++', ['a.++']],
  ['go', 'x$|y\\z', 'x\ny\n', []],
  ['go', '(?m)^x$', 'x\r\nx\ny', ['x']],
  ['go', 'a(?s:.)b.', 'a\nb\n a\nbc', ['a\nbc']],
  ['go', '(?U)a+b+?', 'aabb', ['aabb']],
  ['go', 'a{,2}', 'aa a{,2}', ['a{,2}']],
  ['go', '\\w+', 'naïve', ['na', 've']],
  ['go', '\\p{Greek}\\PL\\pN', 'aβ-1', ['β-1']],
  ['go', '(?i)\\x{e9}\\x60\\101', '😀É`a', ['É`a']],
  ['go', '(?P<first>a)(?<second>/)', 'a/', ['a/']],
  ['rust', '(?xi) \\b ( tok_ [a-z]{ 2 } ) # the value\n (?# old style ) \\b', 'TOK_ab', ['TOK_ab']],
  ['rust', '[a-z&&[^b]][0-9--5]', 'b1 a5 a1', ['a1']],
  ['javascript', '(?<value>a)\\k<value>[^].', 'aa\n\r aa\nb', ['aa\nb']],
])('%s %s', (syntax, source, text, expected) => {
  test('matches as written, on V8 and on RE2 where that can run it', () => {
    expect(texts(compilePattern(source, { syntax }).matches(text), text)).toEqual(expected);
    const traits = { ascii: false, finalNewline: text.endsWith('\n') };
    const linear = re2Engine(parsePattern({ source, syntax }, true), traits, true);
    expect(linear !== undefined || syntax !== 'go' || !hasRe2).toBe(true);
    if (linear) expect(texts(linear.matches(text, 0), text)).toEqual(expected);
  });
});

test.each([
  ['(a', 'a ( is never closed (character 1)'],
  ['a)', 'a ) closes nothing'],
  ['x[a', 'a [ is never closed (character 2)'],
  ['*.js', 'a repeat has nothing to repeat'],
  ['[z-a]', 'the range z-a runs backwards'],
  ['a{3,2}', 'larger number first'],
  ['\\q', '\\q is not a known escape'],
  ['a\\', 'lone backslash'],
  ['\\1(a)', 'no group 1 ends before'],
  ['(a)?(?(1)b|c)', 'conditional groups are not supported'],
  ['\\N{DASH}', 'characters by name are not supported'],
  ['(?L)a', 'the flag L is not supported'],
  ['(a)(?i:\\1)', 'only if the whole pattern does'],
  ['a'.repeat(40_000), 'it is longer than'],
  ['('.repeat(5000), 'nests more than'],
])('refusal %#', (source, message) => {
  const compile = () => compilePattern(source, { syntax: 'python' });
  expect(compile).toThrow(PatternError);
  expect(compile).toThrow(message);
});

test.each([
  ['AKIA[A-Z0-9]{16}', ['akia']],
  ['(?i)[\\w.]{0,50}?(?:adobe|figma)\\s*=', ['adobe', 'figma']],
  ['gh[po]_\\w+', ['gho_', 'ghp_']],
  ['(?:secret)?[0-9a-f]{32}', undefined],
  ['token|\\d{40}', undefined],
  ['(?!secret)\\w+', undefined],
])('the literals of %s', (source, literals) => {
  expect(findLandmarks(treeOf(source).root, 3)?.literals.sort()).toEqual(literals);
});

test('usual path patterns are provably quick, and ambiguous loops are not', () => {
  const steps = (source) => stepsPerSearch(parsePattern({ source, syntax: 'python', anchored: true }).root, 128);
  for (const source of ['.*\\.lock$', '(.*/)?node_modules/.*', '([^/]+/)*fixtures/'])
    expect(steps(source)).toBeLessThan(1e6);
  for (const source of ['(a+)+$', '(a|a)*b', '(a*)*b', '(\\w+\\s?)+!', '(?<=(a+)+)b'])
    expect(steps(source)).toBeGreaterThan(1e15);
});

describe('a pattern that backtracks without end', () => {
  const text = `${'a'.repeat(60)}!`;
  const compile = (source) => compilePattern(source, { syntax: 'python', timeoutSeconds: 0.05 });

  needsThat(hasRe2, 're2').test('runs on RE2', () => {
    expect(compile('(a+)+$').test(text)).toBe(false);
  });

  test('is stopped without RE2, and named', () => {
    vi.stubEnv('TARTUFO_NO_RE2', '1');
    const run = () => compile('(a+)+$').test(text);
    expect(run).toThrow(ScanError);
    expect(run).toThrow(/'\(a\+\)\+\$' took more than 0.05 s.*--pattern-timeout/);
  });

  test('is the one that is named among others', () => {
    const patterns = [compilePattern('(?=a)(a+)+', { syntax: 'python' }), compile('(?=a)(a+)+\\d')];
    expect(() => Pattern.matchEach(patterns, text)).toThrow("'(?=a)(a+)+\\d' took more");
  });
});
