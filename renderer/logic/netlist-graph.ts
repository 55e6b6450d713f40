import type { Block, BlockPin, CellType, NetlistView, Origin } from '../api/types.ts';
import type { NodeKind } from '../graph/drawing.ts';

/**
 * The netlist's signals, which are its inputs and then its cells; then its output ports; then its blocks. It is a
 * topological order, because a block's outputs count as inputs of the logic and have no fan-ins.
 */
export type Node = number;

export function pinSignals({ bits }: BlockPin): Node[] {
  return bits.filter((bit) => typeof bit === 'number');
}

/** Whether a text in lower case is a whole name, or all of it but its instances and the mark of a complement. */
export function isWholeName(name: string, wanted: string): boolean {
  return [name, name.replace(/^~/, '')].some((one) => `.${one.toLowerCase()}`.endsWith(`.${wanted}`));
}

/** A netlist with its ports and blocks as nodes, and with the fan-outs that the host does not send. */
export class NetlistGraph {
  readonly view: NetlistView;
  readonly firstCell: Node;
  readonly firstOutput: Node;
  readonly firstBlock: Node;
  readonly size: number;
  readonly #fanouts: Node[][];
  /** For each input of the logic, the block that drives it, or else the input itself. */
  readonly #drivers: Int32Array;
  readonly #byName = new Map<string, Node>();

  constructor(view: NetlistView) {
    this.view = view;
    this.firstCell = view.inputs.length;
    this.firstOutput = this.firstCell + view.cellTypes.length;
    this.firstBlock = this.firstOutput + view.portOutputCount;
    this.size = this.firstBlock + view.blocks.length;
    this.#fanouts = Array.from({ length: this.firstOutput }, () => []);
    this.#drivers = Int32Array.from(view.inputs.keys());
    for (let node = this.firstCell; node < this.size; node++) {
      for (const fanin of new Set(this.fanins(node))) this.#fanouts[fanin].push(node);
      if (node < this.firstBlock) continue;
      for (const signal of this.signals(node)) if (signal >= view.portInputCount) this.#drivers[signal] = node;
    }
  }

  /** Where the logic ends: the output ports, the flip-flops and the hard cells. */
  get endpoints(): Node[] {
    const ends = Array.from({ length: this.size - this.firstOutput }, (_, offset) => this.firstOutput + offset);
    return ends.filter((node) => !this.block(node)?.isLogic);
  }

  /** Whether the circuit leaves an output port free for some inputs. */
  get hasFreePorts(): boolean {
    return this.view.cares?.outputs.slice(0, this.view.portOutputCount).some((care) => care !== 1) ?? false;
  }

  /** The next nodes on a walk through the logic, which goes on through the blocks that are only logic. */
  neighbours(node: Node, direction: 'fanins' | 'fanouts'): readonly Node[] {
    const block = this.shownAs(node);
    if (!this.block(block)?.isLogic || (block === node) === (direction === 'fanins')) return this[direction](node);
    return block === node ? this.signals(node) : [block];
  }

  fanins(node: Node): Node[] {
    if (node < this.firstCell) return [];
    if (node >= this.firstBlock) return this.#pins(node, 'input');
    if (node >= this.firstOutput) return this.signals(node);
    const { fanins, faninStarts } = this.view;
    return fanins.slice(faninStarts[node - this.firstCell], faninStarts[node - this.firstCell + 1]);
  }

  /** Only signals have fan-outs, so a cone ends at the blocks. */
  fanouts(node: Node): readonly Node[] {
    return this.#fanouts[node] ?? [];
  }

  /** The signals that a node carries: its own, an output's driver's, or a block's outputs. */
  signals(node: Node): Node[] {
    if (node >= this.firstBlock) return this.#pins(node, 'output');
    return [node < this.firstOutput ? node : this.view.outputSignals[node - this.firstOutput]];
  }

  /** All that reads any signal which the node drives. */
  readers(node: Node): readonly Node[] {
    return this.block(node)
      ? [...new Set(this.signals(node).flatMap((signal) => this.fanouts(signal)))]
      : this.fanouts(node);
  }

  /** A block's output is drawn and selected as that block. */
  shownAs(node: Node): Node {
    return node < this.firstCell ? this.#drivers[node] : node;
  }

  /** The node that stands for one of the logic's outputs: a port, a flip-flop, or else the signal itself. */
  ofOutput(output: number): Node {
    const { portOutputCount, outputSignals, blocks } = this.view;
    const isEndpoint = output < portOutputCount || blocks[output - portOutputCount]?.kind === 'latch';
    return isEndpoint ? this.firstOutput + output : this.shownAs(outputSignals[output]);
  }

  level(node: Node): number {
    if (node < this.firstOutput) return this.view.levels[node];
    return this.fanins(node).reduce((level, fanin) => Math.max(level, this.view.levels[fanin]), 0);
  }

  /** A cell goes by the source's name for its net. Without one it has the name that exported Verilog gives it. */
  name(node: Node): string {
    const { inputs, netNames, writtenNames, outputs } = this.view;
    if (node < this.firstCell) return inputs[node];
    const cell = node - this.firstCell;
    if (node < this.firstOutput) return netNames[cell] || writtenNames[cell] || `n${cell}`;
    return this.block(node)?.name ?? outputs[node - this.firstOutput];
  }

