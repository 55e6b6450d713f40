import type { Timing } from '../network/lut-network.ts';
import { onTimeGrid, type Signal } from '../network/netlist.ts';
import { groupBy } from '../support/arrays.ts';
import { arrivalsAfter } from '../timing/analysis.ts';
import { levelDelay } from '../timing/delays.ts';
import type { Assembled } from './assemble.ts';
import type { Goal, Timed } from './goal.ts';

/** Paths from and to ports make no demand on the clock. They may be this much longer than they are, or than a period. */
const PORT_ALLOWANCE = 1.25;
const EPSILON = 1e-6;

export interface LatePaths {
  /** The names of their endpoints. */
  ends: Set<string>;
  /** Mark the signals on them, and those with which they leave the logic or pass from one other cell to the next. */
  isLate: Uint8Array;
  leavesLate: Uint8Array;
}

/**
 * Turns a clock period into what the mapper and the search work to: a time at which each input of the logic arrives,
 * and one by which each output is required, both in units of one LUT's delay. A path through a carry chain leaves the logic and enters it again, so its
 * slack is shared out between the parts. All of this is measured on a mapping that is at hand.
 */
export class LevelTiming {
  readonly timed: Timed;
  /** The delay of one level of LUTs. */
  readonly level: number;
  private readonly design: Assembled;
  private readonly goal: Goal;
  /** The level at which the flip-flops' outputs arrive. Ports arrive at 0. */
  private readonly start: number;
  /** For each signal outside the logic, how much longer than a usual wire its way into the logic takes, in levels. */
  private readonly detours: Float64Array;

  constructor(design: Assembled, goal: Goal) {
    this.design = design;
    this.goal = goal;
    this.timed = goal.time(design, true);
    this.level = levelDelay(goal.delays, design.netlist.cells.length);
    this.detours = this.findDetours();
    const fromPorts = this.forward(-Infinity, (_, time) => time);
    this.start = Math.ceil(PORT_ALLOWANCE * fromPorts.reduce((latest, time) => Math.max(latest, time), 0));
  }

  /**
   * The levels for a period, which the mapping at hand meets. With `squeezes`, each output on a path that misses the
   * period is instead required one level earlier than it is now.
   */
  timingFor(period: number, squeezes = false): Timing {
    const { graph } = this.timed;
    const { isLogic, logicInputs, logicOutputs } = this.design;
    const deadlines = this.deadlines(period);
    const latest = this.backward(deadlines, () => Infinity, true);
    const [before, after] = this.levelsAround();
    const times = this.forward(this.start, (signal, time) => {
      const slack = Math.max(0, latest[signal] - time);
      return slack === Infinity
        ? time
        : time + Math.floor((slack * before[signal]) / (before[signal] + after[signal]) + EPSILON);
    });
    const isRead = new Uint8Array(graph.order.length);
    for (const signal of logicInputs) isRead[signal] = 1;
    const required = this.backward(deadlines, (signal) => (isRead[signal] ? times[signal] : Infinity), false);
    const end = Math.ceil(deadlines.reduce((last, deadline) => Math.max(last, deadline), 0));
    const levelOf = (signal: Signal): number => Math.max(0, this.entering(signal, times[signal]));
    const late = squeezes ? this.lateUnder(period) : undefined;
    return {
      arrivals: Float32Array.from(logicInputs, levelOf),
      required: Float32Array.from(logicOutputs, (signal) =>
        isLogic[signal] && late?.leavesLate[signal]
          ? Math.max(1, levelOf(signal) - 1)
          : Math.max(onTimeGrid(Math.min(required[signal], end)), levelOf(signal)),
      ),
    };
  }

  /** The paths that miss a period, by their delays in picoseconds. */
  lateUnder(period: number): LatePaths {
    const { graph, demands } = this.timed;
    const { arcs, order, endpoints } = graph;
    const paths = {
      ends: new Set<string>(),
      isLate: new Uint8Array(arcs.length),
      leavesLate: new Uint8Array(arcs.length),
    };
    const late = endpoints.flatMap((end, index) => {
      const demand = demands[index];
      const allowed = period * this.goal.shareOf(end.edge?.clock ?? '');
      return demand && demand.period > allowed ? [{ ...end, ...demand, deadline: allowed * demand.share }] : [];
    });
    for (const [arrivals, ends] of groupBy(late, (end) => end.arrivals)) {
      const latest = new Float64Array(arcs.length).fill(Infinity);
      const require = (signal: Signal, time: number, isInLogic: boolean): void => {
        if (arrivals[signal] <= time) return;
        latest[signal] = Math.min(latest[signal], time);
        paths.isLate[signal] = 1;
        if (!isInLogic) paths.leavesLate[signal] = 1;
      };
      for (const { name, from, delay, deadline } of ends) {
        paths.ends.add(name);
        require(from, deadline - delay, false);
      }
      for (const signal of order.toReversed())
        for (const { from, delay } of arcs[signal])
          require(from, latest[signal] - delay, this.design.isLogic[signal] === 1);
    }
    return paths;
  }

