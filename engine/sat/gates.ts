import type { Aig } from '../network/aig.ts';

/**
 * Where three AND nodes form a multiplexer (or an XOR) with `node` on top, writes its select, its choice for 1 and its
 * choice for 0 into `pins`. Solvers do far better on one such gate than on the three.
 */
export function matchMux({ fanin0, fanin1, inputCount }: Aig, node: number, pins: Int32Array, at: number): boolean {
  const left = fanin0[node] >> 1;
  const right = fanin1[node] >> 1;
  if ((fanin0[node] & fanin1[node] & 1) === 0 || left <= inputCount) return false;
  for (let pair = 0; pair < 4; pair++) {
    const select = pair & 1 ? fanin1[left] : fanin0[left];
    if ((select ^ 1) !== (pair & 2 ? fanin1[right] : fanin0[right])) continue;
    pins[at] = select;
    pins[at + 1] = (pair & 1 ? fanin0[left] : fanin1[left]) ^ 1;
    pins[at + 2] = (pair & 2 ? fanin0[right] : fanin1[right]) ^ 1;
    return true;
  }
  return false;
}
