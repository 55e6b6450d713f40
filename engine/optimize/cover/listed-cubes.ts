import { type Aig, type AigNetwork, FALSE, type Literal } from '../../network/aig.ts';
import type { SumOfProducts } from '../extract/cube-set.ts';

/** The cubes of a network that is a plain sum of products, as a PLA's is, or undefined for any other. */
export function listedCubes({ aig, outputs }: AigNetwork): SumOfProducts[] | undefined {
  const visits = new Int32Array(2 * aig.nodeCount);
  let stamp = 0;
  const sums: SumOfProducts[] = [];
  for (const output of outputs) {
    const terms = output === FALSE ? [] : conjuncts(aig, output ^ 1, visits, ++stamp);
    const sum: SumOfProducts = [];
    for (const term of terms) {
      const cube = term === FALSE ? [] : conjuncts(aig, term ^ 1, visits, ++stamp);
      if (cube.some((literal) => aig.isAnd(literal >> 1))) return undefined;
      if (cube.every((literal) => visits[literal ^ 1] !== stamp)) sum.push(cube);
    }
    sums.push(sum);
  }
  return sums;
}

/** The literals whose AND is `root`, none of them a plain AND gate. */
function conjuncts(aig: Aig, root: Literal, visits: Int32Array, stamp: number): Literal[] {
  const found: Literal[] = [];
  const pending = [root];
  for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
    if (visits[literal] === stamp) continue;
    visits[literal] = stamp;
    if (literal & 1 || !aig.isAnd(literal >> 1)) found.push(literal);
    else pending.push(aig.fanin0[literal >> 1], aig.fanin1[literal >> 1]);
  }
  return found;
}
