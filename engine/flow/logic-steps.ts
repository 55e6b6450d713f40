// Hands the logic of a design to the passes and the scheduler that also serve tables.
import type { MappedLogic, Provenance } from '../design/designs.ts';
import { delaysOf } from '../network/lut-network.ts';
import type { Budget } from '../support/budget.ts';
import { RunClock } from './clock.ts';
import type { DesignFlow } from './design-flow.ts';
import { type Exploring, explore } from './explore.ts';
import type { Settings } from './pass.ts';
import { stepText } from './script.ts';
import { totalled } from './script-runner.ts';

interface LogicWork extends Exploring, Pick<Provenance, 'grownFrom'> {
  script?: string;
  isFromLogic?: boolean;
  seed?: number;
  /** Counts the work that was done. */
  budget?: Budget;
  report: (fraction: number) => void;
}

export function constrain(flow: DesignFlow, { change }: Settings): void {
  flow.change = Number(change);
}

/**
 * Runs a script or the search on a design's logic, for a period that is longer by `change` picoseconds. It gives the best
 * design that came of it. Without `isFromLogic`, the work begins at the logic's specification.
 */
export async function onLogic(
  flow: DesignFlow,
  from: MappedLogic,
  change: number,
  { script, isFromLogic = true, seed = flow.options.seed, budget, report, grownFrom, ...exploring }: LogicWork,
): Promise<MappedLogic | undefined> {
  const { goal, host } = flow;
  const { lowered } = from;
  const timing = flow.timingOf(from);
  const { depth, delays } = delaysOf(timing.timingFor(timing.timed.period + change / goal.slowness, change < 0));
  if (goal.fabric.hasLogicCells) delays.registered = lowered.registered;
  const problem = { specification: lowered.specification, fabric: { ...goal.fabric, muxes: undefined }, delays };
  const clock = new RunClock(undefined, ({ fraction }) => report(fraction));
  const found = await explore(
    problem,
    { ...flow.options, script, seed, objective: 'area', maxDepth: depth },
    { ...host, clock, ...exploring },
    isFromLogic ? from.logic : undefined,
  );
  const { passes } = found.recordOf(found.front.best);
  flow.passes = totalled([...flow.passes, ...passes]);
  flow.warnings.push(...found.warnings);
  budget?.spend(passes.reduce((sum, { work }) => sum + work, 0));
  const constrained = [...from.script, stepText({ pass: 'constrain', settings: change ? { change } : {} })];
  const made = found.front.members.flatMap(({ netlist, method, script }) => {
    if (script.join() === 'given') return [];
    const origin = {
      method: method === 'given' ? from.method : method,
      script: [...constrained, ...script],
      grownFrom,
    };
    return flow.after({ lowered, logic: netlist }, flow.offer(lowered, netlist, origin)) ?? [];
  });
  return made.toSorted((a, b) => a.cost - b.cost)[0];
}
