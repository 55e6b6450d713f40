import type { CellType, NetlistView } from '../api/types.ts';
import type { NodeKind } from '../graph/drawing.ts';

/** The inputs, then the cells, as the netlist numbers its signals; then the outputs. It is a topological order. */
export type Node = number;

/** A netlist with its ports as nodes, and with the fan-outs that the host does not send. */
export class NetlistGraph {
  readonly view: NetlistView;
  readonly firstCell: Node;
  readonly firstOutput: Node;
  readonly size: number;
  readonly #fanoutStarts: Int32Array;
  readonly #fanouts: Int32Array;

  constructor(view: NetlistView) {
    this.view = view;
    this.firstCell = view.inputs.length;
    this.firstOutput = this.firstCell + view.cellTypes.length;
    this.size = this.firstOutput + view.outputs.length;

    const starts = new Int32Array(this.size + 1);
    for (const fanin of view.fanins) starts[fanin]++;
    for (const signal of view.outputSignals) starts[signal]++;
    for (let node = 1; node <= this.size; node++) starts[node] += starts[node - 1];
    this.#fanouts = new Int32Array(starts[this.size]);
    for (let node = this.size - 1; node >= this.firstCell; node--) {
      for (const fanin of this.fanins(node)) this.#fanouts[--starts[fanin]] = node;
    }
    this.#fanoutStarts = starts;
  }

  get outputs(): Node[] {
    return this.view.outputs.map((_, output) => this.firstOutput + output);
  }

  fanins(node: Node): Node[] {
    if (node < this.firstCell) return [];
    if (node >= this.firstOutput) return [this.signal(node)];
    const { fanins, faninStarts } = this.view;
    return fanins.slice(faninStarts[node - this.firstCell], faninStarts[node - this.firstCell + 1]);
  }

  fanouts(node: Node): Node[] {
    return [...this.#fanouts.subarray(this.#fanoutStarts[node], this.#fanoutStarts[node + 1])];
  }

  /** The signal that a node carries: its own, or an output's driver's. */
  signal(node: Node): Node {
    return node < this.firstOutput ? node : this.view.outputSignals[node - this.firstOutput];
  }

  level(node: Node): number {
    return this.view.levels[this.signal(node)];
  }

  /** A cell is named as its net is in exported Verilog. */
  name(node: Node): string {
    if (node < this.firstCell) return this.view.inputs[node];
    return node < this.firstOutput ? `n${node - this.firstCell}` : this.view.outputs[node - this.firstOutput];
  }

  cellType(node: Node): CellType | undefined {
    return this.view.types[this.view.cellTypes[node - this.firstCell]];
  }

  kind(node: Node): NodeKind {
    if (node < this.firstCell) return node < this.view.portInputCount ? 'input' : 'latch';
    return this.cellType(node)?.kind ?? (node - this.firstOutput < this.view.portOutputCount ? 'output' : 'latch');
  }

  /** A cell's function of its fan-ins. */
  table(cell: Node): bigint {
    return BigInt(`0x${this.view.tables[cell - this.firstCell]}`);
  }

  /** The row of a cell's table that its fan-ins' values select. */
  row(cell: Node, values: Uint8Array): number {
    return this.fanins(cell).reduce((row, fanin, pin) => row | (values[fanin] << pin), 0);
  }

  /** Every node's value under these inputs. */
  simulate(inputs: Uint8Array): Uint8Array {
    const values = new Uint8Array(this.size);
    values.set(inputs);
    for (let cell = this.firstCell; cell < this.firstOutput; cell++) {
      const row = this.row(cell, values);
      const digits = this.view.tables[cell - this.firstCell];
      values[cell] = (parseInt(digits[digits.length - 1 - (row >> 2)] ?? '0', 16) >> (row & 3)) & 1;
    }
    for (let output = this.firstOutput; output < this.size; output++) values[output] = values[this.signal(output)];
    return values;
  }

  /** Nodes whose names hold the text: an exact match first, then ports before cells. */
  search(text: string, limit: number): Node[] {
    const wanted = text.toLowerCase();
    const [exact, ports, cells]: Node[][] = [[], [], []];
    for (let node = 0; node < this.size; node++) {
      const name = this.name(node).toLowerCase();
      if (name === wanted) exact.push(node);
      else if (name.includes(wanted)) (this.cellType(node) ? cells : ports).push(node);
    }
    return exact.concat(ports, cells).slice(0, limit);
  }
}
