// Checks what a netlist's `relation` claims, by making circuit and netlist have the same latches again. The circuit gains
// the netlist's added latches, and the netlist regains those that were moved. The usual proof then assumes the relation in
// one state and shows it for the next, which is an induction.
import type { NamedNetlist } from '../formats/format.ts';
import { controlNets, withPlainLatches } from '../formats/latches.ts';
import { Aig, type AigNetwork, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { aigToNetlist } from '../network/convert.ts';
import { netSignals } from '../network/nets.ts';
import { type Latch, type LatchControl, logicInputNames, type Ports, type StateRelation } from '../network/ports.ts';
import {
  addedValues,
  alikeLatches,
  define,
  functionsIn,
  latchesReadBy,
  NO_RELATION,
  sourceStates,
  type States,
  startsKnown,
  statesIn,
  timingKey,
} from '../network/state-relation.ts';
import { quoted } from '../support/text.ts';

function isWellFormed({ variables, ands, added, moved, invariants }: StateRelation): boolean {
  const isBelow = (literal: Literal, nodes: number): boolean =>
    Number.isInteger(literal) && literal >= 0 && literal < 2 * nodes;
  const values = [...[...added, ...moved].map(({ value = FALSE }) => value), ...invariants];
  return (
    ands.length % 2 === 0 &&
    ands.every((literal, at) => isBelow(literal, 1 + variables.length + (at >> 1))) &&
    values.every((literal) => isBelow(literal, 1 + variables.length + ands.length / 2))
  );
}

const keysOf = (latches: readonly Latch[], keyOf: (latch: Latch) => string): Map<string, string> =>
  new Map(latches.map((latch) => [latch.name, keyOf(latch)]));

/** Why a relation cannot be right, whatever the logic is. `source` has the latches of the netlist's state codes. */
export function relationFault(source: Ports, relation: StateRelation): string | undefined {
  if (!isWellFormed(relation)) return "the netlist's relation to its source's flip-flops is damaged";
  const taken = new Set(logicInputNames(source));
  const timings = keysOf(source.latches.filter(startsKnown), timingKey);
  const alike = alikeLatches(relation, timings);
  for (const { name, like, value } of relation.added) {
    const latch = `the added latch ${quoted(name)}`;
    if (taken.size === taken.add(name).size) return `${latch} has a name that is taken`;
    if (!timings.has(like)) return `${latch} is like no flip-flop of the specification that has an initial value`;
    const read = value === undefined ? null : alike(value);
    if (read === undefined || timings.get(read ?? like) !== timings.get(like))
      return `${latch} does not follow from flip-flops with one clock edge and reset`;
  }
  const stranger = relation.moved.find(({ name }) => !timings.delete(name));
  if (stranger) return `the moved latch ${quoted(stranger.name)} is no flip-flop of the specification`;
  const recoded = new Set(source.recoded?.flatMap(({ netlist }) => netlist.latches));
  const own = new Set(source.latches.map(({ name }) => name));
  const unknown = latchesReadBy(relation, relation.invariants).find((name) => recoded.has(name) || !own.has(name));
  return unknown && `an invariant reads ${quoted(unknown)}, which is no latch of the specification`;
}

/** The values of a relation's functions at power-up and under reset. `inverted` marks the latches that store a complement. */
function fixedValues(
  relation: StateRelation,
  latches: readonly Latch[],
  inverted: readonly boolean[] = [],
): (literal: Literal) => Pick<Latch, 'initial'> & { resetsTo: boolean } {
  const [start, reset] = [({ initial }: Latch) => initial === 'one', ({ reset }: Latch) => reset?.value === true].map(
    (valueOf) =>
      functionsIn(
        new Aig(0),
        relation,
        new Map(latches.map((latch, at) => [latch.name, Number(valueOf(latch)) ^ Number(inverted[at] ?? false)])),
      ),
  );
  return (literal) => ({ initial: start(literal) ? 'one' : 'zero', resetsTo: reset(literal) === TRUE });
}

/** The ports with the added latches after their own. One without a value starts and resets as the netlist's does. */
export function withAddedLatches(source: Ports, relation: StateRelation, given: readonly Latch[]): Ports {
  const [ours, theirs] = [source.latches, given].map((all) => new Map(all.map((latch) => [latch.name, latch])));
  const valuesOf = fixedValues(relation, source.latches);
  const added = relation.added.map(({ name, like, value }): Latch => {
    const { clock, trigger, reset } = ours.get(like) as Latch;
    const { reset: own, inverted = false } = theirs.get(name) ?? {};
    const { initial, resetsTo } =
      value === undefined ? ({ initial: 'unknown', resetsTo: own?.value !== inverted } as const) : valuesOf(value);
    return { name, initial, clock, trigger, ...(reset?.asynchronous && { reset: { ...reset, value: resetsTo } }) };
  });
  return { ...source, latches: [...source.latches, ...added], relation };
}

/**
 * Gives the next value of a function of latches in the shape that a flip-flop with some pins has it: the enable and the reset that
 * those latches share come after the function, and not before. That is the same value, but a multiplier in the other shape
 * would have no inner signal in common with the netlist's. Undefined unless they share those pins.
 */
function nextValuesBehindPins(
  { aig: source, values, ports }: Circuit,
  aig: Aig,
  states: States,
  relation: StateRelation,
): (value: Literal, latch: Latch | undefined) => Literal | undefined {
  const inputs = logicInputNames(ports).map((name) => states.get(name) as Literal);
  const [outputs, nets] = [copyCones(source, values, aig, inputs), controlNets(ports)];
  const isOn = ({ net, activeHigh }: LatchControl): Literal => {
    const place = nets.get(net) ?? { input: -1 };
    return ('input' in place ? inputs[place.input] : outputs[place.output]) ^ Number(!activeHigh);
  };
  const shapeFor = (hasEnable: boolean, hasReset: boolean): ((value: Literal) => Literal | undefined) => {
    const pins = new Map<string, { loads: Literal; resets: Literal }>();
    const [loaded, cleared]: States[] = [new Map(), new Map()];
    ports.latches.forEach(({ name, enable, reset }, at) => {
      const [data, enables] = [outputs[ports.outputs.length + at], enable ? isOn(enable) : TRUE];
      const asked = reset && !reset.asynchronous ? isOn(reset) : FALSE;
      const resets = reset?.needsEnable ? aig.and(asked, enables) : asked;
      const running = hasEnable ? data : aig.mux(enables, data, states.get(name) as Literal);
      cleared.set(name, Number(reset?.value ?? false));
      loaded.set(name, hasReset ? running : aig.mux(hasEnable ? asked : resets, cleared.get(name) as Literal, running));
      pins.set(name, {
        loads: hasEnable ? aig.or(enables, hasReset ? FALSE : resets) : TRUE,
        resets: hasReset ? resets : FALSE,
      });
    });
    const alike = alikeLatches(
      relation,
      new Map([...pins].map(([name, { loads, resets }]) => [name, `${loads} ${resets}`])),
    );
    const functions = [cleared, loaded, states].map((own) => functionsIn(aig, relation, own));
    return (value) => {
      const { loads = TRUE, resets } = pins.get(alike(value) ?? '') ?? {};
      const [ifReset = FALSE, ifLoaded = FALSE, ifHeld = FALSE] = functions.map((functionOf) => functionOf(value));
      return resets === undefined ? undefined : aig.mux(resets, ifReset, aig.mux(loads, ifLoaded, ifHeld));
    };
  };
  const shapes: ReturnType<typeof shapeFor>[] = [() => undefined];
  return (value, latch) => {
    const [hasEnable, hasReset] = [latch?.enable !== undefined, latch?.reset?.asynchronous === false];
    return (shapes[2 * Number(hasEnable) + Number(hasReset)] ??= shapeFor(hasEnable, hasReset))(value);
  };
}

/**
 * The circuit with the added latches. One with a value takes that of the listed next states, which therefore always matter.
 * Of the others nothing is asked. `coded` is the `original` with the netlist's state codes.
 */
export function withAddedStates(
  original: Circuit,
  coded: Circuit,
  { relation = NO_RELATION, latches: given }: Ports,
): Circuit {
  const source = withPlainLatches(coded);
  const ports = withAddedLatches(source.ports, relation, given);
  const names = logicInputNames(ports);
  const aig = new Aig(names.length, source.aig.andCount);
  const states = statesIn(aig, names);
  const inputs = logicInputNames(source.ports).map((name) => states.get(name) as Literal);
  const [values, cares] = [source.values, source.cares].map((roots) => copyCones(source.aig, roots, aig, inputs));
  const { length: first } = ports.outputs;
  const { latches } = source.ports;
  const nextOf = functionsIn(aig, relation, new Map(latches.map(({ name }, at) => [name, values[first + at]])));
  const read = new Set(latchesReadBy(relation, addedValues(relation)));
  latches.forEach(({ name }, at) => read.has(name) && (cares[first + at] = TRUE));
  const behindPins = nextValuesBehindPins(
    original,
    aig,
    sourceStates(aig, { ...ports, latches: [], relation: undefined }, states),
    relation,
  );
  const theirs = new Map(given.map((latch) => [latch.name, latch]));
  const nexts = relation.added.map(({ name, value }) =>
    value === undefined ? undefined : (behindPins(value, theirs.get(name)) ?? nextOf(value)),
  );
  const withAdded = (own: Literal[], added: Literal[]): Literal[] => [
    ...own.slice(0, first + latches.length),
    ...added,
    ...own.slice(first + latches.length),
  ];
  return {
    ports,
    aig,
    values: withAdded(
      values,
      nexts.map((next) => next ?? FALSE),
    ),
    cares: withAdded(
      cares,
      nexts.map((next) => Number(next !== undefined)),
    ),
  };
}

/**
 * An aligned netlist with its moved latches back. Each is a function of flip-flops that have all their pins in common
 * but the data, so it gets those pins and that function of their data. Gives the cause where that is not so.
 */
export function withMovedLatchesBack(design: NamedNetlist, inverted: readonly boolean[]): NamedNetlist | string {
  const { ports, netlist } = design;
  const { relation, removed = [] } = ports;
  if (!relation?.moved.length) return design;
  const nets = netSignals(ports, netlist);
  const pinsOf = ({ clock, trigger, enable, reset }: Latch): string =>
    JSON.stringify([
      [clock, enable?.net, reset?.net].map((net) => nets.get(net ?? '') ?? net),
      [trigger, enable?.activeHigh, reset?.activeHigh, reset?.asynchronous, enable && reset?.needsEnable === true],
    ]);
  const gone = new Set(removed.map(({ name }) => name));
  const defined = new Set(relation.added.flatMap(({ name, value }) => (value === undefined ? [] : [name])));
  const stored = ports.latches.filter(
    (latch) => startsKnown(latch) && !gone.has(latch.name) && !defined.has(latch.name),
  );
  const alike = alikeLatches(relation, keysOf(stored, pinsOf));
  const wrong = relation.moved.find(({ name, value }) => !gone.has(name) || !alike(value));
  if (wrong) return `the moved latch ${quoted(wrong.name)} does not follow from flip-flops with the same pins`;

  const aig = new Aig(ports.latches.length);
  const states = new Map(ports.latches.map(({ name }, at) => [name, aig.input(at) ^ Number(inverted[at])]));
  const dataOf = functionsIn(aig, relation, states);
  const gates = aigToNetlist({ aig, outputs: relation.moved.map(({ value }) => dataOf(value) as Literal) });
  const signalOf = (signal: number): number =>
    signal < gates.inputCount
      ? netlist.outputs[ports.outputs.length + signal]
      : netlist.inputCount + netlist.cells.length + signal - gates.inputCount;
  const positions = new Map<unknown, number>(ports.latches.map(({ name }, at) => [name, at]));
  const valuesOf = fixedValues(relation, ports.latches, inverted);
  const [latches, outputs] = [[...ports.latches], [...netlist.outputs]];
  relation.moved.forEach(({ name, value }, at) => {
    const [index, like] = [name, alike(value)].map((one) => positions.get(one) as number);
    const { clock, trigger, enable, reset } = ports.latches[like];
    const { initial, resetsTo } = valuesOf(value);
    latches[index] = { name, initial, clock, trigger, enable, reset: reset && { ...reset, value: resetsTo } };
    outputs[ports.outputs.length + index] = signalOf(gates.outputs[at]);
    gone.delete(name);
  });
  const cells = [...netlist.cells, ...gates.cells.map((cell) => ({ ...cell, fanins: cell.fanins.map(signalOf) }))];
  return {
    ports: { ...ports, latches, removed: removed.filter(({ name }) => gone.has(name)) },
    netlist: { ...netlist, cells, outputs },
  };
}

/** The logic's inputs as functions of free variables, such that the relation holds. `coded` says the same for the state codes. */
export function relatedInputs(ports: Ports, coded: AigNetwork | undefined): AigNetwork | undefined {
  const { relation } = ports;
  if (!relation || relation.added.length + relation.moved.length === 0) return coded;
  const names = logicInputNames(ports);
  const aig = coded?.aig ?? new Aig(names.length);
  const states = new Map(names.map((name, input) => [name, coded?.outputs[input] ?? aig.input(input)]));
  define(aig, relation, relation.moved, states);
  define(aig, relation, relation.added, states);
  return { aig, outputs: names.map((name) => states.get(name) as Literal) };
}

/** Whether all invariants hold, as one output of a graph that has the logic's inputs. */
export function invariantOf(ports: Ports, relation: StateRelation): AigNetwork {
  const names = logicInputNames(ports);
  const aig = new Aig(names.length);
  const functions = functionsIn(aig, relation, statesIn(aig, names));
  return { aig, outputs: [aig.andAll(relation.invariants.map((literal) => functions(literal) as Literal))] };
}
