import type { SmallCube } from '../logic/isop.ts';

/** The cubes of a gate's off-set and of its on-set. */
export type Covers = readonly [readonly SmallCube[], readonly SmallCube[]];

/**
 * The clauses of a gate, in blocks of 32 with a bit for each clause. A block is the mask of its clauses, and then two
 * masks for the output and for each pin: of the clauses that hold it plainly, and of those that hold its complement.
 */
export type GateClauses = Int32Array;

export function clausesOf(covers: Covers, pinCount: number): GateClauses {
  const size = 3 + 2 * pinCount;
  const masks = new Int32Array(size * Math.ceil((covers[0].length + covers[1].length) / 32));
  let clause = 0;
  for (let value = 0; value < 2; value++) {
    for (let cube of covers[value]) {
      const block = size * (clause >> 5);
      const bit = 1 << clause++;
      masks[block] |= bit;
      masks[block + 2 - value] |= bit;
      for (let at = block + 3; cube !== 0; at += 2, cube >>= 2) if (cube & 3) masks[at + (cube & 1)] |= bit;
    }
  }
  return masks;
}

export const AND = clausesOf([[0b0010, 0b1000], [0b0101]], 2);
export const XOR = clausesOf(
  [
    [0b0101, 0b1010],
    [0b0110, 0b1001],
  ],
  2,
);
/** Its pins are the select, the choice for 1 and the choice for 0. Equal choices decide it whatever the select is. */
export const MUX = clausesOf(
  [
    [0b001001, 0b100010, 0b101000],
    [0b000101, 0b010010, 0b010100],
  ],
  3,
);
