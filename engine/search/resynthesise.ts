import { netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { delaysOf, type LutNetwork, timingWithin } from '../network/lut-network.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import { literalVectors, simulateAig, type Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { type ExactProblem, ExactSynthesis, functionOf, type Relation, simulateOutputs } from './exact.ts';
import { type CareRows, CareSet } from './rows.ts';
import { improveWindows, type Window, type WindowLimits, type WindowSweep } from './windows.ts';

/** SAT settles a whole circuit up to about this size. */
const WHOLE: WindowLimits = { inputs: 10, luts: 8 };
/** A subcircuit's relation comes from simulating its surroundings: the whole netlist if it is this small, else a window. */
const SURROUNDINGS = { rows: 4096, luts: 100, window: { inputs: 12, luts: 40 } };

interface ResynthesisOptions extends WindowSweep {
  lutSize: number;
  /** The most work for one subcircuit. */
  effort: number;
  count: (statistic: string, amount: number) => void;
}

/** The rows of a circuit that is small enough for exact synthesis as a whole. */
export function tinyRows(netlist: Netlist, careSet: CareSet): CareRows | undefined {
  const isTiny = netlistSize(netlist).cells <= WHOLE.luts && netlist.inputCount <= 4 * WHOLE.inputs;
  return isTiny && careSet.usedInputs.length <= WHOLE.inputs ? careSet.listed : undefined;
}

/**
 * Replaces small subcircuits by ones of fewer LUTs, found by SAT. A replacement may give any values that leave the
 * surroundings' outputs as they are, so its outputs can change together in ways that none could alone.
 */
export function resynthesise(netlist: Netlist, careSet: CareSet, options: ResynthesisOptions): Netlist {
  const { lutSize, depth, delays, budget, effort, count } = options;
  const synthesis = new ExactSynthesis();
  const fewestLuts = (start: Netlist, problem: ExactProblem, budget: Budget): Netlist => {
    count('subcircuits', 1);
    for (let best = start; ;) {
      const { cells } = netlistSize(best);
      const found = cells > 0 ? synthesis.find(problem, cells - 1, budget) : 'impossible';
      if (found === 'impossible') count('minimal', 1);
      if (typeof found === 'string') return best;
      best = found;
    }
  };
  const inSurroundings = (around: Netlist, rows: CareRows, sweep: WindowSweep): Netlist =>
    // A subcircuit's function changes, so it is no patch by itself.
    improveWindows(around, { ...sweep, patches: undefined }, (window, network) => {
      const relation = relationOf(window, network, rows, budget);
      return fewestLuts(window.netlist, { relation, timing: window.timing, lutSize }, budget.part(effort));
    });

  const tiny = tinyRows(netlist, careSet);
  if (tiny) {
    const problem = { relation: functionOf(netlist, tiny), timing: timingWithin(netlist, depth, delays), lutSize };
    return tidyLuts(fewestLuts(netlist, problem, budget), careSet.idleInputs);
  }
  const { listed } = careSet;
  if (listed && listed.count <= SURROUNDINGS.rows && netlist.cells.length <= SURROUNDINGS.luts)
    return tidyLuts(inSurroundings(netlist, listed, options), careSet.idleInputs);
  return improveWindows(netlist, { ...options, limits: SURROUNDINGS.window }, ({ netlist: around, timing }) =>
    inSurroundings(around, CareSet.everywhere(around).listed as CareRows, { ...options, ...delaysOf(timing) }),
  );
}

/** Tries every pattern on a window's outputs, and bans it on the rows where an output of the network would notice. */
function relationOf(window: Window, network: LutNetwork, { inputs, cares }: CareRows, budget: Budget): Relation {
  const { words } = inputs;
  const outputCount = network.drivers.length;
  const luts = network.sortedLuts();
  const observed = [...network.drivers, ...window.inputs];
  const actual = simulateOutputs(network.extract(range(network.inputCount), luts, observed), inputs);
  const seen: Vectors = { words, bits: actual.bits.subarray(outputCount * words) };
  const others = luts.filter((lut) => !window.members.includes(lut));
  const rest = netlistToAig(network.extract([...range(network.inputCount), ...window.outputs], others, observed));
  const forced = { words, bits: new Int32Array(rest.aig.inputCount * words) };
  forced.bits.set(inputs.bits);
  budget.spend(((1 << window.outputs.length) + 1) * rest.aig.nodeCount * (20 + (words >> 2)));
  const bans: Relation['bans'] = [];
  for (const pattern of range(1 << window.outputs.length)) {
    const cube = window.outputs.map((_, output) => 2 * output + ((pattern >> output) & 1));
    for (const literal of cube) {
      const at = inputs.bits.length + (literal >> 1) * words;
      forced.bits.fill(literal & 1 ? -1 : 0, at, at + words);
    }
    const { bits } = literalVectors(simulateAig(rest.aig, forced), rest.outputs);
    // Where the window's inputs depend on its own outputs, it has no such freedom, and keeps its function.
    if (seen.bits.some((word, at) => word !== bits[outputCount * words + at])) {
      const everywhere = { words, bits: new Int32Array(window.outputs.length * words).fill(-1) };
      return functionOf(window.netlist, { inputs: seen, cares: everywhere });
    }
    const rows = new Int32Array(words);
    for (let at = 0; at < outputCount * words; at++) rows[at % words] |= (bits[at] ^ actual.bits[at]) & cares.bits[at];
    bans.push({ cube, rows });
  }
  return { inputs: seen, bans };
}
