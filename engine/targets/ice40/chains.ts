import { TRUE } from '../../network/aig.ts';
import type { HardCell } from '../../network/ports.ts';
import { type CarryChains, MAJORITY, PARITY } from '../chains.ts';
import { primitive } from '../primitive.ts';

const netsOn = ({ pins }: HardCell, wanted: string[]): string =>
  JSON.stringify(wanted.map((pin) => pins.find(({ name }) => name === pin)?.bits[0] ?? 0));

/** The chain has only the carries. It cannot complement an operand, but it can work on the complements of all. */
export const chains: CarryChains = {
  carryIn: ['CI'],
  carryOut: 'CO',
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
  isSumOf: (cell, carry) =>
    cell.type === 'SB_LUT4' && netsOn(cell, ['I1', 'I2', 'I3']) === netsOn(carry, ['I0', 'I1', 'CI']),
};
