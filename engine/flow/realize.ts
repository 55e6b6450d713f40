import { mapToLuts } from '../map/map-luts.ts';
import { aigToNetlist, netlistToAig } from '../network/convert.ts';
import type { MethodContext, Start } from '../network/method.ts';
import type { Netlist } from '../network/netlist.ts';
import { depthAim, type PassContext } from './pass.ts';

export interface Realization {
  goal: MethodContext['goal'];
  /** The share of the least depth that may be given up for fewer cells. */
  slack?: number;
  /** How much a graph is optimised before it is covered with LUTs. */
  optimization?: 'none' | 'light' | 'full';
  /** 1 to cover the optimised graph in several ways. */
  covers?: number;
}

/** Turns logic into the fabric's cells. */
export async function realize(
  logic: Start,
  context: PassContext,
  { goal, slack, optimization, covers }: Realization,
): Promise<Netlist> {
  const { fabric, lutSize, delays, budget, random } = context;
  const options = { ...depthAim(context.maxDepth), lutSize, goal, delays, slack, budget };
  if (fabric.cell === 'mux') return (await import('../map/mux/map-muxes.ts')).mapToMuxes(logic, { ...options, random });
  if (fabric.cell === 'and') {
    const { factorTable } = await import('../optimize/factor-table.ts');
    const { optimizeAig } = await import('../optimize/optimize.ts');
    const graph = 'aig' in logic ? logic : netlistToAig(logic, factorTable);
    return aigToNetlist(optimization === 'none' ? graph : optimizeAig(graph, { ...options, effort: 'normal' }));
  }
  if (!('aig' in logic)) return logic;
  if (optimization === 'none') return mapToLuts(logic, { ...options, quick: true });
  const { mapQuickly } = await import('../map/map-quickly.ts');
  const { LIGHT_STAGES } = await import('../optimize/scripts.ts');
  return mapQuickly(logic, {
    ...options,
    triesCovers: covers === 1,
    scripts: optimization === 'light' ? LIGHT_STAGES : undefined,
  });
}
