import { tableBit } from '../../logic/table.ts';
import { type CarryChains, type InstanceBit, needsInverter, PARITY, withFlips } from '../chains.ts';
import { type PinConnections, primitive } from '../primitive.ts';

const XOR = 0b0110;
/** The mode in which I3 picks between adding and subtracting. */
const ADD_OR_SUBTRACT = '10'.padStart(32, '0');

const ADDING_BIT: InstanceBit = {
  inputs: [['I0'], ['I1'], ['I3']],
  propagates: (row) => !tableBit(PARITY, row),
  generates: (row) => row % 2 === 1,
  sum: ['SUM'],
  carry: ['COUT'],
};

/** A bit can complement its second operand. */
export const chains: CarryChains = {
  carryIn: ['CIN'],
  carryOut: 'COUT',
  shortAdder: 4,
  takesLuts: true,
  tables: { carry: [0xe8n, 0xb2n], sum: [0x96n, 0x69n] },
  bit(aig, [a, b, carryIn]) {
    const [first, second] = needsInverter(aig, a) && !needsInverter(aig, b) ? [b, a] : [a, b];
    return withFlips([first, second, carryIn], [false, needsInverter(aig, second)]);
  },
  primitives: (chain) =>
    chain.map(({ a, b, carryIn, carry, sum, propagate }) => {
      const inputs: PinConnections = { I0: [a], I1: [b], I3: [propagate === XOR ? '1' : '0'], CIN: [carryIn] };
      return primitive('ALU', { ALU_MODE: ADD_OR_SUBTRACT }, inputs, { SUM: [sum], COUT: [carry] });
    }),
  bitsOf: ({ parameters: { ALU_MODE: mode } }) => (mode === 2 || /^0*10$/.test(`${mode}`) ? [ADDING_BIT] : undefined),
};
