import { timingWithin } from '../network/lut-network.ts';
import type { Netlist, Size } from '../network/netlist.ts';
import { literalVectors, simulateAig, type Vectors } from '../network/simulate.ts';
import { ExactSynthesis, functionOf } from '../search/exact.ts';
import { tinyRows } from '../search/resynthesise.ts';
import type { CareSet } from '../search/rows.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import type { MapOptions } from './options.ts';
import type { Problem } from './tasks.ts';

const WITNESS_ROWS = 1024;
/** The bounds are seldom met by a netlist with more LUTs than this beyond one for each output. */
const MOST_INNER_LUTS = 64;
const MOST_SIMULATED_WORDS = 2e7;
const SAT_WORK = 3e6;

/** Shows, where it can, that no netlist of LUTs is better by the objective: by counting, and for tiny circuits by SAT. */
export class OptimalityProver {
  private readonly problem: Problem;
  private readonly careSet: CareSet;
  private readonly options: MapOptions;
  private readonly known = new Map<string, boolean>();
  private bounds: Size | undefined;

  constructor(problem: Problem, careSet: CareSet, options: MapOptions) {
    this.problem = problem;
    this.careSet = careSet;
    this.options = options;
  }

  proves(best: Size & { netlist: Netlist }): boolean {
    const { fabric, delays, specification } = this.problem;
    if (best.cells === 0) return true;
    if (fabric.cell !== 'lut' || fabric.muxes?.length || delays) return false;
    if (best.cells > specification.values.length + MOST_INNER_LUTS) return false;
    return betterSizes(best, this.options).every((size) => {
      const key = `${size.cells} ${size.depth}`;
      if (!this.known.has(key)) this.known.set(key, this.isImpossible(size, best.netlist));
      return this.known.get(key);
    });
  }

  private isImpossible({ cells, depth }: Size, right: Netlist): boolean {
    const least = (this.bounds ??= lowerBounds(this.problem, this.careSet));
    if (cells < least.cells || depth < least.depth) return true;
    const rows = cells <= right.cells.length ? tinyRows(right, this.careSet) : undefined;
    if (!rows) return false;
    const timing = timingWithin(right, Math.min(depth, cells));
    const problem = { relation: functionOf(right, rows), timing, lutSize: this.problem.fabric.lutSize };
    return new ExactSynthesis().find(problem, cells, new Budget({ work: SAT_WORK })) === 'impossible';
  }
}

/** Any better netlist would be within one of these sizes. */
function betterSizes({ cells, depth }: Size, { objective, maxDepth }: MapOptions): Size[] {
  if (maxDepth === undefined && objective === 'balanced') {
    const product = cells * depth - 1;
    // No netlist has more levels than cells.
    const depths = range(Math.floor(Math.sqrt(product))).map((less) => less + 1);
    return [{ cells: 0, depth: 0 }, ...depths.map((depth) => ({ cells: Math.floor(product / depth), depth }))];
  }
  const bound = maxDepth ?? (objective === 'area' ? Infinity : 0);
  return [
    { cells: depth > bound ? Infinity : cells, depth: depth - 1 },
    { cells: cells - 1, depth: Math.max(depth, bound) },
  ];
}

/**
 * Outputs that differ from each other, from the inputs and from the constants each need a LUT of their own, and an
 * output needs enough LUTs and levels to read all the inputs that it depends on. Simulation finds the witnesses.
 */
function lowerBounds({ specification, fabric: { lutSize } }: Problem, careSet: CareSet): Size {
  const { aig } = specification;
  const { listed, usedInputs } = careSet;
  const { inputs } =
    listed && listed.count <= 4 * WITNESS_ROWS ? listed : careSet.randomRows(WITNESS_ROWS, new Random(1));
  const { words } = inputs;
  const outputs = range(specification.values.length);
  const work = words * (aig.nodeCount * (usedInputs.length + 1) + outputs.length * (outputs.length + aig.inputCount));
  if (work > MOST_SIMULATED_WORDS) return { cells: 0, depth: 0 };

  type Partial = { value: Int32Array; care: Int32Array };
  const vector = ({ bits }: Vectors, index: number): Int32Array => bits.subarray(index * words, (index + 1) * words);
  const simulate = (rows: Vectors): Partial[] => {
    const nodes = simulateAig(aig, rows);
    const [values, cares] = [literalVectors(nodes, specification.values), literalVectors(nodes, specification.cares)];
    return outputs.map((output) => ({ value: vector(values, output), care: vector(cares, output) }));
  };
  const differ = (a: Partial, b: Partial): boolean =>
    a.value.some((word, at) => ((word ^ b.value[at]) & a.care[at] & b.care[at]) !== 0);

  const functions = simulate(inputs);
  const ones = new Int32Array(words).fill(-1);
  const free = [new Int32Array(words), ones, ...range(aig.inputCount).map((input) => vector(inputs, input))];
  const distinct: Partial[] = free.map((value) => ({ value, care: ones }));
  for (const output of functions) if (distinct.every((other) => differ(output, other))) distinct.push(output);
  const supports = outputs.map(() => 0);
  for (const input of usedInputs) {
    const bits = inputs.bits.map((word, at) => (Math.floor(at / words) === input ? ~word : word));
    simulate({ words, bits }).forEach(
      (flipped, output) => (supports[output] += Number(differ(flipped, functions[output]))),
    );
  }
  const support = Math.max(0, ...supports);
  const cells = Math.max(distinct.length - free.length, Math.ceil((support - 1) / (lutSize - 1)));
  let depth = Math.min(1, cells);
  while (lutSize ** depth < support) depth++;
  return { cells, depth };
}
