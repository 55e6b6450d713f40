import type { Cell, Signal } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { type Editor, isLogic, pinsKey, type Placed, postOrder } from './editor.ts';
import { copyFlipFlop, precompute, splitLut } from './forward.ts';
import { FlowNetwork } from './min-cut.ts';
import type { Freedom } from './movable.ts';
import { NextValues } from './next-value.ts';
import type { Slacks } from './slacks.ts';

/** A flip-flop with fewer readers gains nothing from a copy. */
const LEAST_COPIED_READERS = 6;
/** The most late signals that are rated. */
const MOST_RATED = 300;
/** Building a next value anew is taken to save so many levels, and a whole carry chain. */
const REBUILDING_SAVES = 1.5;
const WORK_PER_SIGNAL = 15;
const [SOURCE, SINK] = [-1, -2];

/** One signal to compute a cycle ahead, or one flip-flop to copy. */
export interface Choice {
  /** The same for the same choice in a later design. */
  key: number;
  /** The share of all lateness that it is expected to remove. */
  gain: number;
  /** Gives false if it cannot be made, or is plainly worth nothing. */
  make(editor: Editor, budget: Budget): boolean;
}

const hashOf = (text: string): number =>
  [...text].reduce((hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x1000193), 0);

/** Finds the signals that flip-flops may be moved forward to, for a period. */
export class ForwardChoices {
  private readonly slacks: Slacks;
  private readonly period: number;
  private readonly required: Float64Array;
  /** For each signal that depends only on flip-flops that may move together: one of those. */
  private readonly latchOf: (Signal | undefined)[] = [];
  private readonly freedoms: ReadonlyMap<Signal, Freedom>;
  /** Whether all of those have the same pins. */
  private readonly sharesPins: boolean[] = [];
  private readonly keys: number[] = [];
  /** The late signals in order, and the earliest deadline of each that ends a late path. */
  private readonly late: Signal[];
  private readonly ends = new Map<Signal, number>();

  constructor(slacks: Slacks, freedoms: ReadonlyMap<Signal, Freedom>, period: number) {
    const { ports, netlist } = slacks.design;
    const { arrivals, timed } = (this.slacks = slacks);
    const { latchOf, sharesPins, keys, ends } = this;
    this.period = period;
    this.freedoms = freedoms;
    const deadlines = slacks.deadlines(period);
    const required = (this.required = slacks.required(deadlines));
    this.late = timed.graph.order.filter((signal) => arrivals[signal] > required[signal]);
    timed.graph.endpoints.forEach(({ from }, at) => {
      if (arrivals[from] > deadlines[at]) ends.set(from, Math.min(ends.get(from) ?? Infinity, deadlines[at]));
    });
    const pins = new Map<Signal | undefined, string>();
    ports.latches.forEach((latch, at) => {
      const signal = ports.inputs.length + at;
      if (freedoms.get(signal)?.forward) [latchOf[signal], sharesPins[signal]] = [signal, true];
      keys[signal] = hashOf(latch.name);
      pins.set(signal, pinsKey(latch));
    });
    netlist.cells.forEach((cell: Placed, at) => {
      const signal = netlist.inputCount + at;
      const fanins = cell.fanins.filter((fanin) => slacks.cellOf(fanin)?.kind !== 'constant');
      keys[signal] = fanins.reduce((sum, fanin) => (sum + Math.imul(keys[fanin] ?? 0, 31)) | 0, hashOf(cell.kind));
      if (cell.isBoundary || fanins.length === 0 || !fanins.every((fanin) => this.areAlike(fanin, fanins[0]))) return;
      latchOf[signal] = latchOf[fanins[0]];
      sharesPins[signal] = fanins.every(
        (fanin) => sharesPins[fanin] && pins.get(latchOf[fanin]) === pins.get(latchOf[signal]),
      );
    });
  }

