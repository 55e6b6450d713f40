import { decodeCircuit, decodeNetlist } from '../../db/decode.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../../engine/network/aig.ts';
import { appendNetlist } from '../../engine/network/convert.ts';
import { logicInputNames, type Ports } from '../../engine/network/ports.ts';
import { literalVectors, simulateAig } from '../../engine/network/simulate.ts';
import { Budget, WORK_PER_SECOND } from '../../engine/support/budget.ts';
import { Random } from '../../engine/support/random.ts';
import { Classes } from '../../engine/verify/classes.ts';
import { Oracle } from '../../engine/verify/oracle.ts';
import type { SignalMatches } from '../api.ts';

const PROOF_WORK = 3 * WORK_PER_SECOND;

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
  const budget = new Budget({ work: PROOF_WORK });
  const row = { words: 1, bits: new Int32Array(aig.inputCount) };
  const witness = care > TRUE ? new Oracle(aig, budget).refuteQuickly(care) : undefined;
  if (typeof witness === 'object') for (const literal of witness) row.bits[(literal >> 1) - 1] = ~literal & 1;
  else care = TRUE;
  // With each signal made 0 on one row that counts, a signal and its complement become one function.
  const phases = literalVectors(simulateAig(aig, row), literals).bits.map((word) => word & 1);
  const masked = literals.map((literal, index) => aig.and(literal ^ phases[index], care));
  const { heads, exact } = equalNodes(aig, masked, budget);
  return { functions: masked.map((literal, index) => 2 * heads[literal >> 1] + phases[index]), exact };
}

/** For the literals' nodes, the first node of the same function up to complement: by simulation, then by SAT. */
function equalNodes(aig: Aig, literals: readonly Literal[], budget: Budget): { heads: Int32Array; exact: boolean } {
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
  for (const literal of literals) candidates[literal >> 1] = 1;
  const classes = new Classes(
    { aig, outputs: [], candidates, firstOfLogic: aig.nodeCount },
    new Random(1),
    new Budget(),
  );
  // The questions add nodes, so they are put to a copy.
  const copy = new Aig(aig.inputCount, aig.andCount);
  const copies = copyCones(
    aig,
    Array.from(candidates, (_, node) => 2 * node),
    copy,
  );
  const oracle = new Oracle(copy, budget);
  let exact = true;
  const headOf = (node: number): number => {
    for (let match = classes.match(node); match >= 0; match = classes.match(node)) {
      const verdict = budget.exhausted
        ? undefined
        : oracle.refuteQuickly(copy.xor(copies[node], copies[match >> 1] ^ (match & 1)));
      if (typeof verdict === 'object') classes.separate(verdict);
      // Many a wide gate looks constant in simulation, so that likeness is no evidence.
      else if (verdict === undefined && match <= TRUE) return node;
      else {
        exact &&= verdict === 'proved';
        return match >> 1;
      }
    }
    classes.add(node);
    return node;
  };
  const heads = Int32Array.from(candidates, (isCandidate, node) => (isCandidate ? headOf(node) : node));
  return { heads, exact };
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
