import { mapQuickly } from '../map/map-quickly.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import type { Start } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import { factorTable } from '../optimize/factor-table.ts';
import { optimizeAig } from '../optimize/optimize.ts';
import type { TaskContext } from './tasks.ts';

/** A depth bound as the mappers take it. */
export function boundOf({ maxDepth }: Pick<TaskContext, 'maxDepth'>): number | undefined {
  return maxDepth < Infinity ? maxDepth : undefined;
}

/** Turns logic into the fabric's cells. `slack` is the share of the least depth that may be given up for fewer cells. */
export async function realize(logic: Start, context: TaskContext, slack?: number): Promise<Netlist> {
  const { fabric, lutSize, goal, budget, random } = context;
  const maxDepth = boundOf(context);
  if (fabric.cell === 'mux')
    return (await import('../map/mux/map-muxes.ts')).mapToMuxes(logic, { goal, maxDepth, slack, budget, random });
  if (fabric.cell === 'and') {
    const network = 'aig' in logic ? logic : netlistToAig(logic, factorTable);
    return aigToNetlist(optimizeAig(network, { goal, maxDepth, effort: 'normal', budget }));
  }
  return 'aig' in logic ? mapQuickly(logic, { lutSize, goal, maxDepth, slack, budget }) : logic;
}
