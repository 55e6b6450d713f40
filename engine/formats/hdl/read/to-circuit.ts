import { Aig, copyCones, FALSE, type Literal, TRUE } from '../../../network/aig.ts';
import type { Circuit } from '../../../network/circuit.ts';
import type { Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import type { Design } from './elaborate.ts';
import { type Control, type Net, ONE, ZERO } from './gates.ts';
import { inferControls } from './infer-controls.ts';
import { type LatchWiring, type LogicControl, portsWithLatches } from './latch-ports.ts';
import { evaluateGate, known, type Ternary, X } from './ternary.ts';

const whenHigh = (literal: Literal): LogicControl => ({ literal, activeHigh: true });

/** Each output bit is free for the inputs under which it simulates to x. */
export function toCircuit(design: Design, warn: Warn): Circuit {
  const { inputs, registers, gates } = design;
  warnOfSlips(design, warn);
  const aig = new Aig(inputs.length + registers.length, 2 * gates.size);
  const bits = new Map<Net, Ternary>().set(ZERO, known(FALSE)).set(ONE, known(TRUE));
  inputs.concat(registers.map(({ state }) => state)).forEach((net, index) => bits.set(net, known(aig.input(index))));
  const bitOf = (net: Net): Ternary => bits.get(net) ?? X;
  for (const [net, gate] of gates) bits.set(net, evaluateGate(aig, gate, gate.inputs.map(bitOf)));

  const splits = inferControls({ aig, gates, valueOf: (net) => bitOf(net).value }, registers);
  const active = ({ net, activeHigh }: Control): Literal => bitOf(net).value ^ Number(!activeHigh);
  const controlCares = new Map<Literal, Literal>();
  const control = (literal: Literal, care: Literal): LogicControl => {
    controlCares.set(literal, aig.or(controlCares.get(literal) ?? FALSE, care));
    return whenHigh(literal);
  };
  const outputs = design.outputs.map(bitOf);
  // An inferred control matters where the next state does; the data only where it is loaded. All three then agree with
  // the listed logic wherever the next state is known. A control that the source wired up itself always matters.
  const wirings = registers.map(({ data, clock, enable, reset }, index): LatchWiring => {
    const split = splits[index];
    const { care } = bitOf(data);
    const wiring: LatchWiring = {};
    if (clock !== undefined && !design.outsideClocks.has(clock)) wiring.clock = control(bitOf(clock).value, TRUE);
    if (reset) wiring.reset = { ...reset, ...control(active(reset), TRUE) };
    if (split.reset)
      wiring.reset = { ...control(split.reset.active, care), value: split.reset.value, asynchronous: false };
    const running = aig.and(care, (split.reset?.active ?? FALSE) ^ 1);
    if (enable) wiring.enable = control(active(enable), TRUE);
    if (split.enable !== undefined) wiring.enable = control(split.enable, running);
    const notReset = reset && !reset.asynchronous ? active(reset) ^ 1 : TRUE;
    outputs.push({ value: split.data, care: aig.andAll([running, notReset, wiring.enable?.literal ?? TRUE]) });
    return wiring;
  });
  const { ports, controls } = portsWithLatches(design, wirings);
  for (const value of controls) outputs.push({ value, care: controlCares.get(value) ?? TRUE });

  const swept = new Aig(aig.inputCount, aig.andCount);
  const values = copyCones(
    aig,
    outputs.map(({ value }) => value),
    swept,
  );
  return {
    aig: swept,
    ports,
    values,
    cares: copyCones(
      aig,
      outputs.map(({ care }) => care),
      swept,
    ),
  };
}

/** Legal Verilog that is seldom meant. */
function warnOfSlips({ undriven, registers }: Design, warn: Warn): void {
  const more = (count: number): string => (count > 1 ? ` (and ${count - 1} more)` : '');
  if (undriven.length > 0) {
    const [{ name, place }] = undriven;
    warn(`nothing drives ${quoted(name)}${more(undriven.length)}, so it is read as x`, place);
  }
  const levels = registers.filter(({ trigger, facts }) => (trigger === 'high' || trigger === 'low') && !facts.exported);
  if (levels.length > 0) {
    const [{ facts, cell }] = levels;
    const subject = `${quoted(facts.name)}${more(levels.length)}`;
    warn(
      `${subject} is a level-sensitive latch; if it was meant as logic, assign it x in the other branches`,
      cell.place,
    );
  }
}
