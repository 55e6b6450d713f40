import { compose, onesTable, type Table, tableFromRows, variableTable } from '../logic/table.ts';
import type { Literal } from '../network/aig.ts';
import { LutBuilder } from '../network/lut-builder.ts';
import type { MethodContext } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import { inheritedNames, type LogicPatch } from '../network/patch.ts';
import type { Budget } from '../support/budget.ts';

export interface PackedGate {
  fanins: readonly Literal[];
  rows: Uint8Array;
  /** The nodes that the gate's LUT reads: it takes in the gates between them and itself. */
  cut: readonly number[];
  level: number;
  /** Area flow: the LUTs that only this gate needs, its own included, divided by its expected fan-out. */
  flow: number;
  /** The readers that it was expected to have. */
  fanout: number;
  /** Of an OR, the terms of the whole tree. */
  terms?: readonly Literal[];
  /** The held LUTs and outputs that read it. A gate is a LUT while it has users. */
  users: number;
}

const WORK_PER_GATE = 250;
const WORK_PER_CUT = 30;
const MOST_EXPANDED_FANINS = 4;
/** A cut's cost is its area flow, in LUTs, plus these prices. */
const PIN_WEIGHT = 1 / 64;
const LEVEL_WEIGHTS = { area: 1 / 128, depth: 64 };

/**
 * Packs gates into LUTs as they are made. A gate counts as a LUT only while it is held (referenced), so a method can
 * build several versions of a function, price each, and keep one. Literals are numbered as an AIG's.
 */
export class LutPacker {
  readonly inputCount: number;
  readonly lutSize: number;

  /** Whether packing puts area or depth first. */
  readonly goal: MethodContext['goal'];
  /** When each input settles, where that is not at 0. */
  arrivals: ArrayLike<number> = [];
  private readonly gates: PackedGate[] = [];
  /** The LUTs, each listed under the last node of its cut. */
  private readonly followers = new Map<number, number[]>();
  private readonly budget: Budget;

  constructor(inputCount: number, lutSize: number, goal: MethodContext['goal'], budget: Budget) {
    this.inputCount = inputCount;
    this.lutSize = lutSize;
    this.goal = goal;
    this.budget = budget;
  }

  gateOf(node: number): PackedGate | undefined {
    return node > this.inputCount ? this.gates[node - this.inputCount - 1] : undefined;
  }

  level(literal: Literal): number {
    const node = literal >> 1;
    return this.gateOf(node)?.level ?? (node > 0 && node <= this.arrivals.length ? this.arrivals[node - 1] : 0);
  }

  /** A gate of at most `lutSize` fan-ins, which about `fanout` others will read. */
  gate(fanins: readonly Literal[], rows: Uint8Array, fanout = 1): Literal {
    if (fanins.length === 0 || (fanins.length === 1 && rows[0] === rows[1])) return rows[0];
    if (fanins.length === 1) return fanins[0] ^ rows[0];
    const { cut, level, flow } = this.pack(fanins);
    return (
      2 *
      (this.inputCount +
        this.gates.push({ fanins, rows, cut, level, flow: flow / fanout, fanout, terms: undefined, users: 0 }))
    );
  }

  /** The gate of a literal, if it is expected to have no reader but the caller. */
  privateGate(literal: Literal): PackedGate | undefined {
    const gate = this.gateOf(literal >> 1);
    return gate?.fanout === 1 && gate.users === 0 ? gate : undefined;
  }

  /** The LUTs whose cut has no later node than this one. */
  followersOf(node: number): readonly number[] {
    return this.followers.get(node) ?? [];
  }

  /** Makes LUTs of all that a literal needs, and gives how many are new. */
  hold(literal: Literal): number {
    return this.count(literal, 1);
  }

  release(literal: Literal): void {
    this.count(literal, -1);
  }

  /** The LUTs that holding a literal would add. */
  price(literal: Literal): number {
    const added = this.hold(literal);
    this.release(literal);
    return added;
  }

