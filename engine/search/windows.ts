import { tidyLuts } from '../network/lut-builder.ts';
import { DEEPEST, delaysOf, LutNetwork, NONE, PINS, type Timing, timingWithin } from '../network/lut-network.ts';
import {
  type DelayModel,
  type Netlist,
  netlistHeights,
  netlistLevels,
  netlistSize,
  type Signal,
} from '../network/netlist.ts';
import type { LogicPatch, WindowPatch } from '../network/patch.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';

const WORK_PER_LUT = 1000;
const WORK_PER_WINDOW_LUT = 1500;

export interface WindowLimits {
  inputs: number;
  luts: number;
}

/** Some LUTs of a network, as a netlist of their own, with the network's signals at its border. */
export interface Window {
  netlist: Netlist;
  timing: Timing;
  inputs: Signal[];
  outputs: Signal[];
  members: readonly Signal[];
}

/**
 * A network whose levels share each path's slack evenly among its LUTs. A window that keeps to the levels at its border
 * can then close no loop and break no depth bound, whatever happens in other windows.
 */
export function withSlackShared(netlist: Netlist, depth: number, delays?: DelayModel, spareLuts = 0): LutNetwork {
  depth = Math.min(depth, DEEPEST);
  const network = new LutNetwork(netlist, timingWithin(netlist, depth, delays), spareLuts);
  const { levels } = network;
  const heights = netlistHeights(netlist, delays);
  const [before, after] = [netlistLevels(netlist), netlistHeights(netlist)];
  const shared = heights.map((height, signal) => {
    const slack = depth - levels[signal] - height;
    return levels[signal] + Math.floor((slack * before[signal]) / (before[signal] + after[signal]));
  });
  for (let lut = netlist.inputCount; lut < heights.length; lut++) {
    network.updateLevel(lut);
    if (before[lut] > 0) levels[lut] = Math.max(levels[lut], shared[lut]);
  }
  return network;
}

/** Grows a set of LUTs from one, each time by a neighbour that brings few new inputs. They come in topological order. */
function growWindow(network: LutNetwork, seed: Signal, limits: WindowLimits, random: Random): Signal[] {
  const { firstEdge, nextEdge, fanoutCounts, fanins, pinCounts } = network;
  const members = new Set<Signal>();
  const inputs = new Set<Signal>();
  /** The LUTs next to the window, each with the number of its fan-ins that the window does not have. */
  const neighbours = new Map<Signal, number>();
  const meet = (lut: Signal): void => {
    if (members.has(lut)) return;
    let added = 0;
    for (let edge = PINS * lut; edge < PINS * lut + pinCounts[lut]; edge++) {
      if (!members.has(fanins[edge]) && !inputs.has(fanins[edge])) added++;
    }
    neighbours.set(lut, added);
  };
  const meetReaders = (signal: Signal): void => {
    for (let edge = firstEdge[signal]; edge !== NONE; edge = nextEdge[edge]) {
      const isMet = fanoutCounts[signal] <= limits.luts || neighbours.has(edge >> 3);
      if (isMet || random.below(fanoutCounts[signal]) < limits.luts) meet(edge >> 3);
    }
  };
  for (let next = seed; next !== NONE && members.size < limits.luts;) {
    members.add(next);
    neighbours.delete(next);
    if (!inputs.delete(next)) meetReaders(next);
    for (const fanin of network.faninsOf(next)) {
      if (members.has(fanin) || inputs.has(fanin)) continue;
      inputs.add(fanin);
      if (pinCounts[fanin] > 0) meet(fanin);
      meetReaders(fanin);
    }
    next = NONE;
    let least = Infinity;
    neighbours.forEach((added, neighbour) => {
      if (added - 2 >= least) return;
      const isInput = Number(inputs.has(neighbour));
      const cost = added - 2 * isInput + 1.5 * random.fraction();
      if (inputs.size + added - isInput <= limits.inputs && cost < least) [next, least] = [neighbour, cost];
    });
  }
  return [...members].sort((a, b) => network.levels[a] - network.levels[b]);
}

