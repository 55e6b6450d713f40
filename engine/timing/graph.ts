import type { Fabric } from '../fabric/fabric.ts';
import { cellTiming, modelOf, targetNamed } from '../targets/targets.ts';
import type { Netlist, Signal } from '../network/netlist.ts';
import { netSignals, readerCounts } from '../network/nets.ts';
import type { HardCell, HardPin, Ports } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import type { CellPath } from '../targets/cell-model.ts';
import { carryInOf, carryOutOf } from '../targets/chains.ts';
import { hardPrimitives } from '../targets/primitive.ts';
import type { Delays } from '../targets/target.ts';
import { wireDelay } from './delays.ts';

/** One step of a path: a wire from a signal, and then a cell. */
export interface Arc {
  from: Signal;
  delay: number;
}

export interface ClockEdge {
  clock: string;
  falling: boolean;
}

/** Where paths begin. One without an edge is a port, or the output of a cell that we know nothing of. */
export interface Launch {
  signal: Signal;
  delay: number;
  edge?: ClockEdge;
}

/** Where paths end. The delay takes in the wire and the set-up time. */
export interface Endpoint extends Arc {
  name: string;
  edge?: ClockEdge;
  /** Of a flip-flop's pin: the flip-flop's position, and which pin it is. */
  latch?: number;
  role?: 'data' | Control;
}

export interface TimingGraph {
  /** For each signal, the arcs that lead to it. */
  arcs: Arc[][];
  /** Each signal comes after those that lead to it. */
  order: Signal[];
  /** How many arcs were left out because they close a loop. */
  loops: number;
  launches: Launch[];
  endpoints: Endpoint[];
  readers: Int32Array;
}

/** A graph whose wires are estimated from their readers. */
export interface EstimatedGraph extends TimingGraph {
  /** The way of a signal to the last pin of a LUT, if it had so many readers. */
  wireToLut(signal: Signal, readers: number): number;
}

export interface TimedDesign {
  ports: Ports;
  netlist: Netlist;
  fabric: Fabric;
}

/** The clock of latches that name none. */
export const UNNAMED_CLOCK = 'clock';

/**
 * With `copiesDrivers`, a LUT that drives a flip-flop is timed as if it drove nothing else. That holds once it has been
 * copied into the flip-flop's logic cell.
 */
export function timingGraph(design: TimedDesign, delays: Delays, copiesDrivers = false): EstimatedGraph {
  const builder = new GraphBuilder(design, delays, copiesDrivers);
  const { arcs, launches, endpoints, readers } = builder;
  return { arcs, launches, endpoints, readers, wireToLut: builder.wireToLut.bind(builder), ...sorted(arcs) };
}

type Control = 'enable' | 'reset';

class GraphBuilder {
  readonly arcs: Arc[][];
  readonly launches: Launch[] = [];
  readonly endpoints: Endpoint[] = [];
  readonly readers: Int32Array;
  private readonly nets: Map<string, Signal>;
  private readonly design: TimedDesign;
  private readonly delays: Delays;
  private readonly copiesDrivers: boolean;
  private readonly size: number;
  /** The outputs of carry cells, hard or not. */
  private readonly carries = new Set<Signal>();
  /** The signals that carry cells take as their carry. */
  private readonly carriedOn = new Set<Signal>();
  private breaks: ReadonlySet<Signal> = new Set();
  private readonly controls: Record<Control, Endpoint[]> = { enable: [], reset: [] };
  private hardLutOutputs: Set<Signal> | undefined;

