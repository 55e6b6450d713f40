import { groupBy, range } from '../support/arrays.ts';
import { NEAR, SLOTS } from '../targets/floor.ts';
import type { Layout } from './layout.ts';
import type { PackedDesign } from './packed-design.ts';
import type { PinGraph } from './pin-graph.ts';
import { type Periods, slacksOf, worstOf } from './slacks.ts';
import { kindOfWire, TO_LUT, type WireModel } from './wire-model.ts';

/** A table for near tiles has an entry for each slot of the source and each distance. */
const SIDE = NEAR + 1;
const NEAR_ENTRIES = SIDE * SIDE * SLOTS;

export const nearEntry = (slot: number, dx: number, dy: number): number => (slot * SIDE + dy) * SIDE + dx;

/** In the choice of pins, an input counts e times less for each such part of the period that it has to spare. */
const PIN_SHARPNESS = 50;

/** The wires of a layout with their predicted delays. Each is a fixed part, plus an entry of a table by its length. */
export class PlacedWires {
  readonly graph: PinGraph;
  readonly layout: Layout;
  readonly asked: Periods;
  /** For each wire: its two cells, the fixed part of its delay, and 1 if it has the other part. */
  readonly sources: Int32Array;
  readonly sinks: Int32Array;
  readonly fixed: Float64Array;
  readonly isRouted: Uint8Array;
  /** For each wire, what its pins add to the row of its source less that of its sink. */
  readonly rows: Int8Array;
  /** By dy × width + dx. The tables for near tiles follow, and `nearTables` has the first entry of each wire's. */
  readonly delays: Float64Array;
  readonly nearTables: Int32Array;
  private readonly design: PackedDesign;
  private readonly model: WireModel;
  /** The wires to each LUT whose pins can change places, and the pin that each wire is given. */
  private readonly luts: number[][];
  private readonly lutPins: Uint8Array;
  /** For each of those wires, the pin that it has in the graph, and its table for each pin. */
  private readonly givenPins: Int8Array;
  private readonly pinTables: number[][];

  constructor(design: PackedDesign, graph: PinGraph, layout: Layout, model: WireModel, asked: Periods) {
    const { wires, pins } = graph;
    const { grid, xs, ys, floor } = layout;
    [this.design, this.graph, this.layout, this.model, this.asked] = [design, graph, layout, model, asked];
    this.sources = Int32Array.from(wires, ({ from }) => pins[from].cell);
    this.sinks = Int32Array.from(wires, ({ to }) => pins[to].cell);
    this.rows = Int8Array.from(
      wires,
      ({ from, to }) => model.rowOf(pins[from], design) - model.rowOf(pins[to], design),
    );
    const kinds = wires.map((wire, at) => {
      const [source, sink] = [this.sources[at], this.sinks[at]];
      return kindOfWire(wire, graph, design, floor, xs[source] === xs[sink] && ys[source] === ys[sink]);
    });
    this.fixed = Float64Array.from(kinds, ({ kind }) => model.offsetOf(kind));
    this.isRouted = Uint8Array.from(kinds, ({ isRouted }) => Number(isRouted));
    const delays = range(grid.width * (grid.height + 1)).map((at) =>
      model.between(at % grid.width, Math.floor(at / grid.width)),
    );
    const tables = new Map<string, number>();
    const tableOf = (wire: number, pin: string): number => {
      const [from, to] = [pins[wires[wire].from].name, pin].map((name) => name.replace(/[\d_[\]]+$/, ''));
      const first = tables.get(`${from} ${to}`) ?? delays.length;
      tables.set(`${from} ${to}`, first);
      for (let at = 0; delays.length < first + NEAR_ENTRIES; at++)
        delays.push(model.near(at % SIDE, Math.floor(at / SIDE) % SIDE, Math.floor(at / SIDE ** 2), from, to));
      return first;
    };
    this.nearTables = Int32Array.from(wires, ({ to }, at) => tableOf(at, pins[to].name));
    this.pinTables = kinds.map(({ kind }, at) =>
      kind === TO_LUT ? floor.lut.pins.map((pin) => tableOf(at, pin)) : [],
    );
    this.delays = Float64Array.from(delays);
    this.givenPins = Int8Array.from(wires, ({ to }) => floor.lut.pins.indexOf(pins[to].name));
    // A LUT that takes a carry or a global net keeps its pins.
    const onLuts = range(wires.length).filter((at) => this.givenPins[at] >= 0);
    this.luts = [...groupBy(onLuts, (at) => this.sinks[at]).values()].filter((own) =>
      own.every((at) => kinds[at].kind === TO_LUT),
    );
    this.lutPins = new Uint8Array(wires.length);
    for (const wire of this.luts.flat()) this.givePin(wire, this.givenPins[wire]);
  }

