import { type Cell, type Netlist, netlistSize, type Signal } from '../network/netlist.ts';
import { netSignals, readerCounts } from '../network/nets.ts';
import type { HardCell, Ports } from '../network/ports.ts';
import { groupBy } from '../support/arrays.ts';
import { carryPrimitives } from '../fabric/carry-chains.ts';
import type { Fabric } from '../fabric/fabric.ts';
import { modelOf } from './targets.ts';

/** The logic cells of an iCE40 tile, which share one clock, one enable and one reset. */
const TILE = 8;
/** nextpnr keeps a logic cell for each constant. */
const CONSTANT_CELLS = 2;

/** The netlist's LUTs, and those among the hard cells. */
export function lutCount(ports: Ports, netlist: Netlist, { luts = [] }: Fabric): number {
  const hard = (ports.hardCells ?? []).filter(({ type }) => luts.some(({ name }) => name === type));
  return netlistSize(netlist).cells + hard.length;
}

/** The signal on each pin of an iCE40 LUT or carry. A pin that is open or tied to 0 has -1, and one tied to 1 has -2. */
interface Ice40Cell {
  inputs: Signal[];
  output: Signal;
}

interface Ice40Design {
  luts: Ice40Cell[];
  carries: Ice40Cell[];
  /** Each flip-flop's data, and its clock, enable and reset as one text. */
  flipFlops: { data: Signal; controls: string }[];
}

const [LOW, HIGH] = [-1, -2];

function ice40Design(ports: Ports, netlist: Netlist): Ice40Design {
  const { inputCount, cells, outputs } = netlist;
  const design: Ice40Design = { luts: [], carries: [], flipFlops: [] };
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
  ports.latches.forEach(({ clock, trigger, enable, reset }, index) => {
    const controls = [clock, trigger, nets.get(enable?.net ?? ''), nets.get(reset?.net ?? '')].join();
    design.flipFlops.push({ data: plain(outputs[ports.outputs.length + index]), controls });
  });
  for (const { type, pins } of ports.hardCells ?? []) {
    const on = (wanted: string): Signal => {
      const [bit] = pins.find(({ name }) => name === wanted)?.bits ?? [];
      return typeof bit === 'string' ? plain(nets.get(bit) ?? LOW) : bit === 1 ? HIGH : LOW;
    };
    if (type === 'SB_LUT4') design.luts.push({ inputs: ['I0', 'I1', 'I2', 'I3'].map(on), output: on('O') });
    else if (type === 'SB_CARRY') design.carries.push({ inputs: ['I0', 'I1', 'CI'].map(on), output: on('CO') });
    else if (type.startsWith('SB_DFF'))
      design.flipFlops.push({ data: on('D'), controls: ['C', 'E', 'R', 'S'].map(on).join() });
  }
  return design;
}

/** Packs as nextpnr does: a logic cell holds one LUT, the flip-flop that it alone drives, and a carry on its pins. */
function ice40Cells(ports: Ports, netlist: Netlist): number {
  const { luts, carries, flipFlops } = ice40Design(ports, netlist);
  const readers = readerCounts(ports, netlist);
  const lutOf = new Map(luts.map((lut) => [lut.output, lut]));
  const controlsOf = new Map<Ice40Cell, string>();
  let count = luts.length + CONSTANT_CELLS;
  for (const { data, controls } of flipFlops) {
    const lut = data >= 0 && readers[data] === 1 ? lutOf.get(data) : undefined;
    if (lut) controlsOf.set(lut, controls);
    else count++;
  }

  const byOperands = groupBy(luts, ({ inputs }) => `${inputs[1]} ${inputs[2]}`);
  const partners = new Map<Ice40Cell, Ice40Cell>();
  const taken = new Set<Ice40Cell>();
  for (const carry of carries) {
    const [a, b, carryIn] = carry.inputs;
    const matching = (byOperands.get(`${a} ${b}`) ?? []).filter((lut) => !taken.has(lut));
    const partner =
      carryIn >= 0 ? matching.find(({ inputs }) => inputs[3] === carryIn) : matching.length === 1 && matching[0];
    if (partner) taken.add(partner);
    if (partner) partners.set(carry, partner);
  }
  for (const carry of carries.filter((one) => !partners.has(one))) {
    // A cell with a carry alone has room for a LUT on the last two pins that drives one of its operands.
    const fits = (lut?: Ice40Cell): boolean =>
      !!lut && !taken.has(lut) && !controlsOf.has(lut) && lut.inputs[0] === LOW && lut.inputs[1] === LOW;
    const small = carry.inputs
      .slice(0, 2)
      .map((operand) => (operand >= 0 ? lutOf.get(operand) : undefined))
      .find(fits);
    if (small) taken.add(small);
    else count++;
  }

  // A carry that enters or leaves its chain takes a cell, and so does a change of controls within a tile.
  const next = new Map(carries.map((carry) => [carry.inputs[2], carry]));
  const carried = new Set(carries.map(({ output }) => output));
  const onLastPin = new Set(luts.map(({ inputs }) => inputs[3]));
  for (const first of carries.filter(({ inputs }) => inputs[2] < 0 || !carried.has(inputs[2]))) {
    let place = Number(first.inputs[2] >= 0);
    let controls: string | undefined;
    count += place;
    for (
      let carry: Ice40Cell | undefined = first;
      carry;
      carry = carry.output >= 0 ? next.get(carry.output) : undefined
    ) {
      const own = controlsOf.get(partners.get(carry) ?? carry);
      if (place++ % TILE === 0) controls = undefined;
      if (own !== undefined && controls !== undefined && own !== controls) [count, place] = [count + 2, 2];
      controls = own ?? controls;
      const following = next.get(carry.output);
      const inChain = following ? 1 + Number(partners.has(following)) : Number(onLastPin.has(carry.output));
      if (carry.output >= 0 && readers[carry.output] > inChain) [count, place] = [count + 1, place + 1];
    }
  }
  return count;
}

