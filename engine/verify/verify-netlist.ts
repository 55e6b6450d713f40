import type { NamedNetlist } from '../formats/format.ts';
import { counted, quoted } from '../formats/source.ts';
import type { Circuit } from '../network/circuit.ts';
import { logicInputNames } from '../network/ports.ts';
import type { Budget } from '../support/budget.ts';
import { hardCellFault } from './hard-cells.ts';
import { clockFault, constantFault, latchFault, looksInverted, obligationsOf, standInsOf } from './obligations.ts';
import { type Alignment, alignNetlist } from './pair-ports.ts';
import { type Proof, prove } from './prove.ts';

type Bit = 0 | 1;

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

/** Checks a netlist from any tool against a circuit. Throws `InputError` where their ports do not pair up. */
export async function verifyNetlist(circuit: Circuit, other: NamedNetlist, budget?: Budget): Promise<Verification> {
  const cause = hardCellFault(circuit.ports, other.ports);
  if (cause !== undefined) {
    const pairing = { inputs: 'name', outputs: 'name', latches: 'name' } as const;
    return { design: other, pairing, warnings: [], status: 'different', difference: { cause } };
  }
  const alignment = alignNetlist(circuit.ports, other);
  const { design, warnings } = alignment;
  const inverted = circuit.ports.latches.map((latch, index) => looksInverted(latch, design.ports.latches[index]));
  const outcome = await compare(circuit, design, inverted, budget);
  const invertedCount = inverted.filter((flag, index) => flag && !design.ports.latches[index].inverted).length;
  if (invertedCount === 0) return { ...alignment, ...outcome };
  if (outcome.status === 'different') {
    // If the logic is right as it stands, then what differs is the values that suggested the inversion.
    const plain = inverted.map(() => false);
    const { specification, netlist } = obligationsOf(circuit, design, plain);
    const { status } = await prove(specification, netlist, budget);
    if (status === 'proved') return { ...alignment, ...(await compare(circuit, design, plain, budget)) };
  }
  warnings.push(`the netlist was taken to store ${counted(invertedCount, 'latch', 'latches')} inverted`);
  return { ...alignment, ...outcome };
}

async function compare(circuit: Circuit, design: NamedNetlist, inverted: boolean[], budget?: Budget): Promise<Outcome> {
  const faults = standInsOf(design.ports).map((standIn, index) => {
    const latch = circuit.ports.latches[index];
    if (!standIn || 'constant' in standIn) return standIn && constantFault(latch, standIn.constant);
    return latchFault(latch, design.ports.latches[standIn.index], inverted[standIn.index] !== standIn.opposite);
  });
  const cause = faults.find((fault) => fault !== undefined) ?? clockFault(circuit.ports, design.ports);
  if (cause !== undefined) return { status: 'different', difference: { cause } };
  const { specification, netlist, labels } = obligationsOf(circuit, design, inverted);
  const proof = await prove(specification, netlist, budget);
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
