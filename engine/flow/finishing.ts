// The last passes on a design.
import type { MappedLogic } from '../design/designs.ts';
import type { DesignFlow } from './design-flow.ts';
import type { Settings } from './pass.ts';
import { stepText } from './script.ts';
import { dedicatedMuxBudget } from './vendor-cells.ts';

/** How many designs of the front a run hands on beside its best, for a placer to try. */
export const RUNNERS_UP = 3;

/** Without a goal, both are tried, and the design keeps its LUTs if that costs least. */
export async function addDedicatedMuxes(flow: DesignFlow, settings: Settings): Promise<void> {
  const { fabric } = flow.goal;
  if (!fabric.muxes?.length) return;
  const { useDedicatedMuxes } = await import('../map/dedicated/use-dedicated-muxes.ts');
  const { lowered, logic, method, script } = flow.best;
  const cover = async (goal: 'area' | 'depth'): Promise<MappedLogic | undefined> => {
    const budget = dedicatedMuxBudget(logic.cells.length, flow.host.signal, flow.deadline);
    const covered = await useDedicatedMuxes(logic, fabric, { goal, budget });
    const step = stepText({ pass: 'dedicated-muxes', settings: { goal } });
    return flow.after({ lowered, logic }, flow.offer(lowered, covered, { method, script: [...script, step] }));
  };
  if (settings.goal) return flow.replace(() => cover(settings.goal as 'area' | 'depth'));
  await cover('area');
  await cover('depth');
}

export function finish(flow: DesignFlow): void {
  const { given, options } = flow;
  const own = flow.front.members.toSorted((a, b) => a.cost - b.cost).slice(0, 1 + RUNNERS_UP);
  const keepsGiven = given && (options.script === undefined || own.length === 0);
  flow.ranked = [...own.map((one) => flow.finished(one)), ...(keepsGiven ? [given] : [])];
  flow.ranked.sort((a, b) => a.cost - b.cost);
}
