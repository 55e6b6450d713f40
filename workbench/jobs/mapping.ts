import { decodeNetlist } from '../../db/decode.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { recordOf } from '../earlier.ts';
import { engineOptionsOf } from '../map-options.ts';
import { annotated, mappingResultOf } from '../results.ts';
import type { JobHooks } from './hooks.ts';
import { ProgressReporter } from './progress.ts';
import { readingFor, type StoredDesign } from './reading.ts';

export async function runMapping(
  input: StoredDesign & {
    options: MapOptionsRecord;
    jobs?: number;
    /** A stored netlist to go on from. */
    earlier?: Uint8Array;
  },
  hooks: JobHooks,
): Promise<RunResult> {
  const reporter = new ProgressReporter(hooks);
  const { signal } = hooks;
  const options = await engineOptionsOf(input.options);
  // A care circuit names the source's states, so those must not be recoded.
  if (input.source?.care) options.infer = { ...options.infer, fsm: false };
  if (input.source) reporter.report({ stage: 'reading the design', fraction: 0, seconds: 0 });
  const reading = await readingFor(input, inferenceFor(options), signal);
  const onProgress = reporter.report.bind(reporter);
  const { jobs = 1 } = input;
  const threads = jobs > 1 ? hooks.threads?.(jobs) : undefined;
  const earlier = input.earlier && recordOf(decodeNetlist(input.earlier));
  const run = await mapCircuit(reading.circuit, options, { signal, onProgress, fitsFlipFlops: true, earlier }, threads);
  return annotated(mappingResultOf(run.ports, run, reporter.curveEndingAt(run)), reading, run);
}
