import type { Signal } from '../../../network/netlist.ts';
import type { Values } from '../../../network/ports.ts';
import type { Primitive } from '../../../targets/primitive.ts';
import type { NamedNetlist } from '../../format.ts';

/** The `src` attributes of a netlist, as Yosys spells them: `file:line`, with a `|` between several. */
export class SourceLines {
  private readonly design: NamedNetlist;

  constructor(design: NamedNetlist) {
    this.design = design;
  }

  /** Of the cell or the flip-flop that drives a signal: all its lines. */
  ofCell(signal: Signal): Values {
    return this.attribute(this.placesOf(signal));
  }

  /** Of a net, which nextpnr quotes in its critical paths: the line of the operator that drives it. */
  ofNet(signal: Signal): Values {
    return this.attribute(this.placesOf(signal).slice(0, 1));
  }

  /** Of any other instance: the lines of what it drives, or else the line of the first net that it reads. */
  ofInstance({ pins }: Primitive): Values {
    const [driven, read] = [true, false].map((drives) =>
      pins
        .flatMap(({ direction, bits }) => ((direction !== 'input') === drives ? bits : []))
        .flatMap((bit) => (typeof bit === 'number' ? this.placesOf(bit) : [])),
    );
    return this.attribute(driven.length > 0 ? [...new Set(driven)] : read.slice(0, 1));
  }

  private placesOf(signal: Signal): number[] {
    const { origins, netlist } = this.design;
    const cell = signal - netlist.inputCount;
    if (!origins || cell >= netlist.cells.length) return [];
    return origins.origins[(cell < 0 ? origins.inputOrigins?.[signal] : origins.originOf[cell]) ?? -1]?.places ?? [];
  }

  private attribute(positions: readonly number[]): Values {
    const places = this.design.origins?.places ?? [];
    return positions.length > 0
      ? { src: positions.map((at) => `${places[at].file}:${places[at].line}`).join('|') }
      : {};
  }
}
