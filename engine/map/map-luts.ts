import { compact, type Literal } from '../network/aig.ts';
import { LutBuilder, type LutCover } from '../network/lut-builder.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import { type ChoiceNetwork, LEAVES } from '../cuts/priority-cuts.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { type CoverRound, CutCover, DEPTH, DEPTH_THEN_FLOW, EXACT, FLOW, GIVEN, UNBOUNDED } from '../cuts/cut-cover.ts';
import { TwoLevelCuts } from '../cuts/two-level-cuts.ts';

export interface LutMapOptions {
  lutSize: number;
  goal: 'area' | 'depth';
  /** The fewest LUTs within so many levels, whatever the goal. A bound out of reach means the least depth. */
  maxDepth?: number;
  delays?: DelayModel;
  /** With the depth goal: the share of the least depth, rounded up, that may be added to save LUTs. */
  slack?: number;
  /** The cuts kept for each node. More give better covers, in time that grows with the square. */
  cutLimit?: number;
  /** Above `lutSize`, cuts of up to so many leaves are decomposed into two levels where that saves depth. It is slower. */
  cutSize?: number;
  /** Starts from the least depth. That is mostly a little larger, and on decoded tables far smaller. */
  depthFirst?: boolean;
  /** With false, every output is left as early as it can be, and no area is recovered. */
  recovers?: boolean;
  /** Keeps fewer cuts and makes fewer passes. */
  quick?: boolean;
  /** Recovery stops once this runs out. The passes that meet the depth always finish. */
  budget?: Budget;
  /** Varies the cover from call to call. */
  random?: Random;
}

const DEFAULT_CUT_LIMIT = 8;
const QUICK_CUT_LIMIT = 6;
const PLAIN_CUT_LIMIT = 4;
const DEPTH_FIRST_CHANCE = 0.2;
const WORK_PER_LUT = 1500;

/** Covers a graph with LUTs of `lutSize` inputs, from 2 to 8. */
export function mapToLuts(network: ChoiceNetwork, options: LutMapOptions): Netlist {
  return mappingOf(network.siblings ? network : compact(network), options).netlist;
}

/** The same for a graph whose nodes are all in use. It also says which node each LUT stands for. */
export function mappingOf(graph: ChoiceNetwork, options: LutMapOptions): LutCover {
  const { lutSize, goal, maxDepth, slack = 0, cutSize = lutSize, budget, random } = options;
  const cutLimit = options.cutLimit ?? (options.quick ? QUICK_CUT_LIMIT : DEFAULT_CUT_LIMIT);
  const cover =
    cutSize > lutSize
      ? new TwoLevelCuts(graph, lutSize, cutSize, cutLimit, random)
      : new CutCover(graph, lutSize, cutLimit, random);
  if (options.delays) cover.setDelays(options.delays);
  let bound = maxDepth ?? (goal === 'area' ? UNBOUNDED : 0);
  const pass = (aim: CoverRound, fresh: boolean): void => {
    if (aim >= FLOW && cover.passes > 0 && budget?.exhausted) return;
    cover.improve(aim, fresh, budget);
    cover.requireDepth(bound);
  };
  if (options.recovers === false) {
    pass(DEPTH, true);
    pass(DEPTH_THEN_FLOW, !options.quick);
    return coverToMapping(cover, graph.outputs);
  }
  // Under a depth bound, starting from area flow leaves fewer LUTs than starting from depth, so that is tried first.
  if (graph.mapping) pass(GIVEN, true);
  if (bound === 0 || (options.depthFirst ?? random?.chance(DEPTH_FIRST_CHANCE))) pass(DEPTH, true);
  else if (!graph.mapping) pass(bound < UNBOUNDED && !budget?.exhausted ? FLOW : DEPTH_THEN_FLOW, true);
  if (bound === 0 && maxDepth === undefined && slack > 0)
    cover.requireDepth((bound = Math.ceil(cover.depth * (1 + slack))));
  if (cover.depth > bound) pass(DEPTH_THEN_FLOW, true);
  if (cover.depth > bound && bound > 0) pass(DEPTH, true);
  if (!options.quick || bound === 0 || bound === UNBOUNDED) pass(FLOW, true);
  pass(FLOW, false);
  pass(EXACT, true);
  pass(EXACT, false);
  budget?.spend(WORK_PER_LUT * cover.area);
  return coverToMapping(cover, graph.outputs);
}

/** The depth of a cover that is made in one fast pass. */
export function plainDepth(network: ChoiceNetwork, lutSize: number, budget?: Budget, delays?: DelayModel): number {
  const cover = new CutCover(network, lutSize, PLAIN_CUT_LIMIT);
  if (delays) cover.setDelays(delays);
  cover.improve(DEPTH, true, budget);
  return cover.depth;
}

function coverToMapping(cover: CutCover, outputs: readonly Literal[]): LutCover {
  const { aig, data, references } = cover;
  const builder = new LutBuilder(aig.inputCount);
  const literals = new Int32Array(aig.nodeCount);
  /** The graph's literal for each node of the builder. */
  const roots: Literal[] = [];
  for (let input = 0; input < aig.firstAnd; input++) roots[input] = literals[input] = 2 * input;
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    if (references[node] === 0) continue;
    const cut = cover.chosenCut(node);
    const fanins: Literal[] = [];
    for (let pin = 0; pin < data[cut]; pin++) fanins.push(literals[data[cut + LEAVES + pin]]);
    literals[node] = cover.buildLuts(builder, cut, fanins);
    roots[literals[node] >> 1] ??= 2 * node + (literals[node] & 1);
  }
  const built = builder.finishMapping(outputs.map((output) => literals[output >> 1] ^ (output & 1)));
  const rootOf = (literal: Literal): Literal => (literal >> 1 in roots ? roots[literal >> 1] ^ (literal & 1) : -1);
  return { netlist: built.netlist, literals: built.literals.map(rootOf) };
}
