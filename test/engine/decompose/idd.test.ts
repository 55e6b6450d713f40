import { describe, expect, it } from 'vitest';
import { ONE, ZERO } from '../../../engine/bdd/bdd.ts';
import {
  byApproximation,
  byDivisor,
  byParity,
  overApproximations,
  remainders,
  withNodeVariable,
} from '../../../engine/decompose/idd/approximate.ts';
import { conjunctive, cutsOf, dual, exclusive, multiplexed } from '../../../engine/decompose/idd/cuts.ts';
import { CLASH, FREE, Idd } from '../../../engine/decompose/idd/idd.ts';
import { iddMethod } from '../../../engine/decompose/idd/method.ts';
import { Aig, compact, TRUE } from '../../../engine/network/aig.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { attempt } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit, rowBits } from '../../support/circuits.ts';

const diagrams = (inputs) => new Idd(range(inputs), new Budget());

/** The IDD of a function from rows of booleans to ZERO, ONE or FREE. */
function build(idd, valueAt, bits = []) {
  if (bits.length === idd.nodeVariable) return Number(valueAt(...bits));
  return idd.node(idd.levels[bits.length], build(idd, valueAt, [...bits, false]), build(idd, valueAt, [...bits, true]));
}

function valuesOf(idd, root) {
  return range(2 ** idd.nodeVariable).map((row) => {
    let f = root;
    while (f > FREE) f = rowBits(row, idd.nodeVariable)[idd.topVariable(f)] ? idd.high(f) : idd.low(f);
    return f;
  });
}

const randomIdd = (idd, random, free = random.fraction()) =>
  build(idd, () => (random.chance(free) ? FREE : random.below(2)));
const cutAbove = (idd, f, variable) => [...cutsOf(idd, f)][variable - 1];

describe('IDD operations', () => {
  it("follow Kleene's tables, and the meet and join of values, on every pair of functions of two variables", () => {
    const idd = diagrams(2);
    const all = range(81).map((code) => build(idd, (a, b) => Math.floor(code / 3 ** (2 * a + b)) % 3));
    const truth = [0, 1, 0.5];
    const kleene = (operation) => (x, y) => truth.indexOf(operation(truth[x], truth[y]));
    const rules = {
      and: kleene(Math.min),
      or: kleene(Math.max),
      not: kleene((x) => 1 - x),
      differ: (x, y) => (x === FREE || y === FREE ? FREE : x ^ y),
      join: (x, y) => (x === y ? x : FREE),
      meet: (x, y) => (x === FREE ? y : y === FREE || x === y ? x : CLASH),
    };
    const byValues = new Map(all.map((f) => [valuesOf(idd, f).join(''), f]));
    const wrong = all.flatMap((f) =>
      all.filter((g) => {
        const [xs, ys] = [valuesOf(idd, f), valuesOf(idd, g)];
        const expected = (rule) => byValues.get(xs.map((x, row) => rule(x, ys[row])).join('')) ?? CLASH;
        if (idd.realizes(g, f) !== xs.every((x, row) => x === FREE || x === ys[row])) return true;
        return Object.entries(rules).some(([name, rule]) => idd[name](f, g) !== expected(rule));
      }),
    );
    expect(wrong).toEqual([]);
  });

  it('minimise to a complete realisation, and drop only variables that are not needed', () => {
    const random = new Random(1);
    const idd = diagrams(5);
    for (let round = 0; round < 200; round++) {
      const f = randomIdd(idd, random);
      const cover = idd.minimize(f);
      expect(idd.realizes(cover, f) && !valuesOf(idd, cover).includes(FREE)).toBe(true);
      const narrow = idd.narrowed(f, range(5));
      const values = valuesOf(idd, narrow);
      expect(idd.realizes(narrow, f)).toBe(true);
      for (const input of idd.inputsOf(narrow))
        expect(values.some((x, row) => x === ONE && values[row ^ (1 << input)] === ZERO)).toBe(true);
    }
  });
});

