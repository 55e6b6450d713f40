import { Goal } from '../design/goal.ts';
import { requirePackable } from '../formats/hdl/write/check.ts';
import type { Circuit } from '../network/circuit.ts';
import { slownessOf } from '../targets/devices.ts';
import { ClockTree } from '../timing/clocks.ts';
import { ruleBreaches } from '../verify/cell-rules.ts';
import { sizeOf } from './candidate.ts';
import { DesignFlow } from './design-flow.ts';
import { DesignProver } from './design-prover.ts';
import { runDesignScript } from './design-script.ts';
import type { RunHost } from './explore.ts';
import { RUNNERS_UP } from './finishing.ts';
import { Lineage } from './lineage.ts';
import { fabricOf, type MapOptions } from './options.ts';
import { DesignReuse, withRecord } from './reuse-design.ts';
import type { Outcome, Run } from './run.ts';
import { earlierKept } from './run-prover.ts';
import { tryOtherWords } from './word-choices.ts';

export function goalOf(options: MapOptions): Goal {
  const { objective, maxDepth, clocks, device, speed } = options;
  const fabric = fabricOf(options);
  return new Goal(fabric, {
    objective,
    maxDepth,
    clocks,
    slowness: slownessOf(fabric.name, device, speed),
  });
}

/** The frequencies that a run asks for, by each clock's own net and with those that follow from them. */
function clocksOf({ ports }: Circuit, options: MapOptions): MapOptions['clocks'] {
  const { clocks } = options;
  if (!clocks) return undefined;
  const tree = new ClockTree(ports, fabricOf(options).name);
  tree.check(clocks);
  return { ...('' in clocks && { '': clocks[''] }), ...Object.fromEntries(tree.frequencies(clocks)) };
}

/**
 * Maps a circuit with its flip-flops, carry chains and hard cells as they will be written, and proves that. `boundOf` gives
 * what a netlist has to meet, for the circuit and for those with other words.
 */
export async function mapDesign(
  read: Circuit,
  boundOf: (circuit: Circuit) => Promise<Circuit>,
  options: MapOptions,
  host: RunHost,
): Promise<Outcome> {
  const goal = goalOf({ ...options, clocks: clocksOf(read, options) });
  const [{ circuit, reuse, flow }, ...others] = await tryOtherWords(read, options, host, async (own) => {
    const circuit = await boundOf(own);
    const reuse = host.earlier && new DesignReuse(circuit, host.earlier);
    const seed = options.seed + (reuse?.earlier.runs ?? 0);
    const lineage = options.verify ? new Lineage() : undefined;
    const flow = new DesignFlow(circuit, goal, { ...options, seed }, { ...host, lineage }, reuse);
    return { circuit, reuse, flow, cost: flow.best.cost };
  });
  const prover = new DesignProver(circuit, flow);
  await (reuse ? reuse.run(flow) : runDesignScript(flow, () => prover.checkpoint()));
  const { ranked, given, warnings, passes, stages } = flow;
  let [best] = ranked;
  let proof: Run['proof'] = 'skipped';
  if (options.verify) {
    host.clock.report('proof', 1, best);
    const proved = await prover.prove(best);
    if (proved && proved !== best) warnings.push(earlierKept(best.cells));
    [best, proof] = proved ? [proved, 'proved'] : [best, 'unproved'];
  }
  const [breach] = best === given ? [] : ruleBreaches(best.design.netlist, goal.fabric);
  if (breach) throw new Error(`in the design from the ${best.method} method, ${breach}`);
  requirePackable({ ...best.design, fabric: goal.fabric });
  const runnersUp = ranked
    .filter((other) => other !== best)
    .slice(0, RUNNERS_UP)
    .map((other) => withRecord(other, flow, circuit));
  const all = [...ranked, ...others.map((other) => other.flow.best)];
  const front = all
    .filter((one) => !all.some((other) => other.depth <= one.depth && other.cells < one.cells))
    .map(sizeOf);
  const { cells, depth, method } = best;
  const moves = passes.reduce((sum, { counts }) => sum + (counts.moves ?? 0), 0);
  const record = { script: (!reuse && best.script.join('; ')) || undefined, optimal: false, passes, moves };
  return {
    ...withRecord(best, flow, circuit),
    reused: reuse?.reused,
    cells,
    depth,
    method,
    stages,
    front: front.sort((a, b) => a.depth - b.depth),
    runnersUp,
    proof,
    certificate: prover.certificates.get(best),
    warnings,
    ...record,
  };
}
