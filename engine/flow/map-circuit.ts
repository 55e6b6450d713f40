import { fabricNamed } from '../fabric/fabrics.ts';
import type { Circuit } from '../network/circuit.ts';
import { Front } from './candidate.ts';
import { DEFAULT_OPTIONS, type MapOptions } from './options.ts';
import { discharge, obligationOf } from './prove-run.ts';
import type { ProofStatus, Run, RunHooks } from './run.ts';
import { TaskRunner } from './tasks.ts';
import { METHODS } from './methods.ts';

/** Maps a circuit to a fabric and proves the result. */
export async function mapCircuit(
  circuit: Circuit,
  given: Partial<MapOptions> = {},
  hooks: RunHooks = {},
): Promise<Run> {
  const began = Date.now();
  const options = {
    ...DEFAULT_OPTIONS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  const fabric = typeof options.fabric === 'string' ? fabricNamed(options.fabric) : options.fabric;
  const obligation = await obligationOf(circuit, options);
  const front = new Front(options);
  const runner = new TaskRunner({ specification: obligation.circuit, fabric }, () => false);
  const task = {
    seed: options.seed,
    work: 1e7,
    deadline: Infinity,
    goal: 'area' as const,
    maxDepth: options.maxDepth ?? Infinity,
  };
  for (const { name } of METHODS) {
    if (name !== 'structural' && options.method !== 'auto' && options.method !== name) continue;
    for (const candidate of (await runner.run({ ...task, method: name, variant: 0 })).candidates)
      front.offer(candidate);
  }
  const seconds = options.time ?? { quick: 0.1, normal: 1, deep: 10 }[options.effort];
  for (
    let slice = 0;
    slice < 10 * seconds && !hooks.signal?.aborted && fabric.cell === 'lut' && front.best.cells > 1;
    slice++
  ) {
    const { best } = front;
    hooks.onProgress?.({
      stage: 'search',
      fraction: slice / 10 / seconds,
      seconds: (Date.now() - began) / 1000,
      best: { cells: best.cells, depth: best.depth },
    });
    const move = best.cells < 1000 && runner.search.rows ? 'walk' : 'narrow';
    const { candidates } = await runner.run({
      ...task,
      seed: task.seed + slice,
      maxDepth: Math.min(front.depthBound, best.depth + 2),
      move,
      from: best,
    });
    front.offer(candidates[0]);
    await new Promise((resolve) => setTimeout(resolve));
  }
  const { netlist, cells, depth, method, stages } = front.best;
  let proof: ProofStatus = 'skipped';
  if (options.verify) {
    const { status } = await discharge(circuit, obligation, netlist, options);
    if (status === 'different') throw new Error(`the netlist from the ${method} method failed its proof`);
    proof = status === 'proved' ? 'proved' : 'unproved';
  }
  const sizes = front.members.map((member) => ({ cells: member.cells, depth: member.depth }));
  const stopped = hooks.signal?.aborted ?? false;
  return {
    options,
    netlist,
    cells,
    depth,
    method,
    stages,
    front: sizes,
    proof,
    stopped,
    seconds: (Date.now() - began) / 1000,
    warnings: obligation.warnings,
  };
}
