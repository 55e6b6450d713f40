import { tableBit, tableFromRows } from '../../logic/table.ts';
import { type CarryBit, type CarryChains, needsInverter, withFlips } from '../chains.ts';
import { type PinConnections, type Primitive, primitive } from '../primitive.ts';

/** With D high, the LUT gives `propagate`. The cell takes `generate` from the LUT's first four rows. */
function ccu2cTable(bit: CarryBit | undefined): string {
  const table = tableFromRows(4, (row) => !bit || tableBit(BigInt(row < 8 ? bit.generate : bit.propagate), row % 4));
  return table.toString(2).padStart(16, '0');
}

/** A CCU2C holds two bits, and hides the carry between them. Where that is read, its second half only passes it on. */
function ccu2cs(chain: CarryBit[], readers: Int32Array): Primitive[] {
  const cells: Primitive[] = [];
  for (let at = 0; at < chain.length;) {
    const low = chain[at++];
    const next = chain.at(at);
    const ownReaders = Number(next?.carry !== undefined) + Number(next?.sum !== undefined);
    const high = next && readers[low.carry ?? 0] === ownReaders ? chain[at++] : undefined;
    const parameters = { INIT0: ccu2cTable(low), INIT1: ccu2cTable(high), INJECT1_0: 'NO', INJECT1_1: 'NO' };
    const inputs: PinConnections = {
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

/** A bit can complement either operand. */
export const chains: CarryChains = {
  carryIn: ['CIN'],
  carryOut: 'COUT',
  shortAdder: 6,
  takesLuts: true,
  tables: { carry: [0xe8n, 0xb2n, 0xd4n, 0x71n], sum: [0x96n, 0x69n] },
  bit: (aig, [a, b, carryIn]) => withFlips([a, b, carryIn], [needsInverter(aig, a), needsInverter(aig, b)]),
  primitives: ccu2cs,
  bitsOf: (instance) =>
    [0, 1].map((half) => {
      const table = instance.table(`INIT${half}`, 4);
      const injects = instance.parameters[`INJECT1_${half}`] !== 'NO';
      return {
        inputs: [...'ABCD'].map((pin) => [pin + half]),
        propagates: (row) => tableBit(table, row),
        generates: (row) => !injects && tableBit(table, row % 4),
        ignoresCarry: injects,
        sum: [`S${half}`],
        carry: half ? ['COUT'] : undefined,
      };
    }),
};
