import { type Literal, TRUE } from '../../network/aig.ts';
import type { Signal } from '../../network/netlist.ts';
import { range } from '../../support/arrays.ts';
import type { CarryBit, CarryChains } from '../chains.ts';
import { type PinConnections, type Primitive, primitive } from '../primitive.ts';

const [CARRY, SUM] = [0xe2n, 0x3cn];

function carry4s(chain: CarryBit[]): Primitive[] {
  return range(Math.ceil(chain.length / 4)).map((index) => {
    const four = (field: 'a' | 'b' | 'carry' | 'sum'): (Signal | undefined)[] =>
      range(4).map((bit) => chain[4 * index + bit]?.[field]);
    const { carryIn } = chain[4 * index];
    const inputs: PinConnections = {
      CI: [index > 0 ? carryIn : '0'],
      CYINIT: [index > 0 ? '0' : carryIn],
      DI: four('a'),
      S: four('b'),
    };
    return primitive('CARRY4', {}, inputs, { O: four('sum'), CO: four('carry') });
  });
}

/** A LUT says whether the operands differ. Where they do not, either is the carry, so the cheaper is taken. */
export const chains: CarryChains = {
  carryIn: ['CI', 'CYINIT'],
  carryOut: 'CO',
  shortAdder: 4,
  tables: { carry: [CARRY], sum: [SUM] },
  bit(aig, [a, b, carryIn]) {
    const cost = (literal: Literal): number => (literal <= TRUE ? 0 : aig.isAnd(literal >> 1) || literal & 1 ? 2 : 1);
    return { pins: [cost(b) < cost(a) ? b : a, aig.xor(a, b), carryIn], carry: CARRY, sum: SUM, flip: 0 };
  },
  primitives: carry4s,
  bitsOf: () =>
    range(4).map((bit) => ({
      inputs: [
        ['DI', bit],
        ['S', bit],
      ],
      propagates: (row) => row >= 2,
      generates: (row) => row % 2 === 1,
      sum: ['O', bit],
      carry: ['CO', bit],
    })),
};
