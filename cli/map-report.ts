import type { Fabric } from '../engine/fabric/fabric.ts';
import { countCells } from '../engine/targets/area.ts';
import type { Estimate } from '../engine/flow/estimate.ts';
import type { PassStatistics, Run } from '../engine/flow/run.ts';
import { counted } from '../engine/support/text.ts';
import { holdsHardCells } from '../engine/formats/write.ts';
import { changeText } from '../engine/network/changes.ts';
import type { Size } from '../engine/network/netlist.ts';

export interface Report {
  fabric: Fabric;
  run: Run & { moves: number };
  format: string;
  /** The files that were written. */
  paths: string[];
}

const NOUNS = { lut: 'LUT', mux: 'multiplexer', and: 'AND gate' };
const PROOFS = { proved: 'proved', unproved: 'NOT PROVED', skipped: 'proof skipped' };

export function sizeText({ cells, depth }: Size, fabric: Fabric): string {
  return `${counted(cells, NOUNS[fabric.cell])}, depth ${depth}`;
}

/** A format without the fabric's flip-flops has plain latches. */
function cellCountsOf({ fabric, run, format }: Report): Record<string, number> {
  return countCells(run.netlist, holdsHardCells(format) ? fabric : { ...fabric, flipFlops: undefined }, run.ports);
}

async function estimateFor({ fabric, run, format }: Report): Promise<Estimate | undefined> {
  if (!fabric.carry || !holdsHardCells(format)) return undefined;
  return (await import('../engine/flow/estimate.ts')).estimateOf(
    { ...run, fabric },
    run.options.device,
    run.options.speed,
    run.options.clocks,
  );
}

function areaText(area: number, { hasLogicCells }: Fabric): string {
  return counted(area, hasLogicCells ? 'logic cell' : 'LUT site');
}

function estimateText({ area, clocks, delay }: Estimate, fabric: Fabric): string {
  const speeds = clocks.map(
    ({ name, megahertz, target }) =>
      `${name} at ${megahertz.toFixed(1)} MHz${target === undefined ? '' : ` for ${target.toFixed(1)}`}`,
  );
  return [areaText(area, fabric), ...speeds, ...(delay ? [`${delay.toFixed(1)} ns from inputs to outputs`] : [])].join(
    ', ',
  );
}

export async function summaryLines(report: Report): Promise<string[]> {
  const { fabric, run, paths } = report;
  const kinds = Object.entries(cellCountsOf(report)).map(([kind, count]) => `${count} ${kind}`);
  const estimate = await estimateFor(report);
  return [
    `${run.ports.name} on ${fabric.name}: ${sizeText(run, fabric)}, ${PROOFS[run.proof]}, ${run.seconds.toFixed(2)} s`,
    ...(kinds.length > 0 ? [`  cells   ${kinds.join(', ')}`] : []),
    ...run.changes.map((change) => `  changed ${changeText(change)}`),
    ...(estimate ? [`  expect  ${estimateText(estimate, fabric)}`] : []),
    `  method  ${run.method}${run.stopped ? ' (search stopped early)' : ''}`,
    ...(run.reused ? [`  kept    ${counted(run.reused.keptCells, 'LUT')} of the earlier netlist`] : []),
    ...(run.optimal && run.cells > 0 ? ['  optimal no netlist is better by the objective'] : []),
    ...(run.options.script === undefined ? [] : (run.passes ?? []).map(passLine)),
    ...paths.map((path) => `  wrote   ${path}`),
  ];
}

function passLine({ pass, runs, seconds, saved, counts }: PassStatistics): string {
  const others = Object.entries(counts).map(([name, count]) => `, ${name} ${count}`);
  return `  pass    ${pass}: ${counted(runs, 'run')}, ${seconds.toFixed(2)} s, saved ${saved}${others.join('')}`;
}

export async function jsonReport(report: Report, warnings: string[]): Promise<object> {
  const { fabric, run } = report;
  const { cells, depth, proof, seconds, method, stopped, moves, stages, front, script, optimal, passes, changes } = run;
  const figures = {
    cells,
    depth,
    cellCounts: cellCountsOf(report),
    proof,
    seconds,
    method,
    stopped,
    moves,
    stages,
    front,
  };
  const estimate = await estimateFor(report);
  return {
    circuit: run.ports.name,
    fabric: fabric.name,
    ...figures,
    estimate,
    reused: run.reused,
    script,
    optimal,
    passes,
    changes,
    warnings,
  };
}
