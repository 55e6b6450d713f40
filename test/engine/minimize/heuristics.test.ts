import { describe, expect, it } from 'vitest';
import { Bdd, ONE, ZERO } from '../../../engine/bdd/bdd.ts';
import { bddSize, support } from '../../../engine/bdd/measure.ts';
import { coversByHeuristic } from '../../../engine/minimize/compare.ts';
import { HEURISTICS, MATCHING_HEURISTICS } from '../../../engine/minimize/heuristics.ts';
import { matchLevels, pathDistance } from '../../../engine/minimize/levels.ts';
import { lowerBound } from '../../../engine/minimize/lower-bound.ts';
import { FunctionMatcher } from '../../../engine/minimize/matching.ts';
import { matchInWindows } from '../../../engine/minimize/schedule.ts';
import { complementOf, setsOf } from '../../../engine/minimize/sets.ts';
import { constrain, restrict } from '../../../engine/minimize/siblings.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { fromTable, randomTable, toTable } from '../../support/bdds.ts';

const SIBLING_HEURISTICS = MATCHING_HEURISTICS.slice(0, 8);
const coverBy = (name, bdd, isf) => MATCHING_HEURISTICS.find((each) => each.name === name).cover(bdd, [isf])[0];

/** A function as the paper writes it: the leaves of its decision tree from left to right. */
function fromLeaves(bdd, text) {
  const build = (leaves, level, marks) => {
    if (leaves.length === 1) return marks.includes(leaves) ? ONE : ZERO;
    const half = leaves.length / 2;
    return bdd.node(level, build(leaves.slice(0, half), level + 1, marks), build(leaves.slice(half), level + 1, marks));
  };
  const leaves = text.replaceAll(' ', '');
  return { value: build(leaves, 0, '1'), care: build(leaves, 0, '01') };
}

function allCovers(bdd, { value, care }) {
  const [on, free] = [Number(toTable(bdd, bdd.and(value, care))), Number(toTable(bdd, care ^ 1))];
  const covers = [];
  for (let subset = free; ; subset = (subset - 1) & free) {
    covers.push(fromTable(bdd, BigInt(on | subset)));
    if (subset === 0) return covers;
  }
}

const exactMinimum = (bdd, isf) => Math.min(...allCovers(bdd, isf).map((cover) => bddSize(bdd, [cover])));

function randomIsf(bdd, random, careDensity = random.fraction()) {
  const table = (density) => fromTable(bdd, randomTable(random, bdd.variableCount, density));
  return { value: table(0.5), care: table(careDensity) };
}

function covers(bdd, cover, { value, care }) {
  return ((toTable(bdd, cover) ^ toTable(bdd, value)) & toTable(bdd, care)) === 0n;
}

describe("Shiple's examples", () => {
  it.each([
    ['constrain', 'd1 01', '11 01', '01 01'],
    ['osm_td', 'd1 01 1d 01', '01 01 11 01', '11 01 11 01'],
    ['tsm_td', '1d d1 d0 0d', '10 01 10 01', '11 11 00 00'],
  ])('%s misses the minimum of (%s), which the other two find', (name, instance, found, minimum) => {
    const bdd = new Bdd(instance.length > 5 ? 3 : 2);
    const isf = fromLeaves(bdd, instance);
    const least = bddSize(bdd, [fromLeaves(bdd, minimum).value]);
    expect(exactMinimum(bdd, isf)).toBe(least);
    expect(coverBy(name, bdd, isf)).toBe(fromLeaves(bdd, found).value);
    for (const each of ['constrain', 'osm_td', 'tsm_td']) {
      expect(bddSize(bdd, [coverBy(each, bdd, isf)]) === least).toBe(each !== name);
    }
  });

  it('a new variable can be the whole cover, which restrict misses', () => {
    const bdd = new Bdd(6);
    const f = bdd.cofactor(fromTable(bdd, randomTable(new Random(1), 6)), 0, true);
    const care = bdd.xor(bdd.variable(0), f) ^ 1;
    expect(restrict(bdd, f, care)).toBe(f);
    expect(constrain(bdd, f, care)).toBe(bdd.variable(0));
  });

  it('the paths 1000210 and 1201111 are 9 apart', () => {
    const path = (text) => ({
      output: 0,
      length: text.length,
      tested: parseInt(text.replaceAll('0', '1').replaceAll('2', '0'), 2),
      ones: parseInt(text.replaceAll('2', '0'), 2),
    });
    expect(pathDistance(path('1000210'), path('1201111'), 7)).toBe(9);
    expect(pathDistance(path('10'), path('1110'), 4)).toBe(4);
  });
});

