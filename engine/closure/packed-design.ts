// The JSON that nextpnr writes after packing or routing, and reads again with `--no-pack`.
import { FIRST_NET } from '../formats/hdl/write/module.ts';
import { compose, onesTable, variableTable } from '../logic/table.ts';
import type { Signal } from '../network/netlist.ts';
import { type Floor, type PackedPins, SLOTS } from '../targets/floor.ts';
import type { JsonDesign, JsonModule } from '../word/yosys-json.ts';
import type { SdfDelays } from './sdf.ts';

/** nextpnr renames nets and cells as it packs them, and keeps their attributes. */
const SIGNAL_MARK = 'caremap_signal';

export interface PackedCell extends PackedPins {
  name: string;
  /** Where the placer has put it, or where the design or its constraints demand it. */
  site?: string;
}

export interface PackedNet {
  name: string;
  /** The signal of our netlist that it carries. The packer's own nets have none. */
  signal?: Signal;
  /** The position of the cell that drives it, with the pin. */
  driver?: { cell: number; pin: string };
}

export interface Spot {
  x: number;
  y: number;
  slot: number;
}

const topOf = ({ modules }: JsonDesign): JsonModule => Object.values(modules)[0];

/** One of our own JSON netlists, with each net marked so that it can be found among the packed ones. */
export function withSignalMarks(text: string): string {
  const json = JSON.parse(text) as JsonDesign;
  for (const wire of Object.values(topOf(json).netnames ?? {})) {
    const [bit] = wire.bits;
    if (wire.bits.length === 1 && typeof bit === 'number')
      wire.attributes = { ...wire.attributes, [SIGNAL_MARK]: `n${bit - FIRST_NET}` };
  }
  return JSON.stringify(json);
}

/** The tile of a site, and its slot if it is in a logic tile. */
export function spotOf(site: string | undefined, floor: Floor | undefined): Spot | undefined {
  const [, x, y, name] = /^X(\d+)\/?Y(\d+)\/(.*)/.exec(site ?? '') ?? [];
  if (x === undefined) return undefined;
  let slot = 0;
  for (let at = 0; floor && at < SLOTS * floor.layers; at++)
    if (floor.siteName(at % SLOTS, Math.floor(at / SLOTS)) === name) slot = at % SLOTS;
  return { x: Number(x), y: Number(y), slot };
}

export class PackedDesign {
  readonly cells: PackedCell[] = [];
  readonly nets = new Map<number, PackedNet>();
  private readonly json: JsonDesign;

  constructor(text: string) {
    this.json = JSON.parse(text) as JsonDesign;
    const { cells = {}, netnames = {} } = topOf(this.json);
    for (const [name, { bits, attributes }] of Object.entries(netnames)) {
      const mark = attributes?.[SIGNAL_MARK];
      this.nets.set(Number(bits[0]), { name, signal: mark === undefined ? undefined : Number(String(mark).slice(1)) });
    }
    for (const [name, { type, parameters, attributes = {}, connections, port_directions }] of Object.entries(cells)) {
      const site = (attributes.NEXTPNR_BEL ?? attributes.BEL) as string | undefined;
      const cell: PackedCell = {
        name,
        type,
        site,
        parameters: parameters as Record<string, string>,
        inputs: {},
        outputs: {},
      };
      for (const [port, bits] of Object.entries(connections)) {
        const direction = port_directions?.[port];
        bits.forEach((bit, at) => {
          if (direction === 'inout' || !this.nets.has(Number(bit))) return;
          cell[direction === 'output' ? 'outputs' : 'inputs'][bits.length > 1 ? `${port}[${at}]` : port] = Number(bit);
        });
      }
      this.cells.push(cell);
    }
    this.findDrivers();
  }

  netOf(net: number | undefined): PackedNet {
    return this.nets.get(net ?? -1) ?? { name: '' };
  }

  /** The signals that a cell drives. */
  signalsOf({ outputs }: PackedCell): Signal[] {
    return Object.values(outputs).flatMap((net) => this.netOf(net).signal ?? []);
  }

  /** Moves the inputs of a LUT to other pins: the one on its pin i goes to the pin `order[i]`. */
  permute(cell: PackedCell, order: readonly number[], { lut: { pins, table } }: Floor): void {
    const written = (topOf(this.json).cells ?? {})[cell.name];
    const nets = pins.map((pin) => cell.inputs[pin]);
    const rows = BigInt(`0b${cell.parameters[table]}`);
    const operands = order.map((to) => variableTable(to, pins.length));
    cell.parameters[table] = compose(rows & onesTable(pins.length), operands, pins.length)
      .toString(2)
      .padStart(2 ** pins.length, '0');
    nets.forEach((net, at) => {
      const pin = pins[order[at]];
      if (net === undefined) Reflect.deleteProperty(cell.inputs, pin);
      else cell.inputs[pin] = net;
      written.connections[pin] = net === undefined ? [] : [net];
    });
  }

