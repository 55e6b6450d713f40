import { decodeNetlist } from '../../db/decode.ts';
import type { MapOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { mapCircuit } from '../../engine/flow/map-circuit.ts';
import { inferenceFor } from '../../engine/flow/options.ts';
import { constraintsOf } from '../../engine/flow/placer-input.ts';
import { constrained } from '../../engine/flow/stated-clocks.ts';
import { deviceNamed } from '../../engine/targets/devices.ts';
import type { Board } from '../api.ts';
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
    /** A run for its family that asks for no clock works to the clocks in its constraints. */
    board?: Board;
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
  const { jobs = 1, board } = input;
  const stated =
    board?.pins !== undefined && !options.clocks && deviceNamed(board.device).family === options.fabric
      ? constrained([constraintsOf({ device: board.device, constraints: board.pins })], reading.circuit.ports, options)
      : undefined;
  options.clocks ??= stated?.clocks;
  const threads = jobs > 1 ? hooks.threads?.(jobs) : undefined;
  const earlier = input.earlier && recordOf(decodeNetlist(input.earlier));
  const run = await mapCircuit(reading.circuit, options, { signal, onProgress, fitsFlipFlops: true, earlier }, threads);
  run.warnings.push(...(stated?.warnings ?? []));
  const result = await annotated(mappingResultOf(run.ports, run, reporter.curveEndingAt(run)), reading, run);
  return stated?.clocks
    ? { ...result, options: { ...input.options, clocks: stated.clocks, clocksFromBoard: true } }
    : result;
}
