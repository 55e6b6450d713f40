import { type Literal, TRUE } from '../../../network/aig.ts';
import {
  type HardCell,
  isKept,
  type Latch,
  type LatchControl,
  type PinBit,
  type Ports,
} from '../../../network/ports.ts';
import { NamePool } from '../../names.ts';
import { clockNamesOf } from './clock-names.ts';
import type { GateDesign } from './elaborate.ts';
import { FLOATING, type Net } from '../../../word/gates/gates.ts';
import { authorsAttributes } from './hard-cells.ts';

/** A control in the logic. Literals are numbered as an AIG's are: the inputs come first. */
export interface LogicControl {
  literal: Literal;
  activeHigh: boolean;
}

export interface LatchWiring {
  /** Absent where the logic does not see the clock. It is active high where it is not inverted. */
  clock?: LogicControl;
  enable?: LogicControl;
  reset?: LogicControl & { value: boolean; asynchronous: boolean; needsEnable?: boolean };
}

const OPPOSITE = {
  rising: 'falling',
  falling: 'rising',
  high: 'low',
  low: 'high',
  asynchronous: 'asynchronous',
} as const;

/** Yosys's own names hold the names of its scratch files, and mean nothing to a user. */
const isInnerName = (name: string): boolean => name.includes('caremap-file-') || name.startsWith('$');

/**
 * A design's ports, and the literal of each of their `controls`. `pinLiteral` gives the literal that a hard cell reads
 * on a net, or undefined where any value will do.
 */
export function portsOfDesign(
  design: GateDesign,
  wirings: LatchWiring[],
  pinLiteral: (net: Net) => Literal | undefined,
): { ports: Ports; controls: Literal[] } {
  const { wires, graph, inference, removed, recoded, relation } = design;
  const statePool = new NamePool(design.ports.inputs);
  const states = design.registers.map(({ facts }) =>
    statePool.claim(inference && isInnerName(facts.name) ? 'register' : facts.name),
  );
  const hardNets = design.hardNets.map((net) => statePool.claim(wires.isNamed(net) ? wires.facts(net).name : 'net'));
  const inputs = design.ports.inputs.concat(states, hardNets);
  const pool = new NamePool(inputs.concat(design.ports.outputs));
  const computed = new Map<Literal, string>();
  const control = (literal: Literal, name: string): string => {
    const net = computed.get(literal) ?? pool.claim(name);
    computed.set(literal, net);
    return net;
  };

  const latches = design.registers.map((register, index): Latch => {
    const named = ({ literal, activeHigh }: LogicControl, role: string): LatchControl => {
      const input = inputs[(literal >> 1) - 1];
      if (input !== undefined) return { net: input, activeHigh: activeHigh !== ((literal & 1) === 1) };
      return { net: control(literal, `${states[index].replace(/\[-?\d+\]$/, '')}_${role}`), activeHigh };
    };
    const { clock, enable, reset } = wirings[index];
    const initial = register.initial === undefined ? 'unknown' : register.initial ? 'one' : 'zero';
    const latch: Latch = { name: states[index], initial };
    const edge = clock && named(clock, 'clock');
    const clockName = edge?.net ?? design.outsideClocks.get(register.clock ?? -1);
    const trigger = edge?.activeHigh === false ? OPPOSITE[register.trigger] : register.trigger;
    if (clockName !== undefined || trigger !== 'rising') latch.trigger = trigger;
    if (clockName !== undefined) latch.clock = clockName;
    if (enable) latch.enable = named(enable, 'enable');
    if (reset) latch.reset = { ...named(reset, 'reset'), value: reset.value, asynchronous: reset.asynchronous };
    if (latch.reset && reset?.needsEnable) latch.reset.needsEnable = true;
    // An `always` block hands its attributes to its registers' cells.
    const ofBlock = authorsAttributes(register.cell.attributes);
    const attributes = isKept({ ...ofBlock, keep: 0 })
      ? { ...ofBlock, ...register.facts.attributes }
      : register.facts.attributes;
    if (inference && attributes) latch.attributes = attributes;
    return latch;
  });

  const nameOfNet = new Map(
    [...design.inputs, ...design.registers.map(({ state }) => state), ...design.hardNets].map((net, at) => [
      net,
      inputs[at],
    ]),
  );
  const isUndriven = (net: Net): boolean =>
    graph.beforeWires(net) >= FLOATING && !graph.drivers[graph.beforeWires(net)];
  const cellPool = new NamePool();
  const hardCells = design.instances.map(({ pins, ...cell }): HardCell => {
    const name = cellPool.claim(design.hardCells === 'source' && isInnerName(cell.name) ? cell.type : cell.name);
    const named = pins.map(({ nets, ...pin }) => {
      const bits = nets.map((net, bit): PinBit => {
        if (pin.direction === 'output' || graph.drivers[net] === 'hard') return nameOfNet.get(net) ?? null;
        const literal = pinLiteral(net);
        if (literal === undefined || literal <= TRUE) return (literal as 0 | 1 | undefined) ?? null;
        const input = literal & 1 ? undefined : inputs[(literal >> 1) - 1];
        return input ?? control(literal, `${name}.${pin.name}${nets.length > 1 ? `[${bit}]` : ''}`);
      });
      const isOpen = pin.direction === 'input' && bits.every((bit) => bit === null) && nets.every(isUndriven);
      return { ...pin, bits, ...(isOpen && { open: true }) };
    });
    return { ...cell, name, pins: named };
  });
  const ports: Ports = {
    name: design.name,
    ...design.ports,
    latches,
    controls: [...computed.values()],
    ...(hardCells.length > 0 && { hardCells, hardNets }),
    ...(removed && { removed }),
    ...(recoded && { recoded }),
    ...(relation && { relation }),
    ...(inference && { inference }),
    ...(design.hardCells === 'netlist' && { synthesized: true }),
  };
  const clockNames = clockNamesOf(design, ports);
  return { ports: clockNames?.length ? { ...ports, clockNames } : ports, controls: [...computed.keys()] };
}
