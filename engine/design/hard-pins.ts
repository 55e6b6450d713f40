// Some pins of hard cells can be reached from only one place in the chip. Mapping does not know that, and neither may the
// design's author or the tool that made a given netlist. Such a pin gets a LUT of its own here.
import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { NamePool } from '../formats/names.ts';
import { type Cell, inOrder, type Signal } from '../network/netlist.ts';
import { netSignals } from '../network/nets.ts';
import { type HardCell, logicInputNames, type PinBit, type Ports } from '../network/ports.ts';
import { type CarryChains, carryInOf, carryOutOf, chainsOf, linkedPrimitives } from '../targets/chains.ts';
import { bitsOn, connected } from '../targets/primitive.ts';
import { targetNamed } from '../targets/targets.ts';

const buffer = (signal: Signal): Cell => ({ kind: 'lut', fanins: [signal], table: 0b10n });

/** Whether a hard cell is a LUT that shares a hard carry's logic cell. */
function isSumOf(cell: HardCell, carry: HardCell, { sharedPins }: CarryChains): boolean {
  const on = ({ pins }: HardCell, pin: string): PinBit => pins.find(({ name }) => name === pin)?.bits[0] ?? 0;
  return sharedPins?.every(([own, other]) => on(carry, own) === on(cell, other)) === true;
}

class Legalizer {
  private readonly design: NamedNetlist;
  private readonly fabric: Fabric;
  private readonly nets: Map<string, Signal>;
  private readonly hardCells: HardCell[];
  private readonly cells: Cell[];
  /** The nets that are added, each with its signal. */
  private readonly controls = new Map<string, Signal>();
  private names: NamePool | undefined;

  constructor(design: NamedNetlist, fabric: Fabric) {
    this.design = design;
    this.fabric = fabric;
    this.nets = netSignals(design.ports, design.netlist);
    this.hardCells = [...(design.ports.hardCells ?? [])];
    this.cells = [...design.netlist.cells];
  }

  /** Where a carry would feed two chains, the shorter takes it from a LUT. */
  splitForks(family: CarryChains): void {
    const { hardCells, cells, design } = this;
    const { inputCount } = design.netlist;
    const carries = hardCells.flatMap((cell, index) =>
      cell.type === this.fabric.carry ? [{ ...connected(cell, (net) => this.nets.get(net) ?? 0), index }] : [],
    );
    const hardOuts = new Set(carries.map((cell) => carryOutOf(cell, family)));
    const isCarry = (signal: Signal): boolean => hardOuts.has(signal) || cells[signal - inputCount]?.kind === 'carry';
    const chains = linkedPrimitives(carries, family);
    const taken = new Set(chains.flatMap((chain) => chain.slice(1).map((cell) => carryInOf(cell, family))));
    const isSecond = (signal: Signal): boolean => isCarry(signal) && taken.size === taken.add(signal).size;
    // On the first pin, the LUT is not taken for the sum of the bit that follows.
    const bufferOf = (signal: Signal): Cell => ({ ...buffer(signal), ...(this.fabric.hasLogicCells && { pins: [0] }) });
    for (const [first] of chains) {
      const signal = carryInOf(first, family);
      if (signal === undefined || !isSecond(signal)) continue;
      const carry = hardCells[first.index];
      const sum = hardCells.findLastIndex((cell) => isSumOf(cell, carry, family));
      const net = this.netOf(bufferOf(signal), `${carry.name}_carry`);
      const moved = (bit: PinBit): PinBit => (typeof bit === 'string' && this.nets.get(bit) === signal ? net : bit);
      for (const index of sum < 0 ? [first.index] : [first.index, sum]) this.reconnect(index, (_, bit) => moved(bit));
    }
    for (const [{ a, b, carryIn, carry, sum }] of chainsOf(design.netlist)) {
      if (!isSecond(carryIn)) continue;
      const copy = this.add(bufferOf(carryIn));
      const sumLut = cells.findIndex(({ fanins, pins }) => pins && `${fanins.slice(0, 3)}` === `${[a, b, carryIn]}`);
      for (const index of [(carry ?? 0) - inputCount, sum === undefined ? sumLut : sum - inputCount])
        if (index >= 0) cells[index] = { ...cells[index], fanins: cells[index].fanins.with(2, copy) };
    }
  }

