import { Aig, copyCones, FALSE, type Literal, markCones } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { Classes } from './classes.ts';
import type { Miter, Witness } from './miter.ts';
import { type Effort, Oracle } from './oracle.ts';

/**
 * One round of SAT sweeping. From the inputs up, each candidate merges with the earlier node that it simulates like,
 * once that is proved; then each output is tried. The result is what remains to prove, or a witness.
 */
export function sweep(miter: Miter, effort: Effort, random: Random, budget: Budget): Miter | Witness {
  const { aig, candidates } = miter;
  const classes = new Classes(miter, random, budget);
  const reduced = new Aig(aig.inputCount, aig.andCount);
  const oracle = new Oracle(reduced, effort, budget);
  const copies = new Int32Array(aig.nodeCount);
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  /** What each node of the reduced graph was merged with. */
  const merged = new Map<number, Literal>();

  const settle = (node: number, own: Literal): Literal => {
    for (let match = classes.match(node); match >= 0 && !budget.exhausted; match = classes.match(node)) {
      const other = copyOf(match);
      const verdict = other === own ? 'proved' : oracle.refute(reduced.xor(own, other));
      if (verdict === undefined) return own;
      if (verdict === 'proved') return other;
      classes.separate(verdict);
    }
    classes.add(node);
    return own;
  };

  try {
    for (let node = 0; node < aig.firstAnd; node++) classes.add((copies[node] = 2 * node) >> 1);
    for (let node = aig.firstAnd; node < aig.nodeCount && !classes.witness; node++) {
      const own = reduced.and(copyOf(aig.fanin0[node]), copyOf(aig.fanin1[node]));
      const known = merged.get(own >> 1);
      copies[node] = known !== undefined ? known ^ (own & 1) : candidates[node] ? settle(node, own) : own;
      if (copies[node] !== own) merged.set(own >> 1, copies[node] ^ (own & 1));
    }
    if (classes.witness) return classes.witness;
    const open: Literal[] = [];
    for (const output of new Set(miter.outputs.map(copyOf))) {
      const verdict = output === FALSE ? 'proved' : budget.exhausted ? undefined : oracle.refute(output);
      if (verdict === undefined) open.push(output);
      else if (verdict !== 'proved') return verdict;
    }
    return remainder(
      reduced,
      open,
      copies.filter((_, node) => candidates[node]),
    );
  } finally {
    oracle.dispose();
  }
}

function remainder(reduced: Aig, open: readonly Literal[], candidates: Int32Array): Miter {
  const needed = markCones(reduced, open);
  const kept = [...candidates.filter((literal) => needed[literal >> 1])];
  const aig = new Aig(reduced.inputCount, kept.length);
  const literals = copyCones(reduced, [...open, ...kept], aig);
  const miter = {
    aig,
    outputs: literals.slice(0, open.length),
    candidates: new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd),
  };
  for (const literal of literals.slice(open.length)) miter.candidates[literal >> 1] = 1;
  return miter;
}