  /** The level at which each input of the logic arrives, if nothing before it takes longer than it does now. */
  earliestArrivals(): Float32Array {
    const times = this.forward(this.start, (_, time) => time);
    return Float32Array.from(this.design.logicInputs, (signal) => Math.max(0, this.entering(signal, times[signal])));
  }

  /** The time at which a signal counts as there for the logic. */
  private entering(signal: Signal, time: number): number {
    return onTimeGrid(time + this.detours[signal]);
  }

  /** A signal with many readers is slow to reach them, and so is a carry that leaves its chain. */
  private findDetours(): Float64Array {
    const { arcs } = this.timed.graph;
    const { isLogic } = this.design;
    const [sums, counts] = [new Float64Array(arcs.length), new Float64Array(arcs.length)];
    arcs.forEach((own, signal) => {
      for (const { from, delay } of isLogic[signal] ? own : []) {
        if (isLogic[from]) continue;
        sums[from] += delay / this.level - 1;
        counts[from]++;
      }
    });
    return sums.map((sum, signal) => sum / counts[signal] || 0);
  }

  /** The time in levels by which each endpoint's signal has to settle. */
  private deadlines(period: number): number[] {
    const { goal, level, start } = this;
    const { graph, demands } = this.timed;
    const times = this.forward(start, (_, time) => time);
    const clocked = arrivalsAfter(
      graph,
      graph.launches.filter(({ edge }) => edge),
    );
    return graph.endpoints.map(({ from, delay, edge }, index) => {
      const now = Math.max(0, times[from]);
      const allowed = period * goal.shareOf(edge?.clock ?? '');
      if (!edge || allowed === Infinity)
        return Math.max(now, start + PORT_ALLOWANCE * Math.max(now - start, period / level));
      // A search may put a signal of the flip-flop's own clock on a path that now begins at a port or at another clock.
      const { share = 1 } = demands[index] ?? {};
      const slack = allowed * share - delay - Math.max(clocked[from], goal.delays.clockToOutput);
      return Math.max(now, Math.max(now, start) + slack / level);
    });
  }

  /** Times in levels. `handOver` gives the time at which a signal of the logic is taken to reach a cell outside it. */
  private forward(start: number, handOver: (signal: Signal, time: number) => number): Float64Array {
    const { level, goal } = this;
    const { arcs, order, launches } = this.timed.graph;
    const { isLogic } = this.design;
    const times = new Float64Array(arcs.length).fill(-Infinity);
    for (const { signal, delay, edge } of launches)
      times[signal] = edge ? start + Math.max(0, delay - goal.delays.clockToOutput) / level : 0;
    for (const signal of order) {
      for (const { from, delay } of arcs[signal]) {
        const handed =
          isLogic[from] && !isLogic[signal] && times[from] > -Infinity ? handOver(from, times[from]) : times[from];
        times[signal] = Math.max(
          times[signal],
          isLogic[signal] ? this.entering(from, handed) + 1 : handed + delay / level,
        );
      }
    }
    return times;
  }

  /** The latest time for each signal. Without `throughLogic`, only the cells outside the logic count as readers. */
  private backward(deadlines: readonly number[], own: (signal: Signal) => number, throughLogic: boolean): Float64Array {
    const { arcs, order, endpoints } = this.timed.graph;
    const { isLogic } = this.design;
    const latest = Float64Array.from(arcs, (_, signal) => own(signal));
    endpoints.forEach(({ from }, index) => (latest[from] = Math.min(latest[from], deadlines[index])));
    for (const signal of order.toReversed()) {
      if (isLogic[signal] && !throughLogic) continue;
      for (const { from, delay } of arcs[signal]) {
        latest[from] = Math.min(
          latest[from],
          isLogic[signal] ? latest[signal] - 1 - this.detours[from] : latest[signal] - delay / this.level,
        );
      }
    }
    return latest;
  }

  /** For each signal, the most LUTs of the logic since the last cell outside it, and the most on any way to an endpoint. */
  private levelsAround(): [Int32Array, Int32Array] {
    const { arcs, order } = this.timed.graph;
    const { isLogic } = this.design;
    const [before, after] = [new Int32Array(arcs.length), new Int32Array(arcs.length)];
    for (const signal of order) {
      if (isLogic[signal])
        before[signal] = 1 + arcs[signal].reduce((most, { from }) => Math.max(most, before[from]), 0);
    }
    for (const signal of order.toReversed()) {
      for (const { from } of arcs[signal]) after[from] = Math.max(after[from], after[signal] + isLogic[signal]);
    }
    return [before, after];
  }
}
