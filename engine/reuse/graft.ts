// Lays an earlier mapping over a specification that may have been edited, and finds what has to be mapped anew.
import { compose, onesTable, variableTable } from '../logic/table.ts';
import { Aig, type Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import {
  type Cell,
  type DelayModel,
  type Netlist,
  netlistLevels,
  netlistSize,
  type Signal,
  sweepDangling,
} from '../network/netlist.ts';
import { compare, type Overlay } from './compare.ts';
import type { NamedLogic } from './record.ts';

/** Of the earlier cells, and of the specification's gates. */
const LEAST_KEPT_SHARE = 0.3;
/** A patch for more cells than both of these comes out so much larger than they were that a fresh run pays. */
const MOST_LOST = { share: 0.15, cells: 60 };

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
  };
}

/** The levels that some logic has to keep to. */
export interface Bound {
  depth: number;
  delays?: DelayModel;
}

/** The earlier cells that stay, and the specification of the rest: the patch. */
export class Graft {
  /** The outputs that are no longer right, on the `leaves`. */
  readonly patch: Specification;
  /** How many of the earlier cells stay. */
  readonly keptCells: number;
  /** The inputs and the earlier cells that the patch reads. */
  private readonly leaves: Signal[] = [];
  /** The positions of the patch's outputs among all. */
  private readonly changed: number[];
  private readonly earlier: Netlist;

  constructor(specification: Specification, overlay: Overlay) {
    const { aig, values, cares } = specification;
    const { isRight, equals } = compare(specification, overlay);
    this.earlier = {
      inputCount: aig.inputCount,
      cells: overlay.cells,
      outputs: overlay.outputs.map((signal = 0) => signal),
    };
    this.changed = [...isRight.keys()].filter((at) => !isRight[at]);
    const roots = this.changed.map((at) => ({ value: values[at], care: cares[at] }));
    const leafOf = (node: number): Literal | undefined => (aig.isAnd(node) ? equals.get(node) : 2 * (node - 1));
    const read = this.earlier.outputs.filter((_, at) => isRight[at]);
    const isBuilt = new Uint8Array(aig.nodeCount);
    for (const { value } of roots) isBuilt[value >> 1] = 1;
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
      const leaf = leafOf(node);
      if (isBuilt[node] && leaf !== undefined) read.push(leaf >> 1);
      else if (isBuilt[node]) isBuilt[aig.fanin0[node] >> 1] = isBuilt[aig.fanin1[node] >> 1] = 1;
    }
    this.keptCells = netlistSize(sweepDangling({ ...this.earlier, outputs: read })).cells;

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

  /** The whole logic with a mapping of the patch in it. */
  joined(patch: Netlist): Netlist {
    return sweepDangling(this.withDeadCells(patch));
  }

  /** What a bound on the whole logic asks of the patch, as one that a mapping of the patch meets. */
  boundOf(patch: Netlist, { depth, delays }: Bound): Required<Bound> {
    const { changed, leaves } = this;
    const whole = this.withDeadCells(patch);
    const levels = netlistLevels(whole, delays);
    const required = changed.map((at) => Math.max(levels[whole.outputs[at]], depth - (delays?.offsets[at] ?? 0)));
    const end = Math.ceil(required.reduce((latest, level) => Math.max(latest, level), 0));
    const registered = delays?.registered && changed.map((at) => delays.registered?.[at] ?? 0);
    const arrivals = leaves.map((leaf) => levels[leaf]);
    return { depth: end, delays: { arrivals, offsets: required.map((level) => end - level), registered } };
  }

  private withDeadCells(patch: Netlist): Netlist {
    const { inputCount, cells } = this.earlier;
    const ofPatch = (signal: Signal): Signal =>
      this.leaves[signal] ?? inputCount + cells.length + signal - patch.inputCount;
    const added = patch.cells.map((cell): Cell => {
      const fanins = cell.fanins.map(ofPatch);
      const driver = cell.table === 0b01n && fanins.length === 1 ? cells[fanins[0] - inputCount] : undefined;
      // A copy with the other polarity is a level earlier than an inverter, and may make the original needless.
      return driver?.kind === 'lut'
        ? { ...driver, table: driver.table ^ onesTable(driver.fanins.length) }
        : { ...cell, fanins };
    });
    const outputs = [...this.earlier.outputs];
    this.changed.forEach((output, at) => (outputs[output] = ofPatch(patch.outputs[at])));
    return { inputCount, cells: [...cells, ...added], outputs };
  }
}

/** Fails where the patch would be much of the logic, so that a fresh run does better. */
export function graftOf(specification: Specification, overlay: Overlay): Graft {
  const graft = new Graft(specification, overlay);
  const isLarge = graft.patch.aig.andCount > (1 - LEAST_KEPT_SHARE) * specification.aig.andCount;
  const cells = overlay.cells.filter(({ kind }) => kind === 'lut').length;
  const mostLost = Math.min((1 - LEAST_KEPT_SHARE) * cells, Math.max(MOST_LOST.cells, MOST_LOST.share * cells));
  if (isLarge || cells - graft.keptCells > mostLost) throw new Error('too little of it is still right');
  return graft;
}
