import { tableFromRows, tableBit } from '../../../logic/table.ts';
import { type Cell, MUX_TABLE, type Signal, sweepDangling } from '../../../network/netlist.ts';
import { InputError } from '../../../support/errors.ts';
import type { NamedNetlist, Warn } from '../../format.ts';
import { quoted } from '../../source.ts';
import type { Design, NamedRegister } from './elaborate.ts';
import { type Control, type Gate, type Net, ONE, UNKNOWN, ZERO } from './gates.ts';
import { type LatchWiring, type LogicControl, portsWithLatches } from './latch-ports.ts';

/** The design's cells as they are. */
export function toNetlist(design: Design, warn: Warn): NamedNetlist {
  const { inputs, gates, undriven } = design;
  if (undriven.length > 0) throw new InputError(`nothing drives ${quoted(undriven[0].name)}`, undriven[0].place);
  const registers = design.registers.map((register) => withBranchesAsControls(register, design));
  const inputCount = inputs.length + registers.length;
  const signals = new Map(inputs.concat(registers.map(({ state }) => state)).map((net, index) => [net, index]));
  const cells: Cell[] = [];
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const [zero, one] = [0n, 1n].map((table) => add({ kind: 'constant', fanins: [], table }));
  signals.set(ZERO, zero).set(ONE, one);
  let readsUnknown = false;
  const signalOf = (net: Net): Signal => {
    readsUnknown ||= net === UNKNOWN;
    return signals.get(net) ?? zero;
  };
  const signalOfGate = (gate: Gate): Signal => {
    const { kind, inputs: nets, table, tier, inLatch } = gate.kind === 'lut' ? withoutTiedPins(gate) : gate;
    const fanins = nets.map(signalOf);
    if (kind === 'wire') return fanins[0];
    if (kind === 'known') return nets[0] === UNKNOWN ? zero : one;
    if (kind !== 'select')
      return add({ kind, fanins, table, ...(tier !== undefined && { tier }), ...(inLatch && { inLatch }) });
    let result = fanins[0];
    for (let at = 1; at < fanins.length; at += 2) {
      result = add({ kind: 'mux', fanins: [result, fanins[at + 1], fanins[at]], table: MUX_TABLE });
    }
    return result;
  };
  for (const [net, gate] of gates) signals.set(net, signalOfGate(gate));

  const control = ({ net, activeHigh }: Control): LogicControl => {
    for (let gate = gates.get(net); gate?.kind === 'wire' || gate?.kind === 'inverter'; gate = gates.get(net)) {
      [net] = gate.inputs;
      if (gate.kind === 'inverter') activeHigh = !activeHigh;
    }
    return { literal: 2 * (signalOf(net) + 1), activeHigh };
  };
  const wirings = registers.map(({ clock, enable, reset }): LatchWiring => {
    const seesClock = clock !== undefined && !design.outsideClocks.has(clock);
    return {
      clock: seesClock ? control({ net: clock, activeHigh: true }) : undefined,
      enable: enable && control(enable),
      reset: reset && { ...reset, ...control(reset) },
    };
  });
  const { ports, controls } = portsWithLatches(design, wirings);
  const roots = design.outputs.concat(registers.map(({ data }) => data)).map(signalOf);
  if (readsUnknown) warn("a netlist has no don't cares: every x in it was read as 0");
  const outputs = roots.concat(controls.map((literal) => literal / 2 - 1));
  return { ports, netlist: sweepDangling({ inputCount, cells, outputs }) };
}

/** A LUT without the pins that are tied to a constant. */
function withoutTiedPins(gate: Gate): Gate {
  const { inputs, table } = gate;
  const pins = inputs.flatMap((net, pin) => (net === ZERO || net === ONE ? [] : [pin]));
  if (pins.length === inputs.length) return gate;
  const tiedRow = inputs.reduce((row, net, pin) => (net === ONE ? row | (1 << pin) : row), 0);
  const fullRow = (row: number): number => pins.reduce((full, pin, at) => full | (((row >> at) & 1) << pin), tiedRow);
  const reduced = tableFromRows(pins.length, (row) => tableBit(table, fullRow(row)));
  return { ...gate, inputs: pins.map((pin) => inputs[pin]), table: reduced };
}

/** The reset and the enable of a plain export are the `if`s of an `always` block, and no cells of the netlist. */
function withBranchesAsControls(register: NamedRegister, { gates, wires }: Design): NamedRegister {
  if (!register.facts.exported || !/^\$a?dff$/.test(register.cell.type)) return register;
  let { data, enable, reset } = register;
  const branch = (): Net[] => {
    const gate = gates.get(data);
    return gate?.kind === 'mux' && !wires.isNamed(data) ? gate.inputs : [];
  };
  const [otherwise, constant, resets] = branch();
  if (!reset && !enable && (constant === ZERO || constant === ONE)) {
    reset = { net: resets, activeHigh: true, value: constant === ONE, asynchronous: false };
    data = otherwise;
  }
  const [held, loaded, enables] = branch();
  if (!enable && held === register.state) {
    enable = { net: enables, activeHigh: true };
    data = loaded;
  }
  return { ...register, data, enable, reset };
}
