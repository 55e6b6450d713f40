import { onesTable, type Table } from '../../engine/logic/table.ts';
import { Aig, FALSE, type Literal, markCones, TRUE } from '../../engine/network/aig.ts';
import {
  type HardCell,
  type LatchControl,
  logicInputNames,
  type PinBit,
  type Ports,
  TRISTATE,
} from '../../engine/network/ports.ts';
import { range } from '../../engine/support/arrays.ts';
import { type Behaviour, type Literals, pick, type InstancePins } from '../../engine/targets/behaviour.ts';
import { BEHAVIOURS } from '../../engine/targets/behaviours.ts';
import { flipFlopOf, gatesOf } from '../../engine/targets/plain-cells.ts';
import { TARGETS } from '../../engine/targets/targets.ts';
import { UNNAMED_CLOCK } from '../../engine/timing/graph.ts';
import type { ModelFlipFlop, ModelInput, ModelMemory, SimulationModel } from '../api.ts';
import { flattened } from './flatten.ts';

/** No cell's behaviour has more flip-flops and memory outputs than this. */
const MOST_VARIABLES_OF_A_CELL = 320;

type Control = { active: Literal };
type Reset = Control & { value: boolean; asynchronous: boolean; needsEnable?: boolean };

/** A table as gates that give a known result wherever its known inputs decide it. */
export function lookUpGates(aig: Aig, table: Table, fanins: readonly Literal[], count = fanins.length): Literal {
  if (table === 0n || table === onesTable(count)) return table ? TRUE : FALSE;
  const halves = [table >> (1n << BigInt(count - 1)), table & onesTable(count - 1)];
  const [high, low] = halves.map((half) => lookUpGates(aig, half, fanins, count - 1));
  return pick(aig, fanins[count - 1], high, low);
}

/** Builds the model of a circuit or a netlist. The first variables of `aig` are the inputs of its logic. */
export class ModelBuilder {
  readonly aig: Aig;
  /** A variable that is never known. */
  readonly unknown: Literal;
  readonly flipFlops: ModelFlipFlop[] = [];
  private readonly ports: Ports;
  private readonly inputs: Omit<ModelInput, 'isClock'>[] = [];
  private readonly memories: ModelMemory[] = [];
  /** By a variable's node: the logic that drives it, and for a pad whether nothing does. */
  private readonly drivers = new Map<number, Literal>();
  private readonly released = new Map<number, Literal>();
  /** The nets that latches and hard cells can name. */
  private readonly nets = new Map<PinBit | undefined, Literal>();
  private taken: number;

  constructor(ports: Ports) {
    const names = logicInputNames(ports);
    const sizeOf = (cell: HardCell): number => (this.behaviourOf(cell) ? MOST_VARIABLES_OF_A_CELL : 1);
    this.ports = ports;
    const clocks = new Set(ports.latches.map(({ clock }) => clock)).size;
    this.aig = new Aig(
      (ports.hardCells ?? []).reduce((count, cell) => count + sizeOf(cell), names.length + clocks + 1),
    );
    this.taken = names.length;
    this.unknown = this.variable();
    names.forEach((name, input) => this.nets.set(name, this.aig.input(input)));
    this.nets.set(0, FALSE).set(1, TRUE);
    ports.inputs.forEach((name, input) => this.inputs.push({ name, literal: this.aig.input(input) }));
  }

  /** Adds the latches, in their order, and the hard cells, around logic with these outputs. */
  surround(outputs: readonly Literal[]): void {
    const { aig, ports, nets } = this;
    const firstControl = ports.outputs.length + ports.latches.length;
    ports.controls.forEach((name, at) => nets.set(name, outputs[firstControl + at]));
    const control = ({ net, activeHigh }: LatchControl): Control => ({
      active: (nets.get(net) ?? FALSE) ^ Number(!activeHigh),
    });
    ports.latches.forEach(({ clock = UNNAMED_CLOCK, trigger = 'rising', initial, enable, reset }, at) => {
      if (!nets.has(clock) && trigger !== 'asynchronous') {
        nets.set(clock, this.variable());
        this.inputs.push({ name: clock, literal: nets.get(clock) ?? FALSE });
      }
      this.addFlipFlop(
        aig.input(ports.inputs.length + at),
        outputs[ports.outputs.length + at],
        nets.get(clock) ?? TRUE,
        {
          trigger,
          initial: initial === 'one' ? 1 : initial === 'zero' ? 0 : undefined,
          enable: enable && control(enable),
          reset: reset && { ...reset, ...control(reset) },
        },
      );
    });
    for (const cell of ports.hardCells ?? []) this.addHardCell(this.wiringOf(cell));
  }