  /** Each data pin of the lowest multiplexers is wired to one LUT. */
  feedMuxes(): void {
    const { hardCells, cells, nets, design } = this;
    const { luts = [], muxes: [mux] = [] } = this.fabric;
    const unclaimed = new Set(
      hardCells.flatMap((cell) => {
        const output = luts.find(({ name }) => name === cell.type)?.output;
        return output === undefined
          ? []
          : bitsOn(
              connected(cell, (net) => nets.get(net) ?? 0),
              output,
            );
      }),
    );
    cells.forEach(({ kind }, index) => kind === 'lut' && unclaimed.add(design.netlist.inputCount + index));
    hardCells.forEach(({ type, name }, index) => {
      if (type !== mux.name) return;
      this.reconnect(index, (pin, bit) => {
        const signal = typeof bit === 'string' ? nets.get(bit) : undefined;
        if (![mux.whenZero, mux.whenOne].includes(pin) || (signal !== undefined && unclaimed.delete(signal)))
          return bit;
        const driver = signal === undefined ? undefined : cells[signal - design.netlist.inputCount];
        const constant: Cell = { kind: 'lut', fanins: [], table: bit === 1 ? 1n : 0n };
        const lut = signal === undefined ? constant : driver?.kind === 'lut' ? driver : buffer(signal);
        return this.netOf(lut, `${name}.${pin}`);
      });
    });
  }

  finish(): NamedNetlist {
    const { design, cells, controls, hardCells } = this;
    if (cells.length === design.netlist.cells.length) return design;
    const sorted = inOrder({ ...design.netlist, cells, outputs: [...design.netlist.outputs, ...controls.values()] });
    if (!sorted) throw new Error("a hard cell's own LUT closes a loop");
    const ports: Ports = { ...design.ports, hardCells, controls: [...design.ports.controls, ...controls.keys()] };
    return { ports, netlist: sorted.netlist };
  }

  private add(cell: Cell): Signal {
    return this.design.netlist.inputCount + this.cells.push(cell) - 1;
  }

  /** Adds a cell, and gives the name by which a hard cell reads it. */
  private netOf(cell: Cell, wanted: string): string {
    const { ports } = this.design;
    this.names ??= new NamePool([...logicInputNames(ports), ...ports.outputs, ...ports.controls]);
    const name = this.names.claim(wanted);
    this.controls.set(name, this.add(cell));
    return name;
  }

  private reconnect(index: number, change: (pin: string, bit: PinBit) => PinBit): void {
    const cell = this.hardCells[index];
    const pins = cell.pins.map((pin) =>
      pin.direction === 'input' ? { ...pin, bits: pin.bits.map((bit) => change(pin.name, bit)) } : pin,
    );
    this.hardCells[index] = { ...cell, pins };
  }
}

/** The design with the LUTs that its hard carry cells and multiplexers need in order to be packed. */
export function withHardCellsLegal(design: NamedNetlist, fabric: Fabric): NamedNetlist {
  const has = (wanted: string | undefined): boolean =>
    design.ports.hardCells?.some(({ type }) => type === wanted) === true;
  const [hasCarries, hasMuxes] = [has(fabric.carry), has(fabric.muxes?.[0]?.name)];
  const target = targetNamed(fabric.name);
  if (!target || !(hasCarries || hasMuxes)) return design;
  const legalizer = new Legalizer(design, fabric);
  if (hasCarries) legalizer.splitForks(target.chains);
  if (hasMuxes) legalizer.feedMuxes();
  return legalizer.finish();
}
