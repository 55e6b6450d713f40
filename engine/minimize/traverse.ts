import { type Bdd, type Edge, type Isf, ONE, ZERO } from '../bdd/bdd.ts';
import { buildBdds } from '../bdd/build.ts';
import { transfer } from '../bdd/compose.ts';
import { bddSize, support } from '../bdd/measure.ts';
import { andExists, cubeOf } from '../bdd/quantify.ts';
import { sift } from '../bdd/sift.ts';
import type { Budget } from '../support/budget.ts';
import { matchSiblings, OSM_BT } from './siblings.ts';
import type { Transitions } from './transitions.ts';

/** Sees each step of a traversal: the frontier to minimise, the set chosen for it, and the next-state functions. */
type StepObserver = (bdd: Bdd, frontier: Isf, chosen: Edge, nextStates: readonly Edge[]) => void;

const CLUSTER_NODES = 1000;
const FIRST_SIFT = 5000;
const WORK_PER_STEP = 200;

/**
 * The states that some latches can reach, breadth first, as a function of the graph's inputs. Latches that are not
 * listed count as free inputs. Throws `LimitError`.
 */
export function traverse(
  { aig, latches }: Transitions,
  budget: Budget,
  observe?: StepObserver,
): { bdd: Bdd; reached: Edge } {
  const literals = latches.map(({ next }) => next);
  const { bdd, roots: nextStates } = buildBdds(aig, literals, budget, { siftAt: FIRST_SIFT });
  sift(bdd, nextStates, { work: budget.remaining / 8 });
  const primed = latches.map(({ input }) => bdd.addVariable(bdd.levels[input] + 1));
  const unprimed = new Map(primed.map((variable, index) => [variable, latches[index].input]));
  const relations = nextStates.map((next, index) => bdd.xor(bdd.variable(primed[index]), next) ^ 1);
  const clusters = planImage(bdd, relations, unprimed);
  for (const f of [...nextStates, ...clusters.flatMap(({ relation, cube }) => [relation, cube])]) bdd.hold(f);

  let reached = latches.reduce(
    (cube, { input, initial }) =>
      initial === undefined ? cube : bdd.and(cube, bdd.variable(input) ^ Number(!initial)),
    ONE,
  );
  let siftAt = Math.max(FIRST_SIFT, 2 * bddSize(bdd, bdd.held));
  for (let before = ZERO; reached !== before && reached !== ONE;) {
    // States that were explored before may be explored again, so they are the frontier's don't cares.
    const frontier = { value: bdd.and(reached, before ^ 1), care: before ^ 1 };
    const cover = matchSiblings(bdd, frontier, OSM_BT);
    let states = bddSize(bdd, [cover]) <= bddSize(bdd, [frontier.value]) ? cover : frontier.value;
    observe?.(bdd, frontier, states, nextStates);
    for (const { relation, cube } of clusters) {
      states = andExists(bdd, states, relation, cube);
      if (!bdd.crowded) continue;
      bdd.collect([states, reached]);
      if (bdd.nodeCount < siftAt) continue;
      sift(bdd, [states, reached], { work: budget.remaining / 4 });
      siftAt = Math.max(siftAt, 2 * bdd.nodeCount);
    }
    const [image] = transfer(bdd, [states], bdd, (variable) => bdd.variable(unprimed.get(variable) ?? variable));
    before = reached;
    reached = bdd.or(reached, image);
    budget.charge(WORK_PER_STEP);
  }
  return { bdd, reached };
}

/** Conjoins the latches' relations in clusters, and quantifies each variable after the last cluster that reads it. */
function planImage(bdd: Bdd, relations: Edge[], unprimed: Map<number, number>): { relation: Edge; cube: Edge }[] {
  const clusters = [ONE];
  for (const relation of inQuantifyingOrder(bdd, relations)) {
    const last = clusters[clusters.length - 1];
    const joined = bddSize(bdd, [last, relation]) <= CLUSTER_NODES ? bdd.and(last, relation) : undefined;
    if (joined !== undefined && bddSize(bdd, [joined]) <= CLUSTER_NODES) clusters[clusters.length - 1] = joined;
    else clusters.push(relation);
  }
  const lastReader = new Map([...unprimed.values()].map((variable) => [variable, 0]));
  clusters.forEach((cluster, index) => {
    for (const variable of support(bdd, [cluster])) if (!unprimed.has(variable)) lastReader.set(variable, index);
  });
  const quantified = clusters.map((): number[] => []);
  for (const [variable, index] of lastReader) quantified[index].push(variable);
  return clusters.map((relation, index) => ({ relation, cube: cubeOf(bdd, quantified[index]) }));
}

/** Greedily takes the relation that lets most variables go and brings fewest in. */
function inQuantifyingOrder(bdd: Bdd, relations: Edge[]): Edge[] {
  const waiting = new Map(relations.map((relation) => [relation, support(bdd, [relation])]));
  const readers = new Int32Array(bdd.variableCount);
  const present = new Uint8Array(bdd.variableCount);
  for (const variables of waiting.values()) for (const variable of variables) readers[variable]++;
  return relations.map(() => {
    let best = { relation: ONE, gain: -Infinity };
    for (const [relation, variables] of waiting) {
      const gain = variables.reduce(
        (sum, variable) => sum + Number(readers[variable] === 1) + present[variable] - 1,
        0,
      );
      if (gain > best.gain) best = { relation, gain };
      bdd.budget.charge(variables.length);
    }
    for (const variable of waiting.get(best.relation) ?? []) {
      readers[variable]--;
      present[variable] = 1;
    }
    waiting.delete(best.relation);
    return best.relation;
  });
}
