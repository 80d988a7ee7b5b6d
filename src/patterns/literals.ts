/** Works out which literal text every match of a pattern holds, and how far from it a match can reach. */
import { ANY, hasNonAscii, type Ranges, union } from './ranges.js';
import { childrenOf, type Node } from './tree.js';

/** A stretch of text: at most `length` UTF-16 units, each of them in `alphabet`. */
export interface LiteralReach {
  length: number;
  alphabet: Ranges;
}

interface Required {
  /** ASCII, in lower case. Every match holds one, in some letter case. */
  literals: string[];
  /** What a match can hold before its literal. */
  before: LiteralReach;
}

export interface Landmarks extends Required {
  /** What the pattern can read from the literal's start on. */
  after: LiteralReach;
}

const NOWHERE: LiteralReach = { length: 0, alphabet: [] };
const MAX_SPELLINGS = 32;
const MAX_SET_SIZE = 4;
/** A literal longer than this is no rarer for it. */
const LONG_ENOUGH = 8;

/** Undefined if the pattern has no literal of `minLength` characters. */
export function findLandmarks(root: Node, minLength: number): Landmarks | undefined {
  const found = required(root);
  if (!found || shortest(found.literals) < minLength) return undefined;
  const looks = lookReach(root);
  return { literals: found.literals, before: joined([found.before, looks]), after: joined([reach(root), looks]) };
}

function shortest(literals: string[]): number {
  return literals.reduce((least, literal) => Math.min(least, literal.length), LONG_ENOUGH);
}

function joined(parts: LiteralReach[]): LiteralReach {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return { length, alphabet: union(parts.flatMap((part) => part.alphabet)) };
}

function widest(parts: LiteralReach[]): LiteralReach {
  return { ...joined(parts), length: parts.reduce((most, part) => Math.max(most, part.length), 0) };
}

function reach(node: Node): LiteralReach {
  switch (node.type) {
    case 'set':
      return { length: hasNonAscii(node.ranges) ? 2 : 1, alphabet: node.ranges };
    case 'reference':
      return { length: Infinity, alphabet: ANY };
    case 'look':
      return NOWHERE;
    case 'choice':
      return widest(node.items.map(reach));
    case 'repeat': {
      const { length, alphabet } = reach(node.body);
      return { length: length && node.max && length * node.max, alphabet };
    }
    default:
      return joined(childrenOf(node).map(reach));
  }
}

/** How far lookarounds can see beyond a match, on either side. */
function lookReach(node: Node): LiteralReach {
  return joined([node.type === 'look' ? reach(node.body) : NOWHERE, ...childrenOf(node).map(lookReach)]);
}

/** Every text that a node can match, if those are few. */
function spellings(node: Node): string[] | undefined {
  switch (node.type) {
    case 'set': {
      const size = node.ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
      if (size === 0 || size > MAX_SET_SIZE || hasNonAscii(node.ranges)) return undefined;
      const codes = node.ranges.flatMap(([first, last]) =>
        Array.from({ length: last - first + 1 }, (_, n) => first + n),
      );
      return [...new Set(String.fromCharCode(...codes).toLowerCase())];
    }
    case 'anchor':
    case 'look':
      return [''];
    case 'reference':
      return undefined;
    case 'choice': {
      const all = node.items.flatMap((item) => spellings(item) ?? [undefined]);
      return all.length <= MAX_SPELLINGS && all.every((text) => text !== undefined) ? [...new Set(all)] : undefined;
    }
    case 'repeat': {
      if (node.max > LONG_ENOUGH || (node.min !== node.max && node.max > 1)) return undefined;
      const full = new Array(node.max).fill(spellings(node.body)).reduce(product, ['']);
      return full && node.min === 0 ? ['', ...full] : full;
    }
    default:
      return childrenOf(node).map(spellings).reduce(product, ['']);
  }
}

function product(heads: string[] | undefined, tails: string[] | undefined): string[] | undefined {
  if (!heads || !tails || heads.length * tails.length > MAX_SPELLINGS || heads[0].length > 256) return undefined;
  return heads.flatMap((head) => tails.map((tail) => head + tail));
}

function required(node: Node): Required | undefined {
  switch (node.type) {
    case 'choice': {
      const branches = node.items.map(required);
      if (!branches.every((branch) => branch !== undefined)) return undefined;
      const literals = [...new Set(branches.flatMap((branch) => branch.literals))];
      return { literals, before: widest(branches.map((branch) => branch.before)) };
    }
    case 'repeat':
      return node.min > 0 ? required(node.body) : undefined;
    case 'look':
    case 'reference':
      return undefined;
    default:
      return requiredInRow(flattened(node));
  }
}

function flattened(node: Node): Node[] {
  const transparent = node.type === 'sequence' || node.type === 'capture' || node.type === 'atomic';
  return transparent ? childrenOf(node).flatMap(flattened) : [node];
}

/** The best of: each run of items with few spellings, and what each compound item requires by itself. */
function requiredInRow(items: Node[]): Required | undefined {
  let best: (Required & { index: number; worth: number }) | undefined;
  const offer = (index: number, found: Required | undefined): void => {
    if (!found) return;
    const worth = shortest(found.literals) - found.literals.length / 1000;
    if (worth > (best?.worth ?? 0)) best = { ...found, index, worth };
  };
  const spelled = items.map(spellings);
  items.forEach((item, index) => {
    if (item.type === 'choice' || item.type === 'repeat') offer(index, required(item));
    let run = spelled[index];
    let literals = run;
    // A run that has one spelling grows to its end, which reads better and is searched for faster.
    for (let next = index + 1; run; run = product(run, spelled[next++])) {
      if (run.length === literals?.length || shortest(run) > shortest(literals ?? [])) literals = run;
      if (next - index > 4 * LONG_ENOUGH) break;
    }
    offer(index, literals && { literals, before: NOWHERE });
  });
  return best && { literals: best.literals, before: joined([...items.slice(0, best.index).map(reach), best.before]) };
}

/** Sets of literals, as `Required` has them. Every match holds one literal of each set. */
export function requiredLiterals(root: Node): string[][] {
  const runs = [''];
  for (const item of flattened(root)) {
    const spelled = spellings(item);
    if (spelled?.length === 1) runs[runs.length - 1] += spelled[0];
    else runs.push('');
  }
  const best = required(root)?.literals;
  return [...runs.filter(Boolean).map((run) => [run]), ...(best?.every(Boolean) ? [best] : [])];
}
