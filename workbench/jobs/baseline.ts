import type { CircuitSource } from '../../db/circuits.ts';
import type { RunResult } from '../../db/runs.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import { readNetlist } from '../../engine/formats/read.ts';
import type { Inference } from '../../engine/network/ports.ts';
import { annotated, resultOf } from '../results.ts';
import { readerArguments } from '../sources.ts';
import { readingFor } from './reading.ts';

/** What the bundled Yosys's own flow makes of a design. It chooses its own flip-flops and memories, so it is not proved. */
export async function yosysBaseline({
  inference,
  ...stored
}: {
  logic: Uint8Array;
  source: CircuitSource;
  inference: Inference;
}): Promise<RunResult> {
  const started = Date.now();
  const [files, options] = await readerArguments(stored.source);
  const { ports, netlist, warnings } = await readNetlist(files, { ...options, inference, yosysFlow: true });
  const outcome = { method: 'yosys', fabric: inference.family, proof: 'skipped', stopped: false } as const;
  const design = { ports, netlist, fabric: fabricNamed(inference.family) };
  const result = resultOf(design, { ...outcome, seconds: (Date.now() - started) / 1000 }, { warnings });
  return annotated(result, await readingFor(stored, inference), design);
}
