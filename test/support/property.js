import { seededRandom } from '../../src/rules/template.js';

const SHARE = { quick: 0.2, all: 1, fuzz: 50 };

/** Runs `check(dice, seed)` for seeds 1 to `runs`, or for the suite's share of that. A failure names its seed. */
export async function forSeeds(runs, check) {
  for (let seed = 1; seed <= Math.ceil(runs * SHARE[process.env.SUITE]); seed++) {
    const random = seededRandom(seed);
    const below = (limit) => Math.floor(random() * limit);
    try {
      await check({ random, below, pick: (items) => items[below(items.length)] }, seed);
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}
