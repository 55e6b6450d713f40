import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../../engine/network/aig.ts';
import { appendNetlist, expandTable } from '../../engine/network/convert.ts';
import { logicInputNames, type Ports } from '../../engine/network/ports.ts';
import { literalVectors, simulateAig } from '../../engine/network/simulate.ts';
import { anyState, encoded } from '../../engine/network/state-codes.ts';
import { define, storedStates } from '../../engine/network/state-relation.ts';
import { type Opened, withOpenedCells } from '../../engine/origins/opened-cells.ts';
import { CircuitSolver } from '../../engine/sat/circuit-solver.ts';
import { FULL_SIMULATION, Sweeper } from '../../engine/sat/sweeper.ts';
import { Budget, WORK_PER_SECOND } from '../../engine/support/budget.ts';
import { Random } from '../../engine/support/random.ts';
import type { SignalMatches } from '../api.ts';
import { type AnnotatedNetlist, decodeAnnotations } from './netlists.ts';

const PROOF_WORK = 3 * WORK_PER_SECOND;
const CARE_CONFLICTS = 150;

/** A run's netlist with the latches that ours have, each under the name of its source's. */
function inSourceTerms({ netlist, annotations }: AnnotatedNetlist): Opened {
  const design = decodeNetlist(netlist);
  const opened = withOpenedCells(design);
  const { aliases } = decodeAnnotations(annotations);
  const given = new Map(
    opened.signals.slice(0, design.netlist.inputCount).map((signal, input) => [signal, aliases?.[input][0]]),
  );
  const latches = opened.ports.latches.map((latch, at) => {
    const name = at < design.ports.latches.length ? undefined : given.get(design.ports.inputs.length + at);
    return name === undefined ? latch : { ...latch, name: name.replace(/^~/, ''), inverted: name.startsWith('~') };
  });
  return { ...opened, ports: { ...opened.ports, latches } };
}

/**
 * Gives the inputs of netlists of one source the same variables. A state is one in which all that any of them claims
 * holds: a recoded register has one of its codes, and a removed flip-flop has the value that stands in for it.
 */
function sharedInputs(all: readonly Ports[]): { aig: Aig; inputsOf: (ports: Ports) => Literal[] } {
  const recodings = all.flatMap(({ recoded = [] }) => recoded);
  // Two netlists may call different flip-flops by one name, unless they were retimed alike.
  const relations = all.map(({ relation }) => JSON.stringify(relation));
  const addedBy = ({ relation }: Ports): [name: string, key: string][] => {
    const side = relations.indexOf(JSON.stringify(relation));
    return relation?.added.map(({ name }) => [name, `${side} ${name}`]) ?? [];
  };
  const names = new Set([
    ...all.flatMap(logicInputNames),
    ...recodings.flatMap(({ source }) => source.latches),
    ...all.flatMap((ports) => [
      ...(ports.removed ?? []).map(({ name }) => name),
      ...addedBy(ports).map(([, key]) => key),
    ]),
  ]);
  const aig = new Aig(names.size);
  const literals = new Map([...names].map((name, input) => [name, aig.input(input)]));
  const bitsOf = (latches: readonly string[]): Literal[] => latches.map((name) => literals.get(name) ?? FALSE);
  for (const { source } of new Map(recodings.map((recoding) => [recoding.name, recoding])).values()) {
    const states = anyState(aig, bitsOf(source.latches), source.codes.length);
    encoded(aig, states, source.codes).forEach((bit, at) => literals.set(source.latches[at], bit));
  }
  const ownLatches = (ports: Ports): [string, Literal][] =>
    addedBy(ports).map(([name, key]) => [name, bitsOf([key])[0]]);
  for (const ports of all) {
    const states = new Map([...literals, ...ownLatches(ports)]);
    if (ports.relation) define(aig, ports.relation, ports.relation.moved, states);
    for (const { name } of ports.relation?.moved ?? []) literals.set(name, states.get(name) ?? FALSE);
  }
  for (const { name, reason, other = '' } of all.flatMap(({ removed = [] }) => removed)) {
    const base = reason === 'zero' || reason === 'one' ? FALSE : literals.get(other);
    if (base !== undefined) literals.set(name, base ^ Number(reason === 'one' || reason === 'opposite'));
  }
  const inputsOf = (ports: Ports): Literal[] => {
    const stored = storedStates(aig, ports, new Map([...literals, ...ownLatches(ports)]));
    return logicInputNames(ports).map((name) => stored.get(name) ?? FALSE);
  };
  return { aig, inputsOf };
}

