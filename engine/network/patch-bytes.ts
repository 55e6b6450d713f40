// A search makes patches of millions of cells, so they are kept as bytes. Those of two sequences can simply be joined.
import { tableFromWords, tableToWords } from '../logic/table.ts';
import type { Cell, Netlist } from './netlist.ts';
import type { LogicPatch } from './patch.ts';

export const MOST_FANINS = 8;

const DAMAGED = new Error('the patches are damaged');
const tableWords = new Int32Array(1 << (MOST_FANINS - 5));
const tableBytes = (fanins: number): number => Math.ceil(2 ** fanins / 8);

/** The patches, and a last one that leads to `result` where they end elsewhere. */
export function encodePatches(patches: readonly LogicPatch[], result?: Netlist): Uint8Array {
  const writer = new Writer();
  for (const patch of patches) writer.patch(patch);
  if (result && patches.at(-1)?.netlist !== result) writer.patch({ netlist: result });
  return Uint8Array.from(writer.bytes);
}

/** Every netlist and graph that it gives is in topological order. Where the bytes are damaged, it ends with undefined. */
export function* decodePatches(bytes: Uint8Array): Generator<LogicPatch | undefined> {
  try {
    for (const reader = new Reader(bytes); reader.at < bytes.length;) yield reader.patch();
  } catch (error) {
    if (error !== DAMAGED) throw error;
    yield undefined;
  }
}

class Writer {
  readonly bytes: number[] = [];

  patch({ netlist, windows = [], names }: LogicPatch): void {
    this.netlist(netlist);
    this.number(windows.length);
    for (const { inputs, cells, outputs, cares, patches } of windows) {
      for (const list of [inputs, cells, outputs]) this.list(list);
      this.number(Number(cares !== undefined));
      if (cares) this.netlist(cares);
      this.number(patches.length);
      for (const byte of patches) this.bytes.push(byte);
    }
    this.number(Number(names !== undefined));
    if (!names) return;
    for (const list of [names.before ?? [], names.after]) this.list(list);
    this.number(names.graphs.length);
    for (const { gates, names: own } of names.graphs) {
      this.list(own);
      for (let node = netlist.inputCount + 1; node < own.length; node++) {
        this.number(2 * node - 1 - gates.fanin0[node]);
        this.number(2 * node - 1 - gates.fanin1[node]);
      }
    }
  }

  private netlist({ inputCount, cells, outputs }: Netlist): void {
    this.number(inputCount);
    this.number(cells.length);
    cells.forEach(({ fanins, table }, index) => {
      this.number(fanins.length);
      for (const fanin of fanins) this.number(inputCount + index - 1 - fanin);
      tableToWords(table, fanins.length, tableWords, 0);
      for (let at = 0; at < tableBytes(fanins.length); at++) this.bytes.push((tableWords[at >> 2] >> (8 * at)) & 255);
    });
    this.list(outputs);
  }

  /** Each entry as its difference from the one before, with the sign in the low bit. */
  private list(values: ArrayLike<number>): void {
    this.number(values.length);
    for (let at = 0, last = 0; at < values.length; last = values[at++])
      this.number(((values[at] - last) << 1) ^ ((values[at] - last) >> 31));
  }

  /** Seven bits to a byte. The eighth says that more follow. */
  private number(value: number): void {
    for (value >>>= 0; value > 127; value >>>= 7) this.bytes.push((value & 127) | 128);
    this.bytes.push(value);
  }
}

class Reader {
  at = 0;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  patch(): LogicPatch {
    const netlist = this.netlist();
    const { inputCount } = netlist;
    const windows = this.several(() => ({
      inputs: this.list(),
      cells: this.list(),
      outputs: this.list(),
      cares: this.number() ? this.netlist() : undefined,
      patches: this.take(this.number()),
    }));
    if (!this.number()) return { netlist, windows };
    const [before, after] = [Int32Array.from(this.list()), Int32Array.from(this.list())];
    const graphs = this.several(() => {
      const names = Int32Array.from(this.list());
      const [fanin0, fanin1] = [new Int32Array(names.length), new Int32Array(names.length)];
      for (let node = inputCount + 1; node < names.length; node++) {
        fanin0[node] = 2 * node - 1 - this.number(2 * node);
        fanin1[node] = 2 * node - 1 - this.number(2 * node);
      }
      return { gates: { inputCount, nodeCount: names.length, fanin0, fanin1 }, names };
    });
    return { netlist, windows, names: { before: before.length > 0 ? before : undefined, graphs, after } };
  }

  private netlist(): Netlist {
    const inputCount = this.number();
    const cells = this.several((index): Cell => {
      const fanins = [];
      for (let left = this.number(MOST_FANINS + 1); left > 0; left--)
        fanins.push(inputCount + index - 1 - this.number(inputCount + index));
      tableWords.fill(0);
      for (let at = 0; at < tableBytes(fanins.length); at++) tableWords[at >> 2] |= this.byte() << (8 * at);
      return { kind: 'lut', fanins, table: tableFromWords(tableWords, 0, fanins.length) };
    });
    const outputs = this.list();
    if (outputs.some((output) => output < 0 || output >= inputCount + cells.length)) throw DAMAGED;
    return { inputCount, cells, outputs };
  }

  private list(): number[] {
    let last = 0;
    return this.several(() => {
      const difference = this.number();
      return (last += (difference >> 1) ^ -(difference & 1));
    });
  }

  private several<T>(read: (index: number) => T): T[] {
    const items: T[] = [];
    for (const count = this.number(); items.length < count;) items.push(read(items.length));
    return items;
  }

  private number(bound = 2 ** 31): number {
    let value = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) value |= ((byte = this.byte()) & 127) << shift;
    if (value < 0 || value >= bound) throw DAMAGED;
    return value;
  }

  private byte(): number {
    if (this.at >= this.bytes.length) throw DAMAGED;
    return this.bytes[this.at++];
  }

  private take(count: number): Uint8Array {
    return this.bytes.subarray(this.at, (this.at += count));
  }
}
