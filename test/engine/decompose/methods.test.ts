import { describe, expect, it } from 'vitest';
import { boundSetMethod } from '../../../engine/decompose/bound-set/method.ts';
import { shannonMethod } from '../../../engine/decompose/shannon/method.ts';
import { Aig, FALSE, TRUE } from '../../../engine/network/aig.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { expandTable } from '../../../engine/network/convert.ts';
import { netlistSize } from '../../../engine/network/netlist.ts';
import { popcount } from '../../../engine/logic/bits.ts';
import { tableFromRows } from '../../../engine/logic/table.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';

function run(method, specification, { lutSize = 6, goal = 'area', variant = 0, work = 2e6, maxDepth = Infinity } = {}) {
  return method(specification, {
    lutSize,
    goal,
    maxDepth,
    variant,
    budget: new Budget({ work }),
    random: new Random(variant),
  });
}

/** Maps, checks every row, and gives the size. */
function sizeOf(method, specification, options = {}) {
  const netlist = run(method, specification, options);
  expect(firstMismatch(specification, netlist)).toBeUndefined();
  expect(netlist.cells.filter(({ fanins }) => fanins.length > (options.lutSize ?? 6))).toEqual([]);
  return netlistSize(netlist);
}

/** Each output is a function of the row's number, and free where that gives undefined. */
function fromRows(inputs, ...outputs) {
  const aig = new Aig(inputs);
  const literals = range(inputs).map((index) => aig.input(index));
  const build = (isOne) => expandTable(aig, tableFromRows(inputs, isOne), literals);
  return {
    aig,
    values: outputs.map((valueAt) => build((row) => Boolean(valueAt(row)))),
    cares: outputs.map((valueAt) => build((row) => valueAt(row) !== undefined)),
  };
}

function randomRows(random, inputs, careShare, onShare = 0.5) {
  const rows = range(1 << inputs).map(() => (random.chance(careShare) ? random.chance(onShare) : undefined));
  return (row) => rows[row];
}

const fourToOne = fromRows(6, (row) => (row >> (2 + (row & 3))) & 1);

describe.each([
  ['bound-set', boundSetMethod],
  ['shannon', shannonMethod],
])('the %s method', (_, method) => {
  it('realises random circuits and tables on every LUT size', () => {
    for (let seed = 0; seed < 28; seed++) {
      const random = new Random(seed);
      const lutSize = 2 + (seed % 7);
      const inputs = Math.min(9, lutSize + 1 + random.below(3));
      const table = () => randomRows(random, inputs, random.pick([0.1, 0.5, 1]), random.pick([0.1, 0.5]));
      const specification =
        seed % 2
          ? randomCircuit(seed, { inputs: seed % 4 === 1 ? 12 : 9, outputs: 4, gates: 50 })
          : fromRows(inputs, table(), table());
      sizeOf(method, specification, { lutSize, goal: random.pick(['area', 'depth']), variant: seed % 3, work: 1.5e6 });
    }
  });

  it('needs no LUT for constants, wires and outputs that are free', () => {
    const aig = new Aig(3);
    const [a, b] = [aig.input(0), aig.input(1)];
    const specification = {
      aig,
      values: [TRUE, FALSE, b, aig.xor(a, b), aig.and(a, b)],
      cares: [TRUE, TRUE, TRUE, FALSE, a],
    };
    expect(sizeOf(method, specification).cells).toBe(0);
    expect(sizeOf(method, fullySpecified({ aig: new Aig(0), outputs: [] })).cells).toBe(0);
  });

  it("drops the inputs that don't cares make needless", () => {
    const copies = (row) => row >> 4 === (row & 15);
    expect(
      sizeOf(
        method,
        fromRows(8, (row) => (copies(row) ? popcount(row) === 4 : undefined)),
        { lutSize: 4 },
      ).cells,
    ).toBe(1);
  });

  it('packs a 4:1 multiplexer into two LUT4s', () => {
    expect(sizeOf(method, fourToOne, { lutSize: 4 })).toEqual({ cells: 2, depth: 2 });
  });

  it('takes at most five LUT6s in two levels for any function of eight inputs', () => {
    const { cells, depth } = sizeOf(method, fromRows(8, randomRows(new Random(1), 8, 1)), { goal: 'depth' });
    expect(cells).toBeLessThanOrEqual(5);
    expect(depth).toBe(2);
  });

  it('gives the same netlist again, and another for another variant', () => {
    const specification = fromRows(9, randomRows(new Random(2), 9, 0.4), randomRows(new Random(3), 9, 0.4));
    expect(run(method, specification)).toEqual(run(method, specification));
    expect(run(method, specification, { variant: 1 })).not.toEqual(run(method, specification));
  });

  it('stops at its budget', () => {
    expect(() => run(method, fromRows(11, randomRows(new Random(4), 11, 1)), { work: 1e4 })).toThrow(LimitError);
  });
});