  /** `signals` are the named bits, and `literals` any others that the caller wants in the model's terms. */
  finish(
    signals: Iterable<[string, Literal]>,
    literals: readonly Literal[] = [],
  ): Omit<SimulationModel, 'registers' | 'ascending'> & { literals: Literal[] } {
    const { aig, copyOf, loops } = flattened(this.aig, this.drivers);
    const all = (bus: Literals): Literals => bus.map(copyOf);
    // A loop holds a state as a latch does, so it is updated when the latches are.
    const closing = loops.map((node): ModelFlipFlop => ({
      state: 2 * node,
      data: this.drivers.get(node) ?? FALSE,
      clock: TRUE,
      isTransparent: true,
    }));
    const flipFlops = [...this.flipFlops, ...closing].map(({ data, clock, reset, ...rest }) => ({
      ...rest,
      data: copyOf(data),
      clock: copyOf(clock),
      reset: reset && { ...reset, active: copyOf(reset.active) },
    }));
    const memories = this.memories.map(({ initial, writes, reads }) => ({
      initial,
      writes: writes.map(({ clock, address, data, enables }) => ({
        clock: copyOf(clock),
        address: all(address),
        data: all(data),
        enables: all(enables),
      })),
      reads: reads.map(({ address, data }) => ({ address: all(address), data })),
    }));
    const edges = [
      ...flipFlops.filter(({ isTransparent }) => !isTransparent),
      ...memories.flatMap(({ writes }) => writes),
    ];
    const clocks = this.clocksAmongInputs(aig, new Set(edges.map(({ clock }) => clock & ~1)));
    const resets = new Map(
      flipFlops.flatMap(({ reset }) => (reset ? [[reset.active & ~1, reset.active & 1 ? 0 : 1] as const] : [])),
    );
    return {
      variables: aig.inputCount,
      ands: range(aig.andCount).flatMap((at) => [aig.fanin0[aig.firstAnd + at], aig.fanin1[aig.firstAnd + at]]),
      inputs: this.inputs.map((input) => ({
        ...input,
        isClock: clocks.has(input.literal),
        resetsAt: resets.get(input.literal),
      })),
      outputs: this.ports.outputs,
      flipFlops,
      memories,
      signals: Array.from(signals, ([name, literal]) => {
        const released = this.released.get(literal >> 1);
        return released === undefined ? [name, copyOf(literal)] : [name, copyOf(literal), copyOf(released)];
      }),
      literals: literals.map(copyOf),
    };
  }

  /** Of the inputs that lead to a gated clock, the one that is a clock anyway, or else is named like one. */
  private clocksAmongInputs(aig: Aig, pins: ReadonlySet<Literal>): Set<Literal> {
    const clocks = new Set([...pins].filter((pin) => !aig.isAnd(pin >> 1)));
    for (const pin of pins) {
      if (clocks.has(pin)) continue;
      const cone = markCones(aig, [pin]);
      for (const { name, literal } of this.inputs)
        if (cone[literal >> 1] && /cl(oc)?k(?!_?(en|sel))/i.test(name)) clocks.add(literal);
    }
    return clocks;
  }

  private variable(): Literal {
    if (this.taken === this.aig.inputCount) throw new Error('a hard cell has more state than was set aside for it');
    return this.aig.input(this.taken++);
  }

  private behaviourOf({ type }: HardCell): Behaviour | undefined {
    const family = this.ports.inference?.family;
    return family && BEHAVIOURS[family].find(({ types }) => types.test(type));
  }

  private addFlipFlop(
    state: Literal,
    data: Literal,
    clock: Literal,
    kind: { trigger: string; initial?: 0 | 1; enable?: Control; reset?: Reset },
  ): void {
    const { aig } = this;
    const { trigger, initial, enable = { active: TRUE }, reset } = kind;
    const afterReset = (value: Literal): Literal =>
      reset && !reset.asynchronous ? pick(aig, reset.active, Number(reset.value), value) : value;
    this.flipFlops.push({
      state,
      data: reset?.needsEnable
        ? pick(aig, enable.active, afterReset(data), state)
        : afterReset(pick(aig, enable.active, data, state)),
      clock: trigger === 'asynchronous' ? TRUE : clock ^ Number(trigger === 'falling' || trigger === 'low'),
      ...(trigger !== 'rising' && trigger !== 'falling' && { isTransparent: true }),
      ...(reset?.asynchronous && { reset: { active: reset.active, value: reset.value ? 1 : 0 } }),
      initial,
    });
  }

