import type { Cell, Netlist, Signal } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import {
  type Assignment,
  cofactorSizes,
  composed,
  type ConeFunction,
  coneOfSignal,
  expanded,
  newLeaves,
  restricted,
} from './cone.ts';
import { arrivalOf, type MuxTreeMatch, matchOf, type MuxTree } from './tree.ts';

/** A cone's table has at most so many leaves, and at most so many more than a LUT. */
const MOST_LEAVES = 12;
const MOST_EXTRA_LEAVES = 6;
const MOST_EXPANSIONS = 48;
const SELECTS_TRIED = 2;
/** How many of a LUT's smallest cones are tried as the top of a wide multiplexer. */
const STACK_TOPS = 3;
/** Growing a cone through a LUT with other readers saves nothing, so it is charged as this many new leaves. */
const SHARED_PENALTY = 2.5;
/** A match is kept if its area flow is worse by at most this many LUTs. A match that saves a level is allowed more. */
const AREA_SLACK = 1;
const DEPTH_SLACK = 3;

const NOTHING_FIXED: Assignment = new Map();

type GrowthAim = 'area' | 'depth';

/** Finds, for each LUT of a netlist, the trees of dedicated multiplexers that could stand for it and LUTs before it. */
export class MuxTreeMatcher {
  private readonly netlist: Netlist;
  private readonly lutSize: number;
  private readonly tiers: number;
  private readonly budget: Budget;
  private readonly fanouts: Int32Array;
  /** Each signal's share of the LUTs that it takes, and the least level that it can have. */
  private readonly flows: Float64Array;
  private readonly levels: Int32Array;
  /** Each signal as a function of the inputs, where those are few. Growing a cone that far can pass through wide ones. */
  private readonly wholeCones: (ConeFunction | undefined)[];
  private readonly mostLeaves: number;

  constructor(netlist: Netlist, fanouts: Int32Array, lutSize: number, tiers: number, budget: Budget) {
    this.netlist = netlist;
    this.lutSize = lutSize;
    this.tiers = tiers;
    this.budget = budget;
    this.fanouts = fanouts;
    this.flows = new Float64Array(fanouts.length);
    this.levels = new Int32Array(fanouts.length);
    this.wholeCones = range(netlist.inputCount).map(coneOfSignal);
    this.mostLeaves = Math.min(MOST_LEAVES, lutSize + MOST_EXTRA_LEAVES);
  }

  /** Call it for the cells in order. The first match is the cell as it is, and the only one once the budget is out. */
  matchesOf(index: number): MuxTreeMatch[] {
    const { kind, fanins, table } = this.netlist.cells[index];
    const own = matchOf({ leaves: fanins, table });
    if (kind === 'constant') return [{ ...own, luts: 0 }];
    const signal = this.netlist.inputCount + index;
    const flow = this.flowOf(own);
    const matches = this.budget.exhausted ? [own] : this.search(own, signal);
    this.flows[signal] = flow / Math.max(1, this.fanouts[signal]);
    this.levels[signal] = matches.reduce((least, match) => Math.min(least, arrivalOf(match, this.levels)), Infinity);
    return matches;
  }

  private wholeCone(signal: Signal, { leaves, table }: ConeFunction): ConeFunction | undefined {
    const operands = leaves.flatMap((leaf) => this.wholeCones[leaf] ?? []);
    if (operands.length < leaves.length || new Set(operands.flatMap((cone) => cone.leaves)).size > this.mostLeaves) {
      return undefined;
    }
    const whole = composed(table, operands);
    this.spend(
      operands.reduce((sum, cone) => sum + 2 * 2 ** cone.leaves.length, 0),
      whole,
    );
    return (this.wholeCones[signal] = whole);
  }

  private search(own: MuxTreeMatch, signal: Signal): MuxTreeMatch[] {
    const { fanins, table } = this.netlist.cells[signal - this.netlist.inputCount];
    const root = composed(table, fanins.map(coneOfSignal));
    const found = new Map([[keyOf(own), own]]);
    const ownFlow = this.flowOf(own);
    const ownLevel = arrivalOf(own, this.levels);
    const offer = (tree: MuxTree | undefined): boolean => {
      if (!tree) return false;
      const match = matchOf(tree);
      const slack = arrivalOf(match, this.levels) < ownLevel ? DEPTH_SLACK : AREA_SLACK;
      if (this.flowOf(match) <= ownFlow + slack && !found.has(keyOf(match))) found.set(keyOf(match), match);
      return true;
    };
    const forArea = this.growth(root, NOTHING_FIXED, 'area');
    const tried = new Set<string>();
    for (const cone of [...forArea, ...this.growth(root, NOTHING_FIXED, 'depth'), this.wholeCone(signal, root)]) {
      if (!cone || tried.size === tried.add(cone.leaves.toSorted().join()).size) continue;
      const affordable = ownFlow + DEPTH_SLACK - this.flowOf({ luts: 0, leaves: cone.leaves });
      // A cone that fits a LUT can still save a level, with its latest leaf on a select.
      if (cone.leaves.length <= this.lutSize) offer(cone);
      if (cone.leaves.length === 0) continue;
      for (let height = 1; height <= this.tiers && 2 ** height <= affordable; height++) {
        if (offer(this.split(cone, height, cone.leaves[0]))) break;
      }
    }
    for (let height = 1; height <= this.tiers && 2 ** height <= ownFlow; height++) {
      for (const cone of forArea.slice(0, STACK_TOPS)) offer(this.stack(cone, height, NOTHING_FIXED));
    }
    return [...found.values()];
  }

