import type { Signal } from '../../network/netlist.ts';
import type { Budget } from '../../support/budget.ts';
import { levelDelay } from '../../timing/delays.ts';
import type { Goal } from '../goal.ts';
import { MOST_VARIABLES } from './bound-sets.ts';
import { LateDecomposer, type Node } from './late-decomposition.ts';
import { type Lut, lutOver, type PathNetwork } from './path-network.ts';
import type { PathTimes } from './path-times.ts';
import { LutWindow } from './window.ts';

/** A way to make some paths shorter. */
export interface Move {
  /** Gives the picoseconds that it has saved, and what takes it back. It gives nothing if it no longer applies. */
  make(): { gain: number; undo(): void } | undefined;
  closesLoop(): boolean;
}

const MOST_LUTS = 7;
/** The leaves' times are rounded to this share of a level, and count as equal from so many levels before the last. */
const TIMES = { step: 0.25, levels: 3 };
/** The decompositions are made for the wires of a design with so many cells. */
const USUAL_CELLS = 500;
const WORK = { window: 1500, perDecomposedRow: 100 };

/** The decompositions of a run, by the leaves' times and the function. The bits of a word, and later passes, mostly ask for the same. */
const decompositions = new WeakMap<Goal, Map<string, Node>>();

/** Finds other ways to build a LUT and those before it. */
export class Rebuilder {
  private readonly network: PathNetwork;
  private readonly times: PathTimes;
  private readonly budget: Budget;
  private readonly level: number;
  private readonly decomposer: LateDecomposer;
  private readonly known: Map<string, Node>;

  constructor(network: PathNetwork, times: PathTimes, goal: Goal, budget: Budget) {
    [this.network, this.times, this.budget] = [network, times, budget];
    this.level = levelDelay(goal.delays, USUAL_CELLS);
    this.decomposer = new LateDecomposer({ pins: times.pins, wire: this.level - times.pins[1] });
    decompositions.set(goal, (this.known = decompositions.get(goal) ?? new Map<string, Node>()));
  }

  movesAt(root: Signal): Move[] {
    const { network, times } = this;
    const versions = this.versionsOf(root, times.arrivalOf(root)).filter(({ fanins }) => !fanins.includes(root));
    return versions.map((lut) => ({
      make: () => {
        const old = network.replace(root, lut);
        return { gain: times.arrivalOf(root) - times.arrivalAfter(lut), undo: () => network.replace(root, old) };
      },
      closesLoop: () => network.postOrder(lut.fanins).includes(root),
    }));
  }

  /** For each window that may settle before a time, the LUT at its top. Those that it reads are in the network, but may be unused. */
  versionsOf(root: Signal, before: number): Lut[] {
    const { network, times } = this;
    const { length: lutSize } = times.pins;
    const window = new LutWindow(root, (signal) => network.lutOf(signal));
    const versions: Lut[] = [];
    do {
      const arrivals = window.leaves.map((leaf) => (times.arrivalOf(leaf) + times.wire(leaf)) / times.level);
      const last = Math.max(...arrivals);
      // Kraft's inequality bounds the levels of any tree of LUTs over these leaves.
      const levels = Math.log(arrivals.reduce((sum, time) => sum + lutSize ** (time - last), 0)) / Math.log(lutSize);
      const soonest = (last + Math.max(0, levels - 1)) * times.level + times.pins[0];
      const isSame = window.inside.size === 1 && network.readers[root] > 0;
      const steps = arrivals.map((time) => Math.round(Math.min(TIMES.levels, last - time) / TIMES.step));
      if (!isSame && soonest < before - (TIMES.step * times.level) / 2) versions.push(...this.versionOf(window, steps));
    } while (window.inside.size < MOST_LUTS && window.grow((leaf) => times.arrivalOf(leaf), MOST_VARIABLES));
    return versions;
  }

  /** `steps` says how long before the last each leaf settles. */
  private versionOf(window: LutWindow, steps: readonly number[]): Lut[] {
    const { network, level, known, budget } = this;
    const { leaves } = window;
    const table = window.table();
    const key = `${steps} ${table.toString(32)}`;
    budget.spend(WORK.window + (known.has(key) ? 0 : WORK.perDecomposedRow << leaves.length));
    const inputs = steps.map((step, leaf) => ({
      time: -step * TIMES.step * level,
      leaf,
      fanins: [],
      table: 0n,
      luts: 0,
    }));
    const top = known.get(key) ?? this.decomposer.build(table, inputs);
    known.set(key, top);
    if (top.leaf !== undefined) return [{ fanins: [leaves[top.leaf]], table: 0b10n }];
    const lutFor = ({ fanins, table }: Node): Lut =>
      lutOver(
        fanins.map((fanin) =>
          fanin.leaf === undefined ? network.find(lutFor(fanin)) : { signal: leaves[fanin.leaf] },
        ),
        table,
      );
    return top.fanins.length > 0 ? [lutFor(top)] : [];
  }
}