  /** The design for the router, with cells bound to the sites that are given for them. */
  textWith(sites: readonly (string | undefined)[], floor: Floor): string {
    const { cells = {} } = topOf(this.json);
    this.cells.forEach((cell, at) => {
      const { attributes = {}, connections } = cells[cell.name];
      if (floor.resume.listsOpenPins && !floor.needs(cell, () => false))
        for (const pin in connections) if (connections[pin].length === 0) connections[pin] = ['x'];
      // The packer has bound some cells already.
      if (sites[at] !== undefined && attributes.NEXTPNR_BEL === undefined) attributes.BEL = sites[at];
    });
    return JSON.stringify(this.json);
  }

  /** The name of a cell that is not in both designs with the same nets on the same pins, if there is one. */
  differenceFrom(other: PackedDesign): string | undefined {
    const wiringOf = (design: PackedDesign): Map<string, string> => {
      // nextpnr drops a net that nothing reads, such as that of an unused input.
      const read = new Set(design.cells.flatMap(({ inputs }) => Object.values(inputs)));
      return new Map(
        design.cells.map(({ name, inputs, outputs }) => [
          name,
          // The placer may deal a DSP block's clocks out anew, so the pins' numbers do not count.
          Object.entries({ ...inputs, ...outputs })
            .filter(([, net]) => read.has(net))
            .map(([pin, net]) => `${pin.replace(/^(CLK|CE|RST)\d$/, '$1')} ${design.netOf(net).name}`)
            .sort()
            .join(),
        ]),
      );
    };
    const [ours, theirs] = [this, other].map(wiringOf);
    return [...ours.keys(), ...theirs.keys()].find((name) => ours.get(name) !== theirs.get(name));
  }

  /**
   * nextpnr 0.4 leaves open the carry input of a cell that taps a chain, and so does not time the carry through it. This
   * connects those, and gives the delays with that way in them.
   */
  linkChains(delays: SdfDelays, floor: Floor): SdfDelays {
    const { input, output } = floor.chain;
    const [{ cells = {} }, linked] = [topOf(this.json), new Map(delays.cells)];
    const through = [...linked.values()]
      .flatMap(({ paths }) => paths)
      .find(({ from, to }) => from === input && to === output);
    for (const cell of this.cells.filter((one) => floor.needs(one, () => false)?.isInChain)) {
      const carry = Object.values(cell.inputs).find((net) => this.netOf(net).driver?.pin === output);
      if (carry === undefined || cell.inputs[input] !== undefined) continue;
      cells[cell.name].connections[input] = [(cell.inputs[input] = carry)];
      const { paths = [], setups = [] } = linked.get(cell.name) ?? {};
      if (through) linked.set(cell.name, { paths: [...paths, through], setups });
    }
    return { ...delays, cells: linked };
  }

  /** The global buffers that the packer has put before enables and resets, each with the net that it reads. */
  controlBuffers({ globalBuffer, controlPins }: Floor): { buffer: PackedCell; input: number }[] {
    return this.cells.flatMap((buffer) => {
      const [input, [output]] = [buffer.inputs[globalBuffer.input], Object.values(buffer.outputs)];
      if (buffer.type !== globalBuffer.type || input === undefined || this.netOf(output).signal !== undefined)
        return [];
      const readsAsControl = ({ inputs }: PackedCell): boolean =>
        Object.keys(inputs).every((pin) => inputs[pin] !== output || Object.values(controlPins).includes(pin));
      return this.cells.every(readsAsControl) ? [{ buffer, input }] : [];
    });
  }

  /** Takes a buffer out, and gives its readers the net that it read. */
  bypass(buffer: PackedCell, input: number): void {
    const { cells = {}, netnames = {} } = topOf(this.json);
    const [output] = Object.values(buffer.outputs);
    this.cells.splice(this.cells.indexOf(buffer), 1);
    Reflect.deleteProperty(cells, buffer.name);
    Reflect.deleteProperty(netnames, this.netOf(output).name);
    for (const { name, inputs } of this.cells) {
      for (const pin in inputs) if (inputs[pin] === output) cells[name].connections[pin] = [(inputs[pin] = input)];
    }
    this.findDrivers();
  }

  private findDrivers(): void {
    this.cells.forEach(({ outputs }, cell) => {
      for (const [pin, net] of Object.entries(outputs)) this.netOf(net).driver = { cell, pin };
    });
  }
}
