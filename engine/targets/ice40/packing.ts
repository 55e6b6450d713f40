// Packs as nextpnr does: a logic cell holds one LUT, the flip-flop that it alone drives, and a carry on its pins.
import type { Netlist, Signal } from '../../network/netlist.ts';
import { netSignals, readerCounts } from '../../network/nets.ts';
import type { Ports } from '../../network/ports.ts';
import { groupBy } from '../../support/arrays.ts';
import { linked } from '../chains.ts';
import type { Packing } from '../packing.ts';
import { GLOBAL_READERS } from './delays.ts';

/** The logic cells of a tile share one clock, one enable and one reset, and so many wires lead into it. */
const TILE = { cells: 8, inputs: 32 };
/** nextpnr keeps a logic cell for each constant. */
const CONSTANT_CELLS = 2;

/** The signal on each pin of a LUT or a carry. A pin that is open or tied to 0 has -1, and one tied to 1 has -2. */
interface Gate {
  inputs: Signal[];
  output: Signal;
}

interface FlipFlop {
  data: Signal;
  /** Its clock with the edge. */
  clock: string;
  /** Its enable and its reset. */
  controls: Signal[];
}

interface Design {
  luts: Gate[];
  carries: Gate[];
  flipFlops: FlipFlop[];
}

const [LOW, HIGH] = [-1, -2];

function designOf(ports: Ports, netlist: Netlist): Design {
  const { inputCount, cells, outputs } = netlist;
  const design: Design = { luts: [], carries: [], flipFlops: [] };
  const plain = (signal: Signal): Signal => {
    const cell = signal < inputCount ? undefined : cells[signal - inputCount];
    return cell?.kind === 'constant' ? (cell.table ? HIGH : LOW) : signal;
  };
  cells.forEach(({ kind, fanins, pins }, index) => {
    const inputs = [0, 1, 2, 3].map((pin) => plain(fanins[pins ? pins.indexOf(pin) : pin] ?? LOW));
    if (kind === 'lut' || kind === 'carry')
      (kind === 'lut' ? design.luts : design.carries).push({ inputs, output: inputCount + index });
  });
  const nets = netSignals(ports, netlist);
  const signalOf = (net: string | undefined): Signal => plain(nets.get(net ?? '') ?? LOW);
  ports.latches.forEach(({ clock, trigger, enable, reset }, index) => {
    const data = plain(outputs[ports.outputs.length + index]);
    const controls = [signalOf(enable?.net), signalOf(reset?.net)];
    design.flipFlops.push({ data, clock: `${signalOf(clock)} ${trigger === 'falling'}`, controls });
  });
  for (const { type, pins } of ports.hardCells ?? []) {
    const on = (...wanted: string[]): Signal => {
      const [bit] = pins.find(({ name }) => wanted.includes(name))?.bits ?? [];
      return typeof bit === 'string' ? signalOf(bit) : bit === 1 ? HIGH : LOW;
    };
    if (type === 'SB_LUT4') design.luts.push({ inputs: [on('I0'), on('I1'), on('I2'), on('I3')], output: on('O') });
    else if (type === 'SB_CARRY') design.carries.push({ inputs: [on('I0'), on('I1'), on('CI')], output: on('CO') });
    else if (type.startsWith('SB_DFF')) {
      const clock = `${on('C')} ${type.startsWith('SB_DFFN')}`;
      design.flipFlops.push({ data: on('D'), clock, controls: [on('E'), on('R', 'S')] });
    }
  }
  return design;
}

/** The LUT in each carry's logic cell, where one has the carry's inputs on its last three pins. */
function partnersOf({ luts, carries }: Design): Map<Gate, Gate> {
  const byOperands = groupBy(luts, ({ inputs }) => `${inputs[1]} ${inputs[2]}`);
  const partners = new Map<Gate, Gate>();
  const taken = new Set<Gate>();
  for (const carry of carries) {
    const [a, b, carryIn] = carry.inputs;
    const matching = (byOperands.get(`${a} ${b}`) ?? []).filter((lut) => !taken.has(lut));
    const partner =
      carryIn >= 0 ? matching.find(({ inputs }) => inputs[3] === carryIn) : matching.length === 1 && matching[0];
    if (partner) taken.add(partner);
    if (partner) partners.set(carry, partner);
  }
  return partners;
}

/** A tile that is being filled with the logic cells of a chain. */
class Tile {
  private cells = 0;
  private inputs = 0;
  private controls: string | undefined;

  /** Adds a logic cell, in the next tile if this one is full. Says whether the tile can hold it. */
  add(inputs: number, flipFlop?: FlipFlop, localControls = 0): boolean {
    if (this.cells++ % TILE.cells === 0) [this.inputs, this.controls] = [0, undefined];
    const own = flipFlop && `${flipFlop.clock} ${flipFlop.controls}`;
    this.inputs += inputs + (this.controls === undefined ? localControls : 0);
    this.controls ??= own;
    return this.inputs <= TILE.inputs && (own === undefined || own === this.controls);
  }
}