  private addHardCell(wiring: InstancePins): void {
    const { cell, bit, bus, drive, drivePad } = wiring;
    const family = this.ports.inference?.family;
    const target = family && TARGETS[family];
    const [gates, flipFlop, behaviour] = [
      target && gatesOf(cell, target),
      target && flipFlopOf(cell, target),
      this.behaviourOf(cell),
    ];
    const buffers = target?.fabric.buffers;
    if (gates) {
      const results: Literal[] = [];
      for (const { inputs, table, output } of gates) {
        const fanins = inputs.map((input) =>
          typeof input === 'number' ? results[input] : bus(input[0], 1 + (input[1] ?? 0))[input[1] ?? 0],
        );
        results.push(lookUpGates(this.aig, table, fanins));
        if (output) this.driveNet(bitsOn(cell, output[0])[output[1] ?? 0], results[results.length - 1]);
      }
    } else if (flipFlop) {
      const { trigger, initial, enable, reset } = flipFlop;
      const control = ({ pin, activeHigh }: NonNullable<typeof enable>, ifOpen: boolean): Control => ({
        active: bit(pin, Number(activeHigh === ifOpen)) ^ Number(!activeHigh),
      });
      const state = this.nets.get(bitsOn(cell, flipFlop.output)[0]) ?? this.variable();
      this.addFlipFlop(state, bit(flipFlop.data), bit(flipFlop.clock), {
        trigger,
        initial: initial ? 1 : 0,
        enable: enable && control(enable, true),
        reset: reset && { ...reset, ...control(reset, false) },
      });
    } else if (cell.type === TRISTATE) drivePad('Y', bit('A'), this.aig.and(bit('E', TRUE), bit('T') ^ 1));
    else if (buffers && cell.type === buffers.tristate) drivePad('O', bit('I'), bit(buffers.disable) ^ 1);
    else if (buffers && cell.type === buffers.inout) {
      drivePad('IO', bit('I'), bit(buffers.disable) ^ 1);
      drive('O', [bit('IO')]);
    } else if (behaviour && behaviour.covers?.(wiring) !== false) behaviour.build(wiring);
    else this.addUnknownCell(cell);
  }

  /** The user drives the outputs of a cell that we have no model of. */
  private addUnknownCell({ name, type, pins }: HardCell): void {
    for (const { name: pin, direction, bits } of pins) {
      bits.forEach((net, at) => {
        const literal = direction === 'input' || typeof net !== 'string' ? undefined : this.nets.get(net);
        if (literal === undefined || this.inputs.some((input) => input.literal === literal)) return;
        this.inputs.push({ name: `${name}.${pin}${bits.length > 1 ? `[${at}]` : ''}`, literal, cell: { name, type } });
      });
    }
  }

  private driveNet(net: PinBit | undefined, value: Literal): void {
    if (typeof net === 'string') this.drivers.set((this.nets.get(net) ?? this.unknown) >> 1, value);
  }

  private wiringOf(cell: HardCell): InstancePins {
    const { aig, nets } = this;
    const bus: InstancePins['bus'] = (pin, width, open = FALSE) => {
      const bits = bitsOn(cell, pin);
      return range(width).map((at) => nets.get(bits[at]) ?? open);
    };
    return {
      aig,
      cell,
      bus,
      bit: (pin, open) => bus(pin, 1, open)[0],
      drive: (pin, values) =>
        bitsOn(cell, pin).forEach((net, at) => at < values.length && this.driveNet(net, values[at])),
      drivePad: (pin, value, enable) => {
        const [net] = bitsOn(cell, pin);
        const pad = typeof net === 'string' ? nets.get(net) : undefined;
        if (pad === undefined || enable === FALSE) return;
        // The outside drives an inout while the design does not.
        const input = this.inputs.find(({ literal }) => literal === pad);
        if (input) input.literal = this.variable();
        else this.released.set(pad >> 1, enable ^ 1);
        this.driveNet(net, pick(aig, enable, value, input?.literal ?? this.unknown));
      },
      register: (clock, width, next, { initial = '', clear = FALSE } = {}) => {
        const states = range(width).map(() => this.variable());
        next(states).forEach((data, at) =>
          this.addFlipFlop(states[at], data, clock, {
            trigger: 'rising',
            initial: initial[at] === 'x' ? undefined : initial[at] === '1' ? 1 : 0,
            reset: clear === FALSE ? undefined : { active: clear, value: false, asynchronous: true },
          }),
        );
        return states;
      },
      memory: (initial) => {
        const memory: ModelMemory = { initial, writes: [], reads: [] };
        this.memories.push(memory);
        return {
          write: (clock, address, data, enables) => {
            if (enables.some((enable) => enable !== FALSE)) memory.writes.push({ clock, address, data, enables });
          },
          read: (address, width) => {
            const data = range(width).map(() => this.variable());
            memory.reads.push({ address, data });
            return data;
          },
        };
      },
    };
  }
}

/** The nets on a pin, or on the pins that have its name and then a bit's number. */
function bitsOn({ pins }: HardCell, pin: string): (PinBit | undefined)[] {
  const whole = pins.find(({ name }) => name === pin);
  if (whole) return whole.bits;
  const bits: (PinBit | undefined)[] = [];
  for (const {
    name,
    bits: [bit],
  } of pins)
    if (name.startsWith(pin) && /^\d+$/.test(name.slice(pin.length))) bits[Number(name.slice(pin.length))] = bit;
  return bits;
}
