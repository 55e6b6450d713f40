import { encodeNetlist, pack } from '../db/encode.ts';
import type { ReportRecord, RunFiguresRecord } from '../db/records.ts';
import type { RunResult } from '../db/runs.ts';
import { countCells, lutCount } from '../engine/targets/area.ts';
import { fabricNamed } from '../engine/targets/fabrics.ts';
import { estimateOf } from '../engine/flow/estimate.ts';
import type { Run } from '../engine/flow/run.ts';
import type { MappedDesign, NamedNetlist } from '../engine/formats/format.ts';
import type { Change } from '../engine/network/changes.ts';
import type { Circuit } from '../engine/network/circuit.ts';
import { netlistSize } from '../engine/network/netlist.ts';
import type { Ports } from '../engine/network/ports.ts';
import { withOpenedCells } from '../engine/origins/opened-cells.ts';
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

/** The same result with what ties its netlist to the circuit that it was made from. */
export async function annotated(result: RunResult, circuit: Circuit, design: NamedNetlist): Promise<RunResult> {
  const { annotationsOf } = await import('./views/annotations.ts');
  return { ...result, annotations: pack(annotationsOf(circuit, design)) };
}

const changeRecordOf = (change: Change): NonNullable<ReportRecord['changes']>[number] => ({
  ...change,
  saved: { ...change.saved },
});

export function mappingResultOf(ports: Ports, run: Run, curve: ReportRecord['curve'] = []): RunResult {
  const { netlist, options, method, proof, stopped, seconds, stages, front, warnings, script, optimal, changes } = run;
  const fabric = typeof options.fabric === 'string' ? fabricNamed(options.fabric) : options.fabric;
  return resultOf(
    { ports, netlist, fabric },
    { method, proof, stopped, seconds },
    { stages, front, curve, warnings, script, optimal, changes: changes.map(changeRecordOf) },
    options,
  );
}
