import { FALSE } from '../../engine/network/aig.ts';

/** The bits of a product, lowest first, from rows of ripple-carry adders. */
export function multiplier(aig, a, b) {
  const product = [...a, ...b].map(() => FALSE);
  b.forEach((factor, shift) => {
    let carry = FALSE;
    a.forEach((bit, column) => {
      const [term, sum] = [aig.and(bit, factor), product[shift + column]];
      product[shift + column] = aig.xor(aig.xor(term, sum), carry);
      carry = aig.or(aig.and(term, sum), aig.and(carry, aig.xor(term, sum)));
    });
    product[shift + a.length] = carry;
  });
  return product;
}