  constructor(design: TimedDesign, delays: Delays, copiesDrivers: boolean) {
    const { ports, netlist } = (this.design = design);
    this.delays = delays;
    this.copiesDrivers = copiesDrivers;
    this.nets = netSignals(ports, netlist);
    this.readers = readerCounts(ports, netlist);
    const { length: first } = ports.outputs;
    const beforeLatches = new Set(netlist.outputs.slice(first, first + ports.latches.length));
    this.size =
      ports.latches.length +
      netlist.cells.filter(({ kind }, at) => kind === 'lut' && !beforeLatches.has(netlist.inputCount + at)).length +
      (ports.hardCells?.length ?? 0) / 2;
    this.arcs = Array.from(this.readers, () => []);
    this.findChains();
    this.addCells();
    this.addLatches();
    for (const cell of ports.hardCells ?? []) this.addHardCell(cell);
    this.addGlobalNets();
    const launched = new Set(this.launches.map(({ signal }) => signal));
    for (let signal = 0; signal < netlist.inputCount; signal++) {
      if (!launched.has(signal) && this.arcs[signal].length === 0) this.launches.push({ signal, delay: 0 });
    }
    ports.outputs.forEach((name, output) =>
      this.end(name, netlist.outputs[output], this.wire(netlist.outputs[output])),
    );
  }

  private kindOf(signal: Signal): string | undefined {
    const { inputCount, cells } = this.design.netlist;
    return signal < inputCount ? undefined : cells[signal - inputCount].kind;
  }

  private findChains(): void {
    const { ports, netlist, fabric } = this.design;
    const target = targetNamed(fabric.name);
    if (!target) return;
    const note = (carryIn: Signal | undefined, carryOut: Signal | undefined): void => {
      if (carryIn !== undefined) this.carriedOn.add(carryIn);
      if (carryOut !== undefined) this.carries.add(carryOut);
    };
    netlist.cells.forEach(({ kind, fanins }, index) => kind === 'carry' && note(fanins[2], netlist.inputCount + index));
    for (const cell of hardPrimitives(ports, netlist, (type) => type === fabric.carry))
      note(carryInOf(cell, target.chains), carryOutOf(cell, target.chains));
    if (this.carries.size > 0) this.breaks = target.pack(ports, netlist).breaks;
  }

  wireToLut(signal: Signal, readers: number): number {
    return this.reachesLut(signal, readers) ? this.delays.carryToSum : this.wire(signal, readers);
  }

  private wire(signal: Signal, readers = this.readers[signal]): number {
    const leavesChain = this.carries.has(signal) ? this.delays.carryOut : 0;
    return leavesChain + wireDelay(this.delays, readers, this.size);
  }

  /** Whether a signal is a carry that reaches the next cell of its chain without a wire. */
  private staysInChain(signal: Signal): boolean {
    return this.carries.has(signal) && !this.breaks.has(signal);
  }

  /** The way of a signal to the pin on which a carry cell takes its carry. */
  private toCarryPin(signal: Signal): number {
    return this.staysInChain(signal) ? 0 : this.wire(signal) + this.delays.carryIn;
  }

  /** Whether the one LUT that reads a carry can lie in its chain, given that it has the carry on its last pin. */
  private reachesLut(signal: Signal, readers = this.readers[signal]): boolean {
    const luts = readers - Number(this.carriedOn.has(signal));
    return this.design.fabric.hasLogicCells === true && this.staysInChain(signal) && luts === 1;
  }

  private end(
    name: string,
    from: Signal,
    delay: number,
    edge?: ClockEdge,
    latch?: number,
    role?: Endpoint['role'],
  ): Endpoint | undefined {
    if (from < 0 || this.kindOf(from) === 'constant') return undefined;
    return this.endpoints[this.endpoints.push({ name, from, delay, edge, latch, role }) - 1];
  }

