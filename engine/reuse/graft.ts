// Lays an earlier mapping over a specification that may have been edited, and finds what has to be mapped anew.
import { compose, onesTable, variableTable } from '../logic/table.ts';
import { Aig, type Literal, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import {
  type Cell,
  inOrder,
  type DelayModel,
  markUsed,
  type Netlist,
  netlistHeights,
  netlistLevels,
  type Signal,
  sweepDangling,
} from '../network/netlist.ts';
import { type Comparison, compare, type Overlay } from './compare.ts';
import type { NamedLogic } from './record.ts';

const LEAST_KEPT_SHARE = 0.3;

/** The earlier cells on a specification's inputs, with the signal that had each output's name. An input that is gone counts as 0. */
export function overlayOf(earlier: NamedLogic, inputs: readonly string[], outputs: readonly string[][]): Overlay {
  const positions = new Map(inputs.map((name, at) => [name, at]));
  const signals: (Signal | undefined)[] = earlier.inputs.map((name) => positions.get(name));
  const cells = earlier.logic.cells.map((cell, at): Cell => {
    signals.push(inputs.length + at);
    const fanins = cell.fanins.flatMap((fanin) => signals[fanin] ?? []);
    if (fanins.length === cell.fanins.length) return { ...cell, fanins };
    let pin = 0;
    const operands = cell.fanins.map((fanin) =>
      signals[fanin] === undefined ? 0n : variableTable(pin++, fanins.length),
    );
    return {
      kind: fanins.length > 0 ? 'lut' : 'constant',
      fanins,
      table: compose(cell.table, operands, fanins.length),
    };
  });
  const named = new Map(earlier.outputs.map((name, at) => [name, signals[earlier.logic.outputs[at]]]));
  return {
    cells,
    outputs: outputs.map((names) => names.map((name) => named.get(name)).find((signal) => signal !== undefined)),
    replaced: new Map(),
  };
}

/** The earlier cells that stay, and the specification of the rest: the patch. */
export class Graft {
  /** On the `leaves`. Its outputs are the replaced cells that are still read, and the outputs that are no longer right. */
  readonly patch: Specification;
  /** The inputs and the earlier cells that the patch reads. */
  readonly leaves: Signal[] = [];
  /** How many of the earlier cells stay. */
  readonly keptCells: number;
  private readonly inputCount: number;
  private readonly cells: readonly Cell[];
  /** For each output of the patch, the signal that it stands for. Those after the cells' are new. */
  private readonly targets: Signal[] = [];
  private readonly outputs: Signal[];

  constructor(
    { aig, values, cares }: Specification,
    { cells, outputs, replaced }: Overlay,
    { isRight, equals }: Comparison,
  ) {
    const { inputCount } = aig;
    this.inputCount = inputCount;
    this.cells = cells;
    const roots: { value: Literal; care: Literal }[] = [];
    const [isKept, isBuilt] = [new Uint8Array(inputCount + cells.length), new Uint8Array(aig.nodeCount)];
    const leafOf = (node: number): Literal | undefined => (aig.isAnd(node) ? equals.get(node) : 2 * (node - 1));
    // A node of the specification is listed as its complement.
    const pending: number[] = [];
    const addTarget = (signal: Signal, value: Literal, care: Literal): Signal => {
      this.targets.push(signal);
      roots.push({ value, care });
      pending.push(~(value >> 1));
      return signal;
    };
    this.outputs = outputs.map((signal = 0, at) =>
      isRight[at] ? (pending.push(signal), signal) : addTarget(isKept.length + at, values[at], cares[at]),
    );
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [marks, at] = next < 0 ? [isBuilt, ~next] : [isKept, next];
      if (marks[at]) continue;
      marks[at] = 1;
      const [value, leaf] = next < 0 ? [undefined, leafOf(at)] : [replaced.get(at), undefined];
      if (value !== undefined) addTarget(at, value, TRUE);
      else if (next >= 0) pending.push(...(cells[at - inputCount]?.fanins ?? []));
      else if (leaf === undefined) pending.push(~(aig.fanin0[at] >> 1), ~(aig.fanin1[at] >> 1));
      else if (at > 0) pending.push(leaf >> 1);
    }
    this.keptCells = cells.filter((_, at) => isKept[inputCount + at] && !replaced.has(inputCount + at)).length;

    // A care needs no cells, but it may read only what is there in any case.
    const leafAt = (node: number): Literal | undefined => {
      const leaf = leafOf(node);
      return leaf !== undefined && (isBuilt[node] || !aig.isAnd(node)) ? leaf : undefined;
    };
    const isNeeded = new Uint8Array(aig.nodeCount);
    for (const { value, care } of roots) isNeeded[value >> 1] = isNeeded[care >> 1] = 1;
    const positions = new Map<Signal, number>();
    for (let node = aig.nodeCount - 1; node > 0; node--) {
      if (!isNeeded[node]) continue;
      const leaf = leafAt(node);
      if (leaf === undefined) isNeeded[aig.fanin0[node] >> 1] = isNeeded[aig.fanin1[node] >> 1] = 1;
      else if (!positions.has(leaf >> 1)) positions.set(leaf >> 1, this.leaves.push(leaf >> 1) - 1);
    }
    const own = new Aig(this.leaves.length);
    const images = new Int32Array(aig.nodeCount);
    const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
    for (let node = 1; node < aig.nodeCount; node++) {
      if (!isNeeded[node]) continue;
      const leaf = leafAt(node);
      images[node] =
        leaf === undefined
          ? own.and(imageOf(aig.fanin0[node]), imageOf(aig.fanin1[node]))
          : own.input(positions.get(leaf >> 1) as number) ^ (leaf & 1);
    }
    this.patch = {
      aig: own,
      values: roots.map(({ value }) => imageOf(value)),
      cares: roots.map(({ care }) => imageOf(care)),
    };
  }

  /** The whole logic with a mapping of the patch in it. Undefined if that closes a loop. */
  joined(patch: Netlist): Netlist | undefined {
    const whole = this.withDeadCells(patch);
    return whole && sweepDangling(whole.netlist);
  }

  /** What a bound on the whole logic asks of the patch, as one that a mapping of the patch meets. */
  boundOf(
    patch: Netlist,
    { depth, delays }: { depth: number; delays?: DelayModel },
  ): { depth: number; delays: DelayModel } {
    const { netlist, signalOf } = this.withDeadCells(patch) as NonNullable<ReturnType<Graft['withDeadCells']>>;
    const [levels, used] = [netlistLevels(netlist, delays), markUsed(netlist)];
    const live = netlist.cells.map((cell, at) => (used[netlist.inputCount + at] ? cell : { ...cell, fanins: [] }));
    const heights = netlistHeights({ ...netlist, cells: live }, delays);
    const results = patch.outputs.map(signalOf);
    const required = results.map((signal) => Math.max(levels[signal], depth - heights[signal]));
    const end = Math.ceil(required.reduce((latest, level) => Math.max(latest, level), 0));
    const firstOutput = this.inputCount + this.cells.length;
    const registered =
      delays?.registered && this.targets.map((target) => delays.registered?.[target - firstOutput] ?? 0);
    const arrivals = this.leaves.map((_, leaf) => levels[signalOf(leaf)]);
    return { depth: end, delays: { arrivals, offsets: required.map((level) => end - level), registered } };
  }

  /** `signalOf` gives what a signal of the patch has become. */
  private withDeadCells(patch: Netlist): { netlist: Netlist; signalOf: (signal: Signal) => Signal } | undefined {
    const { inputCount, cells, leaves, targets } = this;
    const ofPatch = (signal: Signal): Signal => leaves[signal] ?? inputCount + cells.length + signal - patch.inputCount;
    const moved = new Map(targets.map((target, at) => [target, ofPatch(patch.outputs[at])]));
    const now = (signal: Signal): Signal => moved.get(signal) ?? signal;
    const kept = cells.map((cell): Cell => ({ ...cell, fanins: cell.fanins.map(now) }));
    const added = patch.cells.map((cell): Cell => {
      const fanins = cell.fanins.map(ofPatch);
      const driver = cell.table === 0b01n && fanins.length === 1 ? kept[fanins[0] - inputCount] : undefined;
      // A copy with the other polarity is a level earlier than an inverter, and may make the original needless.
      return driver?.kind === 'lut'
        ? { ...driver, table: driver.table ^ onesTable(driver.fanins.length) }
        : { ...cell, fanins };
    });
    const sorted = inOrder({ inputCount, cells: [...kept, ...added], outputs: this.outputs.map(now) });
    return sorted && { netlist: sorted.netlist, signalOf: (signal) => sorted.renamed[ofPatch(signal)] };
  }
}

/** Fails where the patch would be most of the logic, so that a fresh run does better. */
export function graftOf(specification: Specification, overlay: Overlay): Graft {
  const graft = new Graft(specification, overlay, compare(specification, overlay));
  const isLarge = graft.patch.aig.andCount > (1 - LEAST_KEPT_SHARE) * specification.aig.andCount;
  if (isLarge || graft.keptCells < LEAST_KEPT_SHARE * overlay.cells.length)
    throw new Error('too little of it is still right');
  return graft;
}
