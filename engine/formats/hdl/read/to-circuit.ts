import { Aig, FALSE, type Literal, TRUE } from '../../../network/aig.ts';
import { choose, known, type Ternary, X } from '../../../network/ternary.ts';
import type { Circuit, CutLogic } from '../../../network/circuit.ts';
import { CUT_PINS, joinCuts } from '../../../network/cut-logic.ts';
import type { Warn } from '../../format.ts';
import { registerOf } from '../../../network/ports.ts';
import { groupBy } from '../../../support/arrays.ts';
import type { Place } from '../../../support/errors.ts';
import { quoted } from '../../../support/text.ts';
import { netsBeforeClocks, steadyCase } from './clock-cases.ts';
import { type LatchWiring, type LogicControl, portsOfDesign } from './design-ports.ts';
import type { GateDesign } from './elaborate.ts';
import { type Control, type Gate, type Net, ONE, type Register, ZERO } from '../../../word/gates/gates.ts';
import { inferControls } from './infer-controls.ts';
import { warnOfMismatches } from './mismatches.ts';
import { sourceMapOf } from './source-map.ts';
import { evaluateGate } from '../../../word/gates/ternary.ts';

const whenHigh = (literal: Literal): LogicControl => ({ literal, activeHigh: true });

/** The adder bits and module boundaries at which a design's logic is cut, in topological order. */
class Cuts {
  readonly cells: CutLogic['cells'] = [];
  readonly operands: Literal[] = [];
  /** How many inputs their results take. */
  readonly resultCount: number = 0;
  /** By the gate's list of inputs, which an adder's carry and sum share: the position of the first result. */
  private readonly results = new Map<Net[], number>();
  private readonly isOn: boolean;

  constructor({ gates, hardCells }: GateDesign) {
    this.isOn = hardCells === 'source';
    for (const gate of gates.values()) {
      if (!this.has(gate) || this.results.has(gate.inputs)) continue;
      this.results.set(gate.inputs, this.resultCount);
      this.resultCount += CUT_PINS[gate.kind === 'boundary' ? 'wire' : 'adder'].results;
    }
  }

  has({ kind }: Gate): boolean {
    return this.isOn && (kind === 'carry' || kind === 'sum' || kind === 'boundary');
  }

  /** The result is x wherever an operand is. The operands are the listed values, whether they are x or not. */
  evaluate(aig: Aig, gate: Gate, inputs: readonly Ternary[]): Ternary {
    const first = this.results.get(gate.inputs) ?? 0;
    if (first === this.made) {
      const kind = gate.kind !== 'boundary' ? 'adder' : gate.isOperand ? 'operand' : 'wire';
      this.cells.push(kind);
      this.operands.push(...inputs.map(({ value }) => value));
      this.made += CUT_PINS[kind].results;
    }
    const value = aig.input(aig.inputCount - this.resultCount + first + Number(gate.kind === 'sum'));
    return { value, care: aig.andAll(inputs.map(({ care }) => care)) };
  }

  private made = 0;
}

