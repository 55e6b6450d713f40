import { type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { Aig, type AigNetwork, FALSE, type Literal, TRUE } from '../../network/aig.ts';
import type { CollapsedOutput } from './collapse.ts';
import { FunctionHasher, FunctionLibrary } from './library.ts';

const WORK_PER_NODE = 80;

/**
 * Builds BDDs so that they share their upper parts as well as their lower ones. A node that several outputs have becomes
 * a multiplexer, as usual. For each node above those, a gate says whether the inputs lead to it from the root. Outputs
 * whose BDDs begin alike but end differently, as those of priority logic do, then have the same gates for the beginning.
 */
export function sharePrefixes(outputs: readonly CollapsedOutput[], inputCount: number): AigNetwork {
  const aig = new Aig(inputCount);
  const library = new FunctionLibrary();
  const hashers = outputs.map((output) => new FunctionHasher(output));
  const owners = new Map<number, number>();
  for (const hasher of hashers) {
    const { bdd, root } = hasher.collapsed;
    const nodes = bdd.reachable([root]);
    bdd.budget.charge(WORK_PER_NODE * nodes.length);
    for (const f of nodes) owners.set(hasher.hash(f), (owners.get(hasher.hash(f)) ?? 0) + 1);
  }

  const literals = hashers.map((hasher) => {
    const { bdd, root, inputs } = hasher.collapsed;
    const selectOf = (f: Edge): Literal => aig.input(inputs[bdd.topVariable(f)]);
    const fromBelow = (f: Edge): Literal =>
      library.literalOf(hasher, f, (g) => aig.mux(selectOf(g), fromBelow(bdd.high(g)), fromBelow(bdd.low(g))));
    const isShared = (f: Edge): boolean => f <= ONE || (owners.get(hasher.hash(f)) ?? 0) > 1;
    // The map keeps the edges in the order in which they are reached, which is the same in BDDs that begin alike.
    const reached = new Map<Edge, Literal>([[root, TRUE]]);
    const reach = (f: Edge, condition: Literal): unknown => reached.set(f, aig.or(reached.get(f) ?? FALSE, condition));
    for (let level = 0; level < bdd.variableCount; level++) {
      for (const [f, condition] of [...reached].filter(([g]) => bdd.level(g) === level && !isShared(g))) {
        reached.delete(f);
        reach(bdd.low(f), aig.and(condition, selectOf(f) ^ 1));
        reach(bdd.high(f), aig.and(condition, selectOf(f)));
      }
      bdd.budget.charge(10 * reached.size);
    }
    reached.delete(ZERO);
    return aig.orAll([...reached].map(([f, condition]) => aig.and(condition, fromBelow(f))));
  });
  return { aig, outputs: literals };
}
