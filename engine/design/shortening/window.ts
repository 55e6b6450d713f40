import { compose, type Table, variableTable } from '../../logic/table.ts';
import type { Cell, Signal } from '../../network/netlist.ts';

/** A LUT with some of those before it, and the signals that they read. */
export class LutWindow {
  readonly root: Signal;
  readonly inside: Set<Signal>;
  leaves: Signal[];
  /** The LUT that drives a signal, if it may be built otherwise. */
  private readonly lutOf: (signal: Signal) => Cell | undefined;

  constructor(root: Signal, lutOf: (signal: Signal) => Cell | undefined) {
    [this.root, this.lutOf, this.inside] = [root, lutOf, new Set([root])];
    this.leaves = [...new Set(lutOf(root)?.fanins)];
  }

  /** Takes in the latest LUT for which there is room. */
  grow(arrivalOf: (signal: Signal) => number, mostLeaves: number): boolean {
    for (const leaf of this.leaves.toSorted((a, b) => arrivalOf(b) - arrivalOf(a))) {
      const lut = this.lutOf(leaf);
      if (!lut) continue;
      const leaves = [...new Set([...this.leaves, ...lut.fanins])].filter(
        (one) => one !== leaf && !this.inside.has(one),
      );
      if (leaves.length > mostLeaves) continue;
      this.inside.add(leaf);
      this.leaves = leaves;
      return true;
    }
    return false;
  }

  /** The root's function of the leaves. */
  table(): Table {
    const { length } = this.leaves;
    const tables = new Map(this.leaves.map((leaf, at) => [leaf, variableTable(at, length)]));
    const tableOf = (signal: Signal): Table => {
      if (!tables.has(signal)) {
        const { fanins, table } = this.lutOf(signal) as Cell;
        tables.set(signal, compose(table, fanins.map(tableOf), length));
      }
      return tables.get(signal) as Table;
    };
    return tableOf(this.root);
  }
}
