import { type Bdd, type Isf, ONE } from '../bdd/bdd.ts';
import { bddSize, mintermShare } from '../bdd/measure.ts';
import type { Circuit } from '../network/circuit.ts';
import { logicInputNames, logicOutputNames } from '../network/ports.ts';
import { Random } from '../support/random.ts';
import { buildForComparison, type ComparisonOptions, coversByHeuristic } from './compare.ts';
import { BEST, HEURISTICS } from './heuristics.ts';
import { lowerBound } from './lower-bound.ts';
import { minimizeShared } from './shared-cover.ts';

/** BDD sizes, which count the terminal. A heuristic that ran out of budget has null. */
export interface Sizes {
  original: number;
  sizes: Record<string, number | null>;
}

interface OutputSizes extends Sizes {
  name: string;
  dontCareShare: number;
  lowerBound: number;
}

export interface MinimizationReport {
  /** The keys of every `sizes`, `best` last. */
  heuristics: string[];
  /** The inputs' names, top first. */
  order: string[];
  outputs: OutputSizes[];
  /** Sums over the outputs. */
  total: Sizes & { lowerBound: number };
  /** One BDD for all outputs. */
  shared: Sizes;
  /** That BDD under an order chosen for the size after minimisation. */
  reordered: { size: number; order: string[] };
}

interface ReportOptions extends ComparisonOptions {
  /** The positions of the outputs to report on. All by default. */
  outputs?: readonly number[];
  seed?: number;
}

const ORDER_WORK = 5e7;
const ORDER_PATIENCE = 100;

/** Each output's BDD size under every heuristic. Throws `LimitError` where the BDD cannot be built. */
export function minimizationReport(circuit: Circuit, options: ReportOptions = {}): MinimizationReport {
  const { bdd, outputs: all } = buildForComparison(circuit, options);
  const positions = options.outputs ?? [...all.keys()];
  const functions = positions.map((position) => all[position]);
  const inputNames = logicInputNames(circuit.ports);
  const outputNames = logicOutputNames(circuit.ports);
  const heuristics = HEURISTICS.map(({ name }) => name);
  const order = bdd.order.map((variable) => inputNames[variable]);

  const outputs = functions.map((isf, index): OutputSizes => {
    // Half of the budget is kept for the shared BDD.
    const work = bdd.budget.remaining / (2 * (functions.length - index));
    const { original, sizes } = sizesOf(bdd, [isf], work / 4);
    const bound = bdd.attemptWithin(work, () => lowerBound(bdd, isf, work / 4));
    return {
      name: outputNames[positions[index]],
      dontCareShare: mintermShare(bdd, isf.care ^ 1),
      original,
      lowerBound: isf.care === ONE ? original : (bound ?? 1),
      sizes,
    };
  });
  const sum = (size: (output: OutputSizes) => number): number => outputs.reduce((total, each) => total + size(each), 0);
  const totalOf = (name: string): number | null =>
    outputs.some(({ sizes }) => sizes[name] === null) ? null : sum(({ sizes }) => sizes[name] ?? 0);
  const total = {
    original: sum(({ original }) => original),
    lowerBound: sum((output) => output.lowerBound),
    sizes: Object.fromEntries(heuristics.map((name) => [name, totalOf(name)])),
  };

  const shared = sizesOf(bdd, functions, bdd.budget.remaining / heuristics.length);
  let reordered = { size: shared.sizes[BEST] ?? shared.original, order };
  const search = { random: new Random(options.seed ?? 1), work: ORDER_WORK, patience: ORDER_PATIENCE };
  const found = bdd.attemptWithin(4 * ORDER_WORK, () => minimizeShared(bdd, functions, search));
  if (found && found.size < reordered.size) {
    reordered = { size: found.size, order: found.bdd.order.map((variable) => inputNames[variable]) };
  }
  return { heuristics, order, outputs, total, shared, reordered };
}

function sizesOf(bdd: Bdd, functions: readonly Isf[], work: number): Sizes {
  const covers = coversByHeuristic(bdd, functions, work);
  const listed = functions.map(({ value }) => value);
  const original = bddSize(bdd, listed);
  const sizeOf = (name: string): number | null => {
    const roots = covers.get(name);
    if (!roots) return null;
    return roots.every((root, index) => root === listed[index]) ? original : bddSize(bdd, roots);
  };
  return { original, sizes: Object.fromEntries(HEURISTICS.map(({ name }) => [name, sizeOf(name)])) };
}
