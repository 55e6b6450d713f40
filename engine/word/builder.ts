import { tableFromRows } from '../logic/table.ts';
import type { Word } from '../network/words.ts';
import { range } from '../support/arrays.ts';
import { sliced } from './clean/slices.ts';
import { outputsOf, type Patch } from './design.ts';
import { type Adder, adderCell } from './sums.ts';
import type { JsonBit, JsonCell } from './yosys-json.ts';

export const unsigned = (bits: readonly JsonBit[]): Word => ({ bits: [...bits], signed: false });

/** Adds gates and words to a patch. It folds constants, and makes each cell only once. */
export class Builder {
  readonly patch: Patch;
  /** The cell whose name and source lines the next cells get. */
  origin: JsonCell;
  private readonly made = new Map<string, JsonBit[]>();

  constructor(patch: Patch, origin: JsonCell) {
    this.patch = patch;
    this.origin = origin;
  }

  cell({ type, parameters, connections }: JsonCell, width = 1): JsonBit[] {
    const pins = Object.entries(connections);
    const key = `${type} ${width} ${pins.join(' ')} ${Object.values(parameters ?? {})}`;
    let output = this.made.get(key);
    if (!output) {
      const copies = Object.fromEntries(pins.map(([pin, bits]) => [pin, [...bits]]));
      this.made.set(key, (output = this.patch.add(this.origin, { type, parameters, connections: copies }, width)));
    }
    return [...output];
  }

  not(bit: JsonBit): JsonBit {
    if (bit === '0' || bit === '1') return bit === '0' ? '1' : '0';
    const driver = this.patch.driverOf(bit);
    return driver?.type === '$_NOT_' ? driver.connections.A[0] : this.gate('NOT', bit);
  }

  and(a: JsonBit, b: JsonBit): JsonBit {
    return a === '0' || b === '1' || a === b ? a : a === '1' || b === '0' ? b : this.gate('AND', a, b);
  }

  or(a: JsonBit, b: JsonBit): JsonBit {
    return a === '1' || b === '0' || a === b ? a : a === '0' || b === '1' ? b : this.gate('OR', a, b);
  }

  xor(a: JsonBit, b: JsonBit): JsonBit {
    if (a === '0' || a === '1') return a === '0' ? b : this.not(b);
    return b === '0' || b === '1' ? this.xor(b, a) : this.gate('XOR', a, b);
  }

  mux(select: JsonBit, one: JsonBit, zero: JsonBit): JsonBit {
    return select === '1' || one === zero ? one : select === '0' ? zero : this.gate('MUX', zero, one, select);
  }

  all(bits: readonly JsonBit[]): JsonBit {
    return this.tree(bits, '1', (a, b) => this.and(a, b));
  }

  any(bits: readonly JsonBit[]): JsonBit {
    return this.tree(bits, '0', (a, b) => this.or(a, b));
  }

  /** The entry that an index picks. Its lowest bit is at the tree's leaves, and it picks no entry that is missing. */
  pick(index: readonly JsonBit[], entries: readonly JsonBit[]): JsonBit {
    const pairs = (level: readonly JsonBit[], select: JsonBit): JsonBit[] =>
      range(Math.ceil(level.length / 2)).map((at) =>
        this.mux(select, level[2 * at + 1] ?? level[2 * at], level[2 * at]),
      );
    return index.reduce(pairs, entries)[0];
  }

  /** A function of some bits, of which the first is the lowest of a row's number. */
  lut(bits: readonly JsonBit[], valueOf: (row: number) => boolean): JsonBit {
    const nets: JsonBit[] = [...new Set(bits)].filter((bit) => bit !== '0' && bit !== '1');
    const rowOf = (own: number): number =>
      bits.reduce<number>(
        (row, bit, at) => row | ((bit === '0' ? 0 : bit === '1' ? 1 : (own >> nets.indexOf(bit)) & 1) << at),
        0,
      );
    const LUT = tableFromRows(nets.length, (row) => valueOf(rowOf(row)))
      .toString(2)
      .padStart(2 ** nets.length, '0');
    if (!LUT.includes('0') || !LUT.includes('1')) return LUT[0] as JsonBit;
    return this.cell({ type: '$lut', parameters: { LUT }, connections: { A: nets } })[0];
  }

  /** One carry chain. What is left out is as in a plain sum. */
  add(adder: Pick<Adder, 'base' | 'other'> & Partial<Adder>, width: number): JsonBit[] {
    return this.cell(adderCell({ shift: 0, subtracts: false, carry: '0', condition: '1', ...adder }), width);
  }

  /** The same bit on a net that mapping has to keep, and that it does not look behind. */
  boundary(bit: JsonBit): JsonBit {
    return typeof bit === 'number' ? this.cell({ type: '$boundary', connections: { A: [bit] } })[0] : bit;
  }

  /** Removes a cell, and gives its readers some other bits, and zeros above those. */
  replace(cell: JsonCell, bits: readonly JsonBit[]): void {
    this.patch.removed.push(cell);
    outputsOf(cell).forEach((net, at) => this.patch.merged.set(net, bits[at] ?? '0'));
  }

  /** The same for only some bits of a multiplexer, a gate or a register. One that becomes undefined has no readers left. */
  replaceSome(cell: JsonCell, others: ReadonlyMap<JsonBit, JsonBit | undefined>): void {
    const { patch } = this;
    const outputs = outputsOf(cell);
    const staying = [...outputs.keys()].filter((at) => !others.has(outputs[at]));
    patch.removed.push(cell);
    if (staying.length > 0) patch.put(cell, sliced(cell, staying));
    for (const net of outputs) if (others.get(net) !== undefined) patch.merged.set(net, others.get(net) as JsonBit);
  }

  private gate(type: string, ...inputs: JsonBit[]): JsonBit {
    const connections = Object.fromEntries(inputs.map((bit, at) => ['ABS'[at], [bit]]));
    return this.cell({ type: `$_${type}_`, connections })[0];
  }

  private tree(bits: readonly JsonBit[], empty: JsonBit, join: (a: JsonBit, b: JsonBit) => JsonBit): JsonBit {
    if (bits.length < 2) return bits[0] ?? empty;
    const middle = bits.length >> 1;
    return join(this.tree(bits.slice(0, middle), empty, join), this.tree(bits.slice(middle), empty, join));
  }
}
