import { mapToLuts } from '../map/map-luts.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import type { Start } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import { factorTable } from '../optimize/factor-table.ts';
import { optimizeAig } from '../optimize/optimize.ts';
import type { TaskContext } from './tasks.ts';

/** Turns a method's logic into the fabric's cells. `slack` is the share of the least depth that may go for fewer cells. */
export async function realize(logic: Start, context: TaskContext, slack?: number): Promise<Netlist> {
  const { fabric, lutSize, goal } = context;
  const maxDepth = context.maxDepth < Infinity ? context.maxDepth : undefined;
  if (fabric.cell === 'and') {
    const network = 'aig' in logic ? logic : netlistToAig(logic, factorTable);
    return aigToNetlist(optimizeAig(network, { goal, maxDepth, effort: 'normal' }));
  }
  if (!('aig' in logic)) return logic;
  return mapToLuts(optimizeAig(logic, { goal: 'area', effort: 'quick' }), { lutSize, goal, maxDepth, slack });
}