/** Each output bit is free for the inputs under which it simulates to x. */
export function toCircuit(design: GateDesign, warn: Warn): Circuit {
  const { gates, wires } = design;
  warnOfSlips(design, warn);
  const sources = [...design.inputs, ...design.registers.map(({ state }) => state), ...design.hardNets];
  const cuts = new Cuts(design);
  const aig = new Aig(sources.length + cuts.resultCount, 2 * gates.size);
  const bits = new Map<Net, Ternary>().set(ZERO, known(FALSE)).set(ONE, known(TRUE));
  sources.forEach((net, index) => bits.set(net, known(aig.input(index))));
  const bitOf = (net: Net): Ternary => bits.get(net) ?? (wires.twoState.has(net) ? known(FALSE) : X);
  const withoutX = ({ value, care }: Ternary): Ternary => known(aig.and(value, care));
  const beforeClocks = netsBeforeClocks(design);
  for (const [net, gate] of gates) {
    const inputs = gate.inputs.map(bitOf);
    let bit = cuts.has(gate) ? cuts.evaluate(aig, gate, inputs) : evaluateGate(aig, gate, inputs);
    if (gate.kind === 'select' && beforeClocks.has(net)) bit = { ...bit, value: steadyCase(aig, bit.value, inputs) };
    bits.set(net, wires.twoState.has(net) && bit.care !== TRUE ? withoutX(bit) : bit);
  }
  warnOfMismatches(design, aig, bitOf, warn);
  const registers = design.registers.map((register) => {
    if (!wires.twoState.has(register.state) || bitOf(register.data).care === TRUE) return register;
    const data = design.graph.add(undefined);
    bits.set(data, withoutX(bitOf(register.data)));
    return { ...register, data };
  });

  const logic = { aig, gates, valueOf: (net: Net) => bitOf(net).value, careOf: (net: Net) => bitOf(net).care };
  const splits = inferControls(logic, registers, design.hardCells === 'source');
  // A control that nothing drives is off, as a simulator takes the `else` on it.
  const active = ({ net, activeHigh }: Control): Ternary => {
    const { value, care } = bitOf(net);
    return care === FALSE ? known(FALSE) : { value: value ^ Number(!activeHigh), care };
  };
  /** Where a flip-flop's next state is known. */
  const careOfNext = ({ state, data, enable, reset }: Register): Literal => {
    const afterReset = (next: Ternary): Ternary =>
      reset?.asynchronous === false ? choose(aig, active(reset), known(Number(reset.value)), next) : next;
    const afterEnable = (next: Ternary): Ternary => (enable ? choose(aig, active(enable), next, bitOf(state)) : next);
    if (wires.twoState.has(state) || [data, enable?.net, reset?.net].every((net) => bitOf(net ?? ONE).care === TRUE))
      return TRUE;
    return (reset?.needsEnable ? afterEnable(afterReset(bitOf(data))) : afterReset(afterEnable(bitOf(data)))).care;
  };
  const controlCares = new Map<Literal, Literal>();
  const control = (literal: Literal, care: Literal): LogicControl => {
    controlCares.set(literal, aig.or(controlCares.get(literal) ?? FALSE, care));
    return whenHigh(literal);
  };
  const outputs = design.outputs.map(bitOf);
  // A synchronous control matters where the next state does; the data only where it is loaded. All three then agree with
  // the listed logic wherever the next state is known.
  const wirings = registers.map((register, index): LatchWiring => {
    const { clock, enable, reset } = register;
    const split = splits[index];
    const care = careOfNext(register);
    const wiring: LatchWiring = {};
    if (clock !== undefined && !design.outsideClocks.has(clock)) wiring.clock = control(bitOf(clock).value, TRUE);
    const kind = reset ?? (split.reset && { value: split.reset.value, asynchronous: false, needsEnable: false });
    const resetting = reset ? active(reset).value : (split.reset?.active ?? FALSE);
    const [overriding, waiting] = kind?.asynchronous
      ? [FALSE, FALSE]
      : kind?.needsEnable
        ? [FALSE, resetting]
        : [resetting, FALSE];
    const loading = aig.and(enable ? active(enable).value : TRUE, aig.or(split.enable ?? TRUE, waiting));
    if (kind)
      wiring.reset = {
        ...kind,
        ...control(resetting, kind.asynchronous ? TRUE : aig.and(care, kind.needsEnable ? loading : TRUE)),
      };
    if (enable || split.enable !== undefined) wiring.enable = control(loading, aig.and(care, overriding ^ 1));
    outputs.push({ value: split.data, care: aig.andAll([care, overriding ^ 1, waiting ^ 1, loading]) });
    return wiring;
  });
  const { ports, controls } = portsOfDesign(design, wirings, (net) => {
    const { value, care } = bitOf(net);
    return care === FALSE ? undefined : control(value, care).literal;
  });
  for (const value of controls) outputs.push({ value, care: controlCares.get(value) ?? TRUE });
  for (const operand of cuts.operands) outputs.push(known(operand));

  const cut: CutLogic = {
    aig,
    values: outputs.map(({ value }) => value),
    cares: outputs.map(({ care }) => care),
    cells: cuts.cells,
  };
  const { copy, ...whole } = joinCuts(cut);
  const source = sourceMapOf(design, (net) => ({
    value: copy.known(bitOf(net).value),
    care: copy.known(bitOf(net).care),
  }));
  const { changes } = design;
  return { ...whole, ports, source, ...(changes.length > 0 && { changes }), ...(cuts.cells.length > 0 && { cut }) };
}

/** Legal Verilog that is seldom meant. */
function warnOfSlips({ registers, ...design }: GateDesign, warn: Warn): void {
  // Yosys leaves the unused pins of a RAM without a driver.
  const undriven = design.undriven.filter(({ name }) => !design.inference || !name.startsWith('$'));
  for (const { subject, place } of byWire(undriven)) warn(`nothing drives ${subject}, so it is read as x`, place);
  const levels = registers.filter(({ trigger, facts }) => (trigger === 'high' || trigger === 'low') && !facts.exported);
  for (const { subject, place } of byWire(levels.map(({ facts, cell }) => ({ name: facts.name, place: cell.place }))))
    warn(`${subject} is a level-sensitive latch; if it was meant as logic, assign it x in the other branches`, place);
}

/** Names the bits of each wire together, with their neighbouring indices as ranges. */
function byWire(bits: readonly { name: string; place: Place }[]): { subject: string; place: Place }[] {
  return Array.from(
    groupBy(bits, ({ name }) => registerOf(name)),
    ([wire, own]) => {
      const indices = own
        .flatMap(({ name }) => (name === wire ? [] : Number(name.slice(wire.length + 1, -1))))
        .sort((a, b) => b - a);
      const highs = indices.filter((index, at) => indices[at - 1] !== index + 1);
      const lows = indices.filter((index, at) => indices[at + 1] !== index - 1);
      const parts = highs.map((high, at) => `${wire}[${high === lows[at] ? high : `${high}:${lows[at]}`}]`);
      return { subject: (parts.length > 0 ? parts : [wire]).map(quoted).join(', '), place: own[0].place };
    },
  );
}
