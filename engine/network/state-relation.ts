import { Aig, type AigNetwork, compact, FALSE, type Literal, markCones } from './aig.ts';
import type { Latch, Ports, StateRelation } from './ports.ts';
import { decoded, encoded } from './state-codes.ts';

/** The value of each latch that has one, by its name. */
export type States = Map<string, Literal>;

export const NO_RELATION: StateRelation = { variables: [], ands: [], added: [], moved: [], invariants: [] };

/** Folds a relation's graph from its variables up, and gives a function that looks up what a node came to. */
function folded<Value>(
  { variables, ands }: StateRelation,
  constant: Value,
  ofVariable: (name: string) => Value,
  ofAnd: (a: Value, b: Value, first: Literal, second: Literal) => Value,
): (literal: Literal) => Value {
  const values = [constant, ...variables.map(ofVariable)];
  for (let at = 0; at < ands.length; at += 2)
    values.push(ofAnd(values[ands[at] >> 1], values[ands[at + 1] >> 1], ands[at], ands[at + 1]));
  return (literal) => values[literal >> 1];
}

/** Builds a relation's functions in a graph. One that reads a latch without a value has none. */
export function functionsIn(
  aig: Aig,
  relation: StateRelation,
  states: ReadonlyMap<string, Literal>,
): (literal: Literal) => Literal | undefined {
  const nodeOf = folded<Literal | undefined>(
    relation,
    FALSE,
    (name) => states.get(name),
    (a, b, first, second) =>
      a === undefined || b === undefined ? undefined : aig.and(a ^ (first & 1), b ^ (second & 1)),
  );
  return (literal) => {
    const node = nodeOf(literal);
    return node === undefined ? undefined : node ^ (literal & 1);
  };
}

/** For each function, a latch that it reads, provided that all of those have one key. A constant has null. */
export function alikeLatches(
  relation: StateRelation,
  keys: ReadonlyMap<string, string>,
): (literal: Literal) => string | null | undefined {
  return folded<string | null | undefined>(
    relation,
    null,
    (name) => (keys.has(name) ? name : undefined),
    (a, b) => (a === null ? b : b === null || (a && b && keys.get(a) === keys.get(b)) ? a : undefined),
  );
}

/** The relation's graph, with its variables as the inputs. */
export function relationGraph(relation: StateRelation, literals: readonly Literal[]): AigNetwork {
  const aig = new Aig(relation.variables.length, relation.ands.length);
  const functions = functionsIn(aig, relation, statesIn(aig, relation.variables));
  return { aig, outputs: literals.map((literal) => functions(literal) ?? FALSE) };
}

/** The latches that some of a relation's functions read. */
export function latchesReadBy(relation: StateRelation, literals: readonly Literal[]): string[] {
  const { aig, outputs } = relationGraph(relation, literals);
  const marks = markCones(aig, outputs);
  return relation.variables.filter((_, input) => marks[input + 1]);
}

/** The values of the added latches that have one. */
export function addedValues({ added }: StateRelation): Literal[] {
  return added.flatMap(({ value }) => value ?? []);
}

/** Each name as the input of a graph that has its position. */
export function statesIn(aig: Aig, names: readonly string[]): States {
  return new Map(names.map((name, input) => [name, aig.input(input)]));
}

/** Makes a relation of functions in a graph whose inputs have the `names`. It keeps only the gates and names that they need. */
export function relationOf(
  graph: Aig,
  names: readonly string[],
  { added, moved, invariants }: Omit<StateRelation, 'variables' | 'ands'>,
): StateRelation {
  const roots = [...added.map(({ value = FALSE }) => value), ...moved.map(({ value }) => value), ...invariants];
  const { aig, outputs } = compact({ aig: graph, outputs: roots });
  const marks = markCones(aig, outputs);
  let used = 0;
  const nodes = Array.from(marks, (mark, node) => (node > 0 && mark ? ++used : 0));
  const renamed = (literal: Literal): Literal => 2 * nodes[literal >> 1] + (literal & 1);
  const ands: Literal[] = [];
  for (let node = aig.firstAnd; node < aig.nodeCount; node++)
    if (marks[node]) ands.push(renamed(aig.fanin0[node]), renamed(aig.fanin1[node]));
  const values = outputs.map(renamed);
  return {
    variables: names.filter((_, input) => marks[input + 1]),
    ands,
    added: added.map((one, at) => (one.value === undefined ? one : { ...one, value: values[at] })),
    moved: moved.map(({ name }, at) => ({ name, value: values[added.length + at] })),
    invariants: values.slice(added.length + moved.length),
  };
}

/** Gives some latches the values that a relation's functions have in those same states. */
export function define(
  aig: Aig,
  relation: StateRelation,
  latches: readonly { name: string; value?: Literal }[],
  states: States,
): void {
  const functions = functionsIn(aig, relation, states);
  for (const { name, value } of latches) {
    const literal = value === undefined ? undefined : functions(value);
    if (literal !== undefined) states.set(name, literal);
  }
}

/** Latches with the same key have the same clock edge and the same asynchronous reset. */
export function timingKey({ clock, trigger = 'rising', reset }: Latch): string {
  return JSON.stringify([clock, trigger, reset?.asynchronous ? [reset.net, reset.activeHigh] : null]);
}

/** Whether a latch is a flip-flop whose value at power-up is known. */
export function startsKnown({ trigger = 'rising', initial }: Latch): boolean {
  return (trigger === 'rising' || trigger === 'falling') && (initial === 'zero' || initial === 'one');
}

function withPolarities({ latches }: Ports, states: States): States {
  for (const { name, inverted } of latches)
    if (inverted && states.has(name)) states.set(name, Number(states.get(name)) ^ 1);
  return states;
}

function translate(aig: Aig, { recoded = [] }: Ports, from: 'source' | 'netlist', states: States): void {
  for (const recoding of recoded) {
    const [given, wanted] = [recoding[from], recoding[from === 'source' ? 'netlist' : 'source']];
    const bits = given.latches.flatMap((name) => states.get(name) ?? []);
    if (bits.length < given.latches.length) continue;
    encoded(aig, decoded(aig, bits, given.codes), wanted.codes).forEach((bit, at) =>
      states.set(wanted.latches[at], bit),
    );
  }
}

/**
 * The source's state, from what the latches of a netlist with these ports store. A latch that is unused, or that has been
 * moved forward, has no value. The values are literals of `aig`, so 0 and 1 give 0 and 1.
 */
export function sourceStates(aig: Aig, ports: Ports, stored: ReadonlyMap<string, Literal>): States {
  const states = withPolarities(ports, new Map(stored));
  if (ports.relation) define(aig, ports.relation, ports.relation.moved, states);
  for (const { name, reason, other = '' } of ports.removed ?? []) {
    const base = reason === 'zero' || reason === 'one' ? FALSE : states.get(other);
    if (base !== undefined) states.set(name, base ^ Number(reason === 'one' || reason === 'opposite'));
  }
  translate(aig, ports, 'netlist', states);
  return states;
}

/** The other way round. A latch that has been moved backward holds what the source no longer knows, so it has no value. */
export function storedStates(aig: Aig, ports: Ports, source: ReadonlyMap<string, Literal>): States {
  const states = new Map(source);
  translate(aig, ports, 'source', states);
  if (ports.relation) define(aig, ports.relation, ports.relation.added, states);
  return withPolarities(ports, states);
}
