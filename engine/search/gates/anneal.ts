import { Aig, type AigNetwork, copyCones, FALSE } from '../../network/aig.ts';
import type { Timing } from '../../network/lut-network.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import type { Random } from '../../support/random.ts';
import type { CareRows, CareSet } from '../rows.ts';
import { clearedWorkspace } from '../workspace.ts';
import { SimulatedAig } from './graph.ts';
import { MOST_NEW_GATES, Rewirer } from './rewire.ts';

const STEPS_PER_WORK = 10;
const WORK_PER_LOADED_GATE = 100;
/** The chance of growth at the end. */
const LEAST_HEAT = 0.05;

interface Annealing {
  /** Its rows have to be listed. */
  careSet: CareSet;
  timing: Timing;
  /** The chance, at the start, that a move may add a gate. It falls as the budget is used. */
  heat: number;
  budget: Budget;
  random: Random;
  count: (statistic: string, amount: number) => void;
}

/** Simulated annealing on an AIG, one rewired gate at a time. Gives the last of the smallest graphs that it met. */
export function annealGates(
  network: AigNetwork,
  { careSet, timing, heat, budget, random, count }: Annealing,
): AigNetwork {
  const { andCount, inputCount } = network.aig;
  const rows = careSet.listed as CareRows;
  const graph = new SimulatedAig(clearedWorkspace(), network, rows, timing, andCount + 2 * MOST_NEW_GATES, random);
  const rewirer = new Rewirer(graph, random);
  budget.spend(WORK_PER_LOADED_GATE * andCount);
  const work = budget.remaining;
  let best = graph.snapshot();
  let least = graph.gateCount;
  let moves = 0;
  for (; graph.gateCount > 0 && budget.spend(graph.steps / STEPS_PER_WORK); moves++) {
    const before = graph.gateCount;
    const chance = LEAST_HEAT + (heat - LEAST_HEAT) * (work < Infinity ? budget.remaining / work : 0.5);
    const mostGrowth = before + 2 * MOST_NEW_GATES <= graph.order.length ? MOST_NEW_GATES - 1 : 0;
    let growth = 0;
    while (growth < mostGrowth && random.chance(chance)) growth++;
    graph.steps = 0;
    rewirer.move(random.below(before), growth);
    if (graph.gateCount <= least && graph.gateCount < before) [best, least] = [graph.snapshot(), graph.gateCount];
  }
  count('moves', moves);
  const { aig, outputs } = graph.gateCount === least ? graph.snapshot()() : best();
  const tied = new Aig(inputCount, least);
  const inputs = range(inputCount).map((input) => tied.input(input));
  for (const input of careSet.idleInputs) inputs[input] = FALSE;
  return { aig: tied, outputs: copyCones(aig, outputs, tied, inputs) };
}
