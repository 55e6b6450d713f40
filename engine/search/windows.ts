import { type Cell, type Netlist, netlistLevels, type Signal } from '../network/netlist.ts';
import type { Random } from '../support/random.ts';
import type { Timing } from './lut-graph.ts';

/** Times within a window are kept below this, so that they fit the kernels' 16 bits. */
const LONGEST_SPAN = 10_000;

export interface WindowLimits {
  inputs: number;
  luts: number;
}

/** Some LUTs of a large netlist, as a netlist of their own. */
export interface Window {
  netlist: Netlist;
  timing: Timing;
  inputs: Signal[];
  outputs: Signal[];
  members: Signal[];
}

/**
 * A large netlist that is improved one window at a time. Every signal has a time, later than those of its fan-ins and
 * within the depth bound. A window that keeps to the times at its border can close no loop and break no bound.
 */
export class WindowedNetlist {
  private readonly inputCount: number;
  private readonly depthBound: number;
  private readonly cells: (Cell | undefined)[];
  private readonly outputs: Signal[];
  private readonly fanouts: Signal[][];
  private readonly driven = new Map<Signal, number[]>();
  private readonly times: number[];

  constructor(netlist: Netlist, depthBound: number) {
    this.inputCount = netlist.inputCount;
    this.depthBound = depthBound;
    this.cells = [...new Array<undefined>(netlist.inputCount), ...netlist.cells.map((cell) => ({ ...cell }))];
    this.outputs = [...netlist.outputs];
    this.fanouts = this.cells.map(() => []);
    this.cells.forEach((cell, signal) => cell?.fanins.forEach((fanin) => this.fanouts[fanin].push(signal)));
    this.outputs.forEach((signal, output) => this.drive(output, signal));
    this.times = spreadSlack(netlist, depthBound);
  }

  isLut(signal: Signal): boolean {
    return (this.cells[signal]?.fanins.length ?? 0) > 0;
  }

  /** Grows a window from a LUT, each time by a neighbour that brings few new inputs. */
  windowAround(seed: Signal, limits: WindowLimits, random: Random): Window {
    const members = new Set<Signal>();
    const inputs = new Set<Signal>();
    const neighbours = new Set<Signal>();
    const growth = (lut: Signal): number => {
      let added = inputs.has(lut) ? -1 : 0;
      for (const fanin of this.faninsOf(lut)) if (!members.has(fanin) && !inputs.has(fanin)) added++;
      return added;
    };
    const meet = (signal: Signal): void => {
      const fanouts = this.fanouts[signal];
      const first = random.below(fanouts.length);
      for (let index = 0; index < Math.min(fanouts.length, limits.luts); index++) {
        const fanout = fanouts[(first + index) % fanouts.length];
        if (!members.has(fanout)) neighbours.add(fanout);
      }
    };
    for (let next: Signal | undefined = seed; next !== undefined && members.size < limits.luts;) {
      members.add(next);
      inputs.delete(next);
      neighbours.delete(next);
      meet(next);
      for (const fanin of this.faninsOf(next)) {
        if (members.has(fanin) || inputs.has(fanin)) continue;
        inputs.add(fanin);
        if (this.isLut(fanin)) neighbours.add(fanin);
        meet(fanin);
      }
      next = undefined;
      let least = Infinity;
      for (const neighbour of neighbours) {
        const added = growth(neighbour);
        const cost = added + 1.5 * random.fraction() - (inputs.has(neighbour) ? 1 : 0);
        if (inputs.size + added <= limits.inputs && cost < least) [next, least] = [neighbour, cost];
      }
    }
    return this.cutOut(
      [...members].sort((a, b) => this.times[a] - this.times[b]),
      [...inputs],
      members,
    );
  }

