import { type Bdd, type Edge, edgesOf, type Isf, ONE, ZERO } from '../../bdd/bdd.ts';
import { buildSpecification } from '../../bdd/build.ts';
import { support } from '../../bdd/measure.ts';
import { sift } from '../../bdd/sift.ts';
import type { Specification } from '../../network/circuit.ts';
import { exhaustiveVectors, literalVectors, simulateAig } from '../../network/simulate.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import { type Folded, type FoldedTables, FREE, MOST_WIDTH } from './tables.ts';
import type { TargetFunction } from './target.ts';

/** Shares of the budget. A circuit whose BDD takes more would leave too little to decompose it. */
const BUILD_SHARE = 0.3;
const SIFT_SHARE = 0.1;
const MOST_BDD_NODES = 200_000;
const WORK_PER_PART = 15;
/** Up to this many inputs, simulating every row is quicker than a BDD, and the order hardly matters. */
const MOST_SIMULATED_INPUTS = 11;

/** The outputs as targets: each over the inputs that it reads or, if `together`, all over the same ones. */
export function foldOutputs(tables: FoldedTables, specification: Specification, together: boolean): TargetFunction[] {
  if (specification.aig.inputCount <= MOST_SIMULATED_INPUTS) return simulatedOutputs(tables, specification);
  const { bdd, outputs } = siftedOutputs(specification, tables.budget);
  return (together ? [outputs] : outputs.map((output) => [output])).flatMap((some) => foldFunctions(tables, bdd, some));
}

/** The outputs in one BDD under a sifted order. Throws `LimitError` early where that BDD is large. */
export function siftedOutputs(specification: Specification, budget: Budget): { bdd: Bdd; outputs: Isf[] } {
  const part = budget.part(BUILD_SHARE * budget.remaining, Math.min(budget.nodes, MOST_BDD_NODES));
  const { bdd, outputs } = buildSpecification(specification, part);
  bdd.budget = budget;
  const onSets = outputs.map(({ value, care }) => ({ value: bdd.and(value, care), care }));
  sift(bdd, edgesOf(onSets), { passes: 2, work: SIFT_SHARE * budget.remaining });
  return { bdd, outputs: onSets };
}

/** Functions as targets over the same inputs: those that any of them reads, in the BDD's order. */
function foldFunctions(tables: FoldedTables, bdd: Bdd, functions: readonly Isf[]): TargetFunction[] {
  const variables = support(bdd, edgesOf(functions)).reverse();
  if (variables.length > MOST_WIDTH) throw new LimitError(`the logic reads more than ${MOST_WIDTH} inputs`);
  const known = variables.map(() => new Map<number, Folded>());
  const fold = (value: Edge, care: Edge, width: number): Folded => {
    if (care === ZERO) return FREE;
    if (care === ONE && value <= ONE) return tables.constant(value, width);
    const key = value * 2 * bdd.capacity + care;
    let table = known[width - 1].get(key);
    if (table === undefined) {
      const level = bdd.levels[variables[width - 1]];
      const low = fold(bdd.lowAt(value, level), bdd.lowAt(care, level), width - 1);
      table = tables.join(low, fold(bdd.highAt(value, level), bdd.highAt(care, level), width - 1), width - 1);
      known[width - 1].set(key, table);
      tables.budget.charge(WORK_PER_PART);
    }
    return table;
  };
  const signals = variables.map((variable) => 2 * (variable + 1));
  return functions.map(({ value, care }) => ({ table: fold(value, care, signals.length), signals }));
}

function simulatedOutputs(tables: FoldedTables, { aig, values, cares }: Specification): TargetFunction[] {
  const inputs = exhaustiveVectors(aig.inputCount);
  tables.budget.charge((aig.nodeCount * inputs.words) / 2);
  const nodes = simulateAig(aig, inputs);
  const [ones, cared] = [values, cares].map((literals) => literalVectors(nodes, literals).bits);
  const signals = range(aig.inputCount).map((input) => aig.input(input));
  return values.map((_, output) => ({
    table: tables.fromWords(ones, cared, 32 * inputs.words * output, signals.length),
    signals,
  }));
}
