import { compose, dependsOn, flipVariable, onesTable, type Table, variableTable } from '../engine/logic/table.ts';
import { type Cell, MUX_TABLE, type Netlist, type Signal } from '../engine/network/netlist.ts';
import { range } from '../engine/support/arrays.ts';

/** A function of a few signals that is not yet a cell. */
export interface Operand {
  fanins: Signal[];
  table: Table;
  /** The cell of the netlist that it is, if it is one as it stands. */
  signal?: Signal;
}

const WIRE: Table = 0b10n;

const wire = (signal: Signal): Operand => ({ fanins: [signal], table: WIRE });
const keyOf = ({ fanins, table }: Operand): string => `${fanins.join()}:${table}`;

/**
 * Adds a little logic to a finished netlist. Where there is room it goes into a copy of the LUT before it, which then
 * dangles unless something else reads it. Trees of dedicated multiplexers stay as they are.
 */
export class Glue {
  readonly cells: Cell[] = [];
  private readonly inputCount: number;
  private readonly lutSize: number;
  /** For each signal of the netlist as it came, the one that now has its value or, with `flip`, the complement. */
  private readonly sources: { signal: Signal; flip: boolean }[];
  private readonly known = new Map<string, Signal>();

  /** `invertedInputs` will arrive complemented, which the cells that read them undo. */
  constructor({ inputCount, cells }: Netlist, lutSize: number, invertedInputs: ReadonlySet<Signal>) {
    this.inputCount = inputCount;
    this.lutSize = lutSize;
    this.sources = range(inputCount).map((signal) => ({ signal, flip: invertedInputs.has(signal) }));
    for (const cell of cells) {
      const signal = inputCount + this.cells.push(this.withTrueInputs(cell)) - 1;
      const complemented = cell.kind === 'inverter' ? this.sources[cell.fanins[0]] : undefined;
      this.sources.push(complemented ? { ...complemented, flip: !complemented.flip } : { signal, flip: false });
    }
  }

  /** A signal of the netlist as it came. */
  operand(given: Signal): Operand {
    const { signal, flip } = this.sources[given];
    const cell = signal < this.inputCount ? undefined : this.cells[signal - this.inputCount];
    if (cell?.kind !== 'lut' && cell?.kind !== 'constant') return this.flipped(wire(signal), flip);
    this.known.set(keyOf(cell), signal);
    return this.flipped({ ...cell, signal }, flip);
  }

  constant(value: boolean): Operand {
    return { fanins: [], table: BigInt(value) };
  }

  flipped(operand: Operand, flip: boolean): Operand {
    return flip ? { fanins: operand.fanins, table: operand.table ^ onesTable(operand.fanins.length) } : operand;
  }

  mux(select: Operand, whenOne: Operand, whenZero: Operand): Operand {
    const operands = [whenZero, whenOne, select];
    const support = (): Signal[] => [...new Set(operands.flatMap(({ fanins }) => fanins))];
    while (support().length > this.lutSize) {
      const widest = operands.reduce((a, b) => (b.fanins.length > a.fanins.length ? b : a));
      if (widest.fanins.length === 1) return this.muxOfGates(operands[2], operands[1], operands[0]);
      operands[operands.indexOf(widest)] = wire(this.signal(widest));
    }
    const fanins = support();
    const variables = (operand: Operand): Table[] =>
      operand.fanins.map((fanin) => variableTable(fanins.indexOf(fanin), fanins.length));
    const tables = operands.map((operand) => compose(operand.table, variables(operand), fanins.length));
    const table = compose(MUX_TABLE, tables, fanins.length);
    const same = operands.find((_, index) => tables[index] === table);
    if (same) return same;
    return fanins.some((_, pin) => dependsOn(table, fanins.length, pin))
      ? { fanins, table }
      : this.constant(table > 0n);
  }

  signal(operand: Operand): Signal {
    const { fanins, table } = operand;
    if (operand.signal !== undefined) return operand.signal;
    if (fanins.length === 1 && table === WIRE) return fanins[0];
    let signal = this.known.get(keyOf(operand));
    if (signal === undefined) {
      signal = this.inputCount + this.cells.push({ kind: fanins.length ? 'lut' : 'constant', fanins, table }) - 1;
      this.known.set(keyOf(operand), signal);
    }
    return signal;
  }

  /** Two-input LUTs have no room for a multiplexer. */
  private muxOfGates(select: Operand, whenOne: Operand, whenZero: Operand): Operand {
    const one = this.mux(select, whenOne, this.constant(false));
    return this.mux(one, this.constant(true), this.mux(select, this.constant(false), whenZero));
  }

  private withTrueInputs(cell: Cell): Cell {
    const sources = cell.fanins.map((fanin) => this.sources[fanin]);
    const fanins = sources.map(({ signal }) => signal);
    if (cell.kind === 'dedicated-mux')
      return { ...cell, fanins: sources[2].flip ? [fanins[1], fanins[0], fanins[2]] : fanins };
    const table = sources.reduce(
      (old, { flip }, pin) => (flip ? flipVariable(old, fanins.length, pin) : old),
      cell.table,
    );
    return { ...cell, fanins, table };
  }
}
