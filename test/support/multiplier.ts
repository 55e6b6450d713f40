import { Aig, FALSE } from '../../engine/network/aig.ts';
import { range } from '../../engine/support/arrays.ts';

/** The bits of a product, lowest first, from rows of ripple-carry adders. */
export function multiplier(aig, a, b) {
  const sums = [...a, ...b].map(() => FALSE);
  b.forEach((factor, shift) => {
    let carry = FALSE;
    a.forEach((bit, column) => {
      const [term, sum] = [aig.and(bit, factor), sums[shift + column]];
      sums[shift + column] = aig.xor(aig.xor(term, sum), carry);
      carry = aig.or(aig.and(term, sum), aig.and(carry, aig.xor(term, sum)));
    });
    sums[shift + a.length] = carry;
  });
  return sums;
}

/** A multiplier as a graph of its own. With the factors swapped, it has the same function and no inner signal in common. */
export function product(bits, swapped = false) {
  const aig = new Aig(2 * bits);
  const factors = [0, bits].map((first) => range(bits).map((bit) => aig.input(first + bit)));
  return { aig, outputs: multiplier(aig, ...(swapped ? factors.reverse() : factors)) };
}
