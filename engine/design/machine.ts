import { controlNets, withPlainLatches } from '../formats/latches.ts';
import { Aig, copyCones, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Circuit } from '../network/circuit.ts';
import { CUT_PINS, ownCounts } from '../network/cut-logic.ts';
import { type LatchControl, netsReadByHardCells, type Ports, type RemovedLatch } from '../network/ports.ts';

/** A value, and where it matters. */
export interface Root {
  value: Literal;
  care: Literal;
}

/** A latch's logic. Its controls are active high. */
export interface LatchLogic {
  data: Literal;
  enable: Literal;
  reset: Literal;
  /** Where the next state matters. There, the listed data and controls give it. */
  care: Literal;
  /** Where `care` has been cut down to the states that occur: whether the next state matters in all of those. */
  isExact?: boolean;
  /** Absent where the clock is no net of the logic. */
  clock?: Literal;
}

/** A cell at which the logic is cut. Its results are the graph's inputs from `input` on. */
export interface Cut {
  kind: 'adder' | 'wire';
  operands: Literal[];
  input: number;
  /** Of an adder's bit: its position among those of the circuit. */
  bit?: number;
  /** Of a wire: whether it is the port of a module that is to stay apart. */
  isBoundary?: boolean;
  /** Whether it stands for equal bits of several adders. */
  isShared?: boolean;
}

/**
 * A whole design before it is decided how its adders and flip-flops are built. The graph's inputs are those of the
 * circuit's logic, then the results of the cuts.
 */
export interface Machine {
  ports: Ports;
  aig: Aig;
  outputs: Root[];
  /** One for each latch of the ports, or undefined for one that has been removed. */
  registers: (LatchLogic | undefined)[];
  removed: RemovedLatch[];
  /** The nets that hard cells read. */
  nets: Map<string, Root>;
  /** Each reads only the results of earlier ones. */
  cuts: Cut[];
}

export function machineOf(circuit: Circuit): Machine {
  const { ports } = circuit;
  const logic = circuit.cut ?? { ...circuit, cells: [] };
  const aig = new Aig(logic.aig.inputCount, logic.aig.andCount);
  const [values, cares] = [logic.values, logic.cares].map((literals) => copyCones(logic.aig, literals, aig));
  const folded = withPlainLatches({ ...logic, ports });
  const firstData = ports.outputs.length;
  const nextCares = copyCones(folded.aig, folded.cares.slice(firstData, firstData + ports.latches.length), aig);
  const places = controlNets(ports);
  const net = (name: string): Root => {
    const place = places.get(name);
    if (!place) throw new Error(`the net ${name} is not among the ports`);
    return 'input' in place
      ? { value: aig.input(place.input), care: TRUE }
      : { value: values[place.output], care: cares[place.output] };
  };
  const active = (control: LatchControl | undefined, otherwise: Literal): Literal =>
    control ? net(control.net).value ^ Number(!control.activeHigh) : otherwise;
  const registers = ports.latches.map(({ enable, reset, clock = '' }, index): LatchLogic => ({
    data: values[firstData + index],
    care: nextCares[index],
    enable: active(enable, TRUE),
    reset: active(reset, FALSE),
    clock: places.has(clock) ? net(clock).value : undefined,
  }));
  let { inputs: input, outputs: output } = ownCounts(logic);
  let adderBits = 0;
  const cuts = logic.cells.map((kind): Cut => {
    const cut = { input, operands: values.slice(output, (output += CUT_PINS[kind].operands)) };
    input += CUT_PINS[kind].results;
    return kind === 'adder'
      ? { ...cut, kind, bit: adderBits++ }
      : { ...cut, kind: 'wire', isBoundary: kind === 'wire' };
  });
  const outputs = ports.outputs.map((_, at) => ({ value: values[at], care: cares[at] }));
  return {
    ports,
    aig,
    outputs,
    registers,
    removed: [],
    nets: new Map([...netsReadByHardCells(ports)].map((name) => [name, net(name)])),
    cuts,
  };
}

/** All that a machine's gates have to give. */
export function valuesOf({ outputs, nets, registers, cuts }: Machine): Literal[] {
  return [
    ...[...outputs, ...nets.values()].map(({ value }) => value),
    ...registers.flatMap((register) => (register ? [register.data, register.enable, register.reset] : [])),
    ...cuts.flatMap(({ operands }) => operands),
  ];
}

/** Whether it has other don't cares than those of data that is not loaded. */
export function hasFreeValues({ outputs, nets, registers }: Machine): boolean {
  return [...outputs, ...nets.values(), ...registers].some((root) => root && root.care !== TRUE);
}

/** The same machine in another graph. `copy` gives what each literal has become there. */
export function movedTo(machine: Machine, aig: Aig, copy: (literal: Literal) => Literal): Machine {
  const root = ({ value, care }: Root): Root => ({ value: copy(value), care: copy(care) });
  const register = ({ data, enable, reset, care, clock }: LatchLogic): LatchLogic => ({
    data: copy(data),
    enable: copy(enable),
    reset: copy(reset),
    care: copy(care),
    clock: clock === undefined ? undefined : copy(clock),
  });
  return {
    ...machine,
    aig,
    outputs: machine.outputs.map(root),
    registers: machine.registers.map((one) => one && register(one)),
    nets: new Map([...machine.nets].map(([name, one]) => [name, root(one)])),
    cuts: machine.cuts.map((cut) => ({ ...cut, operands: cut.operands.map(copy) })),
  };
}

/** The listed next state of a latch, an asynchronous reset aside. `state` is its literal. */
export function nextState(
  aig: Aig,
  { data, enable, reset }: LatchLogic,
  { reset: how }: Ports['latches'][number],
  state: Literal,
): Literal {
  const afterReset = (value: Literal): Literal =>
    how && !how.asynchronous ? aig.mux(reset, Number(how.value), value) : value;
  return how?.needsEnable ? aig.mux(enable, afterReset(data), state) : afterReset(aig.mux(enable, data, state));
}
