import type { NamedNetlist } from '../formats/format.ts';
import { counted, quoted } from '../support/text.ts';
import { Aig, markCones, TRUE } from '../network/aig.ts';
import type { Circuit, Specification } from '../network/circuit.ts';
import { logicInputNames, type Ports } from '../network/ports.ts';
import { Budget } from '../support/budget.ts';
import { hardCellFault } from './hard-cells.ts';
import { hazardsIn } from './hazards.ts';
import {
  claimOf,
  clockFault,
  constantFault,
  latchFault,
  looksInverted,
  type Obligations,
  obligationsOf,
  standInsOf,
} from './obligations.ts';
import { alignedWith, type Alignment } from './pair-ports.ts';
import { type Proof, prove } from './prove.ts';
import { invariantOf, withMovedLatchesBack } from './related-states.ts';
import { withSensitivePinsBound } from './sensitive-pins.ts';
import { statedCircuit, statedPorts } from './stated-circuit.ts';

type Bit = 0 | 1;

const MOST_LISTED = 4;

interface Difference {
  cause: string;
  /** Absent where it is a latch itself that differs. */
  counterexample?: { inputs: Record<string, Bit>; output: string; expected: Bit; actual: Bit };
}

interface Outcome {
  status: Proof['status'];
  difference?: Difference;
}

export type Verification = Alignment & Outcome;

/** A way to prove the logic of a netlist. */
export type Decider = (obligations: Obligations) => Promise<Proof>;

/** Checks a netlist from any tool against a circuit. Throws `InputError` where their ports do not pair up. */
export async function verifyNetlist(
  source: Circuit,
  other: NamedNetlist,
  budget?: Budget,
  decide: Decider = ({ specification, netlist }) => prove(specification, netlist, budget),
): Promise<Verification> {
  const wanted = hardCellFault(source.ports, other.ports) ?? statedPorts(source.ports, other.ports);
  if (typeof wanted === 'string') {
    const pairing = { inputs: 'name', outputs: 'name', latches: 'name' } as const;
    return { design: other, pairing, warnings: [], ...different(wanted) };
  }
  const alignment = alignedWith(wanted, other);
  // An x on a sensitive pin is never spent, and the invariants may rest on that.
  const bound = other.ports.relation?.invariants.length ? withSensitivePinsBound(source) : source;
  const { circuit, closure } = statedCircuit(bound, other.ports);
  const left = await statesLeft(bound, other.ports, closure, budget);
  if (left) return { ...alignment, ...left };
  const { design, warnings } = alignment;
  const inverted = circuit.ports.latches.map((latch, index) => looksInverted(latch, design.ports.latches[index]));
  const outcome = await compare(circuit, design, inverted, decide, budget);
  const invertedCount = inverted.filter((flag, index) => flag && !design.ports.latches[index].inverted).length;
  if (invertedCount === 0) return { ...alignment, ...outcome };
  if (outcome.status === 'different' && !design.ports.relation) {
    // If the logic is right as it stands, then what differs is the values that suggested the inversion.
    const plain = inverted.map(() => false);
    const { status } = await decide(obligationsOf(circuit, design, plain));
    if (status === 'proved') return { ...alignment, ...(await compare(circuit, design, plain, decide, budget)) };
  }
  warnings.push(`the netlist was taken to store ${counted(invertedCount, 'latch', 'latches')} inverted`);
  return { ...alignment, ...outcome };
}

function different(cause: string): Outcome {
  return { status: 'different', difference: { cause } };
}

