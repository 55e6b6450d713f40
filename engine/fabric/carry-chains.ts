import { tableBit, tableFromRows } from '../logic/table.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import type { Values } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import type { CarryCell } from './fabric.ts';

/** A signal, a constant, or an output that nothing reads. */
export type Connection = Signal | '0' | '1' | 'x' | 'open';

export interface Primitive {
  type: string;
  parameters: Values;
  pins: { name: string; direction: 'input' | 'output' | 'inout'; bits: Connection[] }[];
}

/** One bit of a carry chain: a carry cell, a sum cell or both, on the same fan-ins. */
interface Bit {
  a: Signal;
  b: Signal;
  carryIn: Signal;
  /** As tables of a and b: where the carry passes through, and what it is elsewhere. */
  propagate: number;
  generate: number;
  carry?: Signal;
  sum?: Signal;
  next?: Bit;
  follows?: boolean;
}

const XOR = 0b0110;

function bitsOf({ inputCount, cells }: Netlist): Bit[] {
  const bits = new Map<string, Bit>();
  cells.forEach(({ kind, fanins, table }, index) => {
    if (kind !== 'carry' && kind !== 'sum') return;
    const [withoutCarry, withCarry] = [Number(table & 15n), Number(table >> 4n)];
    const propagate = kind === 'sum' ? withoutCarry : withoutCarry ^ withCarry;
    let key = `${fanins.join()} ${propagate}`;
    while (bits.get(key)?.[kind] !== undefined) key += '+';
    const bit = bits.get(key) ?? { a: fanins[0], b: fanins[1], carryIn: fanins[2], propagate, generate: 0 };
    bits.set(key, { ...bit, [kind]: inputCount + index, ...(kind === 'carry' && { generate: withoutCarry }) });
  });
  return [...bits.values()];
}

/** The netlist's adder bits as chains, lowest bit first. */
function chainsOf(netlist: Netlist): Bit[][] {
  const bits = bitsOf(netlist);
  const byCarry = new Map(bits.map((bit) => [bit.carry, bit]));
  for (const bit of bits) {
    const before = byCarry.get(bit.carryIn);
    if (!before || before.next) continue;
    before.next = bit;
    bit.follows = true;
  }
  return bits
    .filter(({ follows }) => !follows)
    .map((first) => {
      const chain = [first];
      for (let bit = first.next; bit; bit = bit.next) chain.push(bit);
      return chain;
    });
}

type Pins = Record<string, (Connection | undefined)[]>;

function primitive(type: string, parameters: Values, inputs: Pins, outputs: Pins): Primitive {
  const pins = (given: Pins, direction: 'input' | 'output', otherwise: Connection): Primitive['pins'] =>
    Object.entries(given).map(([name, bits]) => ({ name, direction, bits: bits.map((bit) => bit ?? otherwise) }));
  return { type, parameters, pins: [...pins(inputs, 'input', '0'), ...pins(outputs, 'output', 'open')] };
}

/** With D high, the LUT gives `propagate`. The cell takes `generate` from the LUT's first four rows. */
function ccu2cTable(bit: Bit | undefined): string {
  const table = tableFromRows(4, (row) => !bit || tableBit(BigInt(row < 8 ? bit.generate : bit.propagate), row % 4));
  return table.toString(2).padStart(16, '0');
}

/** A CCU2C holds two bits, and hides the carry between them. Where that is read, its second half only passes it on. */
function ccu2cs(chain: Bit[], readers: Int32Array): Primitive[] {
  const cells: Primitive[] = [];
  for (let at = 0; at < chain.length;) {
    const low = chain[at++];
    const ownReaders = Number(low.next?.carry !== undefined) + Number(low.next?.sum !== undefined);
    const high = low.next && readers[low.carry ?? 0] === ownReaders ? chain[at++] : undefined;
    const parameters = { INIT0: ccu2cTable(low), INIT1: ccu2cTable(high), INJECT1_0: 'NO', INJECT1_1: 'NO' };
    const inputs: Pins = {
      CIN: [low.carryIn],
      A0: [low.a],
      B0: [low.b],
      C0: ['1'],
      D0: ['1'],
      A1: [high?.a],
      B1: [high?.b],
      C1: ['1'],
      D1: ['1'],
    };
    cells.push(primitive('CCU2C', parameters, inputs, { S0: [low.sum], S1: [high?.sum], COUT: [(high ?? low).carry] }));
  }
  return cells;
}

function carry4s(chain: Bit[]): Primitive[] {
  return range(Math.ceil(chain.length / 4)).map((index) => {
    const four = (field: 'a' | 'b' | 'carry' | 'sum'): (Signal | undefined)[] =>
      range(4).map((bit) => chain[4 * index + bit]?.[field]);
    const { carryIn } = chain[4 * index];
    const inputs: Pins = {
      CI: [index > 0 ? carryIn : '0'],
      CYINIT: [index > 0 ? '0' : carryIn],
      DI: four('a'),
      S: four('b'),
    };
    return primitive('CARRY4', {}, inputs, { O: four('sum'), CO: four('carry') });
  });
}

const BUILDERS: Record<CarryCell, (chain: Bit[], readers: Int32Array) => Primitive[]> = {
  SB_CARRY: (chain) =>
    chain.map(({ a, b, carryIn, carry }) =>
      primitive('SB_CARRY', {}, { I0: [a], I1: [b], CI: [carryIn] }, { CO: [carry] }),
    ),
  CCU2C: ccu2cs,
  CARRY4: carry4s,
  ALU: (chain) =>
    chain.map(({ a, b, carryIn, carry, sum, propagate }) => {
      const inputs: Pins = { I0: [a], I1: [b], I3: [propagate === XOR ? '1' : '0'], CIN: [carryIn] };
      return primitive('ALU', { ALU_MODE: '10'.padStart(32, '0') }, inputs, { SUM: [sum], COUT: [carry] });
    }),
};

/** Groups a netlist's carry and sum cells into a family's primitives. */
export function carryPrimitives(netlist: Netlist, type: CarryCell | undefined): Primitive[] {
  const chains = type ? chainsOf(netlist) : [];
  if (!type || chains.length === 0) return [];
  const readers = new Int32Array(netlist.inputCount + netlist.cells.length);
  for (const { fanins } of netlist.cells) for (const fanin of fanins) readers[fanin]++;
  for (const output of netlist.outputs) readers[output]++;
  return chains.flatMap((chain) => BUILDERS[type](chain, readers));
}