  /** Puts in a window's place a netlist with the same inputs and outputs that meets its timing. */
  replace({ inputs, outputs, members }: Window, replacement: Netlist): void {
    const { cells, fanouts, times } = this;
    for (const member of members) this.remove(member);
    const signals = [...inputs];
    for (const cell of replacement.cells) {
      const fanins = cell.fanins.map((fanin) => signals[fanin]);
      const signal = cells.push({ ...cell, fanins }) - 1;
      signals.push(signal);
      fanouts.push([]);
      times.push(fanins.reduce((time, fanin) => Math.max(time, times[fanin] + 1), 0));
      for (const fanin of fanins) fanouts[fanin].push(signal);
    }
    outputs.forEach((old, index) => this.redirect(old, signals[replacement.outputs[index]]));
    for (const unused = [...inputs]; unused.length > 0;) {
      const signal = unused.pop() as Signal;
      if (cells[signal] && fanouts[signal].length === 0 && !this.driven.has(signal))
        unused.push(...this.remove(signal));
    }
  }

  toNetlist(): Netlist {
    const { inputCount, times } = this;
    const live = [...this.cells.keys()].filter((signal) => this.cells[signal]).sort((a, b) => times[a] - times[b]);
    const renamed = Int32Array.from(this.cells.keys());
    live.forEach((signal, index) => (renamed[signal] = inputCount + index));
    const cells = live.map((signal) => ({
      ...(this.cells[signal] as Cell),
      fanins: this.faninsOf(signal).map((fanin) => renamed[fanin]),
    }));
    return { inputCount, cells, outputs: this.outputs.map((output) => renamed[output]) };
  }

  private faninsOf(signal: Signal): Signal[] {
    return this.cells[signal]?.fanins ?? [];
  }

  private cutOut(members: Signal[], inputs: Signal[], inside: Set<Signal>): Window {
    const { times } = this;
    const local = new Map([...inputs, ...members].map((signal, index) => [signal, index]));
    const localOf = (signal: Signal): Signal => local.get(signal) as Signal;
    const deadline = (member: Signal): number =>
      this.fanouts[member].reduce(
        (time, fanout) => (inside.has(fanout) ? time : Math.min(time, times[fanout] - 1)),
        this.driven.has(member) ? this.depthBound : Infinity,
      );
    const outputs = members.filter((member) => deadline(member) < Infinity);
    const origin = times[members[0]] - Math.min(times[members[0]], LONGEST_SPAN / 2);
    const arrivals = Int32Array.from(inputs, (input) => Math.max(0, times[input] - origin));
    const required = Int32Array.from(outputs, (output) => deadline(output) - origin);
    const cells = members.map((member) => ({
      ...(this.cells[member] as Cell),
      fanins: this.faninsOf(member).map(localOf),
    }));
    const netlist = { inputCount: inputs.length, cells, outputs: outputs.map(localOf) };
    return { netlist, timing: { arrivals, required }, inputs, outputs, members };
  }

  private remove(signal: Signal): Signal[] {
    const fanins = this.faninsOf(signal);
    for (const fanin of fanins) this.fanouts[fanin].splice(this.fanouts[fanin].lastIndexOf(signal), 1);
    this.cells[signal] = undefined;
    return fanins;
  }

  private redirect(old: Signal, signal: Signal): void {
    for (const fanout of this.fanouts[old].splice(0)) {
      const cell = this.cells[fanout] as Cell;
      cell.fanins = cell.fanins.map((fanin) => (fanin === old ? signal : fanin));
      this.fanouts[signal].push(fanout);
    }
    for (const output of this.driven.get(old) ?? []) this.drive(output, signal);
    this.driven.delete(old);
  }

  private drive(output: number, signal: Signal): void {
    this.outputs[output] = signal;
    const outputs = this.driven.get(signal);
    if (outputs) outputs.push(output);
    else this.driven.set(signal, [output]);
  }
}

/** Times that share each path's slack evenly among its LUTs. */
function spreadSlack(netlist: Netlist, depthBound: number): number[] {
  const { inputCount, cells } = netlist;
  const levels = netlistLevels(netlist);
  const heights = new Int32Array(levels.length);
  for (let signal = levels.length - 1; signal >= inputCount; signal--) {
    for (const fanin of cells[signal - inputCount].fanins)
      heights[fanin] = Math.max(heights[fanin], heights[signal] + 1);
  }
  return Array.from(levels, (level, signal) => level && Math.floor((depthBound * level) / (level + heights[signal])));
}
