import { wordCount } from '../../logic/bits.ts';
import { irredundantCubes, type SmallCube } from '../../logic/isop.ts';
import { tableToWords } from '../../logic/table.ts';
import { Aig, type AigNetwork, compact, type Literal } from '../../network/aig.ts';
import type { Netlist } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import type { Random } from '../../support/random.ts';
import { cubeLiterals } from '../factor-cubes.ts';
import { imageOf } from '../snapshot.ts';
import { TreeBuilder } from '../supergates.ts';
import { CubeSet, type SumOfProducts } from './cube-set.ts';

/** Sums that may read each other, and the literals among them that are outputs. */
export interface SumNetwork {
  inputCount: number;
  sums: SumOfProducts[];
  outputs: Literal[];
}

const WORK_PER_CELL = 1000;

/** Factors sums with divisors that they share, for as long as the budget lasts. */
export function extractDivisors(network: SumNetwork, budget: Budget, random?: Random): AigNetwork {
  const cubes = new CubeSet(network.inputCount, network.sums.length, random);
  const charge = (): boolean => {
    const { work } = cubes;
    cubes.work = 0;
    return budget.spend(work);
  };
  for (const sum of network.sums) {
    cubes.addSum();
    for (const cube of sum) {
      cubes.addCube(cube);
      if (!charge()) return buildSums(network, random);
    }
  }
  while (cubes.extractBest() && charge());
  return buildSums({ ...network, sums: cubes.list() }, random);
}

/** Each cell as the shorter of the irredundant sums of its function and of its complement. */
export function netlistToSums({ inputCount, cells, outputs }: Netlist, budget: Budget): SumNetwork {
  const literals = range(inputCount).map((input) => 2 * (input + 1));
  const sums = cells.map(({ fanins, table }, index) => {
    const words = new Int32Array(wordCount(fanins.length));
    tableToWords(table, fanins.length, words, 0);
    const on = irredundantCubes(words, fanins.length, Infinity) as SmallCube[];
    const complement = words.map((word) => ~word);
    const off = irredundantCubes(complement, fanins.length, on.length - 1);
    const operands = fanins.map((fanin) => literals[fanin]);
    literals.push(2 * (inputCount + 1 + index) + (off ? 1 : 0));
    const cubes = (off ?? on).map((cube) => [...new Set(cubeLiterals(cube, operands))]);
    return cubes.filter((cube) => !cube.some((literal) => cube.includes(literal ^ 1)));
  });
  budget.spend(WORK_PER_CELL * cells.length);
  return { inputCount, sums, outputs: outputs.map((output) => literals[output]) };
}

function buildSums({ inputCount, sums, outputs }: SumNetwork, random: Random | undefined): AigNetwork {
  const builder = new TreeBuilder(new Aig(inputCount, 2 * sums.length), true, random);
  const images = new Int32Array(inputCount + 1 + sums.length).fill(-1);
  for (let node = 0; node <= inputCount; node++) images[node] = 2 * node;
  const stack = outputs.map((output) => output >> 1);
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (images[node] >= 0) continue;
    const sum = sums[node - inputCount - 1];
    const height = stack.push(node);
    for (const cube of sum) for (const literal of cube) if (images[literal >> 1] < 0) stack.push(literal >> 1);
    if (stack.length > height) continue;
    const terms = sum.map(
      (cube) =>
        builder.tree(
          cube.map((literal) => imageOf(images, literal)),
          false,
        ) ^ 1,
    );
    images[node] = builder.tree(terms, false) ^ 1;
  }
  return compact({ aig: builder.aig, outputs: outputs.map((output) => imageOf(images, output)) });
}