  /** A wire's entry in `delays`. */
  entryOf(wire: number): number {
    const { xs, ys, slots, grid } = this.layout;
    const source = this.sources[wire];
    const dx = Math.abs(xs[source] - xs[this.sinks[wire]]);
    const dy = Math.abs(ys[source] - ys[this.sinks[wire]] + this.rows[wire]);
    return (dx | dy) > NEAR ? dy * grid.width + dx : this.nearTables[wire] + nearEntry(slots[source], dx, dy);
  }

  /** Gives the graph's wires their predicted delays, and times it. */
  time(): ReturnType<typeof worstOf> {
    this.graph.wires.forEach((wire, at) => {
      wire.delay = this.fixed[at] + (this.isRouted[at] ? this.delays[this.entryOf(at)] : 0);
    });
    return worstOf(this.graph, this.asked);
  }

  /** Gives each LUT's inputs the pins on which they are the least late. */
  choosePins(): void {
    const { ratio, period } = this.time();
    const slacks = slacksOf(this.graph, (clock) => ratio * this.asked(clock));
    const { length } = this.model.lutPins;
    const costs = new Float64Array(length * length);
    const [tried, best] = [[] as number[], [] as number[]];
    for (const own of this.luts) {
      const least = Math.min(...own.map((wire) => slacks[this.graph.wires[wire].to]));
      if (least > period / 2) continue;
      own.forEach((wire, at) => {
        const { to, delay } = this.graph.wires[wire];
        for (let pin = 0; pin < length; pin++) {
          this.givePin(wire, pin);
          const slack = slacks[to] + delay - this.fixed[wire] - this.delays[this.entryOf(wire)];
          costs[at * length + pin] = Math.exp(((least - slack) * PIN_SHARPNESS) / period);
        }
      });
      let lowest = Infinity;
      const assign = (at: number, taken: number, cost: number): void => {
        if (cost >= lowest) return;
        if (at === own.length) return void ((lowest = cost), best.splice(0, length, ...tried));
        for (let pin = length - 1; pin >= 0; pin--) {
          tried[at] = pin;
          if (!(taken & (1 << pin))) assign(at + 1, taken | (1 << pin), cost + costs[at * length + pin]);
        }
      };
      assign(0, 0, 0);
      own.forEach((wire, at) => this.givePin(wire, best[at]));
    }
  }

  /** Makes the design's LUTs read the pins that were chosen. The graph then no longer matches it. */
  applyPins(): void {
    const { floor } = this.layout;
    for (const own of this.luts) {
      const chosen = new Map(own.map((wire) => [this.givenPins[wire], this.lutPins[wire]]));
      const open = range(floor.lut.pins.length).filter((pin) => ![...chosen.values()].includes(pin));
      const order = floor.lut.pins.map((_, pin) => chosen.get(pin) ?? open.shift() ?? pin);
      this.design.permute(this.design.cells[this.sinks[own[0]]], order, floor);
    }
  }

  private givePin(wire: number, pin: number): void {
    this.lutPins[wire] = pin;
    this.nearTables[wire] = this.pinTables[wire][pin];
    this.fixed[wire] = this.model.pinChange(this.givenPins[wire], pin);
  }
}