  private addCells(): void {
    const { delays, design } = this;
    const { inputCount, cells } = design.netlist;
    const { lutPins } = delays;
    cells.forEach(({ kind, fanins, pins, inLatch }, index) => {
      const delayOf = (from: Signal, at: number): number => {
        if (inLatch) return 0;
        if (kind === 'dedicated-mux') return delays.dedicatedMux + (at === 2 ? this.wire(from) : 0);
        if (kind === 'carry' || kind === 'sum') {
          if (at === 2) return (kind === 'carry' ? delays.carryToCarry : delays.carryToSum) + this.toCarryPin(from);
          const isFromOwnLut = at === delays.directOperand && this.kindOf(from) === 'lut';
          return (
            (kind === 'carry' ? delays.operandToCarry : delays.operandToSum) + (isFromOwnLut ? 0 : this.wire(from))
          );
        }
        // A small LUT is placed on the last pins of a large one.
        const pin = Math.max(0, pins?.[at] ?? lutPins.length - fanins.length + at);
        const readsChain = this.reachesLut(from) && (pin === lutPins.length - 1 || this.copiesDrivers);
        return lutPins[pin] + (readsChain ? delays.carryToSum : this.wire(from));
      };
      this.arcs[inputCount + index] = fanins.flatMap((from, at) =>
        this.kindOf(from) === 'constant' ? [] : [{ from, delay: delayOf(from, at) }],
      );
    });
  }

  private dataDelay(from: Signal): number {
    const { delays } = this;
    // Where a flip-flop has a place of its own, it lies beside the cell that brings a carry out.
    if (this.carries.has(from) && !this.design.fabric.hasLogicCells) return delays.carryOut + delays.setup;
    const isInCell = ['lut', 'sum', 'dedicated-mux'].includes(this.kindOf(from) ?? '') || this.isHardLut(from);
    const isPrivate = this.copiesDrivers || this.readers[from] === 1 || !this.design.fabric.hasLogicCells;
    return isInCell && isPrivate ? delays.setup : this.wire(from) + delays.setupFromWire;
  }

  private isHardLut(signal: Signal): boolean {
    const { ports, fabric } = this.design;
    const outputsOf = ({ pins }: HardCell): Signal[] =>
      pins.flatMap((pin) => (pin.direction === 'output' ? this.signalsOn(pin) : []));
    this.hardLutOutputs ??= new Set(
      ports.hardCells?.filter((cell) => modelOf(cell, fabric.name)?.lutSites).flatMap(outputsOf),
    );
    return this.hardLutOutputs.has(signal);
  }

  private endAtControl(role: Control, name: string, from: Signal, edge?: ClockEdge, latch?: number): void {
    const endpoint = this.end(name, from, this.wire(from) + this.delays.controlSetup, edge, latch, role);
    if (endpoint) this.controls[role].push(endpoint);
  }

  private addGlobalNets(): void {
    const { globalControl } = this.delays;
    if (!globalControl) return;
    for (const endpoints of Object.values(this.controls)) {
      const nets = [...groupBy(endpoints, ({ from }) => from).values()].sort((a, b) => b.length - a.length);
      const global = nets.slice(0, globalControl.nets).filter(({ length }) => length > globalControl.readers);
      for (const endpoint of global.flat()) endpoint.delay += globalControl.delay;
    }
  }

  private addLatches(): void {
    const { ports, netlist } = this.design;
    ports.latches.forEach(({ name, clock = UNNAMED_CLOCK, trigger, enable, reset }, index) => {
      const edge = { clock, falling: trigger === 'falling' || trigger === 'low' };
      const data = netlist.outputs[ports.outputs.length + index];
      this.launches.push({ signal: ports.inputs.length + index, delay: this.delays.clockToOutput, edge });
      this.end(name, data, this.dataDelay(data), edge, index, 'data');
      for (const [role, control] of [
        ['enable', enable],
        ['reset', reset],
      ] as const) {
        const from = this.nets.get(control?.net ?? '');
        if (control && from !== undefined) this.endAtControl(role, `${name} (${role})`, from, edge, index);
      }
    });
  }

  /** The signal on each bit of a pin, or -1. */
  private signalsOn({ bits }: HardPin): Signal[] {
    return bits.map((bit) => (typeof bit === 'string' ? (this.nets.get(bit) ?? -1) : -1));
  }

