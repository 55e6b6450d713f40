import { type Cell, MUX_TABLE, type Netlist, type Signal, type Size } from '../../network/netlist.ts';
import type { Budget } from '../../support/budget.ts';
import { arrivalOf, type MuxTreeMatch, type MuxTree } from './tree.ts';

const UNBOUNDED = 2 ** 30;
const WORK_PER_MATCH = 12;
const EXACT_PASSES = 2;

/** A choice of one match for each cell, with the usual recovery of area under required times. */
export class MuxTreeCover {
  private readonly netlist: Netlist;
  private readonly matches: readonly MuxTreeMatch[][];
  private readonly fanouts: Int32Array;
  private readonly budget: Budget;
  private readonly chosen: MuxTreeMatch[];
  private readonly levels: Int32Array;
  private readonly required: Int32Array;
  private readonly references: Int32Array;
  private readonly flows: Float64Array;
  private readonly pending: MuxTreeMatch[] = [];

  /** It starts as the netlist is. */
  constructor(netlist: Netlist, matches: readonly MuxTreeMatch[][], fanouts: Int32Array, budget: Budget) {
    this.netlist = netlist;
    this.matches = matches;
    this.fanouts = fanouts;
    this.budget = budget;
    this.chosen = matches.map(([own]) => own);
    this.levels = new Int32Array(fanouts.length);
    this.required = new Int32Array(fanouts.length);
    this.references = new Int32Array(fanouts.length);
    this.flows = new Float64Array(fanouts.length);
    this.chosen.forEach((match, index) => (this.levels[netlist.inputCount + index] = arrivalOf(match, this.levels)));
  }

  get size(): Size {
    const { inputCount, outputs } = this.netlist;
    this.settle(UNBOUNDED);
    return {
      cells: this.chosen.reduce((sum, { luts }, index) => sum + (this.references[inputCount + index] ? luts : 0), 0),
      depth: outputs.reduce((depth, output) => Math.max(depth, this.levels[output]), 0),
    };
  }

  minimiseDepth(): this {
    return this.pass(UNBOUNDED, (match) => UNBOUNDED * arrivalOf(match, this.levels) + this.flowOf(match));
  }

  /** `bound` is at least the depth so far. */
  recoverFlow(bound: number): this {
    return this.pass(bound, (match) => this.flowOf(match));
  }

  recoverArea(bound: number): this {
    const area = (match: MuxTreeMatch): number => {
      const luts = this.shift(match, 1);
      this.shift(match, -1);
      return luts;
    };
    for (let round = 0; round < EXACT_PASSES; round++) this.pass(bound, area, true);
    return this;
  }

  toNetlist(): Netlist {
    const { inputCount, outputs, cells: subject } = this.netlist;
    this.settle(UNBOUNDED);
    const cells: Cell[] = [];
    const renamed = Int32Array.from(this.levels, (_, signal) => signal);
    const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
    const build = (tree: MuxTree, luts: number): Signal => {
      if ('leaves' in tree)
        return add({ kind: 'lut', fanins: tree.leaves.map((leaf) => renamed[leaf]), table: tree.table });
      const fanins = [build(tree.zero, luts / 2), build(tree.one, luts / 2), renamed[tree.select]];
      return add({ kind: 'dedicated-mux', fanins, table: MUX_TABLE, tier: Math.log2(luts) - 1 });
    };
    this.chosen.forEach(({ tree, luts }, index) => {
      if (this.references[inputCount + index])
        renamed[inputCount + index] = luts ? build(tree, luts) : add(subject[index]);
    });
    return { inputCount, cells, outputs: outputs.map((output) => renamed[output]) };
  }

  private flowOf({ luts, leaves }: MuxTreeMatch): number {
    return leaves.reduce((sum, leaf) => sum + this.flows[leaf], luts);
  }

  /** Gives each cell its cheapest match that is in time, and of those the earliest. */
  private pass(bound: number, cost: (match: MuxTreeMatch) => number, isExact = false): this {
    const { chosen, levels, references, required } = this;
    this.settle(bound);
    this.matches.forEach((matches, index) => {
      const signal = this.netlist.inputCount + index;
      const inUse = references[signal] > 0;
      if (matches.length > 1 && this.budget.spend(WORK_PER_MATCH * matches.length)) {
        if (isExact && inUse) this.shift(chosen[index], -1);
        let least = Infinity;
        for (const match of matches) {
          const level = arrivalOf(match, levels);
          const price = level <= required[signal] ? cost(match) : Infinity;
          if (price > least || (price === least && level >= arrivalOf(chosen[index], levels))) continue;
          least = price;
          chosen[index] = match;
        }
        if (isExact && inUse) this.shift(chosen[index], 1);
      }
      levels[signal] = arrivalOf(chosen[index], levels);
      this.flows[signal] = this.flowOf(chosen[index]) / Math.max(1, (this.fanouts[signal] + references[signal]) / 2);
    });
    return this;
  }

  /** Counts the references and the required times of the cover as it is. */
  private settle(bound: number): void {
    const { references, required, netlist } = this;
    references.fill(0);
    required.fill(UNBOUNDED);
    for (const output of netlist.outputs) {
      references[output]++;
      required[output] = bound;
    }
    for (let index = this.chosen.length - 1; index >= 0; index--) {
      const signal = netlist.inputCount + index;
      if (references[signal] === 0) continue;
      const { leaves, delays } = this.chosen[index];
      leaves.forEach((leaf, at) => {
        references[leaf]++;
        required[leaf] = Math.min(required[leaf], required[signal] - delays[at]);
      });
    }
    this.budget.spend(WORK_PER_MATCH * this.chosen.length);
  }

  /** Adds or removes a match's references, and gives the LUTs that come or go with it. */
  private shift(root: MuxTreeMatch, step: 1 | -1): number {
    const { references, pending, netlist } = this;
    const turningPoint = step === 1 ? 1 : 0;
    let luts = 0;
    for (let match: MuxTreeMatch | undefined = root; match; match = pending.pop()) {
      luts += match.luts;
      for (const leaf of match.leaves) {
        if ((references[leaf] += step) !== turningPoint || leaf < netlist.inputCount) continue;
        pending.push(this.chosen[leaf - netlist.inputCount]);
      }
    }
    this.budget.spend(2 * luts);
    return luts;
  }
}
