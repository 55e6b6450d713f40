import type { MappedDesign } from '../engine/formats/format.ts';
import { cellStems } from '../engine/formats/hdl/write/signal-names.ts';
import { SourceLines } from '../engine/formats/hdl/write/source-lines.ts';
import type { Signal } from '../engine/network/netlist.ts';
import { logicInputNames } from '../engine/network/ports.ts';
import type { ClockTiming } from '../engine/timing/report.ts';
import { print, printTable } from './output.ts';

interface DescribedHop {
  net: string;
  cell: string;
  /** The `file:line` of the source's operator or register, where the netlist has its source. */
  source?: string;
  /** Of a placed design: the column and the row of its cell. */
  tile?: [number, number];
  delay: number;
  arrival: number;
  fanout: number;
}

export interface DescribedClock {
  clock?: string;
  period: number;
  megahertz: number;
  target?: number;
  paths: {
    start: string;
    end: string;
    endSource?: string;
    period: number;
    slack: number;
    setup: number;
    hops: DescribedHop[];
  }[];
}

/** Gives a clock's paths by name. Slack is against the clock's target, or else against its own worst path. */
export function described(
  { clock, period, paths }: ClockTiming,
  design: MappedDesign,
  target: number | undefined,
  spots: readonly ({ x: number; y: number } | undefined)[] = [],
): DescribedClock {
  const { ports, netlist, netNames } = design;
  const [inputs, stems, lines] = [logicInputNames(ports), cellStems(design), new SourceLines(design)];
  const drivers = new Map(
    ports.hardCells?.flatMap(({ name: cell, type, pins }) =>
      pins.flatMap(({ name, direction, bits }) =>
        direction === 'output'
          ? bits.map((bit, at) => [bit, { type, pin: `${cell}.${name}${bits.length > 1 ? `[${at}]` : ''}` }] as const)
          : [],
      ),
    ),
  );
  const nameOf = (signal: Signal): string => {
    if (signal >= netlist.inputCount)
      return netNames?.[signal - netlist.inputCount] || stems[signal - netlist.inputCount];
    const driver = design.origins && drivers.get(inputs[signal]);
    return driver ? (design.origins?.aliases?.[signal][0] ?? driver.pin) : inputs[signal];
  };
  const cellOf = (signal: Signal): string => {
    if (signal >= netlist.inputCount) return netlist.cells[signal - netlist.inputCount].kind.replace('lut', 'LUT');
    return signal < ports.inputs.length ? 'port' : (drivers.get(inputs[signal])?.type ?? 'flip-flop');
  };
  const endSourceOf = (end: string): string | undefined => {
    const latch = ports.latches.findIndex(({ name }) => name === end.replace(/ \(\w+\)$/, ''));
    if (latch >= 0) return lines.ofNet(ports.inputs.length + latch).src;
    return ports.hardCells?.find(({ name }) => name === end.replace(/\.[^.]*$/, ''))?.attributes.src;
  };
  const allowed = target === undefined ? period : 1000 / target;
  return {
    clock,
    period,
    megahertz: 1000 / period,
    target,
    paths: paths.map(({ hops, ...path }) => ({
      start: nameOf(hops[0].signal),
      ...path,
      endSource: endSourceOf(path.end),
      slack: allowed - path.period,
      hops: hops.map(({ signal, ...hop }) => {
        const spot = spots[signal];
        return {
          net: nameOf(signal),
          cell: cellOf(signal),
          source: lines.ofNet(signal).src,
          tile: spot && [spot.x, spot.y],
          ...hop,
        };
      }),
    })),
  };
}

export const nanoseconds = (time: number): string => time.toFixed(2);

/** The carries of one operator in a row, as one hop. */
function withChainsFolded(hops: readonly DescribedHop[]): DescribedHop[] {
  const isChained = (at: number): boolean =>
    [hops[at - 1], hops[at]].every((hop) => hop?.cell === 'carry') && hops[at - 1].source === hops[at].source;
  let first = 0;
  return hops.flatMap((hop, at) => {
    if (!isChained(at)) first = at;
    if (isChained(at + 1)) return [];
    const delay = hop.arrival - hops[first].arrival + hops[first].delay;
    return first === at ? hop : { ...hop, cell: `${at - first + 1} carries`, delay };
  });
}

/** A table for each path, without the columns that are empty. */
export function printPaths({ paths }: DescribedClock): void {
  for (const { start, end, endSource, slack, hops, setup } of paths) {
    print(`\n${start} to ${end}: slack ${nanoseconds(slack)} ns`);
    const rows = [
      ...withChainsFolded(hops).map(({ net, cell, source, tile, delay, arrival, fanout }) => [
        net,
        cell,
        source ?? '',
        tile?.join(', ') ?? '',
        nanoseconds(delay),
        nanoseconds(arrival),
        fanout,
      ]),
      [
        end,
        'wire and set-up',
        endSource ?? '',
        '',
        nanoseconds(setup),
        nanoseconds(hops[hops.length - 1].arrival + setup),
        '',
      ],
    ];
    const isUsed = (_: unknown, column: number): boolean => rows.some((row) => row[column] !== '');
    const head = ['net', 'from', 'source', 'tile', 'ns', 'total', 'fan-out'];
    printTable(
      [head, ...rows].map((row) => row.filter(isUsed)),
      head.slice(0, 4).filter(isUsed).length,
    );
  }
}
