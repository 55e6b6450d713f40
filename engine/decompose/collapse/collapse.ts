import type { Bdd, Edge } from '../../bdd/bdd.ts';
import { buildBdds } from '../../bdd/build.ts';
import { bddSize } from '../../bdd/measure.ts';
import { depthFirstOrder, staticOrder } from '../../bdd/order.ts';
import { sift } from '../../bdd/sift.ts';
import { matchSiblings, OSM_BT } from '../../minimize/siblings.ts';
import { copyCones } from '../../network/aig.ts';
import type { Specification } from '../../network/circuit.ts';
import type { Budget } from '../../support/budget.ts';
import { attempt } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { cheapest } from '../estimate.ts';
import { type OutputCone, conesOf } from './cones.ts';

/** One output, collapsed into a BDD of its own. */
export interface CollapsedOutput {
  output: number;
  bdd: Bdd;
  root: Edge;
  /** The specification's input for each variable of the BDD. */
  inputs: number[];
  /** The nodes that the BDD has beyond one for each input, as of the last time that its order was sifted. */
  excess: number;
}

/** Limits for each gate of a cone: the work to collapse it, and the nodes of its BDD. */
const PER_GATE = { work: 4e4, nodes: 3 };
/** The share of an output's work for trying one fixed order. */
const TRY_SHARE = 1 / 8;
/** The share of the work that may go to outputs which are given up. Arithmetic reaches it quickly. */
const WASTED_SHARE = 0.15;
/** An output starts from the order of a recent one that has this share of its inputs. */
const SIMILAR = { recent: 40, share: 0.75 };
/** That order is kept without sifting if the BDD is at most this many times the size of the other output's. */
const TOLERANCE = 2;
/** One output can leave its order partly open, so up to this many others with the same inputs are sifted with it. */
const MOST_PEERS = 5;
const FIRST_SIFT = 1000;

/** The BDDs of the outputs that have small ones, narrowest first. Outputs with similar supports get similar orders. */
export function collapseOutputs(specification: Specification, budget: Budget, random: Random): CollapsedOutput[] {
  const cones = conesOf(specification, budget).sort((a, b) => a.inputs.length - b.inputs.length);
  const groups = new Map<string, OutputCone[]>();
  for (const cone of cones) if (!groups.get(cone.inputs.join())?.push(cone)) groups.set(cone.inputs.join(), [cone]);
  const collapsed: CollapsedOutput[] = [];
  let wastable = WASTED_SHARE * budget.remaining;
  for (const group of groups.values()) {
    for (const [index, cone] of group.entries()) {
      const { nodeCount } = cone.aig;
      const peers = index === 0 ? random.shuffle(group.slice(1)).slice(0, MOST_PEERS) : [];
      const part = budget.part(Math.min(wastable, PER_GATE.work * nodeCount * (1 + peers.length)));
      if (part.exhausted) return collapsed;
      const similar = mostSimilar(collapsed, cone);
      const result = attempt(
        () => (similar && inOrderOf(similar, cone, part)) ?? inOwnOrder(cone, peers, similar, part),
      );
      if (result && result.bdd.nodeCount <= PER_GATE.nodes * nodeCount) collapsed.push(result);
      else wastable -= part.spent;
    }
  }
  return collapsed;
}

function mostSimilar(earlier: readonly CollapsedOutput[], { inputs }: OutputCone): CollapsedOutput | undefined {
  const own = new Set(inputs);
  let best: CollapsedOutput | undefined;
  let most = SIMILAR.share * inputs.length;
  for (const other of earlier.slice(-SIMILAR.recent)) {
    const common = other.inputs.reduce((count, input) => count + Number(own.has(input)), 0);
    if (common >= most) [best, most] = [other, common];
  }
  return best;
}

/** The output under the order of a similar one, if that suits it. */
function inOrderOf(similar: CollapsedOutput, cone: OutputCone, budget: Budget): CollapsedOutput | undefined {
  const options = { order: orderLike(similar, cone), siftAt: Infinity };
  const built = attempt(() => buildBdds(cone.aig, cone.outputs, budget.part(TRY_SHARE * budget.remaining), options));
  const result = built && finished(cone, built.bdd, built.roots);
  const fits = result && result.bdd.nodeCount <= TOLERANCE * (cone.inputs.length + similar.excess);
  return fits ? { ...result, excess: similar.excess } : undefined;
}

/** The output under an order that is sifted from the best of a few starts. Throws `LimitError`. */
function inOwnOrder(
  cone: OutputCone,
  peers: readonly OutputCone[],
  similar: CollapsedOutput | undefined,
  budget: Budget,
): CollapsedOutput {
  const { aig } = cone;
  const roots = [...cone.outputs, ...peers.flatMap((peer) => copyCones(peer.aig, peer.outputs, aig))];
  const orders = [depthFirstOrder(aig, roots, 'deep'), depthFirstOrder(aig, roots, 'shallow'), staticOrder(aig, roots)];
  if (similar) orders.push(orderLike(similar, cone));
  let best: { bdd: Bdd; roots: Edge[] } | undefined;
  let work = TRY_SHARE * budget.remaining;
  for (const order of orders) {
    const limits = budget.part(work);
    const built = attempt(() => buildBdds(aig, roots, limits, { order, siftAt: Infinity }));
    built?.bdd.collect(built.roots);
    if (!built || built.bdd.nodeCount >= (best?.bdd.nodeCount ?? Infinity)) continue;
    // An order that takes several times the work of the best one so far will hardly beat it.
    [best, work] = [built, Math.min(work, 3 * limits.spent)];
  }
  best ??= buildBdds(aig, roots, budget, { order: orders[0], siftAt: FIRST_SIFT });
  const { bdd } = best;
  bdd.budget = budget;
  if (bdd.nodeCount > cone.inputs.length + 1) sift(bdd, best.roots, { passes: 3, work: budget.remaining / 2 });
  const excess = Math.max(...best.roots.map((root) => bddSize(bdd, [root]))) - cone.inputs.length;
  return { ...finished(cone, bdd, best.roots), excess };
}

/** Spends the output's don't cares on a smaller BDD, and frees all other nodes. */
function finished({ output, inputs }: OutputCone, bdd: Bdd, [value, care]: Edge[]): Omit<CollapsedOutput, 'excess'> {
  const cover = attempt(() => matchSiblings(bdd, { value, care }, OSM_BT)) ?? value;
  const [root] = cheapest([value, cover], 1, (f) => bddSize(bdd, [f]));
  bdd.collect([root]);
  return { output, bdd, root, inputs };
}

/** The order of another output. An input which that one lacks goes just after its depth-first predecessor. */
function orderLike(other: CollapsedOutput, { aig, outputs, inputs }: OutputCone): number[] {
  const own = depthFirstOrder(aig, outputs, 'deep');
  const levels = new Map(other.inputs.map((input, variable) => [input, other.bdd.levels[variable]]));
  const places: number[] = [];
  let last = 0;
  for (const variable of own) last = places[variable] = levels.get(inputs[variable]) ?? last + 1 / (own.length + 1);
  return own.toSorted((a, b) => places[a] - places[b]);
}
