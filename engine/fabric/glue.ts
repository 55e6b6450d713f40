import { compose, dependsOn, flipVariable, onesTable, type Table, variableTable } from '../logic/table.ts';
import { type Cell, MUX_TABLE, type Netlist, type Signal } from '../network/netlist.ts';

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
  private readonly invertedInputs: ReadonlySet<Signal>;
  private readonly known = new Map<string, Signal>();

  /** `invertedInputs` will arrive complemented, which the cells that read them undo. */
  constructor({ inputCount, cells }: Netlist, lutSize: number, invertedInputs: ReadonlySet<Signal>) {
    this.inputCount = inputCount;
    this.lutSize = lutSize;
    this.invertedInputs = invertedInputs;
    for (const cell of cells) this.cells.push(this.withTrueInputs(cell));
  }

  /** A signal of the netlist as it came. */
  operand(signal: Signal): Operand {
    if (signal < this.inputCount) return this.flipped(wire(signal), this.invertedInputs.has(signal));
    const cell = this.cells[signal - this.inputCount];
    if (cell.kind !== 'lut' && cell.kind !== 'constant') return wire(signal);
    this.known.set(keyOf(cell), signal);
    return { ...cell, signal };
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
    const { kind, fanins } = cell;
    if (kind === 'dedicated-mux') {
      return this.invertedInputs.has(fanins[2]) ? { ...cell, fanins: [fanins[1], fanins[0], fanins[2]] } : cell;
    }
    const undo = (table: Table, fanin: Signal, pin: number): Table =>
      this.invertedInputs.has(fanin) ? flipVariable(table, fanins.length, pin) : table;
    return { ...cell, table: fanins.reduce(undo, cell.table) };
  }
}
