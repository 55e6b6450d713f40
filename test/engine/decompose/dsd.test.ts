import { describe, expect, it } from 'vitest';
import { Bdd } from '../../../engine/bdd/bdd.ts';
import { support } from '../../../engine/bdd/measure.ts';
import { Dsd } from '../../../engine/decompose/dsd/dsd.ts';
import { outlineOf } from '../../../engine/decompose/dsd/formula.ts';
import { dsdMethod } from '../../../engine/decompose/dsd/method.ts';
import { dsdReport } from '../../../engine/decompose/dsd/report.ts';
import { tableBit, tableFromRows } from '../../../engine/logic/table.ts';
import { Aig, FALSE, TRUE } from '../../../engine/network/aig.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { fromTable, randomTable } from '../../support/bdds.ts';
import { evaluateAig, firstMismatch, plainPorts, randomCircuit, rowBits } from '../../support/circuits.ts';

const maskOf = (variables) => variables.reduce((mask, variable) => mask | (1 << variable), 0);

/** By brute force, every set of the inputs that f reads whose decomposition chart has two distinct columns. */
function boundSets(rows, inputs) {
  const read = maskOf(range(inputs).filter((input) => rows.some((value, row) => value !== rows[row ^ (1 << input)])));
  return range(1 << inputs).filter((bound) => {
    if (bound === 0 || bound & ~read) return false;
    const columns = new Map();
    rows.forEach((value, row) => columns.set(row & bound, (columns.get(row & bound) ?? '') + Number(value)));
    return new Set(columns.values()).size === 2;
  });
}

/** Checks that each block is its operator or kernel of its actuals, and gives the bound sets that the tree shows. */
function checkedSets(bdd, dsd, f) {
  const { type, actuals, flip } = dsd.blockOf(f);
  const masks = actuals.map((actual) => maskOf(support(bdd, [actual])));
  const own = [maskOf(support(bdd, [f]))];
  if (type === 'or') expect(actuals.reduce((a, b) => bdd.or(a, b)) ^ flip).toBe(f & ~1);
  if (type === 'xor') expect(actuals.reduce((a, b) => bdd.xor(a, b))).toBe(f & ~1);
  if (type === 'prime') {
    const { root, formals } = dsd.kernelOf(f);
    const substituted = (g) => {
      if (g <= 1) return g;
      const pin = formals.findIndex((formal) => bdd.level(formal) === bdd.level(g));
      return bdd.ite(actuals[pin] ^ (formals[pin] & 1), substituted(bdd.high(g)), substituted(bdd.low(g)));
    };
    expect(substituted(root)).toBe(f);
  } else {
    for (let chosen = 1; chosen < 1 << masks.length; chosen++) {
      own.push(masks.reduce((union, mask, index) => union | ((chosen >> index) & 1 ? mask : 0), 0));
    }
  }
  return [...own, ...actuals.flatMap((actual) => checkedSets(bdd, dsd, actual))];
}

function expectMaximal(table, inputs, order) {
  const bdd = new Bdd(inputs, new Budget(), order);
  const f = fromTable(bdd, table);
  const sets = f <= 1 ? [] : [...new Set(checkedSets(bdd, new Dsd(bdd), f))].sort((a, b) => a - b);
  const rows = range(1 << inputs).map((row) => tableBit(table, row));
  expect(sets, `${table.toString(16)} in the order ${order}`).toEqual(boundSets(rows, inputs));
}

/** A random tree of ORs, XORs and arbitrary blocks over some inputs, as a function of a row. */
function composed(random, inputs) {
  const sign = random.chance(0.5);
  if (inputs.length === 1) return (row) => Boolean((row >> inputs[0]) & 1) !== sign;
  const count = 2 + random.below(Math.min(4, inputs.length - 1));
  const groups = inputs.slice(0, count).map((input) => [input]);
  for (const input of inputs.slice(count)) random.pick(groups).push(input);
  const parts = groups.map((group) => composed(random, group));
  const or = tableFromRows(count, (row) => row > 0);
  const xor = tableFromRows(count, (row) => rowBits(row, count).filter(Boolean).length % 2 === 1);
  const table = random.pick([or, xor, randomTable(random, count), randomTable(random, count, 0.25)]);
  return (row) =>
    tableBit(
      table,
      parts.reduce((sum, part, pin) => sum | (Number(part(row)) << pin), 0),
    ) !== sign;
}

