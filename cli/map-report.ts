import type { Fabric } from '../engine/fabric/fabric.ts';
import { fitLatches } from '../engine/fabric/fit-latches.ts';
import { countCells } from '../engine/fabric/primitives.ts';
import type { PassStatistics, Run } from '../engine/flow/run.ts';
import { counted } from '../engine/formats/source.ts';
import { netlistSize, type Size } from '../engine/network/netlist.ts';
import type { Ports } from '../engine/network/ports.ts';

export interface Mapped {
  ports: Ports;
  fabric: Fabric;
  run: Run & { moves: number };
  /** The files that were written. */
  paths: string[];
}

const NOUNS = { lut: 'LUT', mux: 'multiplexer', and: 'AND gate' };
const PROOFS = { proved: 'proved', unproved: 'NOT PROVED', skipped: 'proof skipped' };

export function sizeText({ cells, depth }: Size, fabric: Fabric, remark = ''): string {
  return `${counted(cells, NOUNS[fabric.cell])}${remark}, depth ${depth}`;
}

export function summaryLines({ ports, fabric, run, paths }: Mapped): string[] {
  const kinds = Object.entries(countCells(run.netlist, fabric, ports)).map(([kind, count]) => `${count} ${kind}`);
  const fitting = netlistSize(fitLatches(ports, run.netlist, fabric).netlist).cells - run.cells;
  const size = sizeText(run, fabric, fitting > 0 ? ` and ${fitting} to fit the flip-flops` : '');
  return [
    `${ports.name} on ${fabric.name}: ${size}, ${PROOFS[run.proof]}, ${run.seconds.toFixed(2)} s`,
    ...(kinds.length > 0 ? [`  cells   ${kinds.join(', ')}`] : []),
    `  method  ${run.method}${run.stopped ? ' (search stopped early)' : ''}`,
    ...(run.optimal && run.cells > 0 ? ['  optimal no netlist is better by the objective'] : []),
    ...(run.options.script === undefined ? [] : (run.passes ?? []).map(passLine)),
    ...paths.map((path) => `  wrote   ${path}`),
  ];
}

function passLine({ pass, runs, seconds, saved, counts }: PassStatistics): string {
  const others = Object.entries(counts).map(([name, count]) => `, ${name} ${count}`);
  return `  pass    ${pass}: ${counted(runs, 'run')}, ${seconds.toFixed(2)} s, saved ${saved}${others.join('')}`;
}

export function jsonReport({ ports, fabric, run }: Mapped, warnings: string[]): object {
  const { cells, depth, proof, seconds, method, stopped, moves, stages, front, script, optimal, passes } = run;
  const cellCounts = countCells(run.netlist, fabric, ports);
  const figures = { cells, depth, cellCounts, proof, seconds, method, stopped, moves, stages, front };
  return { circuit: ports.name, fabric: fabric.name, ...figures, script, optimal, passes, warnings };
}
