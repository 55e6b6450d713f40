import { Aig, aigDepth } from '../network/aig.ts';
import { appendNetlist, netlistToAig } from '../network/convert.ts';
import { type DelayModel, type Netlist, netlistSize } from '../network/netlist.ts';
import type { LogicPatch, Names } from '../network/patch.ts';
import { balance } from '../optimize/balance.ts';
import { withChoices } from '../optimize/choices.ts';
import { extractDivisors, netlistToSums } from '../optimize/extract/extract.ts';
import { factorForDepth, factorTable, randomFactoring } from '../optimize/factor-table.ts';
import { History, namesOf } from '../optimize/history.ts';
import { randomScript, SCRIPTS, type AigPass } from '../optimize/scripts.ts';
import type { Snapshot } from '../optimize/snapshot.ts';
import { balanceSums } from '../optimize/sum-balance.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { mappingOf } from './map-luts.ts';
import { replaceSlice } from './slice.ts';

interface RestructureOptions {
  lutSize: number;
  goal: 'area' | 'depth';
  /** The fewest LUTs within so many levels, whatever the goal. */
  maxDepth?: number;
  delays?: DelayModel;
  budget: Budget;
  random: Random;
}

const WORK_PER_CELL = 2000;
/** What the last mapping takes for each gate of the starting graph, which the steps before it must leave over. */
const MAPPING_WORK_PER_GATE = 3000;
/** What a whole round takes for each fan-in of a LUT. */
const ROUND_WORK_PER_PIN = 12_000;
const LEAST_SLICE = 200;
/** What two-level cuts take for each gate. They are used only where that is at hand, and their tables fit in memory. */
const WIDE_WORK_PER_GATE = 5000;
const MOST_WIDE_GATES = 150_000;
const WIDEST_CUT = 9;
/** A netlist of more than so many times its bound is balanced for as long as that leaves under this share of its depth. */
const FAR_OFF = 1.5;
const PAYING_SHARE = 0.85;

/** How often a round takes each of its optional steps. */
const CHANCES = {
  lowerDepth: 0.7,
  twoLevelCuts: 0.5,
  keepGateDepth: 0.5,
  keepStart: 0.5,
  otherLutSize: 0.4,
  extractDivisors: 0.5,
  buildForDepth: 0.5,
  shrinkFirst: 0.5,
};

/**
 * One round of random restructuring: back to a graph, through a random script and LUTs of another size, and into LUTs
 * again with the structures met on the way as choices. The result is equivalent, and may be worse than the start.
 * Where depth is free and the budget is too small for the whole netlist, the round works on a random slice of it.
 */
export function restructure(netlist: Netlist, options: RestructureOptions): LogicPatch {
  const { lutSize, goal, maxDepth, budget, random } = options;
  if (budget.exhausted) return { netlist };
  const { length } = netlist.cells;
  const affordable = Math.max(LEAST_SLICE, Math.floor(budget.remaining / (ROUND_WORK_PER_PIN * lutSize)));
  if (affordable >= length || goal === 'depth' || maxDepth !== undefined) return new Round(netlist, options).run();
  const first = random.below(length - affordable + 1);
  const patch = replaceSlice(netlist, first, affordable, (slice) =>
    new Round(slice, { ...options, delays: undefined }).run(),
  );
  budget.spend(WORK_PER_CELL * length);
  return patch;
}

class Round {
  private readonly netlist: Netlist;
  private readonly options: RestructureOptions;
  private readonly history = new History();
  private readonly start: Snapshot;
  /** Of the netlist's signals. */
  private readonly names: Names;
  private readonly budget: Budget;
  private readonly random: Random;

  constructor(netlist: Netlist, options: RestructureOptions) {
    this.netlist = netlist;
    this.options = options;
    this.random = options.random;
    const aig = new Aig(netlist.inputCount, 4 * netlist.cells.length);
    const literals = appendNetlist(aig, netlist, factorTable);
    const outputs = netlist.outputs.map((output) => literals[output]);
    this.start = this.history.record({ aig, outputs, mapping: { netlist, literals } });
    this.names = namesOf(literals, this.start.names);
    options.budget.spend(WORK_PER_CELL * netlist.cells.length);
    const { remaining } = options.budget;
    this.budget = options.budget.part(Math.max(remaining / 3, remaining - MAPPING_WORK_PER_GATE * aig.andCount));
  }

