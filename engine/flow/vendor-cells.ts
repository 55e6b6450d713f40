import type { Fabric } from '../fabric/fabric.ts';
import { Budget } from '../support/budget.ts';
import { advanced, type Candidate, type LogicFront } from './candidate.ts';
import type { Lineage } from './lineage.ts';

const WORK_PER_CELL = 3e5;
const MILLISECONDS_PER_CELL = 3;
const LEAST_WORK = 3e7;
/** A netlist with more LUTs than so many times the best cannot catch up. */
const MOST_GROWTH = 2.5;
const MOST_STARTS = 4;

/** When a search against the clock has to end, so that there is time to fit dedicated multiplexers to so many LUTs. */
export function deadlineBeforeMuxes(deadline: number, { muxes }: Fabric, luts: number): number {
  return deadline - (muxes?.length ? Math.min(MILLISECONDS_PER_CELL * luts, (deadline - Date.now()) / 2) : 0);
}

/** What fitting dedicated multiplexers to a netlist may take. A request to stop ends it. */
export function dedicatedMuxBudget(cells: number, signal: AbortSignal | undefined, deadline = Infinity): Budget {
  return new Budget({ work: LEAST_WORK + WORK_PER_CELL * cells, deadline, cancelled: () => signal?.aborted === true });
}

/**
 * Offers the front netlists that use dedicated multiplexers. The local search blurs the multiplexers in a netlist, so starts
 * that it has not touched are tried too. None has more LUTs than the best generic netlist.
 */
export async function offerDedicatedMuxes(
  front: LogicFront,
  starts: Candidate[],
  fabric: Fabric,
  { signal, lineage, deadline }: { signal?: AbortSignal; lineage?: Lineage; deadline: number },
): Promise<void> {
  const { useDedicatedMuxes } = await import('../map/dedicated/use-dedicated-muxes.ts');
  const { best, depthBound, leastDepth } = front;
  const fewest = starts.toSorted((a, b) => a.cells - b.cells).slice(0, MOST_STARTS);
  const maxDepth = depthBound < Infinity ? depthBound : undefined;
  for (const origin of new Set([best, ...front.members, ...fewest])) {
    if (origin.cells > MOST_GROWTH * best.cells) continue;
    for (const goal of depthBound === leastDepth ? (['area', 'depth'] as const) : (['area'] as const)) {
      if (signal?.aborted || Date.now() >= deadline) return;
      const budget = dedicatedMuxBudget(origin.cells, signal, deadline);
      const netlist = await useDedicatedMuxes(origin.netlist, fabric, {
        goal,
        maxDepth: goal === 'area' ? maxDepth : undefined,
        budget,
      });
      const packed = advanced(origin, 'dedicated multiplexers', 'lut', netlist);
      lineage?.record(origin, packed);
      if (packed.cells <= best.cells) front.offer(packed);
    }
  }
}