describe('every heuristic', () => {
  it('covers every incompletely specified function of two variables, and many of three', () => {
    for (const [variables, step] of [
      [2, 1],
      [3, 97],
    ]) {
      const bdd = new Bdd(variables);
      const count = 2 ** (2 ** variables);
      for (let both = 0; both < count * count; both += step) {
        const isf = {
          value: fromTable(bdd, BigInt(both % count)),
          care: fromTable(bdd, BigInt(Math.floor(both / count))),
        };
        expect([...coversByHeuristic(bdd, [isf])].filter(([, [cover]]) => !covers(bdd, cover, isf))).toEqual([]);
      }
    }
  });

  it('covers several outputs at once under any order, and best is never larger than f', () => {
    const random = new Random(2);
    for (let round = 0; round < 40; round++) {
      const bdd = new Bdd(7, new Budget(), random.shuffle(range(7)));
      const functions = range(3).map(() => randomIsf(bdd, random));
      const results = coversByHeuristic(bdd, functions);
      expect([...results.keys()]).toEqual(HEURISTICS.map(({ name }) => name));
      const sizes = [functions.map(({ value }) => value), ...results.values()].map((roots) => bddSize(bdd, roots));
      expect(sizes.at(-1)).toBe(Math.min(...sizes));
      const schedule = { windowSize: 1 + random.below(4), stopTopDown: random.below(5) };
      const windowed = matchInWindows(
        bdd,
        functions.map((isf) => setsOf(bdd, isf)),
        schedule,
      );
      for (const roots of [...results.values(), windowed]) {
        expect(roots.every((cover, output) => covers(bdd, cover, functions[output]))).toBe(true);
      }
    }
  });

  it('that runs out of work is left out', () => {
    const bdd = new Bdd(11);
    const isf = randomIsf(bdd, new Random(3), 0.5);
    expect([...coversByHeuristic(bdd, [isf], 10)]).toContainEqual(['best', [isf.value]]);
    expect(coversByHeuristic(bdd, [isf], 10).has('opt_lv')).toBe(false);
  });
});

it('restrict brings in no variable that f lacks, where constrain does', () => {
  const random = new Random(4);
  const bdd = new Bdd(6);
  const { value, care } = randomIsf(bdd, random, 0.3);
  const f = bdd.cofactor(value, 0, true);
  expect(support(bdd, [restrict(bdd, f, care)])).not.toContain(0);
  expect(support(bdd, [constrain(bdd, f, care)])).toContain(0);
});

it('sibling matching is exact where the care set is a cube (Theorem 7)', () => {
  const random = new Random(5);
  const bdd = new Bdd(3);
  for (let round = 0; round < 150; round++) {
    const literals = range(3).map((x) => (random.chance(0.5) ? bdd.variable(x) ^ random.below(2) : ONE));
    const isf = { value: randomIsf(bdd, random).value, care: literals.reduce((cube, each) => bdd.and(cube, each)) };
    const least = exactMinimum(bdd, isf);
    expect(SIBLING_HEURISTICS.map(({ cover }) => bddSize(bdd, cover(bdd, [isf])))).toEqual(Array(8).fill(least));
    expect(lowerBound(bdd, isf)).toBe(least);
  }
});

it('the lower bound never exceeds the exact minimum, nor the minimum any heuristic', () => {
  const random = new Random(6);
  const bdd = new Bdd(4);
  const bounds = range(80).map(() => {
    const isf = randomIsf(bdd, random, 0.7);
    const least = exactMinimum(bdd, isf);
    expect(lowerBound(bdd, isf)).toBeLessThanOrEqual(least);
    expect(bddSize(bdd, coversByHeuristic(bdd, [isf]).get('best'))).toBeGreaterThanOrEqual(least);
    return lowerBound(bdd, isf);
  });
  expect(Math.max(...bounds)).toBeGreaterThan(2);
});

it('osm at a level spends only the freedom of the function that it drops', () => {
  const bdd = new Bdd(3);
  const isf = fromLeaves(bdd, '0d 01 1d 1d');
  const [matched] = matchLevels(bdd, [setsOf(bdd, isf)], { siblings: 'osdm', level: 'osm' }, 1, 2);
  expect(matched).toEqual(setsOf(bdd, isf));
  const other = fromLeaves(bdd, '0d 1d 01 1d');
  const [merged] = matchLevels(bdd, [setsOf(bdd, other)], { siblings: 'osdm', level: 'osm' }, 1, 2);
  expect(merged).toEqual(setsOf(bdd, fromLeaves(bdd, '01 1d 01 1d')));
});

it.each([false, true])('osm leaves exactly the sinks (Proposition 10), with complements: %s', (complement) => {
  const random = new Random(8);
  const bdd = new Bdd(2);
  const matcher = new FunctionMatcher(bdd);
  const within = (guest, host) =>
    ['on', 'off'].every((set) => (toTable(bdd, guest[set]) & ~toTable(bdd, host[set])) === 0n);
  for (let round = 0; round < 30; round++) {
    const drawn = range(25).map(() => setsOf(bdd, randomIsf(bdd, random, 0.6)));
    const functions = [...new Map(drawn.map((sets) => [[sets.on, sets.off].sort().join(), sets])).values()];
    const fits = (guest, host) => within(guest, host) || (complement && within(complementOf(guest), host));
    const sinks = functions.filter((guest) => !functions.some((host) => host !== guest && fits(guest, host)));
    const matches = matcher.sinks(functions, complement);
    expect(matches.map(({ common }) => common)).toEqual(sinks);
    for (const { members, common } of matches) {
      for (const member of members)
        expect(within(functions[member >> 1], member & 1 ? complementOf(common) : common)).toBe(true);
    }
  }
});