  /** The single moves that promise most, the best first. */
  singles(budget: Budget): Choice[] {
    const { slacks, latchOf, late, required } = this;
    const { arrivals, level } = slacks;
    const whole = this.lateness(new Map());
    const rated = late
      .toSorted((a, b) => required[a] - arrivals[a] - (required[b] - arrivals[b]))
      .filter((signal) =>
        latchOf[signal] !== undefined ? !this.isOffMiddle(signal) : this.pinsAhead(signal).length > 1,
      )
      .slice(0, MOST_RATED);
    budget.spend(WORK_PER_SIGNAL * late.length * rated.length);
    const nextArrivals = this.nextArrivals(true);
    const choices = rated.flatMap((signal): Choice[] => {
      const cell = slacks.cellOf(signal);
      if (!cell) return this.copyOf(signal, whole);
      const pins = latchOf[signal] === undefined ? this.pinsAhead(signal) : undefined;
      const split = pins && splitLut(cell, pins);
      if (pins && !split) return [];
      const others = cell.fanins.filter((_, pin) => pins && !pins.includes(pin));
      const { clockToOutput } = slacks.goal.delays;
      const earlier = this.arrivalsWith(
        signal,
        split ? level + Math.max(clockToOutput, ...others.map((fanin) => arrivals[fanin])) : clockToOutput,
      );
      const gain = whole - this.lateness(earlier);
      const period = slacks.periodOf(latchOf[split?.inner.fanins[0] ?? signal] as Signal, this.period);
      const expected =
        Math.max(...(split?.inner.fanins ?? [signal]).map((one) => nextArrivals[one])) + (split ? level : 0);
      const make = (editor: Editor, budget: Budget): boolean => {
        const target = split ? editor.add(split.inner) : signal;
        if (split) editor.cells[signal] = split.outer(target);
        const next = precompute(editor, target, new NextValues(editor, slacks, earlier, period, budget));
        return next !== undefined && Math.max(0, next.period - period) ** 2 < gain;
      };
      const saved = REBUILDING_SAVES * level + arrivals[signal] - (earlier.get(signal) ?? 0);
      return [{ key: this.keys[signal], gain: (gain - Math.max(0, expected - saved - period) ** 2) / whole, make }];
    });
    return choices.filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);
  }

  /** The fewest signals that cut the late paths, of those whose next value is in time as it is. */
  acrossLatePaths(): Signal[] {
    const { slacks, late, required, ends } = this;
    const { arcs } = slacks.timed.graph;
    const isInTime = this.inTime();
    const network = new FlowNetwork();
    const isLate = new Set(late);
    for (const signal of late) {
      const mends = isInTime(signal) && required[signal] >= slacks.goal.delays.clockToOutput;
      network.add(2 * signal, 2 * signal + 1, !mends ? Infinity : slacks.cellOf(signal)?.kind === 'carry' ? 2 : 1);
      if (arcs[signal].length === 0) network.add(SOURCE, 2 * signal, Infinity);
      for (const { from, delay } of arcs[signal])
        if (isLate.has(from) && slacks.arrivals[from] + delay > required[signal])
          network.add(2 * from + 1, 2 * signal, Infinity);
      if (ends.has(signal)) network.add(2 * signal + 1, SINK, late.length);
    }
    const near = network.cut(SOURCE, SINK);
    return late.filter((signal) => near.has(2 * signal) && !near.has(2 * signal + 1));
  }

  /** The LUTs to move flip-flops across so that fewer of those take a cell of their own. */
  forFewerCells(): Signal[] {
    const { slacks, latchOf, sharesPins } = this;
    const { readers } = slacks.timed.graph;
    const isInTime = this.inTime();
    const faninsOf = (signal: Signal): Signal[] => slacks.cellOf(signal)?.fanins ?? [];
    const feedsLatch = new Set(
      slacks.timed.graph.endpoints.flatMap(({ from }, at) => (slacks.latchAt[at] === undefined ? [] : [from])),
    );
    const chosen = new Set<Signal>();
    for (const latch of this.freedoms.keys()) {
      const targets = slacks.readers[latch];
      const mayMove = (target: Signal): boolean =>
        isLogic(slacks.cellOf(target)) && sharesPins[target] && isInTime(target);
      if (
        latchOf[latch] === undefined ||
        !slacks.isBare(latch) ||
        targets.length < readers[latch] ||
        !targets.every(mayMove)
      )
        continue;
      const cone = postOrder(targets, faninsOf);
      const isGone = new Set(targets);
      let gain = -targets.filter((target) => feedsLatch.has(target) && readers[target] === 1).length;
      for (const signal of cone.reverse().filter((signal) => !isGone.has(signal))) {
        const goes = slacks.readers[signal].filter((reader) => isGone.has(reader)).length === readers[signal];
        if (goes) isGone.add(signal);
        // A LUT that stays is built twice, and one that fed a flip-flop which stays can no longer share its cell.
        gain += slacks.cellOf(signal) ? Number(goes) - 1 : Number(goes) + Number(slacks.isBare(signal)) - 1;
      }
      if (gain > 0) for (const target of targets) chosen.add(target);
    }
    return [...chosen];
  }

  /** Whether a signal is a carry inside a chain, other than the first from which the rest of its path is in time. */
  private isOffMiddle(signal: Signal): boolean {
    const { slacks, required } = this;
    const isCarry = (one: Signal): boolean => slacks.cellOf(one)?.kind === 'carry';
    if (!isCarry(signal) || !slacks.readers[signal].some(isCarry)) return false;
    const { clockToOutput, wire, carryIn } = slacks.goal.delays;
    const start = clockToOutput + wire + carryIn;
    return required[signal] < start || required[slacks.cellOf(signal)?.fanins[2] ?? 0] >= start;
  }

  private areAlike(a: Signal, b: Signal): boolean {
    const [ours, theirs] = [a, b].map((signal) => this.freedoms.get(this.latchOf[signal] ?? -1)?.timing);
    return ours !== undefined && ours === theirs;
  }

  /** The pins of a LUT that can be computed ahead together with its latest one. */
  private pinsAhead(signal: Signal): number[] {
    const { slacks } = this;
    const cell = slacks.cellOf(signal);
    if (!isLogic(cell)) return [];
    const latest = cell.fanins.reduce((a, b) => (slacks.arrivals[b] > slacks.arrivals[a] ? b : a));
    return range(cell.fanins.length).filter((pin) => this.areAlike(cell.fanins[pin], latest));
  }

  /** When each signal would settle if it read the next states of its flip-flops. */
  private nextArrivals(skipsChains: boolean): Float64Array {
    const { slacks, latchOf, sharesPins } = this;
    const { arcs, order } = slacks.timed.graph;
    const { clockToOutput } = slacks.goal.delays;
    const times = new Float64Array(arcs.length).fill(-Infinity);
    for (const signal of order) {
      if (latchOf[signal] === undefined) continue;
      const cell: Cell | undefined = slacks.cellOf(signal);
      if (!cell) times[signal] = Math.max(clockToOutput, slacks.arrivals[slacks.dataOf(signal)]);
      for (const { from, delay } of arcs[signal]) {
        const folds = sharesPins[from] && !sharesPins[signal] ? slacks.level : 0;
        times[signal] = Math.max(
          times[signal],
          times[from] + folds + (skipsChains && cell?.kind === 'carry' ? 0 : delay),
        );
      }
    }
    return times;
  }

  /** Tells whether a flip-flop may be put on a cell without building its next value anew. */
  private inTime(): (signal: Signal) => boolean {
    const { slacks, latchOf } = this;
    const times = this.nextArrivals(false);
    return (signal) => {
      const [cell, latch] = [slacks.cellOf(signal), latchOf[signal]];
      return (
        !!cell && latch !== undefined && times[signal] + slacks.setupAfter(cell) <= slacks.periodOf(latch, this.period)
      );
    };
  }

  /** The late signals that settle earlier if one of them settles at some time. */
  private arrivalsWith(changed: Signal, time: number): Map<Signal, number> {
    const { arrivals, timed } = this.slacks;
    const earlier = new Map([[changed, time]]);
    for (const signal of this.late) {
      const arcs = timed.graph.arcs[signal];
      if (signal === changed || !arcs.some(({ from }) => earlier.has(from))) continue;
      const arrival = arcs.reduce(
        (latest, { from, delay }) => Math.max(latest, (earlier.get(from) ?? arrivals[from]) + delay),
        -Infinity,
      );
      if (arrival < arrivals[signal]) earlier.set(signal, arrival);
    }
    return earlier;
  }

  /** The squares of the times by which the ends of paths are late, added up. */
  private lateness(earlier: ReadonlyMap<Signal, number>): number {
    let sum = 0;
    for (const [signal, deadline] of this.ends)
      sum += Math.max(0, (earlier.get(signal) ?? this.slacks.arrivals[signal]) - deadline) ** 2;
    return sum;
  }

  /** A copy of a flip-flop for its late readers, or for the others where a pin of a flip-flop is late. */
  private copyOf(latch: Signal, whole: number): Choice[] {
    const { slacks, required, ends } = this;
    const all = slacks.timed.graph.readers[latch];
    // The cells of one bit of a carry chain have to read the same net.
    const luts = slacks.readers[latch]
      .filter((reader) => isLogic(slacks.cellOf(reader)))
      .sort((a, b) => required[a] - required[b]);
    const late = luts.filter((reader) => slacks.arrivals[latch] + slacks.level > required[reader]);
    const moved = ends.has(latch) || late.length === 0 ? luts.slice(late.length) : late.slice(0, Math.ceil(all / 2));
    if (all < LEAST_COPIED_READERS || moved.length === 0) return [];
    const stillLate =
      moved[0] === late[0] ? Math.max(moved.length, late.length > moved.length ? all / 2 : 0) : all - moved.length;
    const saved = slacks.goal.delays.wirePerFanout * Math.log2(all / Math.max(1, stillLate));
    const gain = 1 - this.lateness(this.arrivalsWith(latch, slacks.arrivals[latch] - saved)) / whole;
    return [{ key: this.keys[latch], gain, make: (editor) => copyFlipFlop(editor, latch, moved) }];
  }
}
