import { type Bdd, type Edge, ONE } from '../../bdd/bdd.ts';
import { bddSize, support } from '../../bdd/measure.ts';
import { type AigNetwork, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import { BddCubes, listCubes } from '../../optimize/cover/bdd-cubes.ts';
import type { SumOfProducts } from '../../optimize/extract/cube-set.ts';
import { extractDivisors } from '../../optimize/extract/extract.ts';
import type { Budget } from '../../support/budget.ts';
import type { Random } from '../../support/random.ts';
import { Dsd } from '../dsd/dsd.ts';
import { cheapest } from '../estimate.ts';
import type { CollapsedOutput } from './collapse.ts';
import { type ChartColumn, columnsOf } from './columns.ts';
import { FunctionHasher, FunctionLibrary } from './library.ts';

/** A prime block of fewer actuals is left to the mapper. */
const LEAST_SPLIT_ACTUALS = 8;
const MOST_COLUMNS = 8;
/** A bound set is tried where its inputs have this many times the readers of the free set's. */
const LEAST_READER_RATIO = 1.2;
/** It is taken if it is expected to leave at most this share of the BDD's nodes. */
const MOST_COST_SHARE = 0.6;
/** Cubes are preferred to multiplexers up to this many for each BDD node, since extraction shares their parts. */
const CUBES_PER_NODE = 2;
const WORK_PER_NODE = 10;

/** What the decompositions of all outputs share. */
interface SharedLogic {
  inputCount: number;
  library: FunctionLibrary;
  sums: SumOfProducts[];
  /** For each input, the number of outputs that depend on it. */
  readers: Int32Array;
}

/**
 * Decomposes collapsed outputs so that they share logic. A function is first split into its disjoint-support blocks. A
 * prime block is then split by a bound set of the inputs that many outputs read, because the selects of its columns are
 * likely to serve those outputs too. Where no such set pays, the block becomes a sum of products or a multiplexer.
 */
export function decomposeTogether(
  outputs: readonly CollapsedOutput[],
  inputCount: number,
  budget: Budget,
  random?: Random,
): AigNetwork {
  const shared: SharedLogic = {
    inputCount,
    library: new FunctionLibrary(),
    sums: [],
    readers: new Int32Array(inputCount),
  };
  for (const { bdd, root, inputs } of outputs)
    for (const variable of support(bdd, [root])) shared.readers[inputs[variable]]++;
  const literals = outputs.map((output) => new OutputDecomposer(output, shared).literalOf(output.root));
  return extractDivisors({ inputCount, sums: shared.sums, outputs: literals }, budget, random);
}

class OutputDecomposer {
  private readonly bdd: Bdd;
  private readonly inputs: readonly number[];
  private readonly shared: SharedLogic;
  private readonly hasher: FunctionHasher;
  private readonly dsd: Dsd;
  private readonly cubes: BddCubes;
  /** For each BDD node, how many of the functions that wait to be built have it. */
  private readonly waiting = new Map<Edge, number>();

  constructor(output: CollapsedOutput, shared: SharedLogic) {
    this.bdd = output.bdd;
    this.inputs = output.inputs;
    this.shared = shared;
    this.hasher = new FunctionHasher(output);
    this.dsd = new Dsd(output.bdd);
    this.cubes = new BddCubes(output.bdd);
  }

  literalOf(f: Edge): Literal {
    return this.shared.library.literalOf(this.hasher, f, (regular) => this.build(regular));
  }

  private build(f: Edge): Literal {
    const { type, actuals, flip } = this.dsd.blockOf(f);
    if (type === 'variable') return 2 * (this.inputs[this.bdd.topVariable(f)] + 1);
    if (type === 'or') return this.sum([actuals.map((actual) => this.literalOf(actual) ^ 1)]) ^ 1 ^ flip;
    if (type === 'xor') return this.parity(actuals.map((actual) => this.literalOf(actual)));
    const size = this.newNodes([f]);
    const columns = actuals.length >= LEAST_SPLIT_ACTUALS ? this.bestColumns(f, size) : undefined;
    return columns ? this.fromColumns(columns) : (this.fromCubes(f, size) ?? this.fromTopActual(f));
  }

  /** The columns for the best bound set that pays, the dearest last. */
  private bestColumns(f: Edge, size: number): ChartColumn[] | undefined {
    const readersOf = (variable: number): number => this.shared.readers[this.inputs[variable]];
    const variables = support(this.bdd, [f]).sort((a, b) => readersOf(a) - readersOf(b));
    let best: ChartColumn[] | undefined;
    let least = MOST_COST_SHARE * size;
    for (let free = 1; free < variables.length - 3; free++) {
      if (readersOf(variables[free]) < LEAST_READER_RATIO * readersOf(variables[free - 1])) continue;
      const found = columnsOf(this.bdd, f, variables.slice(0, free), MOST_COLUMNS);
      if (!found) continue;
      const columns = cheapest(found, found.length, ({ select }) => this.newNodes([select]));
      // Only some of the other outputs that read the bound set will want the same selects.
      const sharers = Math.sqrt(readersOf(variables[free]) / readersOf(variables[0]));
      const selects = this.newNodes(columns.slice(0, -1).map(({ select }) => select));
      const cost = selects / sharers + this.newNodes(columns.map(({ cofactor }) => cofactor)) + columns.length;
      if (cost < least) [best, least] = [columns, cost];
    }
    return best;
  }

  /** The last column is selected wherever no other is. */
  private fromColumns(columns: readonly ChartColumn[]): Literal {
    const selects = columns.slice(0, -1).map(({ select }) => this.literalOf(select));
    selects.push(this.sum([selects.map((select) => select ^ 1)]));
    return this.sum(columns.map(({ cofactor }, index) => [selects[index], this.literalOf(cofactor)]));
  }

  /** A prime block as the shorter cover of its kernel or of the complement, if there is one with few cubes. */
  private fromCubes(f: Edge, size: number): Literal | undefined {
    const { bdd, dsd } = this;
    const { root, formals } = dsd.kernelOf(f);
    const limit = CUBES_PER_NODE * Math.min(size, bddSize(bdd, [root]));
    const covers = [root, root ^ 1].flatMap((kernel) => this.cubes.between(kernel, kernel, limit) ?? []);
    if (covers.length === 0) return undefined;
    const [best] = cheapest(covers, 1, ({ literals }) => literals);
    const operands: Literal[] = [];
    dsd.blockOf(f).actuals.forEach((actual, index) => {
      operands[bdd.topVariable(formals[index])] = this.literalOf(actual) ^ (formals[index] & 1);
    });
    const cubes = listCubes(best).map((cube) => cube.map((literal) => operands[(literal >> 1) - 1] ^ (literal & 1)));
    return this.sum(cubes) ^ Number(best.cover !== root);
  }

  private fromTopActual(f: Edge): Literal {
    const { bdd, dsd, waiting } = this;
    const [actual] = dsd.blockOf(f).actuals;
    const [low, high] = [0, 1].map((value) => dsd.cofactor(f, actual, value));
    const later = bdd.reachable([high]);
    for (const node of later) waiting.set(node, (waiting.get(node) ?? 0) + 1);
    const [select, zero] = [this.literalOf(actual), this.literalOf(low)];
    for (const node of later) waiting.set(node, (waiting.get(node) ?? 0) - 1);
    const one = this.literalOf(high);
    return this.sum([
      bdd.implies(low, high) ? [zero] : [select ^ 1, zero],
      bdd.implies(high, low) ? [one] : [select, one],
    ]);
  }

  /** The BDD nodes of some functions that are neither built nor waiting to be. */
  private newNodes(roots: readonly Edge[]): number {
    const { bdd, waiting, hasher } = this;
    const seen = new Set<Edge>();
    const visit = (f: Edge): void => {
      if (f <= ONE || seen.has(f & ~1) || waiting.get(f & ~1) || this.shared.library.mayHave(hasher, f)) return;
      seen.add(f & ~1);
      visit(bdd.low(f));
      visit(bdd.high(f));
    };
    roots.forEach(visit);
    bdd.budget.charge(WORK_PER_NODE * seen.size);
    return seen.size;
  }

  private parity(operands: readonly Literal[]): Literal {
    if (operands.length === 1) return operands[0];
    const half = operands.length >> 1;
    const [a, b] = [this.parity(operands.slice(0, half)), this.parity(operands.slice(half))];
    return this.sum([
      [a, b ^ 1],
      [a ^ 1, b],
    ]);
  }

  private sum(cubes: SumOfProducts): Literal {
    const { inputCount, sums } = this.shared;
    const possible = cubes.filter(
      (cube) => !cube.includes(FALSE) && !cube.some((literal) => cube.includes(literal ^ 1)),
    );
    return (
      2 * (inputCount + sums.push(possible.map((cube) => [...new Set(cube)].filter((literal) => literal !== TRUE))))
    );
  }
}