describe('bound sets', () => {
  it('count ones through a code: a symmetric function of nine inputs takes four LUT6s', () => {
    const between = fromRows(9, (row) => popcount(row) >= 3 && popcount(row) <= 6);
    expect(sizeOf(boundSetMethod, between)).toEqual({ cells: 4, depth: 2 });
  });

  it('share a variable where no disjoint bound set exists', () => {
    const random = new Random(5);
    const [inner, outer] = [randomRows(random, 6, 1), randomRows(random, 6, 1)];
    const overlapping = fromRows(9, (row) => outer((row >> 4) | (Number(inner(row & 63)) << 5)));
    expect(sizeOf(boundSetMethod, overlapping).cells).toBe(2);
  });

  it('share decomposition functions between outputs', () => {
    const random = new Random(6);
    const [low, high] = [randomRows(random, 6, 1), randomRows(random, 6, 1)];
    const outputs = range(5).map(() => {
      const outer = randomRows(random, 6, 1);
      return (row) => outer((row >> 6) | (Number(low(row & 63)) << 4) | (Number(high(row & 63)) << 5));
    });
    expect(sizeOf(boundSetMethod, fromRows(10, ...outputs)).cells).toBe(2 + 5);
  });

  it("merge columns under don't cares: a sparse table takes half the LUTs of a full one", () => {
    expect(sizeOf(boundSetMethod, fromRows(10, randomRows(new Random(7), 10, 0.3))).cells).toBeLessThanOrEqual(10);
  });

  it('mind arrival levels for depth: the parity of 12 inputs takes two levels of LUT4s', () => {
    const parity = fromRows(12, (row) => popcount(row) & 1);
    expect(sizeOf(boundSetMethod, parity, { lutSize: 4, goal: 'depth' })).toEqual({ cells: 4, depth: 2 });
  });

  it('keep within a depth bound that reuse would break', () => {
    const prefixes = fromRows(13, ...[4, 7, 10, 13].map((count) => (row) => popcount(row % 2 ** count) & 1));
    expect(sizeOf(boundSetMethod, prefixes, { lutSize: 4 })).toEqual({ cells: 4, depth: 4 });
    expect(sizeOf(boundSetMethod, prefixes, { lutSize: 4, maxDepth: 2 }).depth).toBe(2);
  });
});

it("Shannon expansion merges the cofactors of different outputs under don't cares", () => {
  const random = new Random(8);
  const [first, second] = [randomRows(random, 6, 1), randomRows(random, 6, 1)];
  const blurred = (valueAt) => {
    const isFree = randomRows(random, 7, 1, 0.2);
    return (row) => (isFree(row) ? undefined : valueAt(row));
  };
  const outputs = [
    (row) => (row >> 6 ? first : second)(row & 63),
    (row) => (row >> 6 ? !second(row & 63) : first(row & 63)),
  ];
  expect(sizeOf(shannonMethod, fromRows(7, ...outputs.map(blurred))).cells).toBe(2 + 2);
});
