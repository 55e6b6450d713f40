import { popcount } from '../logic/bits.ts';
import { Aig, type AigNetwork, compact, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { simulateAig, type Vectors } from '../network/simulate.ts';
import { type Examples, vectorOf } from './examples.ts';
import { References } from '../network/references.ts';

/** Putting a constant or one of its fan-ins in a node's place. */
interface Replacement {
  node: number;
  by: Literal;
  /** The examples lost for each gate saved. */
  price: number;
}

/** Prices are stale once a neighbour is cut, so each round takes at most this share of the gates. */
const ROUND_SHARE = 0.06;
/** Added to each loss, so that among harmless cuts the larger come first. */
const BASE_LOSS = 0.5;

/**
 * For each node, the rows on which flipping it would spoil an output that is right, or else mend one that is wrong.
 * They are traced back along single paths, which is exact for trees and an estimate where paths meet again.
 */
function traceStakes({ aig, outputs }: AigNetwork, { words, bits }: Vectors, examples: Examples): Int32Array[] {
  const [spoils, mends] = [new Int32Array(bits.length), new Int32Array(bits.length)];
  outputs.forEach((literal, output) => {
    const [value, care] = [vectorOf(examples.values, output), vectorOf(examples.cares, output)];
    for (let word = 0, at = (literal >> 1) * words; word < words; word++, at++) {
      const wrong = bits[at] ^ -(literal & 1) ^ value[word];
      spoils[at] |= care[word] & ~wrong;
      mends[at] |= care[word] & wrong;
    }
  });
  const trace = (node: number, fanin: Literal, sibling: Literal): void => {
    const [from, to, gate] = [node * words, (fanin >> 1) * words, (sibling >> 1) * words];
    for (let word = 0; word < words; word++) {
      const open = bits[gate + word] ^ -(sibling & 1);
      spoils[to + word] |= spoils[from + word] & open;
      mends[to + word] |= mends[from + word] & open;
    }
  };
  for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) {
    trace(node, aig.fanin0[node], aig.fanin1[node]);
    trace(node, aig.fanin1[node], aig.fanin0[node]);
  }
  return [spoils, mends];
}

/** How many gates would go with a node if the literal took its place. */
function saving(aig: Aig, references: References, node: number, by: Literal): number {
  const kept = references.hold(by);
  const saved = 1 + references.release(aig.fanin0[node]) + references.release(aig.fanin1[node]) - kept;
  references.hold(aig.fanin0[node]);
  references.hold(aig.fanin1[node]);
  references.release(by);
  return saved;
}

function cheapestCuts(network: AigNetwork, examples: Examples, references: References, excess: number): Replacement[] {
  const { aig } = network;
  const vectors = simulateAig(aig, examples.inputs);
  const { words, bits } = vectors;
  const [spoils, mends] = traceStakes(network, vectors, examples);
  const cuts: Replacement[] = [];
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    let best: Replacement = { node, by: FALSE, price: Infinity };
    for (const by of [FALSE, TRUE, aig.fanin0[node], aig.fanin1[node]]) {
      let loss = BASE_LOSS;
      for (let word = 0, at = node * words, other = (by >> 1) * words; word < words; word++, at++) {
        const changed = bits[at] ^ bits[other + word] ^ -(by & 1);
        if (changed & (spoils[at] | mends[at])) {
          loss += popcount(changed & spoils[at]) - popcount(changed & mends[at] & ~spoils[at]);
        }
      }
      if (loss / excess >= best.price) continue;
      const price = loss / Math.min(excess, saving(aig, references, node, by));
      if (price < best.price) best = { node, by, price };
    }
    cuts.push(best);
  }
  return cuts.sort((a, b) => a.price - b.price);
}

function pruneOnce(network: AigNetwork, examples: Examples, maxGates: number): AigNetwork {
  const { aig, outputs } = network;
  const references = new References(aig);
  for (const output of outputs) references.hold(output);
  const excess = aig.andCount - maxGates;
  let wanted = Math.min(Math.ceil(excess / 2), Math.ceil(ROUND_SHARE * aig.andCount));
  const replacements = new Map<number, Literal>();
  for (const { node, by } of cheapestCuts(network, examples, references, excess)) {
    if (wanted <= 0) break;
    if (references.counts[node] === 0) continue;
    replacements.set(node, by);
    references.hold(by);
    // The node's count rises so that its fan-ins are not released a second time.
    references.counts[node]++;
    wanted -= 1 + references.release(aig.fanin0[node]) + references.release(aig.fanin1[node]);
  }
  const pruned = new Aig(aig.inputCount, aig.andCount);
  const copies = Int32Array.from({ length: aig.nodeCount }, (_, node) => 2 * node);
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    const by = replacements.get(node);
    copies[node] = by === undefined ? pruned.and(copyOf(aig.fanin0[node]), copyOf(aig.fanin1[node])) : copyOf(by);
  }
  return compact({ aig: pruned, outputs: outputs.map(copyOf) });
}

/** Cuts away the logic that the fewest examples need, until any circuit has at most `maxGates` gates. */
export async function pruneToFit(
  network: AigNetwork,
  examples: Examples,
  maxGates: number,
  pause: () => Promise<void>,
): Promise<AigNetwork> {
  let pruned = compact(network);
  while (pruned.aig.andCount > maxGates) {
    await pause();
    pruned = pruneOnce(pruned, examples, maxGates);
  }
  return pruned;
}