/** Shows that the source stays in the states that have a code, and in those that its invariants allow. Gives nothing if it does. */
async function statesLeft(
  source: Circuit,
  { recoded, relation }: Ports,
  closure: Specification | undefined,
  budget?: Budget,
): Promise<Outcome | undefined> {
  const closed = closure && (await proveTrue(closure, budget));
  if (closed?.status === 'undecided') return closed;
  if (closed?.status === 'different') {
    const register = quoted(recoded?.[closed.counterexample.output].name ?? '');
    return different(`the recoded register ${register} can reach a state that has no code`);
  }
  if (!relation?.invariants.length) return undefined;
  const { invariantObligations } = await import('../minimize/transitions.ts');
  const { specification, logic } = invariantObligations(source, invariantOf(source.ports, relation));
  const proof = await prove(specification, logic, budget);
  if (proof.status !== 'different') return proof.status === 'proved' ? undefined : proof;
  const when = proof.counterexample.output === 0 ? 'does not hold at power-up' : 'can be left in one step';
  return different(`an invariant that the netlist rests on ${when}`);
}

async function compare(
  circuit: Circuit,
  aligned: NamedNetlist,
  inverted: boolean[],
  decide: Decider,
  budget?: Budget,
): Promise<Outcome> {
  const design = withMovedLatchesBack(aligned, inverted);
  if (typeof design === 'string') return different(design);
  const faults = standInsOf(design.ports).map((standIn, index) => {
    const latch = circuit.ports.latches[index];
    if (!standIn || 'constant' in standIn) return standIn && constantFault(latch, standIn.constant);
    return latchFault(latch, design.ports.latches[standIn.index], inverted[standIn.index] !== standIn.opposite);
  });
  const cause = faults.find((fault) => fault !== undefined) ?? clockFault(circuit.ports, design.ports);
  if (cause !== undefined) return different(cause);
  const obligations = obligationsOf(circuit, design, inverted);
  const { labels } = obligations;
  const proof = await decide({ ...obligations, specification: claimOf(obligations) });
  if (proof.status === 'proved') return checkHazards(circuit, obligations, budget);
  if (proof.status !== 'different') return proof;
  const { inputs, output, expected } = proof.counterexample;
  const bit = (value: boolean): Bit => (value ? 1 : 0);
  const counterexample = {
    inputs: Object.fromEntries(logicInputNames(circuit.ports).map((name, input) => [name, bit(inputs[input])])),
    output: labels[output],
    expected: bit(expected),
    actual: bit(!expected),
  };
  const sentence = `${quoted(labels[output])} should be ${bit(expected)}, but the netlist gives ${bit(!expected)}`;
  return { status: 'different', difference: { cause: sentence, counterexample } };
}

/** Proves that the values of a specification are 1 wherever they matter. */
function proveTrue(claim: Specification, budget?: Budget): Promise<Proof> {
  const { aig, values } = claim;
  return prove(claim, { aig: new Aig(aig.inputCount), outputs: values.map(() => TRUE) }, budget);
}

/** Checks only for hazards, in a netlist that has the circuit's own latches and is known to be right. */
export function verifyHazards(circuit: Circuit, design: NamedNetlist): Promise<Outcome> {
  const inverted = design.ports.latches.map(() => false);
  return checkHazards(circuit, obligationsOf(circuit, design, inverted));
}

async function checkHazards({ ports }: Circuit, obligations: Obligations, budget?: Budget): Promise<Outcome> {
  const { proofRefuter } = await import('./proof-solver.ts');
  const { aig, outputs } = hazardsIn(obligations, (graph) => proofRefuter(graph, budget ?? new Budget()));
  const values = outputs.map((hazard) => hazard ^ 1);
  const proof = await proveTrue({ aig, values, cares: values.map(() => TRUE) }, budget);
  if (proof.status !== 'different') return proof;
  const { inputs, output } = proof.counterexample;
  const names = logicInputNames(ports);
  const cone = markCones(aig, [outputs[output]]);
  const changing = names.filter((_, at) => cone[1 + names.length + at] && !inputs[names.length + at]);
  const listed =
    changing.slice(0, MOST_LISTED).map(quoted).join(', ') + (changing.length > MOST_LISTED ? ' and more' : '');
  const cause = `${quoted(obligations.labels[output])} can glitch where its source cannot, on a change of ${listed}`;
  return different(cause);
}