/** `members` are in topological order. */
export function cutOut(network: LutNetwork, members: readonly Signal[]): Window {
  const { levels, firstEdge, nextEdge, firstOutput, nextOutput } = network;
  const inside = new Set(members);
  const inputs = [...new Set(members.flatMap((member) => [...network.faninsOf(member)]))].filter(
    (fanin) => !inside.has(fanin),
  );
  const outputs: Signal[] = [];
  const required: number[] = [];
  const registered: number[] = [];
  for (const member of members) {
    let deadline = Infinity;
    for (let edge = firstEdge[member]; edge !== NONE; edge = nextEdge[edge]) {
      if (!inside.has(edge >> 3)) deadline = Math.min(deadline, levels[edge >> 3] - 1);
    }
    let isRegistered = deadline === Infinity;
    for (let output = firstOutput[member]; output !== NONE; output = nextOutput[output]) {
      deadline = Math.min(deadline, network.timing.required[output]);
      isRegistered &&= network.timing.registered?.[output] === 1;
    }
    if (deadline === Infinity) continue;
    outputs.push(member);
    required.push(deadline);
    registered.push(Number(isRegistered));
  }
  const arrivals = Float32Array.from(inputs, (input) => levels[input]);
  const timing = {
    arrivals,
    required: Float32Array.from(required),
    registered: network.timing.registered && registered,
  };
  return { netlist: network.extract(inputs, members, outputs), timing, inputs, outputs, members };
}

/** Puts in a window's place a netlist with the same inputs and outputs that meets its timing. Gives its new LUTs. */
function replaceWindow(network: LutNetwork, { inputs, outputs }: Window, replacement: Netlist): Signal[] {
  const signals = [...inputs];
  for (const { fanins, table } of replacement.cells) {
    const operands = fanins.map((fanin) => signals[fanin]);
    signals.push(network.add(operands, table));
  }
  outputs.forEach((old, index) => network.redirect(old, signals[replacement.outputs[index]]));
  for (const signal of [...outputs, ...signals]) network.freeIfUnused(signal);
  return signals.slice(inputs.length);
}

export interface WindowSweep {
  limits: WindowLimits;
  /** The most levels that the netlist may have afterwards, which is no less than it has now. */
  depth: number;
  delays?: DelayModel;
  budget: Budget;
  random: Random;
  /** Gets a patch with all the windows that were replaced. */
  patches?: LogicPatch[];
}

/** Offers windows that together cover the netlist, in random order, until the budget ends. One that would grow stays as it is. */
export function improveWindows(
  netlist: Netlist,
  { limits, depth, delays, budget, random, patches }: WindowSweep,
  improve: (window: Window, network: LutNetwork, patches: LogicPatch[]) => Netlist,
): Netlist {
  const { inputCount, cells } = netlist;
  const room = 2 * Math.min(limits.luts, cells.length) + 2;
  const network = withSlackShared(netlist, depth, delays, 2 * room);
  const covered = new Set<Signal>();
  const windows: WindowPatch[] = [];
  // The network uses the ids of freed LUTs again, while a patch numbers on.
  const numbers = range(network.capacity);
  const numbered = (signals: readonly Signal[]): Signal[] => signals.map((signal) => numbers[signal]);
  let nextNumber = inputCount + cells.length;
  budget.spend(WORK_PER_LUT * cells.length);
  for (const cell of random.shuffle(range(cells.length))) {
    const seed = inputCount + cell;
    if (covered.has(seed) || network.pinCounts[seed] === 0) continue;
    const members = growWindow(network, seed, limits, random);
    if (!budget.spend(WORK_PER_WINDOW_LUT * members.length)) break;
    const window = cutOut(network, members);
    for (const member of members) covered.add(member);
    // Each output needs its LUT, unless a flip-flop has one to spare.
    if (members.length === window.outputs.length && !delays?.registered) continue;
    const own: LogicPatch[] = [];
    const replacement = improve(window, network, own);
    const costOf = (version: Netlist): number => netlistSize(version, delaysOf(window.timing).delays).cells;
    if (
      costOf(replacement) > costOf(window.netlist) ||
      replacement.cells.length > network.luts.length - network.lutCount
    )
      continue;
    const [inputs, outputs] = [window.inputs, window.outputs].map(numbered);
    windows.push({ inputs, cells: numbered(members), outputs, patches: encodePatches(own, replacement) });
    for (const lut of replaceWindow(network, window, replacement)) {
      covered.add(lut);
      numbers[lut] = nextNumber++;
    }
  }
  const result = tidyLuts(network.toNetlist());
  patches?.push({ netlist: result, windows });
  return result;
}
