import { type Aig, FALSE, type Literal, TRUE } from './aig.ts';

/** Three gates, of which the first is the carry. */
export function halfAdder(aig: Aig, a: Literal, b: Literal): { sum: Literal; carry: Literal } {
  const carry = aig.and(a, b);
  return { sum: aig.and(carry ^ 1, aig.or(a, b)), carry };
}

/** One bit of an adder, in seven gates. */
export function addBits(aig: Aig, a: Literal, b: Literal, carryIn: Literal): [carry: Literal, sum: Literal] {
  const first = halfAdder(aig, a, b);
  const second = halfAdder(aig, first.sum, carryIn);
  return [aig.or(first.carry, second.carry), second.sum];
}

export function majority(aig: Aig, a: Literal, b: Literal, late: Literal): Literal {
  return aig.or(aig.and(a, b), aig.and(aig.or(a, b), late));
}

/** Adds up bits of weight 2^column, dropping the last column's carries. */
export function sumColumns(aig: Aig, columns: readonly (readonly Literal[])[]): Literal[] {
  let carries: Literal[] = [];
  return columns.map((column) => {
    const queue = column.concat(carries).filter((literal) => literal !== FALSE);
    carries = [];
    for (let head = 0; head + 1 < queue.length; head += 3) {
      if (head + 2 === queue.length) queue.push(FALSE);
      const [carry, sum] = addBits(aig, queue[head], queue[head + 1], queue[head + 2]);
      queue.push(sum);
      carries.push(carry);
    }
    return queue.at(-1) ?? FALSE;
  });
}

/** The bits that a whole number from 0 up to `most` takes. */
export function bitLength(most: number): number {
  return 32 - Math.clz32(most);
}

/** The sum of whole weights above 0 over the literals that are 1, lowest bit first. */
export function weightedSum(aig: Aig, literals: readonly Literal[], weights: readonly number[]): Literal[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const columns = Array.from({ length: bitLength(total) }, (_, column) =>
    literals.filter((_, index) => (weights[index] >> column) & 1),
  );
  return sumColumns(aig, columns);
}

/** Whether a word, lowest bit first, is at least a constant. */
export function atLeast(aig: Aig, word: readonly Literal[], threshold: number): Literal {
  if (threshold <= 0) return TRUE;
  if (threshold >= 2 ** word.length) return FALSE;
  return word.reduce((below, bit, at) => ((threshold >> at) & 1 ? aig.and(bit, below) : aig.or(bit, below)), TRUE);
}

export function xorAll(aig: Aig, literals: readonly Literal[]): Literal {
  return sumColumns(aig, [literals])[0];
}
