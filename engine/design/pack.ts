import type { Fabric } from '../fabric/fabric.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { compose, variableTable } from '../logic/table.ts';
import { type Cell, type Netlist, type Signal, sweepDangling } from '../network/netlist.ts';
import { readerCounts } from '../network/nets.ts';
import type { Ports } from '../network/ports.ts';
import { arrivalsAfter } from '../timing/analysis.ts';
import type { Goal } from './goal.ts';
import { withHardCellsLegal } from './hard-pins.ts';
import { withTaps } from './taps.ts';

/** A flip-flop gets its own copy of a shared LUT if its path takes more than this share of the period. */
const CRITICAL_SHARE = 0.75;

const sharesWithCarry = ({ pins }: Cell): boolean => pins !== undefined;

/** Makes a design's cells as the placer wants them. With `copiesLuts`, that may take more LUTs, but no more logic cells. */
export function pack(design: NamedNetlist, goal: Goal, copiesLuts: boolean): NamedNetlist {
  const { fabric } = goal;
  const tapped = withTaps({ ports: design.ports, netlist: withoutBoundaries(design.netlist) }, fabric);
  const { ports, netlist } = withHardCellsLegal(tapped, fabric);
  const copied = fabric.hasLogicCells && copiesLuts ? withPrivateDrivers(ports, netlist, goal) : netlist;
  return { ports, netlist: withLateSignalsOnFastPins(ports, copied, goal) };
}

function withoutBoundaries({ inputCount, cells, outputs }: Netlist): Netlist {
  const sources = Array.from({ length: inputCount }, (_, signal) => signal);
  const rewired = cells.map((cell, index) => {
    const fanins = cell.fanins.map((fanin) => sources[fanin]);
    sources.push(cell.inLatch ? fanins[0] : inputCount + index);
    return { ...cell, fanins };
  });
  return sweepDangling({ inputCount, cells: rewired, outputs: outputs.map((output) => sources[output]) });
}

/** The positions of the logic's outputs that go to the data pin of one flip-flop, and nowhere else. */
function dataOutputs({ outputs, latches, controls, hardCells = [] }: Ports, { flipFlops = [] }: Fabric): number[] {
  const bits = hardCells.flatMap(({ type, pins }) => {
    const data = flipFlops.find(({ name }) => name === type)?.data;
    return pins.find(({ name }) => name === data)?.bits ?? [];
  });
  const hardData = new Set(bits);
  const first = outputs.length + latches.length;
  return [
    ...latches.map((_, at) => outputs.length + at),
    ...controls.flatMap((name, at) => (hardData.has(name) ? [first + at] : [])),
  ];
}

/** A flip-flop's logic cell has a LUT in any case. A copy of its driver there saves a wire, and may save the original. */
function withPrivateDrivers(ports: Ports, netlist: Netlist, goal: Goal): Netlist {
  const { inputCount } = netlist;
  const [cells, outputs] = [[...netlist.cells], [...netlist.outputs]];
  const readers = readerCounts(ports, netlist);
  const { graph, demands, period } = goal.time({ ports, netlist });
  const isCritical = new Uint8Array(readers.length);
  graph.endpoints.forEach(
    ({ from }, index) => (isCritical[from] |= Number((demands[index]?.period ?? 0) > CRITICAL_SHARE * period)),
  );
  const positions = dataOutputs(ports, goal.fabric);
  const flipFlops = new Int32Array(readers.length);
  for (const position of positions) flipFlops[outputs[position]]++;
  for (const position of positions) {
    const signal = outputs[position];
    const driver = signal < inputCount ? undefined : cells[signal - inputCount];
    if (driver?.kind !== 'lut' || sharesWithCarry(driver) || readers[signal] === 1) continue;
    if (isCritical[signal] || flipFlops[signal] === readers[signal])
      outputs[position] = inputCount + cells.push(driver) - 1;
  }
  return sweepDangling({ inputCount, cells, outputs });
}

/** The last pins of a LUT are its fastest. On iCE40, only the last can read a carry without a further cell. */
export function withLateSignalsOnFastPins(ports: Ports, netlist: Netlist, goal: Goal): Netlist {
  const { inputCount, cells } = netlist;
  const { graph } = goal.time({ ports, netlist });
  const arrivals = arrivalsAfter(
    graph,
    graph.launches.filter(({ edge }) => edge),
  );
  const isCarry = (signal: Signal): boolean => signal >= inputCount && cells[signal - inputCount].kind === 'carry';
  const lateness = (signal: Signal): number =>
    isCarry(signal) && goal.fabric.hasLogicCells ? Number.MAX_VALUE : Math.max(0, arrivals[signal]);
  const { luts = [], lutSize } = goal.fabric;
  const ordered = cells.map((cell): Cell => {
    if (cell.kind !== 'lut' || cell.inLatch || sharesWithCarry(cell)) return cell;
    const { length } = cell.fanins;
    const places = cell.fanins.map((_, at) => at).sort((a, b) => lateness(cell.fanins[a]) - lateness(cell.fanins[b]));
    const table = compose(
      cell.table,
      cell.fanins.map((_, at) => variableTable(places.indexOf(at), length)),
      length,
    );
    const pins = luts.length === 1 && length < lutSize ? places.map((_, at) => lutSize - length + at) : undefined;
    return { kind: 'lut', fanins: places.map((at) => cell.fanins[at]), table, ...(pins && { pins }) };
  });
  return { ...netlist, cells: ordered };
}