  /** The netlist of some outputs, which must be held. */
  finish(outputs: readonly Literal[]): Netlist {
    return this.patchTo(outputs, []).netlist;
  }

  /** The same as a patch on an earlier netlist, whose signals have the literals `before`. */
  patchTo(outputs: readonly Literal[], before: readonly Literal[]): LogicPatch {
    const builder = new LutBuilder(this.inputCount);
    const built = new Map<number, Literal>();
    const literalOf = (node: number): Literal => built.get(node) ?? 2 * node;
    for (const node of [...this.followers.values()].flat().sort((a, b) => a - b)) {
      const { cut } = this.gateOf(node) as PackedGate;
      built.set(node, builder.lut(cut.map(literalOf), this.tableOver(2 * node, cut)));
    }
    const imageOf = (literal: Literal): Literal => literalOf(literal >> 1) ^ (literal & 1);
    const { netlist, literals } = builder.finishMapping(outputs.map(imageOf));
    const kept = before.map((literal) =>
      built.has(literal >> 1) || !this.gateOf(literal >> 1) ? imageOf(literal) : -1,
    );
    return { netlist, names: { graphs: [], after: inheritedNames(kept, literals) } };
  }

  private tableOver(literal: Literal, cut: readonly number[]): Table {
    const flip = literal & 1 ? onesTable(cut.length) : 0n;
    const pin = cut.indexOf(literal >> 1);
    if (pin >= 0) return variableTable(pin, cut.length) ^ flip;
    const { fanins, rows } = this.gateOf(literal >> 1) as PackedGate;
    const table = tableFromRows(fanins.length, (row) => rows[row] === 1);
    const operands = fanins.map((fanin) => this.tableOver(fanin, cut));
    return compose(table, operands, cut.length) ^ flip;
  }

  private flowOf(node: number): number {
    const gate = this.gateOf(node);
    return gate && gate.users === 0 ? gate.flow : 0;
  }

  /** The best cut that takes in the LUTs of some of the fan-ins. */
  private pack(fanins: readonly Literal[]): Pick<PackedGate, 'cut' | 'level' | 'flow'> {
    const nodes = [...new Set(fanins.map((fanin) => fanin >> 1))];
    const inner = nodes.filter((node) => node > this.inputCount).slice(0, MOST_EXPANDED_FANINS);
    this.budget.spend(WORK_PER_GATE + (WORK_PER_CUT << inner.length));
    let best = { cut: nodes, level: 0, flow: 0 };
    let bestScore = Infinity;
    for (let expanded = 0; expanded < 1 << inner.length; expanded++) {
      const cut: number[] = [];
      for (const node of nodes) {
        const index = inner.indexOf(node);
        const leaves = index >= 0 && (expanded >> index) & 1 ? (this.gateOf(node) as PackedGate).cut : [node];
        for (const leaf of leaves) if (!cut.includes(leaf)) cut.push(leaf);
      }
      if (cut.length > this.lutSize) continue;
      const level = cut.reduce((latest, node) => Math.max(latest, this.level(2 * node)), 0) + 1;
      const flow = cut.reduce((sum, node) => sum + this.flowOf(node), 1);
      const score = flow + PIN_WEIGHT * cut.length + LEVEL_WEIGHTS[this.goal] * level;
      if (score < bestScore) [best, bestScore] = [{ cut, level, flow }, score];
    }
    return best;
  }

  private count(literal: Literal, change: 1 | -1): number {
    let changed = 0;
    const pending = [literal >> 1];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const gate = this.gateOf(node);
      if (!gate || (gate.users += change) !== (change > 0 ? 1 : 0)) continue;
      changed++;
      const last = Math.max(...gate.cut);
      const followers = this.followers.get(last);
      if (!followers) this.followers.set(last, [node]);
      else if (change > 0) followers.push(node);
      else followers.splice(followers.lastIndexOf(node), 1);
      pending.push(...gate.cut);
    }
    this.budget.spend(WORK_PER_CUT * changed);
    return changed;
  }
}
