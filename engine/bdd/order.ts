import { type Aig, aigLevels, type Literal } from '../network/aig.ts';

/**
 * A variable order from a circuit's shape, top first, by Fujii's interleaving: a depth-first walk from the deepest
 * root puts each new input beside the one that it met last, so inputs that meet in the logic stay close.
 */
export function staticOrder(aig: Aig, roots: readonly Literal[]): number[] {
  const depths = aigLevels(aig);
  const following = new Int32Array(aig.firstAnd);
  /** For a node that was walked, the input that its walk ended on. */
  const lastInput = new Int32Array(aig.nodeCount);
  const nodes = roots.map((root) => root >> 1).filter((node) => node > 0);
  for (const root of nodes.sort((a, b) => depths[b] - depths[a])) {
    let last = 0;
    const pending = [root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      if (node < 0) lastInput[-node] = last;
      else if (lastInput[node] !== 0) last = lastInput[node];
      else if (aig.isAnd(node)) {
        const a = aig.fanin0[node] >> 1;
        const b = aig.fanin1[node] >> 1;
        if (depths[a] >= depths[b]) pending.push(-node, b, a);
        else pending.push(-node, a, b);
      } else {
        following[node] = following[last];
        last = following[last] = lastInput[node] = node;
      }
    }
  }
  const order: number[] = [];
  for (let node = following[0]; node !== 0; node = following[node]) order.push(node - 1);
  order.reverse();
  for (let node = 1; node < aig.firstAnd; node++) if (lastInput[node] === 0) order.push(node - 1);
  return order;
}

/** The inputs under some roots, as a plain depth-first walk meets them that enters the deeper or the shallower fan-in first. */
export function depthFirstOrder(aig: Aig, roots: readonly Literal[], first: 'deep' | 'shallow'): number[] {
  const depths = aigLevels(aig);
  const seen = new Uint8Array(aig.nodeCount).fill(1, 0, 1);
  const order: number[] = [];
  const pending = roots.map((root) => root >> 1).reverse();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (seen[node]) continue;
    seen[node] = 1;
    const [a, b] = [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1];
    if (!aig.isAnd(node)) order.push(node - 1);
    else if (depths[a] > depths[b] === (first === 'deep')) pending.push(b, a);
    else pending.push(a, b);
  }
  return order;
}
