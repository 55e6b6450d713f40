import { encodeNetlist, pack, packCertificate } from '../db/encode.ts';
import type { ReportRecord, RunFiguresRecord } from '../db/records.ts';
import type { RunResult } from '../db/runs.ts';
import { countCells, lutCount } from '../engine/targets/area.ts';
import { fabricNamed } from '../engine/targets/fabrics.ts';
import { estimateOf } from '../engine/flow/estimate.ts';
import type { Run } from '../engine/flow/run.ts';
import { circuitOf } from '../engine/network/circuit.ts';
import type { MappedDesign, NamedNetlist } from '../engine/formats/format.ts';
import type { Change } from '../engine/network/changes.ts';
import { netlistSize, type Size } from '../engine/network/netlist.ts';
import type { Ports } from '../engine/network/ports.ts';
import { withOpenedCells } from '../engine/origins/opened-cells.ts';
import type { Reading } from './jobs/reading.ts';
import { referenceTo } from './map-options.ts';

type RunOutcome = Omit<RunFiguresRecord, 'cells' | 'depth' | 'unit' | 'cellCounts'>;

/** A run as it is stored. Its size is always counted from the netlist itself. */
export function resultOf(
  { ports, netlist, fabric }: MappedDesign,
  outcome: RunOutcome,
  report: Partial<ReportRecord>,
  { device, speed }: { device?: string; speed?: number } = {},
): RunResult {
  const estimate = estimateOf({ ports, netlist, fabric }, device, speed);
  const megahertz = estimate?.clocks[0]?.megahertz;
  const opened = withOpenedCells({ ports, netlist });
  return {
    figures: {
      ...outcome,
      ...netlistSize(opened.netlist),
      cells: lutCount(opened.ports, opened.netlist, fabric),
      logicCells: estimate?.area,
      megahertz: Number.isFinite(megahertz) ? megahertz : undefined,
      unit: fabric.cell,
      lutSize: fabric.lutSize,
      cellCounts: countCells(netlist, fabric, ports),
    },
    report: { stages: [], front: [], curve: [], warnings: [], ...report },
    netlist: encodeNetlist({ ports, netlist, ...referenceTo(fabric) }),
  };
}

/** The same result with what ties its netlist to the circuit that it was made from, and with that reading's warnings. */
export async function annotated(
  result: RunResult,
  { circuit, warnings }: Reading,
  design: NamedNetlist,
): Promise<RunResult> {
  const { annotationsOf } = await import('./views/annotations.ts');
  const sourceWarnings = new Set(warnings).size;
  return {
    ...result,
    figures: { ...result.figures, ...(sourceWarnings > 0 && { sourceWarnings }) },
    report: { ...result.report, warnings: [...new Set([...warnings, ...result.report.warnings])] },
    annotations: pack(annotationsOf(await circuitOf(circuit, design.ports), design)),
  };
}

const changeRecordOf = (change: Change): NonNullable<ReportRecord['changes']>[number] => ({
  ...change,
  saved: { ...change.saved },
});

export function mappingResultOf(ports: Ports, run: Run, curve: ReportRecord['curve'] = []): RunResult {
  const { netlist, options, method, proof, stopped, seconds, stages, front, warnings, script, optimal, changes } = run;
  const fabric = typeof options.fabric === 'string' ? fabricNamed(options.fabric) : options.fabric;
  const result = resultOf(
    { ports, netlist, fabric },
    { method, proof, stopped, seconds },
    { stages, front, curve, warnings, script, optimal, changes: changes.map(changeRecordOf) },
    options,
  );
  return { ...result, report: endingAt(result.figures, result.report), certificate: packCertificate(run.certificate) };
}

/**
 * The record of a search, made to end at the netlist that was kept. That is not the last one found if the search was
 * stopped before that one's proof, and the search does not count the LUTs that are hard cells.
 */
export function endingAt({ cells, depth, unit }: RunFiguresRecord, report: ReportRecord): ReportRecord {
  const isKept = (size: Size): boolean => size.cells === cells && size.depth === depth;
  const upToKept = <Step extends Size>(steps: Step[], last: Step): Step[] => {
    const end = steps.findLastIndex(isKept);
    return end < 0 && steps.length > 0 ? [...steps, last] : steps.slice(0, end + 1);
  };
  const others = report.front.filter((size) => size.depth !== depth && (size.depth > depth || size.cells >= cells));
  const seconds = report.curve.at(-1)?.seconds ?? 0;
  return {
    ...report,
    stages: upToKept(report.stages, { name: 'the netlist that is kept', unit, cells, depth }),
    front: [...others, { cells, depth }].sort((a, b) => a.depth - b.depth),
    curve: upToKept(report.curve, { cells, depth, seconds }),
  };
}