/** A Xilinx LUT has two outputs, so it can hold two functions that have at most five inputs between them. */
function pairedLuts({ inputCount, cells }: Netlist): number {
  const MOST_SHARED_INPUTS = 5;
  const MOST_TRIED = 16;
  const inMuxTrees = new Set(
    cells.flatMap(({ kind, fanins }) =>
      kind === 'dedicated-mux' || kind === 'carry' || kind === 'sum' ? fanins.slice(0, 2) : [],
    ),
  );
  const waiting = new Map<Signal, Cell[]>();
  const paired = new Set<Cell>();
  cells.forEach((cell, index) => {
    if (cell.kind !== 'lut' || cell.fanins.length > MOST_SHARED_INPUTS || inMuxTrees.has(inputCount + index)) return;
    const fits = (other: Cell): boolean =>
      !paired.has(other) && new Set([...other.fanins, ...cell.fanins]).size <= MOST_SHARED_INPUTS;
    const partner = cell.fanins.flatMap((fanin) => waiting.get(fanin) ?? []).find(fits);
    if (partner) paired.add(partner).add(cell);
    else
      for (const fanin of cell.fanins) waiting.set(fanin, [cell, ...(waiting.get(fanin) ?? [])].slice(0, MOST_TRIED));
  });
  return paired.size / 2;
}

/** Each select pin of a CARRY4 is the output of the LUT beside it, so one that has no LUT of its own takes one. */
function routeThroughLuts(ports: Ports, netlist: Netlist): number {
  const { inputCount, cells } = netlist;
  const nets = netSignals(ports, netlist);
  const hard = (ports.hardCells ?? []).filter(({ type }) => type === 'CARRY4');
  const selects = [
    ...carryPrimitives(netlist, 'CARRY4').flatMap(({ pins }) => pins.find(({ name }) => name === 'S')?.bits ?? []),
    ...hard.flatMap(
      ({ pins }) => pins.find(({ name }) => name === 'S')?.bits.map((bit) => nets.get(String(bit))) ?? [],
    ),
  ].filter((bit) => typeof bit === 'number');
  const inverters = (ports.hardCells ?? [])
    .filter(({ type }) => type === 'INV')
    .flatMap(({ pins }) => pins.filter(({ name }) => name === 'O').map(({ bits }) => nets.get(String(bits[0]))));
  const own = new Set(
    selects.filter((signal) => cells[signal - inputCount]?.kind === 'lut' || inverters.includes(signal)),
  );
  return selects.length - own.size;
}

/** What a placer will count: logic cells on iCE40, and in the other families the places for LUTs that are taken. */
export function areaOf(ports: Ports, netlist: Netlist, fabric: Fabric): number {
  if (fabric.carry === 'SB_CARRY') return ice40Cells(ports, netlist);
  const sitesOf = (cell: Pick<HardCell, 'type'>): number => modelOf(cell, fabric.name)?.lutSites ?? 0;
  const others = [...carryPrimitives(netlist, fabric.carry), ...(ports.hardCells ?? [])].reduce(
    (sum, cell) => sum + sitesOf(cell),
    0,
  );
  const xilinx = fabric.carry === 'CARRY4' ? routeThroughLuts(ports, netlist) - pairedLuts(netlist) : 0;
  return netlistSize(netlist).cells + others + xilinx;
}
