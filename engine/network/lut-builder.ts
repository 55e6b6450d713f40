import { compose, dependsOn, flipVariable, onesTable, type Table, variableTable } from '../logic/table.ts';
import { FALSE, type Literal } from './aig.ts';
import { type Cell, markUsed, type Netlist, type Signal, sweepDangling } from './netlist.ts';

/** LUTs that cover a graph, and the graph's literal for each of their signals: -1 where it has none. */
export interface LutCover {
  netlist: Netlist;
  literals: Literal[];
}

/**
 * Builds a clean LUT netlist. Its literals are numbered as an AIG's are, so complements and constants are free: they
 * fold into the tables that read them. Unused fan-ins, wires and repeated LUTs never become cells.
 */
export class LutBuilder {
  readonly inputCount: number;
  /** Every table here is 0 on row 0. */
  private readonly cells: Cell[] = [];
  private readonly levels: number[] = [];
  private readonly known = new Map<string, Literal>();

  constructor(inputCount: number) {
    this.inputCount = inputCount;
  }

  /** The LUTs made so far, used or not. */
  get lutCount(): number {
    return this.cells.length;
  }

  input(index: number): Literal {
    return 2 * (index + 1);
  }

  level(literal: Literal): number {
    const cell = (literal >> 1) - 1 - this.inputCount;
    return cell < 0 ? 0 : this.levels[cell];
  }

  lut(fanins: readonly Literal[], table: Table): Literal {
    const nodes = [...new Set(fanins.map((fanin) => fanin >> 1))].filter((node) => node > 0).sort((a, b) => a - b);
    const count = nodes.length;
    const operands = fanins.map((fanin) => {
      const plain = fanin > 1 ? variableTable(nodes.indexOf(fanin >> 1), count) : 0n;
      return fanin & 1 ? plain ^ onesTable(count) : plain;
    });
    const ordered = compose(table, operands, count);
    const used = nodes.map((node, variable) => (dependsOn(ordered, count, variable) ? 2 * node : FALSE));
    if (used.includes(FALSE)) return this.lut(used, ordered);
    const complement = Number(ordered & 1n);
    if (count <= 1) return (used[0] ?? FALSE) ^ complement;
    return this.intern(nodes, complement ? ordered ^ onesTable(count) : ordered) ^ complement;
  }

  /** Adds a netlist's logic on the same inputs, with 0 for those that are `tied`, and gives its outputs. */
  append(netlist: Netlist, tied: readonly number[] = []): Literal[] {
    const inputs = Array.from({ length: netlist.inputCount }, (_, index) => this.input(index));
    for (const input of tied) inputs[input] = FALSE;
    return this.appendOn(netlist, inputs);
  }

  /** The same on any literals. */
  appendOn({ cells, outputs }: Netlist, inputs: readonly Literal[]): Literal[] {
    const literals = [...inputs];
    for (const { fanins, table } of cells) {
      const operands = fanins.map((fanin) => literals[fanin]);
      literals.push(this.lut(operands, table));
    }
    return outputs.map((output) => literals[output]);
  }

  /** Each LUT takes the polarity of the first output on it. An output of the other polarity gets a LUT of its own. */
  finish(outputs: readonly Literal[]): Netlist {
    return sweepDangling(this.withOutputs(outputs).netlist);
  }

  /** The same, with this builder's literal for each signal of the netlist. */
  finishMapping(outputs: readonly Literal[]): LutCover {
    const { netlist, flipped, extras } = this.withOutputs(outputs);
    const used = markUsed(netlist);
    const literals = [...Array.from(flipped, (flip, signal) => 2 * (signal + 1) + flip), ...extras.keys()];
    return {
      netlist: sweepDangling(netlist),
      literals: literals.filter((_, signal) => signal < this.inputCount || used[signal]),
    };
  }

  private withOutputs(outputs: readonly Literal[]): {
    netlist: Netlist;
    flipped: Uint8Array;
    extras: Map<Literal, Signal>;
  } {
    const { inputCount } = this;
    const flipped = new Uint8Array(inputCount + this.cells.length);
    for (const output of outputs.toReversed()) if (output >> 1 > inputCount) flipped[(output >> 1) - 1] = output & 1;
    const cells = this.cells.map((cell, index) => withPolarities(cell, flipped, flipped[inputCount + index]));
    const extras = new Map<Literal, Signal>();
    const signalOf = (output: Literal): Signal => {
      const signal = (output >> 1) - 1;
      if (signal >= 0 && flipped[signal] === (output & 1)) return signal;
      const extra = extras.get(output) ?? inputCount + cells.length;
      if (extras.has(output)) return extra;
      extras.set(output, extra);
      if (signal < 0) cells.push({ kind: 'constant', fanins: [], table: BigInt(output) });
      else if (signal < inputCount) cells.push({ kind: 'lut', fanins: [signal], table: 0b01n });
      else cells.push(withPolarities(this.cells[signal - inputCount], flipped, output & 1));
      return extra;
    };
    return { netlist: { inputCount, outputs: outputs.map(signalOf), cells }, flipped, extras };
  }

  private intern(nodes: number[], table: Table): Literal {
    const key = `${nodes.join()}:${table.toString(32)}`;
    let literal = this.known.get(key);
    if (literal === undefined) {
      this.levels.push(1 + Math.max(...nodes.map((node) => this.level(2 * node))));
      literal = 2 * (this.inputCount + this.cells.push({ kind: 'lut', fanins: nodes.map((node) => node - 1), table }));
      this.known.set(key, literal);
    }
    return literal;
  }
}

function withPolarities({ fanins, table }: Cell, flipped: Uint8Array, complement: number): Cell {
  fanins.forEach((fanin, variable) => {
    if (flipped[fanin]) table = flipVariable(table, fanins.length, variable);
  });
  return { kind: 'lut', fanins, table: complement ? table ^ onesTable(fanins.length) : table };
}

/** The same function in LUTs alone, without wires, constants inside, unused fan-ins or repeated LUTs. */
export function tidyLuts(netlist: Netlist, tied?: readonly number[]): Netlist {
  const builder = new LutBuilder(netlist.inputCount);
  return builder.finish(builder.append(netlist, tied));
}
