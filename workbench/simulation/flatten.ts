import { Aig, type Literal } from '../../engine/network/aig.ts';

const [UNSEEN, OPEN] = [-1, -2];

export interface Flattened {
  aig: Aig;
  copyOf: (literal: Literal) => Literal;
  /** The driven variables that stay, because they close a loop. */
  loops: number[];
}

/** A copy of a graph in which each variable that has a driver, given by its node, is replaced by that driver. */
export function flattened(source: Aig, drivers: ReadonlyMap<number, Literal>): Flattened {
  const aig = new Aig(source.inputCount, source.andCount);
  const copies = new Int32Array(source.nodeCount).map((_, node) =>
    source.isAnd(node) || drivers.has(node) ? UNSEEN : 2 * node,
  );
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  const loops: number[] = [];
  for (let root = 0; root < copies.length; root++) {
    const stack: number[] = [];
    while (copies[root] < 0) {
      if (stack.length === 0) stack.push(root);
      const node = stack[stack.length - 1];
      const driver = drivers.get(node);
      const fanins = driver === undefined ? [source.fanin0[node], source.fanin1[node]] : [driver];
      const waiting = fanins.find((fanin) => copies[fanin >> 1] < 0);
      copies[node] = OPEN;
      if (waiting === undefined) {
        copies[node] = driver === undefined ? aig.and(copyOf(fanins[0]), copyOf(fanins[1])) : copyOf(driver);
        stack.pop();
      } else if (copies[waiting >> 1] === UNSEEN) stack.push(waiting >> 1);
      else {
        const [cut, ...above] = stack.splice(stack.findLastIndex((one) => drivers.has(one)));
        for (const one of above) copies[one] = UNSEEN;
        copies[cut] = 2 * cut;
        loops.push(cut);
      }
    }
  }
  return { aig, copyOf, loops };
}