describe('the decomposition is the maximal one', () => {
  it('for every function of three inputs, and a sample of those of four', () => {
    for (let table = 0n; table < 256n; table++) expectMaximal(table, 3, [0, 1, 2]);
    for (let table = 0n; table < 1n << 16n; table += 29n) expectMaximal(table, 4, [0, 1, 2, 3]);
  });

  it('for random composed functions under random orders', () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed);
      const inputs = 5 + (seed % 4);
      expectMaximal(tableFromRows(inputs, composed(random, range(inputs))), inputs, random.shuffle(range(inputs)));
    }
  });

  it('for a choice between two composed functions, which is mostly a new prime block', () => {
    for (let seed = 0; seed < 200; seed++) {
      const random = new Random(seed);
      // Halves grown from one seed have blocks in common.
      const half = () =>
        composed(
          new Random(seed + random.below(2)),
          range(6)
            .filter(() => random.chance(0.8))
            .concat(6),
        );
      const [low, high] = [half(), half()];
      const flipped = random.below(128) & random.below(128);
      const table = tableFromRows(8, (row) => (row >> 7 ? high(row ^ flipped) : low(row)));
      expectMaximal(table, 8, [7, ...random.shuffle(range(7))]);
    }
  });
});

describe("Bertacco's examples", () => {
  /** The top block of a function of one-letter inputs, where z is the top variable, as its actuals' supports. */
  function top(letters, build) {
    const bdd = new Bdd(letters.length);
    const inputs = Object.fromEntries([...letters].map((letter, variable) => [letter, bdd.variable(variable)]));
    const all =
      (operator) =>
      (...terms) =>
        terms.reduce((a, b) => bdd[operator](a, b));
    const majority = (a, b, c) => bdd.ite(a, bdd.or(b, c), bdd.and(b, c));
    const f = build(inputs, { and: all('and'), or: all('or'), xor: all('xor'), ite: bdd.ite.bind(bdd), majority });
    const dsd = new Dsd(bdd);
    checkedSets(bdd, dsd, f);
    const { type, actuals } = dsd.blockOf(f);
    return `${type} ${actuals
      .map((actual) =>
        support(bdd, [actual])
          .map((variable) => letters[variable])
          .join(''),
      )
      .join(' ')}`;
  }

  it('5.1: cofactors of the same types give an OR or a multiplexer', () => {
    const example = (isSame) =>
      top('zabcdefghi', ({ z, a, b, c, d, e, f, g, h, i }, { or, ite, majority }) =>
        ite(z, or(majority(a, b, c), majority(d, e, f)), isSame ? majority(a, b, c) : majority(g, h, i)),
      );
    expect(example(true)).toBe('or zdef abc');
    expect(example(false)).toBe('prime z abcdef ghi');
  });

  it('5.3: an inherited kernel whose actual grows by the top variable', () => {
    expect(
      top('zaebcd', ({ z, a, b, c, d, e }, { and, or, xor, ite }) => or(and(ite(z, a, e), b), xor(and(c, b), d))),
    ).toBe('prime zae b c d');
  });

  it('5.4 and 5.5: Max(F0, F1) finds a function that appears only implicitly', () => {
    const example = top('zabcdef', ({ z, a, b, c, d, e, f }, { and, or, ite }) =>
      ite(z, or(or(a, b, f) ^ 1, and(d, e)), ite(or(a, b, c), and(d, e), f)),
    );
    expect(example).toBe('prime z ab c de f');
  });

  it('5.6: the least bi-cut', () => {
    expect(
      top('zabcde', ({ z, a, b, c, d, e }, { and, or, ite }) => ite(z, and(or(a, b, c), e), and(or(a, b), d))),
    ).toBe('prime z ab c d e');
  });

  it('5.7: case 1.a under a majority', () => {
    const example = top('zfhiabcde', ({ z, a, b, c, d, e, f, h, i }, { and, or, xor, ite, majority }) =>
      majority(xor(a, b), or(and(c, d), e), ite(z, ite(f, h, i), i)),
    );
    expect(example).toBe('prime zfhi ab cde');
  });

  it('5.8: case 2.a finds the actual to fix', () => {
    expect(top('zabcd', ({ z, a, b, c, d }, { and, or, ite }) => ite(z, and(c, d), ite(a, and(c, d), or(b, c))))).toBe(
      'prime za b c d',
    );
  });

  it('Lemma 5.5: case 3.a finds the actual to complement', () => {
    expect(top('zabcd', ({ z, a, b, c, d }, { and, xor, majority }) => majority(a, b, xor(z, and(c, d))))).toBe(
      'prime zcd a b',
    );
  });

  it('5.10: a new prime block', () => {
    const example = top('zabcdefgh', ({ z, a, b, c, d, e, f, g, h }, { and, or, xor, ite }) =>
      ite(z, ite(and(a, b), or(e, f, g), xor(h, c)), ite(and(a, b, c), or(d, e, f), xor(g, h))),
    );
    expect(example).toBe('prime z ab c d ef g h');
  });
});