/** Ports and flip-flops pair by their names in the source. `logic` is the circuit, outside whose care set two signals may differ. */
export function matchSignals(input: {
  left: AnnotatedNetlist;
  right: AnnotatedNetlist;
  logic?: Uint8Array;
}): SignalMatches {
  const sides = [input.left, input.right].map(inSourceTerms);
  const circuit = input.logic && decodeCircuit(input.logic);
  const { aig, inputsOf } = sharedInputs([...sides, ...(circuit ? [circuit] : [])].map(({ ports }) => ports));
  const [left, right] = sides.map(({ ports, netlist, signals }) => {
    const literals = appendNetlist(aig, netlist, expandTable, inputsOf(ports));
    return signals.map((signal) => literals[signal]);
  });
  const care = circuit ? aig.orAll(copyCones(circuit.aig, circuit.cares, aig, inputsOf(circuit.ports))) : TRUE;
  const { functions, exact } = functionsWithin(aig, left.concat(right), care);
  const [ofLeft, ofRight] = [functions.slice(0, left.length), functions.slice(left.length)];
  return { leftToRight: pairUp(ofLeft, ofRight), rightToLeft: pairUp(ofRight, ofLeft), exact };
}

/** A number for each literal's function within a care set. Complementary functions differ in the low bit. */
function functionsWithin(aig: Aig, literals: Literal[], care: Literal): { functions: number[]; exact: boolean } {
  const row = { words: 1, bits: new Int32Array(aig.inputCount) };
  const solver = new CircuitSolver(aig);
  if (care > TRUE && solver.solve(care, CARE_CONFLICTS, new Budget()) === 'satisfiable')
    for (const literal of solver.model()) row.bits[(literal >> 1) - 1] = ~literal & 1;
  else care = TRUE;
  // With each signal made 0 on one row that counts, a signal and its complement become one function.
  const phases = literalVectors(simulateAig(aig, row), literals).bits.map((word) => word & 1);
  const masked = literals.map((literal, index) => aig.and(literal ^ phases[index], care));
  const { heads, exact } = equalNodes(aig, masked);
  return { functions: masked.map((literal, index) => 2 * heads[literal >> 1] + phases[index]), exact };
}

/** For the literals' nodes, a number that those of the same function share, up to complement. */
function equalNodes(aig: Aig, literals: readonly Literal[]): { heads: Int32Array; exact: boolean } {
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
  for (const literal of literals) candidates[literal >> 1] = 1;
  const budget = new Budget();
  const sweeper = new Sweeper({ aig, outputs: [], candidates }, FULL_SIMULATION, new Random(1), budget);
  const pairs = sweeper.sweepUpTo(aig.nodeCount);
  let exact = true;
  for (let pair = pairs.next(); !pair.done;) {
    const verdict = budget.spent < PROOF_WORK ? sweeper.refute(pair.value.differs) : undefined;
    // Many a wide gate looks constant in simulation, so that likeness is no evidence.
    const isAssumed = verdict === undefined && pair.value.other > TRUE;
    exact &&= !isAssumed;
    pair = pairs.next(isAssumed ? 'proved' : verdict);
  }
  return { heads: sweeper.copies.map((literal) => literal >> 1), exact };
}

/** Prefers a signal of the same polarity. */
function pairUp(from: readonly number[], to: readonly number[]): number[] {
  const first = new Map<number, number>();
  to.forEach((found, signal) => first.has(found) || first.set(found, signal));
  return from.map((wanted) => {
    const complement = Number(!first.has(wanted));
    const signal = first.get(wanted ^ complement);
    return signal === undefined ? -1 : 2 * signal + complement;
  });
}