class Packer implements Packing {
  area: number;
  readonly breaks = new Set<Signal>();
  private readonly design: Design;
  private readonly readers: Int32Array;
  private readonly lutOf: Map<Signal, Gate>;
  private readonly partners: Map<Gate, Gate>;
  private readonly flipFlopOf = new Map<Gate, FlipFlop>();
  /** The flip-flops by their enable, and by their reset. */
  private readonly controlled: Map<Signal, FlipFlop[]>[] = [];

  constructor(ports: Ports, netlist: Netlist) {
    const { luts, flipFlops, carries } = (this.design = designOf(ports, netlist));
    this.readers = readerCounts(ports, netlist);
    this.lutOf = new Map(luts.map((lut) => [lut.output, lut]));
    this.partners = carries.length > 0 ? partnersOf(this.design) : new Map();
    this.area = luts.length + CONSTANT_CELLS;
    for (const flipFlop of flipFlops) {
      const lut = this.readers[flipFlop.data] === 1 ? this.lutOf.get(flipFlop.data) : undefined;
      if (lut) this.flipFlopOf.set(lut, flipFlop);
      else this.area++;
    }
    this.addLoneCarries();
    this.addChains();
  }

  /** Whether an enable or a reset comes into a tile on one of its wires, and not on a global net. */
  private isLocal(signal: Signal, role: number): boolean {
    this.controlled[role] ??= groupBy(this.design.flipFlops, ({ controls }) => controls[role]);
    return signal >= 0 && (this.controlled[role].get(signal)?.length ?? 0) <= GLOBAL_READERS;
  }

  /** A cell with a carry alone has room for a LUT on the last two pins that drives one of its operands. */
  private addLoneCarries(): void {
    const taken = new Set([...this.partners.values(), ...this.flipFlopOf.keys()]);
    const fits = (lut?: Gate): boolean => !!lut && !taken.has(lut) && lut.inputs[0] === LOW && lut.inputs[1] === LOW;
    for (const { inputs } of this.design.carries.filter((carry) => !this.partners.has(carry))) {
      const small = [inputs[0], inputs[1]]
        .map((operand) => (operand >= 0 ? this.lutOf.get(operand) : undefined))
        .find(fits);
      if (small) taken.add(small);
      else this.area++;
    }
  }

  private addChains(): void {
    const { luts, carries } = this.design;
    const carryOf = new Map(carries.flatMap((carry) => (carry.output >= 0 ? [[carry.output, carry] as const] : [])));
    const onLastPin = new Map(luts.filter(({ inputs }) => carryOf.has(inputs[3])).map((lut) => [lut.inputs[3], lut]));
    for (const chain of linked(carries, ({ inputs }) => carryOf.get(inputs[2]))) {
      if (!carryOf.has(chain[0].inputs[2])) this.addChain(chain, onLastPin.get(chain[chain.length - 1].output));
      else {
        // Of a fork's second branch, nextpnr makes each bit a chain of its own.
        for (const carry of chain) this.addChain([carry], undefined);
        for (const { output } of chain.slice(0, -1)) this.breaks.add(output);
      }
    }
  }

  /**
   * A carry that enters or leaves its chain takes a cell. Where a tile cannot hold the next cell, the carry does both.
   * `top` is a LUT that has the last carry on its last pin.
   */
  private addChain(chain: readonly Gate[], top: Gate | undefined): void {
    const { readers, partners } = this;
    let tile = new Tile();
    const addCell = (): void => {
      this.area++;
      tile.add(1);
    };
    const place = (gate: Gate, pins: Signal[], carryIn: Signal): void => {
      const flipFlop = this.flipFlopOf.get(gate);
      const local = flipFlop?.controls.filter((signal, role) => this.isLocal(signal, role)).length;
      const inputs = pins.filter((signal) => signal !== LOW).length;
      if (tile.add(inputs, flipFlop, local)) return;
      this.area++;
      this.breaks.add(carryIn);
      tile = new Tile();
      if (gate !== top) addCell();
      tile.add(inputs, flipFlop, local);
    };
    if (chain[0].inputs[2] >= 0) addCell();
    chain.forEach((carry, at) => {
      const partner = partners.get(carry);
      place(partner ?? carry, partner?.inputs ?? carry.inputs.slice(0, 2), carry.inputs[2]);
      const next = chain.at(at + 1);
      const inChain = next ? 1 + Number(partners.has(next)) : Number(top !== undefined);
      if (readers[carry.output] > inChain) addCell();
      else if (!next && top) place(top, top.inputs, carry.output);
    });
  }
}

export function pack(ports: Ports, netlist: Netlist): Packing {
  const { area, breaks } = new Packer(ports, netlist);
  return { area, breaks };
}
