import { TRUE } from '../../network/aig.ts';
import { type CarryChains, MAJORITY, PARITY } from '../chains.ts';
import { primitive } from '../primitive.ts';

/** The chain has only the carries. It cannot complement an operand, but it can work on the complements of all. */
export const chains: CarryChains = {
  carryIn: ['CI'],
  carryOut: 'CO',
  shortAdder: 4,
  tables: { carry: [MAJORITY], sum: [] },
  bit: (_, [a, b, carryIn], flip) => ({
    pins: (a <= TRUE ? [b, a, carryIn] : [a, b, carryIn]).map((pin) => pin ^ flip),
    carry: MAJORITY,
    sum: flip ? PARITY ^ 0xffn : PARITY,
    flip,
  }),
  primitives: (chain) =>
    chain.map(({ a, b, carryIn, carry }) =>
      primitive('SB_CARRY', {}, { I0: [a], I1: [b], CI: [carryIn] }, { CO: [carry] }),
    ),
  bitsOf: () => [
    {
      inputs: [['I0'], ['I1']],
      propagates: (row) => row === 1 || row === 2,
      generates: (row) => row === 3,
      carry: ['CO'],
    },
  ],
  sharedPins: [
    ['I0', 'I1'],
    ['I1', 'I2'],
    ['CI', 'I3'],
  ],
};
