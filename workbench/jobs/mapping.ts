import { decodeCircuit } from '../../db/decode.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { engineOptionsOf } from '../map-options.ts';
import { annotated, mappingResultOf } from '../results.ts';
import type { JobHooks } from './hooks.ts';
import { ProgressReporter } from './progress.ts';

export async function runMapping(
  input: { logic: Uint8Array; options: MapOptionsRecord },
  hooks: JobHooks,
): Promise<RunResult> {
  const reporter = new ProgressReporter(hooks);
  const circuit = decodeCircuit(input.logic);
  const onProgress = reporter.report.bind(reporter);
  const run = await mapCircuit(circuit, await engineOptionsOf(input.options), { signal: hooks.signal, onProgress });
  const result = mappingResultOf(circuit.ports, run, reporter.curveEndingAt(run));
  return annotated(result, circuit, { ports: circuit.ports, netlist: run.netlist });
}
