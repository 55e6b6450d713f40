// The states that small groups of flip-flops never have are don't cares for all logic that reads them.
import { buildBdds } from '../bdd/build.ts';
import { bddToAig } from '../bdd/compose.ts';
import { support } from '../bdd/measure.ts';
import { relatedGroups, setsNear } from '../minimize/groups.ts';
import { reachedSet } from '../minimize/reachable.ts';
import { matchSiblings, OSM_BT } from '../minimize/siblings.ts';
import { transitionsOf } from '../minimize/transitions.ts';
import { Aig, copyCones, type Literal, markCones, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { GraphCopy } from '../network/cut-logic.ts';
import { logicInputNames, type StateRelation } from '../network/ports.ts';
import {
  functionsIn,
  NO_RELATION,
  relationOf,
  sourceStates,
  startsKnown,
  statesIn,
  timingKey,
} from '../network/state-relation.ts';
import { groupBy } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { sensitiveLatches } from '../verify/sensitive-pins.ts';
import { type Machine, movedTo, type Root, valuesOf } from './machine.ts';
import { wishOf } from './state-machines.ts';

/** The work of all traversals of a design, and of one. */
const WORK = { least: 4e6, perGate: 500, perGroup: 4e5 };
const MOST_LATCHES = 20;
/** A set of more gates than this slows the search down more than it helps. */
const MOST_GATES = 120;

/**
 * The sets of states that groups of related flip-flops stay in, with all else free. A flip-flop that is kept or safe, or
 * that leads to a sensitive pin, is in none. `scale` multiplies the work.
 */
export function reachedStatesOf(circuit: Circuit, scale: number): StateRelation {
  const { ports } = circuit;
  const sensitive = sensitiveLatches(circuit);
  const transitions = transitionsOf(circuit);
  const latchOf = ({ input }: { input: number }): (typeof ports.latches)[number] =>
    ports.latches[input - ports.inputs.length];
  const free = transitions.latches.filter((one) => {
    const latch = latchOf(one);
    return startsKnown(latch) && !sensitive.has(latch.name) && wishOf(latch.attributes) !== 'keep';
  });
  const groups = relatedGroups(
    { ...transitions, latches: free },
    free.map((one) => latchOf(one).name),
  )
    .flatMap((group) => [...groupBy(group, (one) => timingKey(latchOf(one))).values()])
    .filter(({ length }) => length > 1 && length <= MOST_LATCHES)
    .sort((a, b) => a.length - b.length);
  const budget = new Budget({ work: scale * (WORK.least + WORK.perGate * circuit.aig.andCount) });
  const aig = new Aig(circuit.aig.inputCount);
  const distinct = new Map(
    groups.map((group) => [
      group
        .map(({ input }) => input)
        .sort((a, b) => a - b)
        .join(),
      group,
    ]),
  );
  const sets = [...distinct.values()].map((latches) => {
    const before = aig.andCount;
    const found = budget.exhausted
      ? undefined
      : reachedSet({ ...transitions, latches }, aig, budget, scale * WORK.perGroup);
    return found && aig.andCount - before <= MOST_GATES ? found.set : TRUE;
  });
  const invariants = [...new Set(sets)].filter((set) => set !== TRUE);
  return relationOf(aig, logicInputNames(ports), { ...NO_RELATION, invariants });
}

/** The invariants in a machine's graph, but for those that read a latch which it lacks. */
function setsIn({ aig, ports, registers, removed }: Machine, reached: StateRelation): Literal[] {
  const stored = statesIn(aig, logicInputNames(ports));
  ports.latches.forEach(({ name }, at) => registers[at] || stored.delete(name));
  const functions = functionsIn(aig, reached, sourceStates(aig, { ...ports, recoded: undefined, removed }, stored));
  return reached.invariants.flatMap((invariant) => functions(invariant) ?? []).filter((set) => set !== TRUE);
}

/** The outermost gates that read only some inputs. */
function gatesOn(aig: Aig, isInside: Uint8Array, isRoot: ReadonlySet<number>): Literal[] {
  const outermost = new Set<number>();
  for (let node = aig.firstAnd; node < isInside.length; node++) {
    const fanins = [aig.fanin0[node] >> 1, aig.fanin1[node] >> 1];
    isInside[node] = isInside[fanins[0]] & isInside[fanins[1]];
    for (const one of isInside[node] ? (isRoot.has(node) ? [node] : []) : fanins)
      if (isInside[one] && aig.isAnd(one)) outermost.add(one);
  }
  return [...outermost].map((node) => 2 * node);
}

/**
 * The machine with its claim to the invariants. A function of one group alone is replaced by its `osm_bt` cover under the
 * group's set, where that reads fewer flip-flops.
 */
export function minimisedUnder(machine: Machine, reached: StateRelation): Machine {
  const { aig: source, ports } = machine;
  const { nodeCount } = source;
  const sets = setsIn(machine, reached);
  if (sets.length === 0) return machine;
  const isRoot = new Set(valuesOf(machine).map((root) => root >> 1));
  const aig = new Aig(source.inputCount, source.andCount);
  const copy = new GraphCopy(source, aig);
  for (let input = 0; input < aig.inputCount; input++) copy.setInput(input, aig.input(input));
  for (const set of sets) {
    const gates = gatesOn(source, markCones(source, [set]).slice(0, nodeCount), isRoot);
    attempt(() => {
      const {
        bdd,
        roots: [care, ...values],
      } = buildBdds(source, [set, ...gates], new Budget({ work: WORK.perGroup }));
      values.forEach((value, at) => {
        const cover = matchSiblings(bdd, { value, care }, OSM_BT);
        if (support(bdd, [cover]).length < support(bdd, [value]).length)
          copy.replace(gates[at], bddToAig(bdd, [cover], aig)[0]);
      });
    });
  }
  const claim = new Aig(source.inputCount);
  const relation = relationOf(claim, logicInputNames(ports), {
    ...NO_RELATION,
    invariants: copyCones(source, sets, claim),
  });
  return { ...movedTo(machine, aig, (literal) => copy.of(literal)), ports: { ...ports, relation } };
}

/** The machine with each root free outside the sets that it reads. A reset still has to work in every state. */
export function withUnreachedFree(machine: Machine): Machine {
  const { aig, ports, outputs, nets, registers } = machine;
  const sets = setsIn(machine, ports.relation ?? NO_RELATION);
  if (sets.length === 0) return machine;
  const roots = [...outputs, ...nets.values()].map(({ value }) => value);
  const pins = registers.flatMap((register) => (register ? [register.data, register.enable] : []));
  const near = new Map(
    setsNear(aig, [...roots, ...pins], sets).map((own, at) => [roots[at] ?? pins[at - roots.length], own]),
  );
  const occurs = (...literals: Literal[]): Literal =>
    aig.andAll([...new Set(literals.flatMap((literal) => near.get(literal) ?? []))]);
  const freed = ({ value, care }: Root): Root => ({ value, care: aig.and(care, occurs(value)) });
  return {
    ...machine,
    outputs: outputs.map(freed),
    nets: new Map([...nets].map(([name, root]) => [name, freed(root)])),
    registers: registers.map((register, at) => {
      if (!register) return undefined;
      const { data, enable, reset, care } = register;
      const matters = ports.latches[at].reset?.asynchronous
        ? occurs(data, enable)
        : aig.or(occurs(data, enable), reset);
      return { ...register, care: aig.and(care, matters), isExact: care === TRUE };
    }),
  };
}