  /** The way of a signal to a pin from which a path leads through a hard cell. */
  private toHardPin(from: Signal, { type }: HardCell, pin: HardPin, { dedicated }: CellPath): number {
    const { carry, luts: [lut] = [] } = this.design.fabric;
    if (dedicated) return type === carry && pin.bits.length === 1 ? this.toCarryPin(from) : 0;
    const readsChain = type === lut?.name && pin.name === lut.inputs.at(-1) && this.reachesLut(from);
    return readsChain ? this.delays.carryToSum : this.wire(from);
  }

  private addHardCell(cell: HardCell): void {
    const { fabric } = this.design;
    const flipFlop = fabric.flipFlops?.find(({ name }) => name === cell.type);
    const { clocked = [], paths = [] } = cellTiming(cell, fabric.name);
    const edgeOn = (matches: (pin: string) => boolean, falling = false): ClockEdge | undefined => {
      const [clock] = cell.pins.find(({ name }) => matches(name))?.bits ?? [];
      return typeof clock === 'string' ? { clock, falling } : undefined;
    };
    const inputs = cell.pins.filter(({ direction }) => direction === 'input');
    const timeless = this.delays.wire === 0;
    const isBlock = targetNamed(fabric.name)?.blocks.some(({ types }) => types.test(cell.type));
    const detour = isBlock ? (this.delays.blockWire ?? 0) : 0;
    for (const pin of cell.pins) {
      const timed = clocked.find(({ pins }) => pins.test(pin.name));
      const edge = flipFlop
        ? edgeOn((name) => name === flipFlop.clock, timed?.falling ?? flipFlop.trigger === 'falling')
        : timed && edgeOn((name) => timed.clock.test(name), timed.falling);
      const own = timeless ? 0 : (timed?.delay ?? 0) + detour;
      this.signalsOn(pin).forEach((signal, bit) => {
        if (signal < 0 || pin.direction === 'inout') return;
        if (pin.direction === 'input') {
          const name = flipFlop
            ? `${cell.name}.${pin.name}`
            : `${cell.name}.${pin.name}${pin.bits.length > 1 ? `[${bit}]` : ''}`;
          if (pin.name === flipFlop?.data) this.end(name, signal, this.dataDelay(signal), edge);
          else if (flipFlop && pin.name !== flipFlop.clock)
            this.endAtControl(pin.name === flipFlop.reset?.pin ? 'reset' : 'enable', name, signal, edge);
          else if (timed || !paths.some(({ from }) => from.test(pin.name)))
            this.end(name, signal, this.wire(signal) + own, flipFlop ? undefined : edge);
          return;
        }
        if (edge) this.launches.push({ signal, edge, delay: flipFlop ? this.delays.clockToOutput : own });
        for (const input of inputs) {
          const path = paths.find(({ from, to }) => from.test(input.name) && to.test(pin.name));
          this.signalsOn(input).forEach((from, at) => {
            if (!path || from < 0 || (path.ripples && at > bit)) return;
            this.arcs[signal].push({
              from,
              delay: timeless ? 0 : path.delay + 2 * detour + this.toHardPin(from, cell, input, path),
            });
          });
        }
      });
    }
  }
}

/** Orders the signals, and drops the arcs that close a loop. */
export function sorted(arcs: Arc[][]): { order: Signal[]; loops: number } {
  const [UNSEEN, OPEN, DONE] = [0, 1, 2];
  const states = new Uint8Array(arcs.length);
  const nextArcs = new Int32Array(arcs.length);
  const order: Signal[] = [];
  let loops = 0;
  for (let root = 0; root < arcs.length; root++) {
    const stack = states[root] === UNSEEN ? [root] : [];
    while (stack.length > 0) {
      const signal = stack[stack.length - 1];
      states[signal] = OPEN;
      const from = arcs[signal][nextArcs[signal]++]?.from;
      if (from === undefined) {
        states[signal] = DONE;
        order.push(signal);
        stack.pop();
      } else if (states[from] === UNSEEN) stack.push(from);
      else if (states[from] === OPEN) {
        arcs[signal].splice(--nextArcs[signal], 1);
        loops++;
      }
    }
  }
  return { order, loops };
}
