import { expect, test } from 'vitest';
import { Bdd, ZERO } from '../../../engine/bdd/bdd.ts';
import { buildBdds } from '../../../engine/bdd/build.ts';
import { support } from '../../../engine/bdd/measure.ts';
import { collapseOutputs } from '../../../engine/decompose/collapse/collapse.ts';
import { columnsOf } from '../../../engine/decompose/collapse/columns.ts';
import { FunctionHasher, FunctionLibrary } from '../../../engine/decompose/collapse/library.ts';
import { collapseMethod } from '../../../engine/decompose/collapse/method.ts';
import { decomposeTogether } from '../../../engine/decompose/collapse/shared-bound-sets.ts';
import { sharePrefixes } from '../../../engine/decompose/collapse/shared-prefixes.ts';
import { Aig, FALSE, TRUE } from '../../../engine/network/aig.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { Random } from '../../../engine/support/random.ts';
import { prove } from '../../../engine/verify/prove.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { product } from '../../support/multiplier.ts';

const collapsed = (specification, budget = new Budget()) =>
  collapseMethod(specification, { lutSize: 6, goal: 'area', variant: 0, budget, random: new Random(1) });

test('both ways of building the outputs again meet random specifications', () => {
  for (const seed of range(40)) {
    const circuit = randomCircuit(seed, { inputs: 4 + (seed % 7), outputs: 8, gates: 90 });
    const { inputCount } = circuit.aig;
    const outputs = collapseOutputs(circuit, new Budget(), new Random(seed));
    const [values, cares] = [circuit.values, circuit.cares].map((all) => outputs.map(({ output }) => all[output]));
    for (const network of [sharePrefixes(outputs, inputCount), decomposeTogether(outputs, inputCount, new Budget())])
      expect(firstMismatch({ aig: circuit.aig, values, cares }, network)).toBeUndefined();
    expect(firstMismatch(circuit, collapsed(circuit))).toBeUndefined();
  }
});

test('columns partition the bound set, and put the function together again', () => {
  for (const seed of range(20)) {
    const { aig, values } = randomCircuit(seed, { inputs: 8, gates: 60 });
    const { bdd, roots } = buildBdds(aig, values, new Budget());
    const free = new Random(seed).shuffle(range(8)).slice(0, 3);
    const columns = columnsOf(bdd, roots[0], free, 32);
    expect(columns.reduce((f, { select, cofactor }) => bdd.xor(f, bdd.and(select, cofactor)), ZERO)).toBe(roots[0]);
    expect(new Set(columns.map(({ cofactor }) => cofactor)).size).toBe(columns.length);
    for (const { select, cofactor } of columns) {
      expect(free).toEqual(expect.arrayContaining(support(bdd, [cofactor])));
      expect(support(bdd, [select]).filter((variable) => free.includes(variable))).toEqual([]);
    }
  }
});

test('the library finds a function under another order, and is not misled by a hash', () => {
  const hasherOf = (order, operation) => {
    const bdd = new Bdd(3, new Budget(), order);
    const root = bdd.or(bdd.variable(0), bdd[operation](bdd.variable(1), bdd.variable(2)));
    return new FunctionHasher({ output: 0, bdd, root, inputs: [4, 7, 9], excess: 0 });
  };
  const hashers = [hasherOf([0, 1, 2], 'and'), hasherOf([2, 0, 1], 'and'), hasherOf([0, 1, 2], 'xor')];
  const key = hashers[0].hash(hashers[0].collapsed.root);
  hashers[2].hash = () => key;
  const library = new FunctionLibrary();
  expect(hashers.map((hasher, index) => library.literalOf(hasher, hasher.collapsed.root, () => 2 * index + 2))).toEqual(
    [2, 2, 6],
  );
});

test('registers that each have a private copy of one control chain come to share it', async () => {
  const [controls, registers] = [24, 12];
  const aig = new Aig(controls + 2 * registers);
  const outputs = range(registers).map((register) => {
    const [held, next] = [0, 1].map((pin) => aig.input(controls + 2 * register + pin));
    return range(controls - 1).reduce(
      (value, step) => aig.mux(aig.and(aig.input(step), aig.input(step + 1) ^ 1), step % 2 ? held : next, value),
      FALSE,
    );
  });
  const specification = fullySpecified({ aig, outputs });
  const network = collapsed(specification);
  expect(network.aig.andCount).toBeLessThan(aig.andCount / 3);
  expect(await prove(specification, network)).toEqual({ status: 'proved' });
});

test('the grants of a rotating priority share their chains', async () => {
  const width = 32;
  const aig = new Aig(2 * width);
  const outputs = range(width).map((grant) => {
    let [turn, isFree] = [FALSE, TRUE];
    for (const back of range(width)) {
      const at = (grant - back + width) % width;
      if (back > 0) isFree = aig.and(isFree, aig.input(at) ^ 1);
      turn = aig.or(turn, aig.and(isFree, aig.input(width + at)));
    }
    return aig.and(aig.input(grant), turn);
  });
  const specification = fullySpecified({ aig, outputs });
  const network = collapsed(specification);
  expect(network.aig.andCount).toBeLessThan(aig.andCount / 3);
  expect(await prove(specification, network)).toEqual({ status: 'proved' });
});

test('a multiplier keeps its structure, and most of the budget', async () => {
  const specification = fullySpecified(product(16));
  const budget = new Budget({ work: 5e7 });
  const network = collapsed(specification, budget);
  expect(network.aig.andCount).toBeLessThanOrEqual(specification.aig.andCount);
  expect(budget.spent).toBeLessThan(2.5e7);
  expect(await prove(specification, network)).toEqual({ status: 'proved' });
});
