import type { ChoiceNetwork } from '../cuts/priority-cuts.ts';
import { Aig, type Literal, markCones } from '../network/aig.ts';
import type { Names } from '../network/patch.ts';

/**
 * A network that remembers where its nodes came from. Passes hand names on, so that nodes of the same name in two
 * snapshots are known to be equivalent without a proof.
 */
export interface Snapshot extends Omit<ChoiceNetwork, 'siblings'> {
  names?: Names;
}

/** The result of a pass that built in `aig` an image of some nodes of `source` (0 for the others), without dead nodes. */
export function derive(source: Snapshot, aig: Aig, images: Int32Array): Snapshot {
  const roots = source.outputs.map((output) => images[output >> 1] ^ (output & 1));
  const used = markCones(aig, roots);
  const copy = new Aig(aig.inputCount, Math.min(aig.andCount, source.aig.andCount));
  const copies = inputImages(aig);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    if (used[node]) copies[node] = copy.and(imageOf(copies, aig.fanin0[node]), imageOf(copies, aig.fanin1[node]));
  }
  const outputs = roots.map((root) => imageOf(copies, root));
  if (!source.names) return { aig: copy, outputs };
  const names = new Int32Array(copy.nodeCount);
  for (let node = source.aig.firstAnd; node < source.aig.nodeCount; node++) {
    const image = imageOf(copies, images[node]);
    if (source.names[node] && copy.isAnd(image >> 1)) names[image >> 1] ||= source.names[node] ^ (image & 1);
  }
  return { aig: copy, outputs, names };
}

/** A literal for each node of a graph, filled in for the inputs, which stand for themselves. */
export function inputImages(aig: Aig): Int32Array {
  const images = new Int32Array(aig.nodeCount);
  for (let input = 1; input < aig.firstAnd; input++) images[input] = 2 * input;
  return images;
}

export function imageOf(images: Int32Array, literal: Literal): Literal {
  return images[literal >> 1] ^ (literal & 1);
}
