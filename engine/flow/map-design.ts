import { finished, measure, type Measured } from '../design/designs.ts';
import { givenDesign } from '../design/given.ts';
import { Goal } from '../design/goal.ts';
import { requirePackable } from '../formats/hdl/write/check.ts';
import { counted } from '../formats/source.ts';
import { withoutHazards } from '../design/without-hazards.ts';
import type { Circuit } from '../network/circuit.ts';
import { slownessOf } from '../targets/devices.ts';
import { ClockTree } from '../timing/clocks.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import { sizeOf } from './candidate.ts';
import { type DesignHost, DesignSearch } from './design-search.ts';
import { fabricOf, type MapOptions } from './options.ts';
import type { Outcome, Run } from './run.ts';

/** How many designs of the front a run hands on beside its best, for a placer to try. */
const RUNNERS_UP = 3;

export function goalOf(options: MapOptions): Goal {
  const { objective, maxDepth, clocks, device, speed } = options;
  const fabric = fabricOf(options);
  return new Goal(fabric, { objective, maxDepth, clocks, slowness: slownessOf(fabric.name, device, speed) });
}

/** Whether a design is proved right. One that is wrong is a fault of ours, and ends the run. */
async function isProved(circuit: Circuit, { design, method }: Measured): Promise<boolean> {
  const { status, difference } = await verifyNetlist(circuit, design);
  if (status === 'different')
    throw new Error(`the design from the ${method} method failed its proof: ${difference?.cause}`);
  return status === 'proved';
}

/** The frequencies that a run asks for, by each clock's own net and with those that follow from them. */
function clocksOf({ ports }: Circuit, options: MapOptions): MapOptions['clocks'] {
  const { clocks } = options;
  if (!clocks) return undefined;
  const tree = new ClockTree(ports, fabricOf(options).name);
  tree.check(clocks);
  return { ...('' in clocks && { '': clocks[''] }), ...Object.fromEntries(tree.frequencies(clocks)) };
}

/** Maps a circuit with its flip-flops, carry chains and hard cells as they will be written, and proves that. */
export async function mapDesign(circuit: Circuit, options: MapOptions, host: DesignHost): Promise<Outcome> {
  const goal = goalOf({ ...options, clocks: clocksOf(circuit, options) });
  const search = new DesignSearch(circuit, goal, options, host);
  await search.run();
  const { designs, warnings, stages, moves, passes } = search;
  const given = circuit.given && givenDesign(circuit.ports, circuit.given, goal);
  const steady = (one: Measured): Measured => {
    const design = withoutHazards(circuit, one.design, goal.fabric);
    return design === one.design ? one : measure(design, goal, one.method);
  };
  const ranked: Measured[] = [
    ...designs.front
      .toSorted((a, b) => a.cost - b.cost)
      .map((one, rank) => steady(rank <= RUNNERS_UP ? finished(one, goal) : one)),
    ...(given && (options.script === undefined || !designs.best) ? [given] : []),
  ].sort((a, b) => a.cost - b.cost);
  let [best = steady(search.best)] = ranked;
  let proof: Run['proof'] = 'skipped';
  if (options.verify) {
    host.clock.report('proof', 1, best);
    proof = (await isProved(circuit, best)) ? 'proved' : 'unproved';
    const fallback = proof === 'unproved' && (given ?? (search.first && steady(search.first)));
    if (fallback && fallback !== best && (await isProved(circuit, fallback))) {
      warnings.push(`the proof of a netlist of ${counted(best.cells, 'cell')} did not end, so an earlier one is kept`);
      [best, proof] = [fallback, 'proved'];
    }
  }
  const [breach] = best === given ? [] : ruleBreaches(best.design.netlist, goal.fabric);
  if (breach) throw new Error(`in the design from the ${best.method} method, ${breach}`);
  requirePackable({ ...best.design, fabric: goal.fabric });
  const runnersUp = ranked
    .filter((other) => other !== best)
    .slice(0, RUNNERS_UP)
    .map(({ design }) => design);
  const front = ranked
    .filter((one) => !ranked.some((other) => other.depth <= one.depth && other.cells < one.cells))
    .map(sizeOf);
  const { design, cells, depth, method } = best;
  const record = { script: options.script, optimal: false, passes, moves };
  return {
    ...design,
    cells,
    depth,
    method,
    stages,
    front: front.sort((a, b) => a.depth - b.depth),
    runnersUp,
    proof,
    warnings,
    ...record,
  };
}
