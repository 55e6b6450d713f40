import { type Cell, MUX_TABLE, type Signal, sweepDangling } from '../../../network/netlist.ts';
import { InputError } from '../../../support/errors.ts';
import { TARGETS } from '../../../targets/targets.ts';
import type { NamedNetlist, Warn } from '../../format.ts';
import { quoted } from '../../../support/text.ts';
import type { GateDesign, NamedRegister } from './elaborate.ts';
import {
  type Control,
  FLOATING,
  type Gate,
  type Net,
  ONE,
  UNKNOWN,
  untiedPins,
  withoutTiedPins,
  ZERO,
} from '../../../word/gates/gates.ts';
import { type LatchWiring, type LogicControl, portsOfDesign } from './design-ports.ts';

/** The design's cells as they are. */
export function toNetlist(design: GateDesign, warn: Warn): NamedNetlist {
  const { inputs, gates, hardNets } = design;
  const undriven = design.undriven.find(({ net }) => design.hardCells !== 'netlist' && !isOnlyOnPins(net, design));
  if (undriven) throw new InputError(`nothing drives ${quoted(undriven.name)}`, undriven.place);
  const registers = design.registers.map((register) => withBranchesAsControls(register, design));
  const sources = [...inputs, ...registers.map(({ state }) => state), ...hardNets];
  const inputCount = sources.length;
  const signals = new Map(sources.map((net, index) => [net, index]));
  const cells: Cell[] = [];
  const add = (cell: Cell): Signal => inputCount + cells.push(cell) - 1;
  const [zero, one] = [0n, 1n].map((table) => add({ kind: 'constant', fanins: [], table }));
  signals.set(ZERO, zero).set(ONE, one);
  let readsUnknown = false;
  const signalOf = (net: Net): Signal => {
    readsUnknown ||= net === UNKNOWN;
    return signals.get(net) ?? zero;
  };
  const keepsPins = design.inference && TARGETS[design.inference.family].fabric.hasLogicCells;
  const signalOfGate = (gate: Gate): Signal => {
    const { kind, inputs: nets, table, tier, inLatch } = gate.kind === 'lut' ? withoutTiedPins(gate) : gate;
    const fanins = nets.map(signalOf);
    if (kind === 'wire' || kind === 'boundary') return fanins[0];
    // A tri-state driver does not look at its data while it lets go.
    if (kind === 'mux' && nets.includes(FLOATING)) return fanins[nets[0] === FLOATING ? 1 : 0];
    if (kind === 'known') return nets[0] === UNKNOWN ? zero : one;
    if (kind === 'lut' && nets.length < gate.inputs.length && keepsPins) {
      // Which pins a LUT uses decides whether it can share a logic cell with a carry.
      return add({ kind, fanins, table, pins: untiedPins(gate) });
    }
    if (kind !== 'select')
      return add({ kind, fanins, table, ...(tier !== undefined && { tier }), ...(inLatch && { inLatch }) });
    let result = fanins[0];
    for (let at = 1; at < fanins.length; at += 2) {
      result = add({ kind: 'mux', fanins: [result, fanins[at + 1], fanins[at]], table: MUX_TABLE });
    }
    return result;
  };
  const names: string[] = [];
  for (const [net, gate] of gates) {
    const signal = signalOfGate(gate);
    signals.set(net, signal);
    if (signal > one && design.wires.isNamed(net)) names[signal - inputCount] ??= design.wires.facts(net).name;
  }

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
  const { ports, controls } = portsOfDesign(design, wirings, (net) => {
    const signal = signals.get(net);
    return signal === zero || signal === one ? signal - zero : signal === undefined ? undefined : 2 * (signal + 1);
  });
  const roots = design.outputs.concat(registers.map(({ data }) => data)).map(signalOf);
  if (readsUnknown) warn("a netlist has no don't cares: every x in it was read as 0");
  const outputs = roots.concat(controls.map((literal) => literal / 2 - 1));
  // The sweep copies each cell that it keeps, so the names can go along on them.
  const swept = sweepDangling({
    inputCount,
    outputs,
    cells: cells.map((cell, at) => ({ ...cell, name: names[at] ?? '' })),
  });
  const kept = (swept.cells as (Cell & { name: string })[]).map(({ name, ...cell }) => ({ name, cell }));
  return { ports, netlist: { ...swept, cells: kept.map(({ cell }) => cell) }, netNames: kept.map(({ name }) => name) };
}

/** A hard cell's pin may be left open. */
function isOnlyOnPins(net: Net, { instances, gates, outputs }: GateDesign): boolean {
  const isRead = outputs.includes(net) || [...gates.values()].some(({ inputs }) => inputs.includes(net));
  return !isRead && instances.some(({ pins }) => pins.some(({ nets }) => nets.includes(net)));
}

/** The reset and the enable of a plain export are the `if`s of an `always` block, and no cells of the netlist. */
function withBranchesAsControls(register: NamedRegister, { gates, wires }: GateDesign): NamedRegister {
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
