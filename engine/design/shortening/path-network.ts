import type { NamedNetlist } from '../../formats/format.ts';
import { compose, onesTable, type Table, variableTable } from '../../logic/table.ts';
import { type Cell, inOrder, type Signal, sweepDangling } from '../../network/netlist.ts';
import type { Latch } from '../../network/ports.ts';
import { range } from '../../support/arrays.ts';
import type { Arc, EstimatedGraph } from '../../timing/graph.ts';
import type { Goal } from '../goal.ts';
import { isLogic, type Placed } from '../retiming/editor.ts';
import { withoutUnreadControls } from '../unused-latches.ts';

export type Lut = Pick<Cell, 'fanins' | 'table'>;

/** A signal or its complement. */
interface Operand {
  signal: Signal;
  isComplement?: boolean;
}

/** A LUT on the signals of its operands, each only once. */
export function lutOver(operands: readonly Operand[], table: Table): Lut {
  const fanins = [...new Set(operands.map(({ signal }) => signal))].sort((a, b) => a - b);
  const { length } = fanins;
  const tables = operands.map(
    ({ signal, isComplement }) =>
      variableTable(fanins.indexOf(signal), length) ^ (isComplement ? onesTable(length) : 0n),
  );
  return { fanins, table: compose(table, tables, length) };
}

/**
 * A design whose LUTs are being replaced, and that knows its area all the while. A signal keeps its number and its function.
 * New LUTs come last, and count only once something reads them.
 */
export class PathNetwork {
  readonly design: NamedNetlist;
  /** By signal. An input and a flip-flop have none. */
  readonly cells: (Placed | undefined)[];
  readonly latches: Latch[];
  readonly outputs: Signal[];
  /** How many pins in use read each signal. */
  readonly readers: number[];
  /** The timing of the first design. It still holds for the arcs into all cells but the logic's. */
  readonly graph: EstimatedGraph;
  readonly firstPeriod: number;
  /** The cells that have been added, less those that have gone. */
  growth = 0;
  /** The LUTs that lie in a flip-flop's own logic cell, and so take none. */
  private readonly inFlipFlops = new Set<Signal>();
  private readonly known = new Map<string, Operand>();
  private readonly hasLogicCells: boolean;

  constructor(design: NamedNetlist, goal: Goal) {
    const { ports, netlist } = (this.design = design);
    this.hasLogicCells = goal.fabric.hasLogicCells === true;
    ({ graph: this.graph, period: this.firstPeriod } = goal.time(design, true));
    this.cells = [...Array<undefined>(netlist.inputCount), ...netlist.cells];
    [this.latches, this.outputs, this.readers] = [[...ports.latches], [...netlist.outputs], [...this.graph.readers]];
    this.readers.forEach((readers, signal) => readers > 0 && this.sharable(signal, signal));
    if (this.hasLogicCells)
      for (const latch of range(ports.latches.length)) {
        const driver = this.cells[this.dataOf(latch)];
        if (isLogic(driver)) this.feed(latch, this.addBeforeLatch(driver));
      }
    this.growth = 0;
  }

  /** The LUT that drives a signal, if it may be built otherwise. So may a wire that only keeps LUTs apart. */
  lutOf(signal: Signal): Cell | undefined {
    const cell = this.cells[signal];
    return isLogic(cell) || (cell?.inLatch && !cell.isBoundary) ? cell : undefined;
  }

  /** The arcs to a signal that is no LUT of the logic. */
  arcsTo(signal: Signal): readonly Arc[] {
    return this.graph.arcs[signal];
  }

  dataOf(latch: number): Signal {
    return this.outputs[this.design.ports.outputs.length + latch];
  }

  /** The signal of a LUT whose fan-ins are in order: one that there is already, or else its `own` or a new one. */
  find(lut: Lut, own?: Signal): Operand {
    const { fanins, table } = lut;
    const isFlipped = (table & 1n) === 1n;
    const key = `${fanins} ${isFlipped ? table ^ onesTable(fanins.length) : table}`;
    const found = this.known.get(key) ?? { signal: own ?? this.add(lut), isComplement: isFlipped };
    this.known.set(key, found);
    return { signal: found.signal, isComplement: found.isComplement !== isFlipped };
  }

