import type { Literal } from '../../../network/aig.ts';
import type { Latch, LatchControl, Ports } from '../../../network/ports.ts';
import { NamePool } from '../../names.ts';
import type { Design } from './elaborate.ts';

/** A control in the logic. Literals are numbered as an AIG's are: the inputs come first. */
export interface LogicControl {
  literal: Literal;
  activeHigh: boolean;
}

export interface LatchWiring {
  /** Absent where the logic does not see the clock. It is active high where it is not inverted. */
  clock?: LogicControl;
  enable?: LogicControl;
  reset?: LogicControl & { value: boolean; asynchronous: boolean };
}

const OPPOSITE = {
  rising: 'falling',
  falling: 'rising',
  high: 'low',
  low: 'high',
  asynchronous: 'asynchronous',
} as const;

/** A design's ports, and the literal of each of their `controls`. */
export function portsWithLatches(design: Design, wirings: LatchWiring[]): { ports: Ports; controls: Literal[] } {
  const statePool = new NamePool(design.ports.inputs);
  const states = design.registers.map(({ facts }) => statePool.claim(facts.name));
  const inputs = design.ports.inputs.concat(states);
  const pool = new NamePool(inputs.concat(design.ports.outputs));
  const computed = new Map<Literal, string>();

  const latches = design.registers.map((register, index): Latch => {
    const named = ({ literal, activeHigh }: LogicControl, role: string): LatchControl => {
      const input = inputs[(literal >> 1) - 1];
      if (input !== undefined) return { net: input, activeHigh: activeHigh !== ((literal & 1) === 1) };
      const net = computed.get(literal) ?? pool.claim(`${register.facts.wire}_${role}`);
      computed.set(literal, net);
      return { net, activeHigh };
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
    return latch;
  });
  const ports = { name: design.name, ...design.ports, latches, controls: [...computed.values()] };
  return { ports, controls: [...computed.keys()] };
}
