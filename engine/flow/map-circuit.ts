import { counted } from '../formats/source.ts';
import type { Circuit } from '../network/circuit.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { type Candidate, Front, sizeOf } from './candidate.ts';
import { METHODS } from './methods.ts';
import { completeOptions, fabricOf, type MapOptions } from './options.ts';
import { localPool, type PoolFactory } from './pool.ts';
import { ProgressReporter } from './progress.ts';
import { discharge, obligationOf } from './prove-run.ts';
import { mapOnce } from './quick.ts';
import type { ProofStatus, Run, RunHooks } from './run.ts';
import { TaskRunner } from './tasks.ts';
import { withDedicatedMuxes } from './vendor-cells.ts';

/** The portfolio does not map a start that is so many times larger than the circuit itself. */
const MOST_GROWTH = 4;
/** On a larger netlist, repeating the first mapping's method would take much of the search. */
const MOST_REMAPPED_CELLS = 2000;

/** Maps a circuit to a fabric and proves the result. Without `threads`, the search runs on the caller's thread. */
export async function mapCircuit(
  circuit: Circuit,
  given: Partial<MapOptions> = {},
  { signal, onProgress }: RunHooks = {},
  threads?: PoolFactory,
): Promise<Run & { moves: number }> {
  const began = Date.now();
  const options = completeOptions(given);
  const fabric = fabricOf(options);
  const front = new Front(options);
  const progress = new ProgressReporter(front, began, options.time, onProgress);

  progress.report('first mapping', 0);
  const obligation = await obligationOf(circuit, options);
  const { aig, values, cares } = obligation.circuit;
  const problem = { specification: { aig, values, cares }, fabric };
  const runner = new TaskRunner(problem, () => {
    progress.pulse();
    return signal?.aborted ?? false;
  });
  const { starts, warnings } = await mapOnce(runner, problem, options, front);

  let moves = 0;
  if (options.time !== undefined || options.effort !== 'quick') {
    progress.report('search', 0);
    const { searchPortfolio } = await import('./portfolio.ts');
    const isLarge = front.best.cells > MOST_REMAPPED_CELLS;
    const others = METHODS.map(({ name }) => name).filter((name) => !isLarge || name !== starts.at(-1)?.method);
    const methods = options.method === 'auto' ? others : [starts[0].method];
    const mostGates = options.method === 'auto' ? MOST_GROWTH * aig.andCount : Infinity;
    const deadline = began + 1000 * (options.time ?? Infinity);
    const settings = {
      options,
      fabric,
      methods,
      deadline,
      mostGates,
      listed: (await runner.loadSearch()).rows !== undefined,
    };
    const onResult = (fraction: number, candidates: Candidate[]): void => {
      if (fabric.muxes?.length && candidates.length > 1) starts.push(candidates[0]);
      progress.report('search', fraction);
    };
    const pool = (await threads?.(problem, signal)) ?? localPool((task) => runner.run(task));
    moves = await searchPortfolio(settings, front, pool, { signal, onResult }).finally(() => pool.close());
  }
  const { netlist, cells, depth, method, stages } = fabric.muxes?.length
    ? await withDedicatedMuxes(front, starts, fabric)
    : front.best;
  if (options.maxDepth !== undefined && depth > options.maxDepth) {
    warnings.push(`no netlist within ${counted(options.maxDepth, 'level')} was found; the shallowest has ${depth}`);
  }

  const [breach] = ruleBreaches(netlist, fabric);
  if (breach) throw new Error(`in the netlist from the ${method} method, ${breach}`);
  let proof: ProofStatus = 'skipped';
  if (options.verify) {
    progress.report('proof', 1);
    const { status } = await discharge(circuit, obligation, netlist, options);
    if (status === 'different') throw new Error(`the netlist from the ${method} method failed its proof`);
    proof = status === 'proved' ? 'proved' : 'unproved';
    if (proof === 'unproved') warnings.push("the proof's budget ran out; simulation found no difference");
  }
  const outcome = { proof, stopped: signal?.aborted ?? false, seconds: progress.seconds, moves };
  const found = { netlist, cells, depth, method, stages, front: front.members.map(sizeOf) };
  return { options, ...found, ...outcome, warnings: [...obligation.warnings, ...warnings] };
}
