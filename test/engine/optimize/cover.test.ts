import { describe, expect, it } from 'vitest';
import { mapToLuts } from '../../../engine/map/map-luts.ts';
import { Aig } from '../../../engine/network/aig.ts';
import { fullySpecified } from '../../../engine/network/circuit.ts';
import { coverMethod } from '../../../engine/optimize/cover/cover.ts';
import { extractDivisors, netlistToSums } from '../../../engine/optimize/extract/extract.ts';
import { range } from '../../../engine/support/arrays.ts';
import { Budget } from '../../../engine/support/budget.ts';
import { LimitError } from '../../../engine/support/errors.ts';
import { Random } from '../../../engine/support/random.ts';
import { firstMismatch, randomCircuit } from '../../support/circuits.ts';
import { sameFunction, someNetwork } from '../../support/networks.ts';

const cover = (specification, variant = 0, work = Infinity) =>
  coverMethod(specification, {
    lutSize: 6,
    goal: 'area',
    variant,
    budget: new Budget({ work }),
    random: new Random(variant),
  });

/** Random cubes, which may repeat, contain each other or be empty. */
function randomPla(seed) {
  const random = new Random(seed);
  const aig = new Aig(1 + (seed % 8));
  const cubes = range(30).map(() =>
    aig.andAll(
      range(aig.inputCount).flatMap((input) => (random.chance(0.7) ? [aig.input(input) ^ random.below(2)] : [])),
    ),
  );
  const someSum = (share) => aig.orAll(cubes.filter(() => random.chance(share)));
  return { aig, values: range(5).map((output) => someSum(output / 10)), cares: range(5).map(() => someSum(0.1) ^ 1) };
}

describe('coverMethod', () => {
  it.each(range(7))('meets the specification in variant %i', (variant) => {
    for (let seed = 0; seed < 24; seed++) {
      const circuit = seed % 3 ? randomPla(seed) : randomCircuit(seed, { inputs: 7, outputs: 4 });
      expect(firstMismatch(circuit, cover(circuit, variant))).toBeUndefined();
    }
  });

  it('gives a right cover of a PLA wherever the budget ends', () => {
    for (let work = 0; work < 2e5; work += 7001) {
      const circuit = randomPla(7);
      expect(firstMismatch(circuit, cover(circuit, 1, work))).toBeUndefined();
    }
  });

  it("spends don't cares", () => {
    const aig = new Aig(8);
    const inputs = range(8).map((input) => aig.input(input));
    const oneHot = inputs.map((_, hot) => aig.andAll(inputs.map((input, index) => input ^ Number(index !== hot))));
    const values = [aig.orAll(oneHot.slice(0, 3))];
    expect(cover({ aig, values, cares: [aig.orAll(oneHot)] }).aig.andCount).toBe(2);
  });

  it('gives up on a function with too many cubes', () => {
    const aig = new Aig(40);
    const parity = range(40).reduce((sum, input) => aig.xor(sum, aig.input(input)), 0);
    expect(() => cover(fullySpecified({ aig, outputs: [parity] }))).toThrow(LimitError);
  });
});

describe('extractDivisors', () => {
  it('keeps the function of a netlist', () => {
    for (let seed = 0; seed < 100; seed++) {
      const network = someNetwork(seed);
      const sums = netlistToSums(mapToLuts(network, { lutSize: 3 + (seed % 5), goal: 'area' }), new Budget());
      expect(sameFunction(network, extractDivisors(sums, new Budget(), new Random(seed)))).toBe(true);
    }
  });

  it('builds an XOR once for two outputs that hold it and its complement', () => {
    const [a, b, c, d] = [2, 4, 6, 8];
    const sums = [
      [
        [a, b ^ 1, c],
        [a ^ 1, b, c],
      ],
      [
        [a, b, d],
        [a ^ 1, b ^ 1, d],
      ],
    ];
    expect(extractDivisors({ inputCount: 4, sums, outputs: [10, 12] }, new Budget()).aig.andCount).toBe(5);
  });
});
