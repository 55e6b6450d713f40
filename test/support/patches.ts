import { advanced } from '../../engine/flow/candidate.ts';
import { Lineage } from '../../engine/flow/lineage.ts';
import { parseScript } from '../../engine/flow/script.ts';
import { ScriptRunner } from '../../engine/flow/script-runner.ts';
import { TaskRunner } from '../../engine/flow/tasks.ts';
import { mapToLuts } from '../../engine/map/map-luts.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';

export function plainStart(specification, lutSize, method = 'structural') {
  const netlist = mapToLuts(listedNetwork(specification), { lutSize, goal: 'area' });
  return advanced({ method, stages: [], script: [] }, 'mapping', 'lut', netlist);
}

/** Runs a script on a plain mapping, and gives the links that lead to its result. */
export async function linksOf(text, specification, lutSize, { seed = 1, work = 2e6, lineage = new Lineage() } = {}) {
  const problem = { specification, fabric: fabricNamed(`lut${lutSize}`) };
  const from = plainStart(specification, lutSize);
  const tasks = new TaskRunner(problem, () => false);
  const script = parseScript(text, problem.fabric).map(({ pass, settings }) => ({
    pass,
    settings: { work, depth: Infinity, seed, ...settings },
  }));
  const { candidates } = await new ScriptRunner(problem, (task) => tasks.run(task), lineage).run(script, from);
  return lineage.leadingTo(candidates.at(-1).netlist);
}
