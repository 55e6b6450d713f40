import { mapToLuts } from '../map/map-luts.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import type { Start } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import type { TaskContext } from './tasks.ts';

export interface Realization {
  /** The share of the least depth that may be given up for fewer cells. */
  slack?: number;
  /** How much a graph is optimised before it is covered with LUTs. */
  optimization?: 'none' | 'light' | 'full';
  /** Whether the optimised graph is covered in several ways. */
  triesCovers?: boolean;
}

/** A depth bound as the mappers take it. */
export function boundOf({ maxDepth }: Pick<TaskContext, 'maxDepth'>): number | undefined {
  return maxDepth < Infinity ? maxDepth : undefined;
}

/** Turns logic into the fabric's cells. */
export async function realize(
  logic: Start,
  context: TaskContext,
  { slack, optimization, triesCovers }: Realization = {},
): Promise<Netlist> {
  const { fabric, lutSize, goal, budget, random } = context;
  const options = { lutSize, goal, maxDepth: boundOf(context), slack, budget };
  if (fabric.cell === 'mux') return (await import('../map/mux/map-muxes.ts')).mapToMuxes(logic, { ...options, random });
  if (fabric.cell === 'and') {
    const { factorTable } = await import('../optimize/factor-table.ts');
    const { optimizeAig } = await import('../optimize/optimize.ts');
    return aigToNetlist(
      optimizeAig('aig' in logic ? logic : netlistToAig(logic, factorTable), { ...options, effort: 'normal' }),
    );
  }
  if (!('aig' in logic)) return logic;
  if (optimization === 'none') return mapToLuts(logic, { ...options, quick: true });
  const { mapQuickly } = await import('../map/map-quickly.ts');
  const { LIGHT_STAGES } = await import('../optimize/scripts.ts');
  return mapQuickly(logic, { ...options, triesCovers, scripts: optimization === 'light' ? LIGHT_STAGES : undefined });
}
