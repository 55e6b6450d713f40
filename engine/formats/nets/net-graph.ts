import type { Table } from '../../logic/table.ts';
import type { Latch, Ports } from '../../network/ports.ts';
import { range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import type { Warn } from '../format.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { counted, quoted } from '../../support/text.ts';

/** A net's number in its graph. */
export type GraphNet = number;

export type GateLogic =
  /** The gate has `value` on its cubes, which are strings of 0, 1 and -, and the other value elsewhere. */
  | { kind: 'cover'; cubes: readonly string[]; value: boolean; inLatch?: boolean }
  | { kind: 'parity'; inverted: boolean }
  | { kind: 'table'; table: Table };

interface Gate {
  output: GraphNet;
  fanins: GraphNet[];
  logic: GateLogic;
  line: number;
}

/** A net, and the line that names it. */
export interface Mention {
  net: GraphNet;
  line: number;
}

/** A latch with the net on each of its pins, by name or by number. */
export interface LatchOnWires<Wire> extends Pick<Latch, 'initial' | 'trigger'> {
  data: Wire;
  state: Wire;
  clock?: Wire;
  enable?: { net: Wire; activeHigh: boolean };
  reset?: { net: Wire; activeHigh: boolean; value: boolean; asynchronous: boolean };
  line: number;
}

export const WIRE: GateLogic = { kind: 'cover', cubes: ['1'], value: true };

export function constantLogic(value: boolean): GateLogic {
  return { kind: 'cover', cubes: [''], value };
}

/** Gates on named nets, in any order: what BLIF and BENCH files hold. */
export class NetGraph {
  readonly names: string[] = [];
  readonly inputs: Mention[] = [];
  readonly outputs: Mention[] = [];
  readonly latches: LatchOnWires<GraphNet>[] = [];
  /** Clocks that come from outside without being inputs. */
  readonly clocks = new Set<GraphNet>();
  private readonly nets = new Map<string, GraphNet>();
  private readonly gates: (Gate | undefined)[] = [];
  /** The line of each net's driver, or 0. */
  private readonly drivenOn: number[] = [];

  net(name: string): GraphNet {
    let net = this.nets.get(name);
    if (net === undefined) {
      net = this.names.push(name) - 1;
      checkLimit(net, LIMITS.nets, 'nets');
      this.nets.set(name, net);
      this.gates.push(undefined);
      this.drivenOn.push(0);
    }
    return net;
  }

  has(name: string): boolean {
    return this.nets.has(name);
  }

  isDriven(net: GraphNet): boolean {
    return this.drivenOn[net] > 0;
  }

  gateOf(net: GraphNet): Gate | undefined {
    return this.gates[net];
  }

  addInput(net: GraphNet, line: number): void {
    checkLimit(this.inputs.push({ net, line }), LIMITS.ports, 'inputs', { line });
    this.drive(net, line);
  }

  addOutput(net: GraphNet, line: number): void {
    checkLimit(this.outputs.push({ net, line }), LIMITS.ports, 'outputs', { line });
  }

  addLatch(latch: LatchOnWires<GraphNet>): void {
    checkLimit(this.latches.push(latch), LIMITS.ports, 'latches', latch);
    this.drive(latch.state, latch.line);
  }

  addGate(gate: Gate): void {
    this.drive(gate.output, gate.line);
    this.gates[gate.output] = gate;
  }

  tieUndriven(warn: Warn): void {
    const undriven = range(this.names.length).filter((net) => !this.isDriven(net) && !this.clocks.has(net));
    for (const output of undriven) this.addGate({ output, fanins: [], logic: constantLogic(false), line: 1 });
    if (undriven.length === 0) return;
    warn(
      `${counted(undriven.length, 'undriven net')} became 0: ${undriven.map((net) => quoted(this.names[net])).join(', ')}`,
    );
  }

  /** The nets that are the logic's inputs. */
  sources(): GraphNet[] {
    return [...this.inputs.map(({ net }) => net), ...this.latches.map(({ state }) => state)];
  }

  /** The nets that are the logic's outputs. */
  sinks(): Mention[] {
    return [
      ...this.outputs,
      ...this.latches.map(({ data, line }) => ({ net: data, line })),
      ...this.computedControls(),
    ];
  }

  ports(name: string): Ports {
    const nameOf = ({ net }: Mention): string => this.names[net];
    const controlName = (net: GraphNet): string => this.names[this.behindWires(net)];
    const latches = this.latches.map(({ data, state, clock, initial, trigger, enable, reset }) => ({
      name: this.names[state],
      dataName: this.names[data],
      initial,
      ...(trigger && { trigger }),
      ...(clock !== undefined && { clock: controlName(clock) }),
      ...(enable && { enable: { ...enable, net: controlName(enable.net) } }),
      ...(reset && { reset: { ...reset, net: controlName(reset.net) } }),
    }));
    const controls = this.computedControls().map(nameOf);
    return { name, inputs: this.inputs.map(nameOf), outputs: this.outputs.map(nameOf), latches, controls };
  }

  /** The gates that `roots` depend on, each after its fan-ins. */
  sorted(roots: readonly Mention[]): Gate[] {
    const [OPEN, DONE] = [1, 2];
    const states = new Uint8Array(this.names.length);
    const nextPins = new Int32Array(this.names.length);
    const order: Gate[] = [];
    const path: Gate[] = [];
    const enter = (net: GraphNet, line: number): void => {
      if (states[net] === DONE) return;
      if (!this.isDriven(net))
        throw new InputError(`nothing drives ${quoted(this.names[net])} (--tie-undriven reads such nets as 0)`, {
          line,
        });
      if (states[net] === OPEN)
        throw new InputError(`a combinational loop runs through ${quoted(this.names[net])}`, { line });
      const gate = this.gates[net];
      states[net] = gate ? OPEN : DONE;
      if (gate) path.push(gate);
    };
    for (const root of roots) {
      enter(root.net, root.line);
      while (path.length > 0) {
        const gate = path[path.length - 1];
        if (nextPins[gate.output] < gate.fanins.length) enter(gate.fanins[nextPins[gate.output]++], gate.line);
        else {
          states[gate.output] = DONE;
          order.push(gate);
          path.pop();
        }
      }
    }
    return order;
  }

  /** The clocks, enables and resets that gates drive. */
  private computedControls(): Mention[] {
    const controls = new Map<GraphNet, Mention>();
    for (const { clock, enable, reset, line } of this.latches) {
      for (const [role, pin] of Object.entries({ clock, enable: enable?.net, reset: reset?.net })) {
        if (pin === undefined) continue;
        const net = this.behindWires(pin);
        if (this.gates[net]) controls.set(net, { net, line });
        else if (!this.isDriven(net) && !(role === 'clock' && this.clocks.has(net))) {
          throw new InputError(`the ${role} ${quoted(this.names[net])} is no input, and nothing drives it`, { line });
        }
      }
    }
    return [...controls.values()];
  }

  /** The input or latch that a net merely repeats, or else the net itself. */
  private behindWires(net: GraphNet): GraphNet {
    let source = net;
    for (let step = 0; step < LIMITS.nesting; step++) {
      const gate = this.gates[source];
      if (!gate) return source;
      if (!isWire(gate)) break;
      source = gate.fanins[0];
    }
    return net;
  }

  private drive(net: GraphNet, line: number): void {
    if (this.isDriven(net)) {
      const [first, second] = [this.drivenOn[net], line].sort((a, b) => a - b);
      throw new InputError(`${quoted(this.names[net])} has two drivers: the other is on line ${first}`, {
        line: second,
      });
    }
    this.drivenOn[net] = line;
  }
}

function isWire({ logic }: Gate): boolean {
  return logic.kind === 'cover' && logic.cubes.length === 1 && logic.cubes[0] === (logic.value ? '1' : '0');
}
