import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../../engine/network/aig.ts';
import { appendNetlist } from '../../engine/network/convert.ts';
import { logicInputNames, type Ports } from '../../engine/network/ports.ts';
import { literalVectors, simulateAig } from '../../engine/network/simulate.ts';
import { CircuitSolver } from '../../engine/sat/circuit-solver.ts';
import { FULL_SIMULATION, Sweeper } from '../../engine/sat/sweeper.ts';
import { Budget, WORK_PER_SECOND } from '../../engine/support/budget.ts';
import { Random } from '../../engine/support/random.ts';
import type { SignalMatches } from '../api.ts';

const PROOF_WORK = 3 * WORK_PER_SECOND;
const CARE_CONFLICTS = 150;

/** Inputs pair by name. `logic` is the circuit, outside whose care set two signals may differ. */
export function matchSignals(input: { left: Uint8Array; right: Uint8Array; logic?: Uint8Array }): SignalMatches {
  const sides = [input.left, input.right].map(decodeNetlist);
  const names = [...new Set(sides.flatMap(({ ports }) => logicInputNames(ports)))];
  const aig = new Aig(names.length);
  const inputs = new Map(names.map((name, index) => [name, aig.input(index)]));
  const inputsOf = (ports: Ports): Literal[] => logicInputNames(ports).map((name) => inputs.get(name) ?? FALSE);
  const [left, right] = sides.map(({ ports, netlist }) => {
    const own = new Aig(netlist.inputCount);
    return copyCones(own, appendNetlist(own, netlist), aig, inputsOf(ports));
  });
  const circuit = input.logic && decodeCircuit(input.logic);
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