  private flowOf({ luts, leaves }: Pick<MuxTreeMatch, 'luts' | 'leaves'>): number {
    return leaves.reduce((sum, leaf) => sum + this.flows[leaf], luts);
  }

  private lutAt(signal: Signal): Cell | undefined {
    return signal < this.netlist.inputCount ? undefined : this.netlist.cells[signal - this.netlist.inputCount];
  }

  /** About what so many operations on a cone's table cost. */
  private spend(operations: number, { leaves }: ConeFunction): void {
    this.budget.spend(operations * (8 + (1 << leaves.length) / 256));
  }

  /** Ever larger cones, each with one more LUT: the one that adds fewest leaves, or for depth the latest. */
  private growth(start: ConeFunction, fixed: Assignment, aim: GrowthAim): ConeFunction[] {
    const cones = [start];
    for (let cone = start; cones.length <= MOST_EXPANSIONS; cones.push(cone)) {
      const latest = cone.leaves.reduce((level, leaf) => Math.max(level, this.levels[leaf]), 0);
      let best: { variable: number; cell: Cell; cost: number } | undefined;
      for (const [variable, leaf] of cone.leaves.entries()) {
        const cell = this.lutAt(leaf);
        if (!cell || (aim === 'depth' && this.levels[leaf] < latest)) continue;
        const added = newLeaves(cone, cell, fixed).length;
        const cost = added + (this.fanouts[leaf] > 1 ? SHARED_PENALTY : 0);
        if (cone.leaves.length - 1 + added <= this.mostLeaves && cost < (best?.cost ?? Infinity))
          best = { variable, cell, cost };
      }
      if (!best) break;
      cone = expanded(cone, best.variable, best.cell, fixed);
      this.spend(2 ** best.cell.fanins.length * 2 + 8 * cone.leaves.length, cone);
    }
    return cones;
  }

  /** The most leaves that a tree can have. */
  private capacity(height: number): number {
    return (this.lutSize + 1) * 2 ** height - 1;
  }

  /** A cone's variables, best select first: one that leaves the least in the cofactors, and of those the latest. */
  private selects(cone: ConeFunction, height: number): { variable: number; left: number }[] {
    const count = cone.leaves.length;
    const anyWillDo = count <= this.lutSize + height;
    this.spend(count * (count + 4), cone);
    const lateness = (variable: number): number => this.levels[cone.leaves[variable]];
    return cofactorSizes(cone)
      .flatMap(([zero, one], variable) =>
        Math.max(zero, one) > this.capacity(height - 1) ? [] : { variable, left: zero + one },
      )
      .sort((a, b) => (anyWillDo ? 0 : a.left - b.left) || lateness(b.variable) - lateness(a.variable));
  }

  /** The cone by Shannon expansion as a tree of this height. A constant gets its idle multiplexers on `spare`. */
  private split(cone: ConeFunction, height: number, spare: Signal): MuxTree | undefined {
    if (cone.leaves.length > this.capacity(height)) return undefined;
    if (height === 0) return cone;
    if (cone.leaves.length === 0) {
      const below = this.split(cone, height - 1, spare);
      return below && { select: spare, zero: below, one: below };
    }
    for (const { variable } of this.selects(cone, height).slice(0, SELECTS_TRIED)) {
      const select = cone.leaves[variable];
      this.spend(12 * cone.leaves.length, cone);
      const zero = this.split(restricted(cone, variable, false), height - 1, select);
      const one = zero && this.split(restricted(cone, variable, true), height - 1, select);
      if (zero && one) return { select, zero, one };
    }
    return undefined;
  }

  /** For multiplexers too wide for one table: each cofactor grows on by itself, under the selects above it. */
  private stack(cone: ConeFunction, height: number, fixed: Assignment): MuxTree | undefined {
    const count = cone.leaves.length;
    if (height === 0 || count === 0 || this.budget.exhausted) return undefined;
    this.spend(count * (count + 16), cone);
    const left = cofactorSizes(cone).map(([zero, one]) => zero + one);
    const variable = left.indexOf(Math.min(...left));
    if (left[variable] >= 2 * (count - 1)) return undefined;
    const select = cone.leaves[variable];
    const [zero, one] = [false, true].map((value) =>
      this.branch(restricted(cone, variable, value), height - 1, new Map(fixed).set(select, value), select),
    );
    return zero && one && { select, zero, one };
  }

  /** The tree of this height that leaves the fewest LUTs to be built before it. */
  private branch(cone: ConeFunction, height: number, fixed: Assignment, spare: Signal): MuxTree | undefined {
    const flow = (tree: MuxTree | undefined): number => (tree ? this.flowOf(matchOf(tree)) : Infinity);
    const cones = this.growth(cone, fixed, 'area');
    let best: MuxTree | undefined;
    for (const larger of cones.toReversed()) {
      if (this.flowOf({ luts: 2 ** height, leaves: larger.leaves }) >= flow(best)) continue;
      best = this.split(larger, height, spare) ?? best;
    }
    for (const top of cones.slice(0, STACK_TOPS)) {
      if (flow(best) === 2 ** height) break;
      const stacked = this.stack(top, height, fixed);
      if (flow(stacked) < flow(best)) best = stacked;
    }
    return best;
  }
}

function keyOf({ luts, leaves, delays }: MuxTreeMatch): string {
  return `${luts}:${leaves.map((leaf, at) => 2 * leaf + delays[at]).sort()}`;
}