describe("Cortadella's examples", () => {
  const idd = diagrams(4);
  const figure2 = build(idd, (a, b, c, d) => {
    if (((a || b) && c && !d) || (b && !c && d)) return ONE;
    return ((c || !b) && d) || (a && b && !c && !d) ? FREE : ZERO;
  });
  const [aOrB, cOrD, cXorD] = [(a, b) => a || b, (a, b, c, d) => c || d, (a, b, c, d) => c !== d].map((f) =>
    build(idd, f),
  );

  it('Figure 2 has the stated off-set, and three nodes in its 1-cut', () => {
    const off = build(idd, (a, b, c, d) => ((!a || !b) && !c && !d) || (!a && !b && !d));
    expect(idd.definitely(idd.not(figure2))).toBe(off);
    expect(cutAbove(idd, figure2, 2).nodes.filter((node) => idd.takes(node, ONE))).toHaveLength(3);
  });

  it('Example 5.6 is realised by (a + b)(c + d) and by (a + b)(c ⊕ d)', () => {
    const { first, rest } = conjunctive(idd, cutAbove(idd, figure2, 2));
    expect(first).toBe(build(idd, (a, b, c, d) => (c && d ? FREE : c || d)));
    expect(idd.minimize(rest[0])).toBe(aOrB);
    for (const factor of [cOrD, cXorD]) {
      expect(idd.realizes(factor, first)).toBe(true);
      expect(idd.realizes(idd.and(aOrB, factor), figure2)).toBe(true);
    }
  });

  it('section 7 approximates by parity, and then finds f = q(a + c + d)', () => {
    const parity = build(idd, (a, b, c, d) => (a + b + c + d) % 2);
    const h = build(idd, (a, b, c, d) => a || c || d);
    const f = idd.and(parity, h);
    expect([...cutsOf(idd, f)].flatMap((cut) => overApproximations(idd, cut))).toContain(parity);
    expect(idd.realizes(h, byApproximation(idd, f, parity).rest[0])).toBe(true);
    expect(idd.realizes(idd.and(idd.variable(idd.nodeVariable), h), withNodeVariable(idd, f, parity))).toBe(true);
    const { gate, first, rest } = byDivisor(idd, f, parity);
    expect([gate, first, idd.inputsOf(idd.minimize(rest[0])).length]).toEqual(['and', parity, 3]);
  });
});

it('every decomposition realises its function, however the parts are completed', () => {
  const random = new Random(2);
  const idd = diagrams(4);
  const completed = (f) =>
    idd.meet(f, idd.within(randomIdd(idd, random, 0), idd.or(idd.definitely(f), idd.definitely(idd.not(f))) ^ 1));
  const gates = {
    and: (g, [h]) => idd.and(g, h),
    or: (g, [h]) => idd.or(g, h),
    xor: (g, [h]) => idd.xor(g, h),
    mux: (g, [low, high]) => idd.ite(g, high, low),
  };
  const seen = new Set();
  for (let round = 0; round < 150; round++) {
    const f = randomIdd(idd, random);
    const g = randomIdd(idd, random, 0);
    const found = [byDivisor(idd, f, g), byParity(idd, f, g)];
    for (const cut of cutsOf(idd, f)) {
      const exact = [conjunctive(idd, cut), exclusive(idd, cut), multiplexed(idd, cut)];
      exact.forEach((each, kind) => each && seen.add(kind));
      found.push(...exact, ...overApproximations(idd, cut).map((over) => byApproximation(idd, f, completed(over))));
    }
    const inverse = [...cutsOf(idd, idd.not(f))].map((cut) => conjunctive(idd, cut)).filter(Boolean);
    for (const { gate, first, rest } of [...found.filter(Boolean), ...inverse.map((each) => dual(idd, each))]) {
      const made = completed(first);
      const open = remainders(idd, f, gate, made);
      expect(rest.every((part, index) => idd.realizes(part, open[index]))).toBe(true);
      for (const parts of [rest, open]) expect(idd.realizes(gates[gate](made, parts.map(completed)), f)).toBe(true);
    }
  }
  expect(seen.size).toBe(3);
});

describe('the idd method', () => {
  const run = (circuit, variant, work, lutSize = 4) =>
    iddMethod(circuit, {
      lutSize,
      goal: variant & 1 ? 'depth' : 'area',
      variant,
      budget: new Budget({ work }),
      random: new Random(variant),
    });

  it('meets random specifications in every variant', () => {
    for (let seed = 0; seed < 30; seed++) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 70, dontCares: seed % 5 > 0 });
      expect(firstMismatch(circuit, run(circuit, seed % 6, 1e6, 2 + (seed % 7)))).toBeUndefined();
    }
  });

  it('is right or gives up, wherever its budget ends', () => {
    const circuit = randomCircuit(3, { inputs: 9, outputs: 5, gates: 150 });
    const results = range(25).map((step) => attempt(() => run(circuit, step % 3, 100 * 1.45 ** step)));
    expect([results[0], results.at(-1)]).toEqual([undefined, expect.anything()]);
    for (const result of results.filter(Boolean)) expect(firstMismatch(circuit, result)).toBeUndefined();
  });

  it('recovers a read-once form from its minterms', () => {
    const aig = new Aig(6);
    const rows = range(64)
      .map((row) => rowBits(row, 6))
      .filter(([a, b, c, d, e, f]) => (a || d) && ((b && e) || (c && f)));
    const sum = aig.orAll(rows.map((bits) => aig.andAll(bits.map((bit, input) => aig.input(input) ^ Number(!bit)))));
    expect(compact(run({ aig, values: [sum], cares: [TRUE] }, 0, 1e7, 2)).aig.andCount).toBe(5);
  });
});
