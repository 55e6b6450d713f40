import { Aig, copyCones, TRUE } from '../network/aig.ts';
import { type Circuit, withInputCare } from '../network/circuit.ts';
import { logicInputNames } from '../network/ports.ts';
import { CircuitSolver } from '../sat/circuit-solver.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { InputError } from '../support/errors.ts';
import type { Warn } from './format.ts';
import { counted, quoted } from '../support/text.ts';

const CONFLICTS = 1000;

/** Frees a circuit wherever `care` is 0. Where `care` is itself free, the inputs count as possible: that is safe. */
export function withCareCircuit(circuit: Circuit, care: Circuit, file: string, warn: Warn): Circuit {
  const { outputs, latches } = care.ports;
  if (latches.length > 0)
    throw new InputError('a care circuit has no latches; name the states as its inputs', { file });
  if (outputs.length !== 1) {
    throw new InputError(
      `a care circuit has one output, which is 1 for the inputs that can occur; this has ${outputs.length}`,
      { file },
    );
  }
  const aig = new Aig(circuit.aig.inputCount);
  const inputs = positionsIn(circuit, care.ports.inputs, file, warn).map((input) => aig.input(input));
  const [value, bound] = copyCones(care.aig, [care.values[0], care.cares[0]], aig, inputs);
  const possible = aig.or(value, bound ^ 1);
  const isNever = (literal: number): boolean =>
    new CircuitSolver(aig).solve(literal, CONFLICTS, new Budget()) === 'unsatisfiable';
  if (isNever(possible)) throw new InputError('the care circuit is never 1, so no input could occur', { file });
  if (bound !== TRUE && !isNever(bound ^ 1)) {
    warn("the care circuit's own don't cares were taken as inputs that can occur; give those that cannot a 0", {
      file,
    });
  }
  const freed = withInputCare(circuit, aig, possible);
  const { source } = circuit;
  if (!source) return freed;
  const literals = copyCones(
    circuit.aig,
    source.nets.map(({ literal }) => literal),
    freed.aig,
  );
  return { ...freed, source: { ...source, nets: source.nets.map((net, at) => ({ ...net, literal: literals[at] })) } };
}

/** The care circuit may name any of the inputs and latches. One that shares no name pairs by position. */
function positionsIn({ ports }: Circuit, names: readonly string[], file: string, warn: Warn): number[] {
  const positions = new Map(logicInputNames(ports).map((name, input) => [name, input]));
  const named = names.flatMap((name) => positions.get(name) ?? []);
  if (named.length === names.length) return named;
  if (named.length === 0 && (names.length === ports.inputs.length || names.length === positions.size)) {
    warn("the care circuit shares no input's name with the circuit, so the inputs were paired by position", { file });
    return range(names.length);
  }
  const stranger = quoted(names.find((name) => !positions.has(name)) ?? '');
  throw new InputError(
    `the care circuit's input ${stranger} is not among the circuit's ${counted(positions.size, 'input')}`,
    { file },
  );
}
