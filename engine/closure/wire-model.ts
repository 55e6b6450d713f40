import { groupBy } from '../support/arrays.ts';
import { type Floor, type Grid, NEAR } from '../targets/floor.ts';
import { type PackedDesign, spotOf } from './packed-design.ts';
import type { PackedPin, PinGraph, Wire } from './pin-graph.ts';

/** The router gives its best wires to the critical paths, so a quantile below the median predicts those. */
const QUANTILE = 0.25;
/** The kind of a wire to a LUT whose pins can change places. */
export const TO_LUT = 'LUT';

/** What kind of pin a wire leads to, and whether its delay depends on how far that is. */
export interface WireKind {
  kind: string;
  isRouted: boolean;
}

export function kindOfWire(
  { from, to }: Wire,
  { pins }: PinGraph,
  { cells }: PackedDesign,
  floor: Floor,
  isInOneTile: boolean,
): WireKind {
  const [source, sink] = [pins[from], pins[to]];
  const reader = cells[sink.cell];
  const pin = `${reader.type}.${sink.name.replace(/[\d_[\]]+$/, '')}`;
  if (cells[source.cell].type === floor.globalBuffer.type) return { kind: `global ${pin}`, isRouted: false };
  if (source.name === floor.chain.output || floor.directPins.test(sink.name))
    return { kind: `direct ${pin} ${isInOneTile}`, isRouted: false };
  const needs = floor.lut.pins.includes(sink.name) ? floor.needs(reader, () => false) : undefined;
  return { kind: needs && !needs.isInChain && !needs.isFixed ? TO_LUT : pin, isRouted: true };
}

/** Predicts the delays of wires: the family's delay for their distance, and what each kind added in a routed design. */
export class WireModel {
  readonly floor: Floor;
  readonly grid: Grid;
  readonly slowness: number;
  /** From each pin of a LUT to its output. */
  readonly lutPins: number[];
  private readonly offsets = new Map<string, number>();

  constructor(design: PackedDesign, graph: PinGraph, floor: Floor, grid: Grid, lutPins: number[], slowness: number) {
    this.floor = floor;
    this.grid = grid;
    this.slowness = slowness;
    this.lutPins = lutPins.map((delay) => slowness * delay);
    const spots = design.cells.map(({ site }) => spotOf(site, floor));
    const samples = graph.wires.flatMap((wire) => {
      const [source, sink] = [graph.pins[wire.from], graph.pins[wire.to]];
      const [from, to] = [spots[source.cell], spots[sink.cell]];
      if (!from || !to) return [];
      const rows = this.rowOf(source, design) - this.rowOf(sink, design);
      const [dx, dy] = [Math.abs(from.x - to.x), Math.abs(from.y - to.y + rows)];
      const { kind, isRouted } = kindOfWire(wire, graph, design, floor, dx + dy === 0);
      const predicted = (dx | dy) > NEAR ? this.between(dx, dy) : this.near(dx, dy, from.slot, source.name, sink.name);
      return kind === TO_LUT ? [] : { kind, rest: wire.delay - (isRouted ? predicted : 0) };
    });
    for (const [kind, group] of groupBy(samples, (sample) => sample.kind))
      this.offsets.set(kind, group.map(({ rest }) => rest).sort((a, b) => a - b)[Math.floor(QUANTILE * group.length)]);
  }

  /** 1 for a pin that lies in the row after its cell's, and else 0. */
  rowOf({ cell, name }: PackedPin, { cells }: PackedDesign): number {
    return Number(this.grid.inNextRow?.test(`${cells[cell].type}.${name}`) === true);
  }

  between(dx: number, dy: number): number {
    return this.slowness * this.floor.wireDelay(Math.abs(dx), Math.abs(dy));
  }

  near(dx: number, dy: number, slot: number, from: string, to: string): number {
    return this.slowness * this.floor.nearDelay(dx, dy, slot, from, to);
  }

  offsetOf(kind: string): number {
    return this.offsets.get(kind) ?? 0;
  }

  /** What a signal takes longer on one pin of a LUT than on the pin that the LUT's own delays were given for. */
  pinChange(given: number, pin: number): number {
    return this.slowness * this.floor.lut.wireDelays[pin] + this.lutPins[pin] - this.lutPins[given];
  }
}
