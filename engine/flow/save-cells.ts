import type { DesignFlow } from './design-flow.ts';
import { onLogic } from './logic-steps.ts';
import type { Settings } from './pass.ts';
import { MOST_WHOLE_LUTS } from './rotation.ts';

/** On more LUTs than this, the methods' fresh starts do not catch up, even in a patient run. */
const MOST_LUTS_FOR_METHODS = 400;
/** A search of the logic ends once it has saved no cell for this much work. */
const PATIENCE = { least: 8e6, perCell: 6e4 };

/** Searches the best design's logic for fewer cells. A clock that has been asked for says how slow it may get. */
export async function saveCells(flow: DesignFlow, { share, slower }: Settings): Promise<void> {
  const [{ goal }, allowance] = [flow, flow.allowance(Number(share))];
  const { work, deadline, isPatient, report } = allowance.limits;
  if (await allowance.isOver()) return;
  const from = flow.promising;
  const change = goal.bound === undefined ? Number(slower) * from.period : Math.max(0, goal.bound - from.period);
  if (from === flow.searched && change === 0 && !isPatient) return;
  const { length } = from.logic.cells;
  const triesMethods = isPatient && !flow.searched && length <= MOST_LUTS_FOR_METHODS;
  await onLogic(flow, from, Math.floor(change * goal.slowness), {
    skips: triesMethods ? 'first mapping' : 'methods',
    work,
    patience: isPatient ? Infinity : PATIENCE.least + PATIENCE.perCell * length,
    // One slice at a time gains nothing from another thread, which would have to compile the passes again.
    isLocal: !isPatient && length <= MOST_WHOLE_LUTS,
    seed: flow.random.below(1e6),
    deadline,
    report,
  });
  flow.searched = flow.promising;
}