  run(): LogicPatch {
    const { random, history } = this;
    const { lutSize, goal, maxDepth = goal === 'depth' ? 0 : undefined, delays, budget } = this.options;
    const { depth } = netlistSize(this.netlist, delays);
    const isTooDeep = maxDepth !== undefined && depth > maxDepth;
    const lowers = isTooDeep && random.chance(CHANCES.lowerDepth);
    const choices = lowers
      ? this.lowerDepth(depth > FAR_OFF * maxDepth)
      : this.shrink(maxDepth !== undefined && random.chance(CHANCES.keepGateDepth));
    if (maxDepth !== undefined || random.chance(CHANCES.keepStart)) choices.push(this.start);
    if (budget.exhausted) return { netlist: this.netlist };
    const merged = withChoices([...new Set(choices)], budget, history);
    const canWiden = merged.aig.andCount <= Math.min(MOST_WIDE_GATES, budget.remaining / WIDE_WORK_PER_GATE);
    const widens = isTooDeep && canWiden && lutSize > 2 && random.chance(CHANCES.twoLevelCuts);
    const cutSize = widens ? Math.min(lutSize + 2 + random.below(2), WIDEST_CUT) : lutSize;
    const aim = { lutSize, goal, maxDepth, delays, cutSize, budget, random };
    const mapping = mappingOf(merged, aim);
    // A cover that starts from the old one seldom gets far from it, and in a regular structure another may be far better.
    const fresh =
      merged.mapping && maxDepth === undefined ? mappingOf({ ...merged, mapping: undefined }, aim) : mapping;
    return history.patchTo(
      this.names,
      merged,
      fresh.netlist.cells.length <= mapping.netlist.cells.length ? fresh : mapping,
    );
  }

  private shrink(keepDepth: boolean): Snapshot[] {
    const { random, budget } = this;
    let graph = this.toGraph(this.netlist, this.names);
    if (random.chance(CHANCES.otherLutSize) && !budget.exhausted) {
      const lutSize = 3 + random.below(4);
      graph = this.apply(graph, SCRIPTS.quick, keepDepth);
      const goal = keepDepth ? 'depth' : 'area';
      const { netlist, literals } = mappingOf(graph, { lutSize, goal, budget, random, quick: true });
      graph = this.toGraph(netlist, namesOf(literals, graph.names));
    }
    const middle = this.apply(graph, randomScript(random), keepDepth);
    const last = this.apply(middle, SCRIPTS.quick, keepDepth);
    return [last, middle, graph];
  }

  private lowerDepth(isFarOff: boolean): Snapshot[] {
    const { random, budget, history } = this;
    let graph = random.chance(CHANCES.buildForDepth)
      ? history.recordNetlist(this.netlist, this.names, (netlist) => netlistToAig(netlist, factorForDepth))
      : this.start;
    if (random.chance(CHANCES.shrinkFirst)) graph = this.apply(graph, SCRIPTS.quick, true);
    const first = graph;
    const sums: Snapshot[] = [];
    const [leastRounds, before] = [1 + random.below(2), budget.spent];
    for (let goesOn = true; goesOn;) {
      const depth = aigDepth(graph);
      sums.unshift(history.record(balanceSums(graph, { maxDepth: 0, budget, random })));
      graph = this.apply(sums[0], [balance], true);
      // The mapping spends the slack that a further round of balancing needs, so a long chain gets all of those now.
      const pays = aigDepth(graph) < PAYING_SHARE * depth && budget.remaining > (budget.spent - before) / sums.length;
      goesOn = sums.length < leastRounds || (isFarOff && pays);
    }
    return [graph, ...sums.slice(0, 2), first];
  }

  private toGraph(netlist: Netlist, names: Names): Snapshot {
    const { random, budget } = this;
    budget.spend(WORK_PER_CELL * netlist.cells.length);
    return this.history.recordNetlist(netlist, names, (luts) =>
      random.chance(CHANCES.extractDivisors) && !budget.exhausted
        ? extractDivisors(netlistToSums(luts, budget), budget, random)
        : netlistToAig(luts, randomFactoring(random)),
    );
  }

  private apply(graph: Snapshot, script: readonly AigPass[], keepDepth: boolean): Snapshot {
    const { random, budget, history } = this;
    for (const step of script)
      if (!budget.exhausted) graph = history.record(step(graph, { keepDepth, budget, random }));
    return graph;
  }
}
