import { expect, test } from 'vitest';
import { EVIDENCE } from '../../src/detect/evidence/pieces.js';
import { checkPiece } from '../../src/rules-check/evidence.js';

// Stands in for the detector: every text but an empty one gives a match, and only "cache" brings the evidence.
const matchesIn = (text) => {
  const evidence = text.includes('cache') ? ['other-key'] : [];
  return text.length > 1 ? [{ verdict: { weighing: { evidence } } }] : [];
};
const detector = { scan: matchesIn, scales: { inFile: (matches) => matches } };

test.each([
  [{ acts: ['cache'], spares: ['api'] }, []],
  [{ acts: ['api'], spares: ['cache'] }, ['it does not act on example 1', 'it acts on near miss 1']],
  [{ acts: ['cache'], spares: [''] }, ['near miss 1 gives no candidate']],
  [{ acts: ['cache'], spares: [] }, ['it needs an example and a near miss']],
  [{ acts: ['cache'], spares: ['api'], filter: undefined }, ['it has no weight on its side']],
])('the check of a piece of evidence names its faults: %j', (change, problems) => {
  expect(checkPiece({ ...EVIDENCE.get('other-key'), ...change }, detector).problems).toEqual(problems);
});
