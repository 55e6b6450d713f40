import { Bdd } from '../bdd/bdd.ts';
import { bddToAig, transfer } from '../bdd/compose.ts';
import { bddSize, mintermShare } from '../bdd/measure.ts';
import { staticOrder } from '../bdd/order.ts';
import { sift } from '../bdd/sift.ts';
import { Aig, type AigNetwork, copyCones, type Literal, TRUE } from '../network/aig.ts';
import { type Circuit, type CutLogic, withInputCare } from '../network/circuit.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { inductiveExclusions } from './clauses.ts';
import { relatedGroups, setsNear } from './groups.ts';
import { type Transitions, transitionsOf } from './transitions.ts';
import { traverse } from './traverse.ts';

interface Reachability {
  /** The circuit with every output free in the states that are never reached. */
  circuit: Circuit;
  /** One output, a function of the logic's inputs: 1 in every state that can be reached. */
  reached: AigNetwork;
  /** The share of all states that `reached` holds, where the groups do not overlap. */
  share: number;
  /** False where the latches had to be traversed in groups, which leaves some unreachable states in `reached`. */
  complete: boolean;
}

const DEFAULT_WORK = 4e8;
const MOST_NODES = 1_000_000;
/** A larger set would cost the mapper and the prover more than its don't cares bring. */
const MOST_SET_NODES = 5000;
/** More latches than this are not tried at once. */
const MOST_LATCHES = 256;
const GROUP_SIZE = 24;
/** The most work for one group of a whole design. */
const GROUP_WORK = 1e7;
/** Induction takes a step for each value that a register can have, and is left with the largest groups. */
const INDUCTION_FACTOR = 4;

/** The states that some latches can reach, in the graph `target`, and their share of all. Undefined if that takes more work. */
export function reachedSet(
  transitions: Transitions,
  target: Aig,
  budget: Budget,
  work: number,
): { set: Literal; share: number } | undefined {
  return attempt(() => {
    const { bdd, reached } = traverse(transitions, budget.part(work, MOST_NODES));
    const alone = new Bdd(bdd.variableCount, budget.part(work), bdd.order);
    const [set] = transfer(bdd, [reached], alone);
    sift(alone, [set]);
    if (bddSize(alone, [set]) > MOST_SET_NODES) return undefined;
    return { set: bddToAig(alone, [set], target)[0], share: mintermShare(alone, set) };
  });
}

/**
 * Frees a sequential circuit's outputs in its unreachable states. Where the whole machine is too much for the budget,
 * groups of latches are traversed with the others as free inputs, and the product of their sets is still inductive.
 * In a design that was read for a family, the groups are of related latches, and induction stands in where a BDD fails.
 * It depends on the circuit and the budget alone, so a later check finds the same set.
 */
export function withUnreachableFree(
  circuit: Circuit,
  budget: Budget = new Budget({ work: DEFAULT_WORK }),
): Reachability {
  const transitions = transitionsOf(circuit);
  const aig = new Aig(circuit.aig.inputCount);
  const sets: Literal[] = [];
  let share = 1;
  const tryGroup = (latches: Transitions['latches'], work: number): boolean => {
    const found = reachedSet({ aig: transitions.aig, latches }, aig, budget, work);
    if (!found) return false;
    sets.push(found.set);
    share *= found.share;
    return true;
  };

  const count = transitions.latches.length;
  const complete =
    count <= (circuit.ports.inference ? 2 * GROUP_SIZE : MOST_LATCHES) &&
    tryGroup(transitions.latches, budget.remaining / 2);
  if (!complete && circuit.ports.inference) {
    const names = circuit.ports.latches.map(({ name }) => name);
    const related = relatedGroups(transitions, names);
    related.forEach((group, done) => {
      const work = Math.min(GROUP_WORK, (2 * budget.remaining) / (related.length - done));
      if (group.length <= GROUP_SIZE && tryGroup(group, work / 2)) return;
      sets.push(inductiveExclusions(transitions.aig, group, aig, budget.part(INDUCTION_FACTOR * work)) ?? TRUE);
    });
    const found = [...new Set(sets)].filter((set) => set !== TRUE);
    const all = aig.andAll(found);
    const freed = { ...withInputCare(circuit, aig, all), cut: withNearSets(circuit, aig, found) };
    return { circuit: freed, reached: { aig, outputs: [all] }, share, complete };
  }
  const groups = complete ? [] : groupsOf(transitions, Math.min(GROUP_SIZE, Math.ceil(count / 2)));
  for (let group = groups.pop(); group; group = groups.pop()) {
    if (budget.exhausted) break;
    if (tryGroup(group, budget.remaining / (groups.length + 2)) || group.length === 1) continue;
    groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  }
  const reached = aig.andAll(sets);
  return { circuit: withInputCare(circuit, aig, reached), reached: { aig, outputs: [reached] }, share, complete };
}

/**
 * The logic that is mapped, with each output free outside those sets that it has an input in common with. The others could
 * not simplify it, and would make its care so rare that no random row would meet it.
 */
function withNearSets(circuit: Circuit, source: Aig, sets: readonly Literal[]): CutLogic {
  const logic = circuit.cut ?? { ...circuit, cells: [] };
  const aig = new Aig(logic.aig.inputCount, logic.aig.andCount);
  const [values, cares] = [logic.values, logic.cares].map((literals) => copyCones(logic.aig, literals, aig));
  const near = setsNear(aig, values, copyCones(source, sets, aig));
  return {
    aig,
    values,
    cares: cares.map((care, output) => aig.and(care, aig.andAll(near[output]))),
    cells: logic.cells,
  };
}

/** Runs of latches in the static order, which keeps together those that meet in the logic. */
function groupsOf({ aig, latches }: Transitions, size: number): Transitions['latches'][] {
  const nextStates = latches.map(({ next }) => next);
  const places = new Map(staticOrder(aig, nextStates).map((input, place) => [input, place]));
  const sorted = latches.toSorted((a, b) => (places.get(a.input) ?? 0) - (places.get(b.input) ?? 0));
  return range(Math.ceil(sorted.length / size)).map((group) => sorted.slice(group * size, (group + 1) * size));
}
