import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { re2Engine } from '../../src/patterns/engines.js';
import { findLandmarks } from '../../src/patterns/literals.js';
import { parsePattern } from '../../src/patterns/parse.js';
import { compilePattern, PatternError } from '../../src/patterns/pattern.js';
import { canBeEmpty, someNode } from '../../src/patterns/tree.js';
import { forSeeds } from '../support/property.js';
import { needsThat } from '../support/slow.js';
import { mutated, randomPattern, randomText } from './random-pattern.js';

const ORACLE = `
import json, re, sys, warnings
warnings.simplefilter('ignore')
def answer(source, texts):
    try:
        pattern = re.compile(source)
        return [{'search': bool(pattern.search(text)), 'match': bool(pattern.match(text)),
                 'found': [[m.group(0), *m.groups()] for m in pattern.finditer(text) if m.group(0)]} for text in texts]
    except Exception:
        return None
json.dump([answer(*case) for case in json.load(sys.stdin.buffer)], sys.stdout)
`;

const hasPython = spawnSync('python3', ['-c', 'import sys; sys.exit(sys.version_info < (3, 11, 5))']).status === 0;
const { test } = needsThat(hasPython, 'python3, 3.11.5 or later');

function askPython(cases) {
  const input = JSON.stringify(cases.map(({ source, texts }) => [source, texts]));
  return JSON.parse(spawnSync('python3', ['-c', ORACLE], { input, maxBuffer: 2 ** 30, timeout: 100_000 }).stdout);
}

/** The differences that docs/custom-rules.md lists. */
function knownDifferences(root) {
  const repeats = (test) => someNode(root, (node) => node.type === 'repeat' && test(node));
  return {
    extent: canBeEmpty(root) || repeats(({ body }) => canBeEmpty(body)),
    groups: repeats(({ body, max }) => max > 1 && body.type !== 'set' && someNode(body, (node) => 'number' in node)),
  };
}

function compare({ source, texts }, answers) {
  const pattern = compilePattern(source, { syntax: 'python' });
  const anchored = compilePattern(source, { syntax: 'python', anchored: true });
  const differs = knownDifferences(pattern.tree.root);
  const literals = findLandmarks(pattern.tree.root, 1)?.literals ?? [''];
  const comparable = (found) => found.map((groups) => (differs.groups ? groups[0] : groups));
  texts.forEach((text, index) => {
    const { search, match, found } = answers[index];
    const about = JSON.stringify([source, text]);
    const shown = (matches) =>
      [...matches].map((groups) => groups.map((span) => (span ? text.slice(span.start, span.end) : null)));
    for (const [whole] of found)
      expect(
        literals.some((literal) => whole.toLowerCase().includes(literal)),
        about,
      ).toBe(true);
    if (differs.extent && someNode(pattern.tree.root, (node) => node.type === 'atomic')) return;
    // V8 can find an empty match between the halves of a surrogate pair.
    if (differs.extent && /[\u{10000}-\u{10ffff}]/u.test(text)) return;
    expect([pattern.test(text), anchored.test(text)], about).toEqual([search, match]);
    if (differs.extent) return;
    expect(comparable(shown(pattern.matches(text))), about).toEqual(comparable(found));
    if (index > 1) return;
    const traits = { ascii: !/[^\0-\x7f]/.test(text), finalNewline: text.endsWith('\n') };
    const linear = re2Engine(parsePattern({ source, syntax: 'python' }, !traits.ascii), traits, false);
    if (linear) expect(comparable(shown(linear.matches(text, 0))), `RE2 ${about}`).toEqual(comparable(found));
  });
}

async function makeCases(runs, makeSource) {
  const cases = [];
  await forSeeds(runs, (dice) => {
    const source = makeSource(dice);
    // A repeated group can take exponential time, in Python too, so it gets short texts.
    const length = /\)\s*[*+{]/.test(source) ? 6 : Infinity;
    cases.push({ source, texts: Array.from({ length: 8 }, () => [...randomText(dice)].slice(0, length).join('')) });
  });
  return cases;
}

test("random patterns match as Python's re does", async () => {
  const cases = await makeCases(150, randomPattern);
  const answers = askPython(cases);
  expect(answers.filter((answer) => answer?.some(({ found }) => found.length > 0)).length).toBeGreaterThan(
    cases.length / 3,
  );
  for (const [index, answer] of answers.entries()) if (answer) compare(cases[index], answer);
});

test('a mutated pattern matches as in Python, or is refused with a PatternError', async () => {
  const cases = await makeCases(150, (dice) => mutated(mutated(randomPattern(dice), dice), dice));
  let refused = 0;
  for (const [index, answer] of askPython(cases).entries()) {
    try {
      if (answer) compare(cases[index], answer);
      else compilePattern(cases[index].source, { syntax: 'python' }).matches(cases[index].texts[0]);
    } catch (error) {
      if (!(error instanceof PatternError) || (answer && !/not supported|ignore case only/.test(error.message)))
        throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(cases.length / 10);
});
