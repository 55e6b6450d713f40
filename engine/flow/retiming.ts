import { type MappedLogic, noteMoved } from '../design/designs.ts';
import { freedomsOf } from '../design/retiming/movable.ts';
import { editable, relowered } from '../design/retiming/relower.ts';
import { type Retimed, Retimer } from '../design/retiming/retimer.ts';
import { NO_RELATION } from '../network/state-relation.ts';
import { Budget } from '../support/budget.ts';
import { verifyNetlist } from '../verify/verify-netlist.ts';
import type { Allowance } from './allowance.ts';
import type { DesignFlow } from './design-flow.ts';
import type { Settings } from './pass.ts';
import { stepText } from './script.ts';

/** Where flip-flops with controls have been moved across more gates than this, the result is proved before it is kept. */
const MOST_UNPROVED_GATES = 500;
const PROOF_WORK = { least: 5e7, perGate: 2e4 };

/** A control that passes a multiplier can leave no inner signal as it was, and the proof at the end of the run would then not end. */
async function isHardToProve({ circuit }: DesignFlow, { design }: Retimed): Promise<boolean> {
  const { relation = NO_RELATION, latches } = design.ports;
  const isLarge = relation.ands.length / 2 > MOST_UNPROVED_GATES;
  const hasControls = [...latches, ...circuit.ports.latches].some(
    ({ enable, reset }) => enable ?? reset?.asynchronous === false,
  );
  if (!isLarge || !hasControls) return false;
  const budget = new Budget({ work: PROOF_WORK.least + PROOF_WORK.perGate * circuit.aig.andCount });
  return (await verifyNetlist(circuit, design, budget)).status === 'undecided';
}

function retimerFor(flow: DesignFlow, from: MappedLogic, tries: number, budget: Budget): Retimer | undefined {
  const { machine } = flow.choiceOf(from).coded.prepared;
  const freedoms = freedomsOf(flow.circuit, machine);
  const design = freedoms.size > 0 ? editable(from) : undefined;
  return design && new Retimer(design, freedoms, flow.goal, tries, budget);
}

function offered(
  flow: DesignFlow,
  from: MappedLogic,
  { design, moves, cells }: Retimed,
  tries: number,
): MappedLogic | undefined {
  if (moves === 0) return undefined;
  const script = [...from.script, stepText({ pass: 'retime', settings: { moves, tries } })];
  const { lowered, logic } = relowered(design, from.lowered);
  noteMoved(lowered.ports, from);
  const grownFrom = from.grownFrom && from.grownFrom + cells - from.area;
  return flow.offer(lowered, logic, { method: from.method, script, grownFrom });
}

/** Makes so many moves, or else all those up to the design that costs least, and goes on from the result. */
export function retime(flow: DesignFlow, settings: Settings): Promise<void> {
  const [from, moves, tries] = [flow.best, settings.moves as number | undefined, Number(settings.tries)];
  return flow.replace(() => {
    const retimer = retimerFor(flow, from, tries, new Budget());
    if (!retimer) return undefined;
    while (retimer.current.moves < (moves ?? Infinity) && retimer.step());
    return offered(flow, from, moves === undefined ? retimer.best : retimer.current, tries);
  });
}

/** Offers the design that costs least on the way of all moves, and gives the one after the last. */
export async function retimed(
  flow: DesignFlow,
  allowance: Allowance,
  from: MappedLogic,
  tries: number,
): Promise<MappedLogic | undefined> {
  // A step is never cut short, so that a script can repeat it.
  const own = new Budget();
  const retimer = retimerFor(flow, from, tries, own);
  if (!retimer) return undefined;
  for (let spent = 0; !(await allowance.isOver()) && retimer.step(); spent = own.spent)
    allowance.budget.spend(own.spent - spent);
  for (const one of new Set([retimer.best, retimer.current]))
    if (one.moves > 0 && (await isHardToProve(flow, one))) return undefined;
  const best = offered(flow, from, retimer.best, tries);
  return retimer.current === retimer.best ? best : offered(flow, from, retimer.current, tries);
}