  instanceName(node: Node): string | undefined {
    return this.view.instanceNames[this.#instance(node)];
  }

  /** All of the source's names for a signal. */
  aliases(node: Node): string[] {
    return this.view.aliases?.[node] ?? [];
  }

  /** The source's signals that lie inside a cell. */
  absorbed(node: Node): string[] {
    return this.view.absorbed?.[node - this.firstCell] ?? [];
  }

  /** Ports have none. Given one of a cell's fan-ins, it has only the lines between that and the cell's output. */
  origin(node: Node, fanin?: Node): Origin | undefined {
    const { origins, originOf, pinOrigins, faninStarts } = this.view;
    const pin = fanin !== undefined && this.cellType(node) ? this.fanins(node).indexOf(fanin) : -1;
    const ofPin = pin < 0 ? undefined : pinOrigins?.[faninStarts[node - this.firstCell] + pin];
    return origins[ofPin ?? originOf[this.#instance(this.shownAs(node))]];
  }

  cellType(node: Node): CellType | undefined {
    return this.view.types[this.view.cellTypes[node - this.firstCell]];
  }

  block(node: Node): Block | undefined {
    return this.view.blocks[node - this.firstBlock];
  }

  kind(node: Node): NodeKind {
    const block = this.block(this.shownAs(node));
    if (block?.resource === 'flipFlops') return 'latch';
    return (this.cellType(node) ?? block)?.kind ?? (node < this.firstCell ? 'input' : 'output');
  }

  /** A cell's function of its fan-ins. */
  table(cell: Node): bigint {
    return BigInt(`0x${this.view.tables[cell - this.firstCell]}`);
  }

  /** The row of a cell's table that its fan-ins' values select, or NaN if one is unknown. */
  row(cell: Node, values: Uint8Array): number {
    return this.fanins(cell).reduce((row, fanin, pin) => row + (values[fanin] > 1 ? NaN : values[fanin] << pin), 0);
  }

  /** Every node's value, given each signal's. */
  withNodeValues(signals: readonly number[]): Uint8Array {
    const values = new Uint8Array(this.size);
    values.set(signals);
    for (let node = this.firstOutput; node < this.size; node++) values[node] = values[this.signals(node)[0]] ?? 0;
    return values;
  }

  /** For each of the logic's outputs, whether the circuit leaves it free under these inputs. */
  freeOutputs(inputs: Uint8Array): boolean[] {
    const { ands = [], outputs = [] } = this.view.cares ?? {};
    const values = [0, ...inputs];
    const valueOf = (literal: number): number => values[literal >> 1] ^ (literal & 1);
    for (let at = 0; at < ands.length; at += 2) values.push(valueOf(ands[at]) & valueOf(ands[at + 1]));
    return outputs.map((care) => valueOf(care) === 0);
  }

  /** The name of a node that holds the text, an exact one if there is any. It may be that of a signal inside the node. */
  nameMatching(node: Node, text: string): { name: string; isExact: boolean; isAbsorbed: boolean } | undefined {
    const wanted = text.toLowerCase();
    const aliases = (this.block(node) ? this.signals(node) : [node]).flatMap((signal) => this.aliases(signal));
    const own = [this.name(node), this.instanceName(node) ?? '', ...aliases];
    const names = [...own, ...this.absorbed(node)].filter((name) => name.toLowerCase().includes(wanted));
    const exact = names.find((name) => isWholeName(name, wanted));
    const name = exact ?? names[0];
    return name === undefined ? undefined : { name, isExact: exact !== undefined, isAbsorbed: !own.includes(name) };
  }

  /** Nodes with a name that holds the text: exact matches first, then ports, blocks, cells and buffers. */
  search(text: string, limit: number): Node[] {
    const [exact, ports, blocks, cells, buffers]: Node[][] = [[], [], [], [], []];
    for (let node = 0; node < this.size; node++) {
      const match = this.nameMatching(node, text);
      if (!match) continue;
      const [shown, { isExact }] = [this.shownAs(node), match];
      if (this.#isBuffer(shown)) buffers.push(shown);
      else (isExact ? exact : this.cellType(node) ? cells : this.block(shown) ? blocks : ports).push(shown);
    }
    return [...new Set(exact.concat(ports, blocks, cells, buffers))].slice(0, limit);
  }

  /** The node that has or contains a signal, or the port or the block of that name. */
  named(name: string): Node | undefined {
    if (this.#byName.size === 0) {
      for (let node = 0; node < this.size; node++) {
        if (this.#isBuffer(this.shownAs(node))) continue;
        for (const one of [this.name(node), ...this.aliases(node), ...this.absorbed(node)])
          if (!this.#byName.has(one.replace(/^~/, ''))) this.#byName.set(one.replace(/^~/, ''), this.shownAs(node));
      }
    }
    return this.#byName.get(name);
  }

  /** It has the names of the signal that it passes on. */
  #isBuffer(node: Node): boolean {
    const block = this.block(node);
    return block?.isLogic === true && block.resource === undefined;
  }

  /** A node's position among the cells and then the blocks, or -1. */
  #instance(node: Node): number {
    if (node >= this.firstBlock) return this.view.cellTypes.length + node - this.firstBlock;
    return node >= this.firstCell && node < this.firstOutput ? node - this.firstCell : -1;
  }

  #pins(block: Node, direction: BlockPin['direction']): Node[] {
    return (this.block(block)?.pins ?? []).filter((pin) => pin.direction === direction).flatMap(pinSignals);
  }
}
