import { Aig, copyCones, FALSE, type Literal } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { appendNetlist, expandTable } from '../network/convert.ts';
import type { Netlist } from '../network/netlist.ts';
import { logicInputNames, type Ports } from '../network/ports.ts';
import { encodedState } from '../network/state-codes.ts';
import { sourceStates, type States, statesIn, storedStates } from '../network/state-relation.ts';
import { sweepCheaply } from '../sat/sweeper.ts';
import { Budget } from '../support/budget.ts';

/**
 * A number for the function of each net of a circuit's source, and of each of a netlist's signals. Equal numbers are proved
 * to be equal functions, and complements differ in the low bit. A pair that is hard to prove gets different numbers.
 */
export interface SignalFunctions {
  ofNet: Literal[];
  ofSignal: Literal[];
}

/**
 * The value of each of a circuit's inputs, given those of a netlist's inputs. They pair by name. The netlist's are the
 * first inputs of the graph.
 */
export function circuitInputsIn(
  aig: Aig,
  circuit: Ports,
  netlist: Ports,
  unpaired: (input: number) => Literal,
): Literal[] {
  const stored = statesIn(aig, logicInputNames(netlist));
  const states = sourceStates(aig, netlist, stored);
  return logicInputNames(circuit).map((name, input) => states.get(name) ?? unpaired(input));
}

/**
 * The inputs of a netlist and of its circuit, such that all that the netlist claims of its latches holds. The circuit's
 * `spare` inputs pick the state of each recoded register, and stand for the latches that the netlist lacks.
 */
function inputsInStates(aig: Aig, circuit: Ports, netlist: Ports, spare: (input: number) => Literal): Literal[][] {
  const positions = new Map(logicInputNames(circuit).map((name, input) => [name, input]));
  const coded: States = new Map();
  for (const { source } of netlist.recoded ?? []) {
    const variables = source.latches.map((name) => spare(positions.get(name) ?? 0));
    encodedState(aig, variables, source.codes).forEach((bit, at) => coded.set(source.latches[at], bit));
  }
  const names = logicInputNames(netlist);
  const ours = circuitInputsIn(aig, circuit, netlist, spare);
  const source = new Map([...positions].map(([name, input]) => [name, coded.get(name) ?? ours[input]]));
  const stored = storedStates(aig, netlist, source);
  return [names.map((name, input) => stored.get(name) ?? aig.input(input)), [...source.values()]];
}

/** Proves which signals of a netlist still have the value of a net of its source, by SAT sweeping. */
export function signalFunctions(circuit: Circuit, ports: Ports, netlist: Netlist): SignalFunctions {
  const { source } = circuit;
  if (!source) return { ofNet: [], ofSignal: Array<Literal>(netlist.inputCount + netlist.cells.length).fill(FALSE) };
  const aig = new Aig(netlist.inputCount + circuit.aig.inputCount, 2 * circuit.aig.andCount);
  const spare = (input: number): Literal => aig.input(netlist.inputCount + input);
  const [given, inputs] = inputsInStates(aig, circuit.ports, ports, spare);
  // The netlist comes first. Its logic is the smaller, and each net that merges with it makes the next pairs easier.
  const signals = appendNetlist(aig, netlist, expandTable, given);
  const everyNode = Array.from({ length: circuit.aig.nodeCount }, (_, node) => 2 * node);
  const nodes = copyCones(circuit.aig, everyNode, aig, inputs);
  const candidates = new Uint8Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
  for (const literal of nodes.concat(signals)) candidates[literal >> 1] = 1;
  const sweeper = sweepCheaply(aig, new Budget(), candidates);
  const functionOf = (literal: Literal): Literal => sweeper.copyOf(literal);
  const ofNet = source.nets.map(({ literal }) => functionOf(nodes[literal >> 1]) ^ (literal & 1));
  return { ofNet, ofSignal: signals.map(functionOf) };
}
