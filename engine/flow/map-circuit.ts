import { counted } from '../formats/source.ts';
import type { Circuit } from '../network/circuit.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { withoutRows } from './tables.ts';
import { Front, sizeOf } from './candidate.ts';
import { explore } from './explore.ts';
import { completeOptions, fabricOf, type MapOptions } from './options.ts';
import type { PoolFactory } from './pool.ts';
import { RunClock } from './clock.ts';
import { obligationOf, proveInvariant } from './prove-run.ts';
import { proveAncestry } from './prove-ancestry.ts';
import type { ProofStatus, Run, RunHooks } from './run.ts';

/** Maps a circuit to a fabric and proves the result. Without `threads`, the search runs on the caller's thread. */
export async function mapCircuit(
  circuit: Circuit,
  given: Partial<MapOptions> = {},
  { signal, onProgress }: RunHooks = {},
  threads?: PoolFactory,
): Promise<Run & { moves: number }> {
  const options = completeOptions(given);
  const fabric = fabricOf(options);
  const clock = new RunClock(options.time, onProgress);
  clock.report('first mapping', 0);
  const obligation = await obligationOf(circuit, options);
  const { aig, values, cares } = obligation.circuit;
  const specification = { aig, values, cares };
  const found = await explore({ specification: await withoutRows(specification), fabric }, options, {
    clock,
    signal,
    threads,
  });
  const warnings = [...obligation.warnings, ...found.warnings];

  let { front } = found;
  let proof: ProofStatus = 'skipped';
  if (options.verify) {
    clock.report('proof', 1, front.best);
    const proved = await proveAncestry(specification, found.ancestry, found.first, { signal });
    if (proved.length > 0 && proved.at(-1) !== found.ancestry.at(-1)) {
      warnings.push(
        `the proof of a netlist of ${counted(front.best.cells, 'cell')} did not end, so an earlier one is kept`,
      );
      front = new Front(options, proved);
    }
    const isProved = proved.length > 0 && (await proveInvariant(circuit, obligation, options)).status === 'proved';
    proof = isProved ? 'proved' : 'unproved';
    if (!isProved) warnings.push("the proof's budget ran out; simulation found no difference");
  }
  const { netlist, cells, depth, method, stages } = front.best;
  const [breach] = ruleBreaches(netlist, fabric);
  if (breach) throw new Error(`in the netlist from the ${method} method, ${breach}`);
  if (options.maxDepth !== undefined && depth > options.maxDepth) {
    warnings.push(`no netlist within ${counted(options.maxDepth, 'level')} was found; the shallowest has ${depth}`);
  }
  const outcome = { proof, stopped: signal?.aborted ?? false, seconds: clock.seconds, ...found.recordOf(front.best) };
  return { options, netlist, cells, depth, method, stages, front: front.members.map(sizeOf), ...outcome, warnings };
}
