import { Aig } from '../network/aig.ts';
import { appendNetlist, netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { delaysOf, type Timing } from '../network/lut-network.ts';
import {
  type Cell,
  type DelayModel,
  type Netlist,
  netlistHeights,
  netlistLevels,
  type Signal,
} from '../network/netlist.ts';
import type { LogicPatch } from '../network/patch.ts';
import { encodePatches } from '../network/patch-bytes.ts';
import { withChoices } from '../optimize/choices.ts';
import { factorForDepth, factorTable } from '../optimize/factor-table.ts';
import { History, namesOf } from '../optimize/history.ts';
import { runScript, SCRIPTS } from '../optimize/scripts.ts';
import { balanceSums } from '../optimize/sum-balance.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { mappingOf, mapToLuts } from './map-luts.ts';

export interface ShortenOptions {
  lutSize: number;
  maxDepth: number;
  delays?: DelayModel;
  budget: Budget;
  random: Random;
}

const WORK_PER_CELL = 1500;
/** A window takes in the LUTs that have less slack than this, drawn afresh for each. */
const SLACKS = [0, 1, 1, 2];
const CHANCES = { shrinkFirst: 0.5, twoLevelCuts: 0.5 };
const WIDEST_CUT = 9;

/** The late LUTs of a netlist, as a netlist of their own. */
interface Window {
  netlist: Netlist;
  timing: Timing;
  /** The signals at its border. */
  inputs: Signal[];
  outputs: Signal[];
  /** Marks the signals that its inputs depend on. They go on reading the old LUTs, since the new ones would close a loop. */
  isBefore: Uint8Array;
}

/** The levels by which the outputs are late, added up. */
export function lateness(netlist: Netlist, { maxDepth, delays }: ShortenOptions): number {
  const levels = netlistLevels(netlist, delays);
  return netlist.outputs.reduce(
    (sum, signal, output) => sum + Math.max(0, levels[signal] + (delays?.offsets[output] ?? 0) - maxDepth),
    0,
  );
}

/**
 * Rebuilds the LUTs on the paths that are too deep, and leaves all others as they are. Where an output cannot be made
 * early enough, the others still gain what they can. The patches lead to an equivalent netlist, which may be worse.
 */
export function shorten(netlist: Netlist, options: ShortenOptions): LogicPatch[] {
  options.budget.spend(WORK_PER_CELL * netlist.cells.length);
  const window = lateWindow(netlist, options);
  return window.outputs.length > 0 ? withReplaced(netlist, window, rebuilt(window, options)) : [];
}

function lateWindow(netlist: Netlist, { maxDepth, delays, random }: ShortenOptions): Window {
  const { inputCount, cells } = netlist;
  const [levels, heights] = [netlistLevels(netlist, delays), netlistHeights(netlist, delays)];
  const mostSlack = random.pick(SLACKS);
  const [isMember, isRead, isBefore] = range(3).map(() => new Uint8Array(levels.length));
  const required = new Float64Array(levels.length).fill(Infinity);
  netlist.outputs.forEach((signal, output) => {
    required[signal] = Math.min(required[signal], maxDepth - (delays?.offsets[output] ?? 0));
  });
  for (let signal = levels.length - 1; signal >= inputCount; signal--) {
    const latest = maxDepth - heights[signal];
    isMember[signal] = Number(latest - levels[signal] < (isRead[signal] ? mostSlack : 0));
    if (isRead[signal] && !isMember[signal]) isBefore[signal] = 1;
    for (const fanin of cells[signal - inputCount].fanins) {
      isRead[fanin] |= isMember[signal];
      isBefore[fanin] |= isBefore[signal];
      if (!isMember[signal] && !isBefore[signal]) required[fanin] = Math.min(required[fanin], latest - 1);
    }
  }
  const signals = range(levels.length);
  const inputs = signals.filter((signal) => isRead[signal] && !isMember[signal]);
  const members = signals.filter((signal) => isMember[signal]);
  const outputs = members.filter((signal) => required[signal] < Infinity);
  const places: Signal[] = [];
  [...inputs, ...members].forEach((signal, place) => (places[signal] = place));
  const inner = members.map((signal) => cells[signal - inputCount]);
  return {
    netlist: {
      inputCount: inputs.length,
      cells: inner.map((cell) => ({ ...cell, fanins: cell.fanins.map((fanin) => places[fanin]) })),
      outputs: outputs.map((signal) => places[signal]),
    },
    timing: {
      arrivals: Float32Array.from(inputs, (signal) => levels[signal]),
      required: Float32Array.from(outputs, (signal) => Math.max(0, required[signal])),
    },
    inputs,
    outputs,
    isBefore,
  };
}

/** Balances a window's logic for the times at which its inputs arrive, and maps it with the old structure as a choice. */
function rebuilt({ netlist, timing }: Window, { lutSize, budget, random }: ShortenOptions): LogicPatch {
  const history = new History();
  const aig = new Aig(netlist.inputCount, 4 * netlist.cells.length);
  const literals = appendNetlist(aig, netlist, factorTable);
  const outputs = netlist.outputs.map((output) => literals[output]);
  const start = history.record({ aig, outputs, mapping: { netlist, literals } });
  const names = namesOf(literals, start.names);
  const first = random.chance(CHANCES.shrinkFirst)
    ? history.record(runScript(start, SCRIPTS.quick, { keepDepth: true, budget, random }))
    : history.recordNetlist(netlist, names, (luts) => netlistToAig(luts, factorForDepth));
  const { delays } = delaysOf(timing);
  const balance = { maxDepth: 0, delays: inGates(delays, lutSize), budget, random };
  const once = history.record(balanceSums(first, balance));
  const choices = withChoices([history.record(balanceSums(once, balance)), once, first, start]);

  const widens = lutSize > 2 && random.chance(CHANCES.twoLevelCuts);
  const mapping = { lutSize, cutSize: widens ? Math.min(lutSize + 2, WIDEST_CUT) : lutSize, budget };
  const fastest = mapToLuts(choices, { ...mapping, goal: 'depth', recovers: false, delays });
  const earliest = netlistLevels(fastest, delays);
  const required = timing.required.map((time, output) => Math.max(time, earliest[fastest.outputs[output]]));
  const within = delaysOf({ ...timing, required });
  const smallest = mappingOf(choices, { ...mapping, goal: 'area', maxDepth: within.depth, delays: within.delays });
  return history.patchTo(names, choices, smallest);
}

/** The same delays in levels of gates. */
export function inGates({ arrivals, offsets }: DelayModel, lutSize: number): DelayModel {
  const scaled = (levels: ArrayLike<number>): Int32Array =>
    Int32Array.from(levels, (level) => Math.round(Math.log2(lutSize) * level));
  return { arrivals: scaled(arrivals), offsets: scaled(offsets) };
}

/** Some readers keep the old LUTs, so the first patch gives the others a copy of the window, and the second replaces that. */
function withReplaced(netlist: Netlist, window: Window, patch: LogicPatch): LogicPatch[] {
  const { inputCount, cells } = netlist;
  const { inputs, isBefore } = window;
  const withCopyOf = (inner: Netlist): { netlist: Netlist; cells: Signal[]; outputs: Signal[] } => {
    const all = [...cells];
    const copy = (cell: Cell, signals: Signal[]): Signal =>
      inputCount + all.push({ ...cell, fanins: cell.fanins.map((fanin) => signals[fanin]) }) - 1;
    const own = [...inputs];
    for (const cell of inner.cells) own.push(copy(cell, own));
    const outputs = inner.outputs.map((output) => own[output]);
    const made = new Map(outputs.map((signal, at) => [window.outputs[at], signal]));
    const signals = range(inputCount);
    for (const cell of cells)
      signals.push(made.get(signals.length) ?? (isBefore[signals.length] ? signals.length : copy(cell, signals)));
    const whole = { inputCount, cells: all, outputs: netlist.outputs.map((output) => signals[output]) };
    return { netlist: whole, cells: own.slice(inputs.length), outputs };
  };
  const { netlist: doubled, ...copy } = withCopyOf(window.netlist);
  const windows = [{ inputs, ...copy, patches: encodePatches([patch]) }];
  return [{ netlist: doubled }, { netlist: tidyLuts(withCopyOf(patch.netlist).netlist), windows }];
}