function circuitOf(inputs, build) {
  const aig = new Aig(inputs);
  const outputs = build(
    aig,
    range(inputs).map((index) => aig.input(index)),
  );
  return { ...fullySpecified({ aig, outputs }), ports: plainPorts(inputs, outputs.length) };
}

const majorityOf = (aig, a, b, c) => aig.mux(a, aig.or(b, c), aig.and(b, c));

describe('the report', () => {
  it('counts as Table 5.1 does, and lists a shared block once', () => {
    const report = dsdReport(
      circuitOf(6, (aig, [a, b, c, d, e, f]) => {
        const vote = majorityOf(aig, a, b, c);
        return [FALSE, a ^ 1, vote, aig.andAll([vote ^ 1, d, aig.xor(e, f)])];
      }),
    );
    expect(report).toMatchObject({
      inputs: 6,
      outputs: 4,
      decomposable: 3,
      decomposableCofactors: 1,
      maxFanin: 3,
      blocks: 5,
    });
    expect(report.trees.map(({ formula }) => formula)).toEqual([
      '0',
      '!x0',
      'prime:e8(x0, x1, x2)',
      '!prime:e8(x0, x1, x2) & x3 & (x4 ^ x5)',
    ]);
    expect(report.nodes.filter(({ type }) => type === 'prime')).toHaveLength(1);
    expect(outlineOf(report.nodes, report.trees[3].root, 20)).toEqual([
      'and of 3',
      '├─ !prime:e8(x0, x1, x2)',
      '├─ x3',
      '└─ x4 ^ x5',
    ]);
  });

  it('has trees that compute the outputs', () => {
    for (let seed = 0; seed < 40; seed++) {
      const circuit = randomCircuit(seed, { inputs: 7, gates: 4 + seed, dontCares: false });
      const { trees, nodes } = dsdReport(circuit);
      for (let row = 0; row < 128; row++) {
        const valueOf = ({ block, complemented }) => {
          const { type, name, actuals, kernel } = nodes[block];
          const values = actuals.map(valueOf);
          if (type === 'variable') return Boolean((row >> Number(name.slice(1))) & 1) !== complemented;
          if (type === 'prime')
            return (
              tableBit(
                BigInt(`0x${kernel}`),
                values.reduce((sum, value, pin) => sum | (value << pin), 0),
              ) !== complemented
            );
          const ones = values.filter(Boolean).length;
          return (type === 'constant' || (type === 'or' ? ones > 0 : ones % 2 === 1)) !== complemented;
        };
        expect(trees.map(({ root }) => valueOf(root))).toEqual(
          evaluateAig(circuit.aig, circuit.values, rowBits(row, 7)),
        );
      }
    }
  });

  it('finds a prime block far too wide for a truth table', () => {
    const atLeastTwo = circuitOf(300, (aig, inputs) => {
      let [one, two] = [FALSE, FALSE];
      for (let at = 0; at < inputs.length; at += 2) {
        const pair = aig.xor(inputs[at], inputs[at + 1]);
        [one, two] = [aig.or(one, pair), aig.or(two, aig.and(one, pair))];
      }
      return [two];
    });
    expect(dsdReport(atLeastTwo)).toMatchObject({ decomposable: 1, maxFanin: 150, blocks: 151 });
    expect(() => dsdReport(atLeastTwo, new Budget({ work: 1000 }))).toThrow(LimitError);
  });
});

describe('the dsd method', () => {
  const run = (circuit, variant = 0) =>
    dsdMethod(circuit, {
      lutSize: 4,
      goal: variant % 3 ? 'area' : 'depth',
      variant,
      budget: new Budget(),
      random: new Random(variant),
    });

  it('realises random circuits', () => {
    for (let seed = 0; seed < 60; seed++) {
      const circuit = randomCircuit(seed, { inputs: 8, outputs: 4, gates: 10 + seed });
      expect(firstMismatch(circuit, run(circuit, seed % 4))).toBeUndefined();
    }
  });

  it('builds a block that two outputs hide only once', () => {
    const circuit = circuitOf(5, (aig, [a, b, c, d, e]) => [
      aig.or(aig.and(aig.and(a, d), b ^ 1), aig.and(aig.and(b, d), a ^ 1)),
      aig.mux(a, aig.or(b ^ 1, aig.and(c, e)), aig.or(b, aig.and(c, e))),
      TRUE,
    ]);
    expect(run(circuit).aig.andCount).toBe(3 + 1 + 2);
  });
});