  /** A signal with the value of another, which lies in no flip-flop's cell. */
  sharable(signal: Signal, own?: Signal): Operand {
    const cell = this.cells[signal];
    if (!isLogic(cell)) return { signal };
    const operands = cell.fanins.map((fanin) => ({ signal: fanin }));
    return this.find(lutOver(operands, cell.table), own);
  }

  /** Adds a LUT that only a flip-flop is to read. */
  addBeforeLatch(lut: Lut): Signal {
    const signal = this.add(lut);
    if (this.hasLogicCells) this.inFlipFlops.add(signal);
    return signal;
  }

  /** Gives a signal another LUT for the same function, and gives the one that it had. */
  replace(signal: Signal, { fanins, table }: Lut): Lut {
    const old = this.cells[signal] as Cell;
    this.cells[signal] = { kind: 'lut', fanins, table };
    if (this.readers[signal] === 0) return old;
    for (const fanin of fanins) this.read(fanin, 1);
    for (const fanin of old.fanins) this.read(fanin, -1);
    return old;
  }

  /** Gives a flip-flop other data. One that lay in the cell of a sum now takes its own. */
  feed(latch: number, data: Signal): void {
    const sharesCell = (signal: Signal): number =>
      Number(this.hasLogicCells && this.cells[signal]?.pins !== undefined && this.readers[signal] === 1);
    const old = this.dataOf(latch);
    this.growth += sharesCell(old);
    this.outputs[this.design.ports.outputs.length + latch] = data;
    this.read(data, 1);
    this.read(old, -1);
    this.growth -= sharesCell(data);
  }

  /** Counts one reader more or fewer of a signal, and so of all that only it needs. */
  read(first: Signal, change: 1 | -1): void {
    const stack = [first];
    for (let signal = stack.pop(); signal !== undefined; signal = stack.pop()) {
      const lut = (this.readers[signal] += change) === Math.max(0, change) && this.lutOf(signal);
      if (!lut) continue;
      if (!lut.inLatch && !this.inFlipFlops.has(signal)) this.growth += change;
      for (const fanin of lut.fanins) stack.push(fanin);
    }
  }

  /** Visits what some signals depend on, each after its fan-ins. */
  postOrder(roots: readonly Signal[]): Signal[] {
    const [order, stack] = [new Array<Signal>(), new Array<Signal>()];
    /** One more than the fan-ins that have been followed. */
    const followed = new Uint16Array(this.cells.length);
    const open = (signal: Signal): void => {
      if (followed[signal] === 0) stack.push(signal);
      followed[signal] ||= 1;
    };
    for (const root of roots) {
      open(root);
      while (stack.length > 0) {
        const signal = stack[stack.length - 1];
        const at = followed[signal]++ - 1;
        const cell = this.cells[signal];
        const from = cell ? cell.fanins[at] : this.graph.arcs[signal][at]?.from;
        if (from === undefined) order.push(stack.pop() as Signal);
        else open(from);
      }
    }
    return order;
  }

  /** Gives, when it is called, the design as it is now. */
  snapshot(): () => NamedNetlist {
    const { ports, netlist } = this.design;
    const cells = this.cells.slice(netlist.inputCount) as Cell[];
    const [outputs, latches] = [[...this.outputs], [...this.latches]];
    return () => {
      const sorted = inOrder({ inputCount: netlist.inputCount, cells, outputs });
      if (!sorted) throw new Error('a shorter path closes a loop');
      return withoutUnreadControls({ ports: { ...ports, latches }, netlist: sweepDangling(sorted.netlist) });
    };
  }

  private add({ fanins, table }: Lut): Signal {
    this.readers.push(0);
    return this.cells.push({ kind: 'lut', fanins, table }) - 1;
  }
}
