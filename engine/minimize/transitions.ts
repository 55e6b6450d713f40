import { Aig, type AigNetwork, copyCones, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit, Specification } from '../network/circuit.ts';
import { type Latch, type LatchControl, logicInputNames } from '../network/ports.ts';
import { range } from '../support/arrays.ts';
import { InputError } from '../support/errors.ts';

/**
 * Every step that a circuit's latches can take. The graph's inputs are those of the circuit's logic, then free
 * choices that stand for whatever the circuit leaves open.
 */
export interface Transitions {
  aig: Aig;
  /** For each latch: the input that is its state, its value after a step, and its value at the start if it has one. */
  latches: { input: number; next: Literal; initial: boolean | undefined }[];
}

/**
 * Errs towards more steps, so that a state which is never reached here is never reached by the hardware:
 * - Where a latch's data or control is a don't care, it may be either value.
 * - With several clocks or edges, gated ones included, or with asynchronous resets, any set of clocks may tick in a
 *   step, and an active asynchronous reset may act without a tick.
 * - A level-sensitive latch may hold any value at any time.
 */
export function transitionsOf(circuit: Circuit): Transitions {
  // The first pass only counts the choices, since a graph's inputs are fixed when it is made.
  const { inputCount } = circuit.aig;
  let choices = 0;
  describeSteps(circuit, new Aig(inputCount), () => (choices++, TRUE));
  const aig = new Aig(inputCount + choices, circuit.aig.andCount);
  let taken = 0;
  return describeSteps(circuit, aig, () => aig.input(inputCount + taken++));
}

function describeSteps(circuit: Circuit, aig: Aig, freeChoice: () => Literal): Transitions {
  const { inputs, outputs, latches, controls } = circuit.ports;
  const choices = new Map<string, Literal>();
  const choice = (name: string): Literal => {
    const literal = choices.get(name) ?? freeChoice();
    choices.set(name, literal);
    return literal;
  };
  const values = copyCones(circuit.aig, circuit.values.slice(outputs.length), aig);
  const cares = copyCones(circuit.aig, circuit.cares.slice(outputs.length), aig);
  const computed = values.map((value, index) =>
    circuit.cares[outputs.length + index] === TRUE ? value : aig.mux(cares[index], value, freeChoice()),
  );

  const nets = new Map(logicInputNames(circuit.ports).map((name, index) => [name, aig.input(index)]));
  controls.forEach((name, index) => nets.set(name, computed[latches.length + index]));
  const isActive = ({ net, activeHigh }: LatchControl): Literal => {
    const literal = nets.get(net);
    if (literal === undefined) throw new InputError(`nothing drives the latch control '${net}'`);
    return literal ^ Number(!activeHigh);
  };

  const domainOf = ({ clock, trigger = 'rising' }: Latch): string => `${trigger} edge of ${clock}`;
  const flipFlops = latches.filter(isEdgeTriggered);
  const lockstep = new Set(flipFlops.map(domainOf)).size <= 1 && !flipFlops.some(({ reset }) => reset?.asynchronous);

  const steps = latches.map((latch, index) => {
    const input = inputs.length + index;
    if (!isEdgeTriggered(latch)) return { input, next: freeChoice(), initial: undefined };
    const { enable, reset, initial } = latch;
    const state = aig.input(input);
    const ticks = lockstep ? TRUE : choice(domainOf(latch));
    let next = aig.mux(aig.and(ticks, enable ? isActive(enable) : TRUE), computed[index], state);
    if (reset) {
      const acts = reset.asynchronous ? aig.or(ticks, choice(`reset by ${reset.net}`)) : ticks;
      next = aig.mux(
        aig.andAll([acts, isActive(reset), enable && reset.needsEnable ? isActive(enable) : TRUE]),
        Number(reset.value),
        next,
      );
    }
    return { input, next, initial: initial === 'one' || initial === 'zero' ? initial === 'one' : undefined };
  });
  return { aig, latches: steps };
}

function isEdgeTriggered({ trigger = 'rising' }: Latch): boolean {
  return trigger === 'rising' || trigger === 'falling';
}

/**
 * What a prover must show of `reached`, on the circuit as it was read and with no BDD: `logic` meets `specification`
 * exactly when the set holds in every initial state (output 0) and after every step from within it (output 1).
 */
export function invariantObligations(
  circuit: Circuit,
  reached: AigNetwork,
): { specification: Specification; logic: AigNetwork } {
  const { aig, latches } = transitionsOf(circuit);
  const { inputCount } = circuit.aig;
  const initially = aig.andAll(
    latches.map(({ input, initial }) => (initial === undefined ? TRUE : aig.input(input) ^ Number(!initial))),
  );
  // The inputs after a step are new ones, so a set that read them could not pass for an invariant.
  const both = new Aig(aig.inputCount + inputCount - latches.length, aig.andCount + 2 * reached.aig.andCount);
  const [start, ...nextStates] = copyCones(aig, [initially, ...latches.map(({ next }) => next)], both);
  const nextInputs = range(inputCount - latches.length).map((index) => both.input(aig.inputCount + index));
  const [now] = copyCones(reached.aig, reached.outputs, both);
  const [afterwards] = copyCones(reached.aig, reached.outputs, both, [
    ...nextInputs.splice(0, circuit.ports.inputs.length),
    ...nextStates,
    ...nextInputs,
  ]);
  return {
    specification: { aig: both, values: [TRUE, TRUE], cares: [start, now] },
    logic: { aig: both, outputs: [now, afterwards] },
  };
}
