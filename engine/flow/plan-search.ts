import { MOST_SEARCHED_STATES, searchCodes } from '../design/code-search.ts';
import type { Thresholds } from '../design/decisions.ts';
import type { Encoding } from '../design/encodings.ts';
import { Budget } from '../support/budget.ts';
import { choiceNamed } from '../support/choices.ts';
import { InputError } from '../support/errors.ts';
import type { DesignFlow, PlanChoice } from './design-flow.ts';
import type { Settings } from './pass.ts';

/** In a design with more LUTs than this for each of a machine's states, other codes gain too little to be worth a try. */
const MOST_LUTS_PER_STATE = 100;
/** Searched codes are mapped only if they are expected to save so many LUTs. */
const LEAST_SAVED_LUTS = 2.5;
/** The changes to the first plan's thresholds that are tried, the likeliest to pay first. */
const OTHER_THRESHOLDS: Partial<Thresholds>[] = [
  { enable: 4 },
  { chain: 8 },
  { enable: 8 },
  { enable: 0 },
  { reset: 4 },
  { enable: Infinity },
  { reset: 0 },
  { chain: 2 },
  { chain: 16 },
  { reset: Infinity },
];
/** Each of the two kinds of change is given up after so many plans in a row that cost more. */
const MOST_MISSES = 2;

export function recode(flow: DesignFlow, { register, codes }: Settings): Promise<void> {
  const { coded } = flow.choiceOf(flow.best);
  if (coded.stateMachines.length === 0) throw new InputError('the design has no state machine left to recode');
  const states = choiceNamed('state machine', coded.stateMachines, String(register));
  return flow.replace(() => flow.start(flow.withCodes(coded, states, codes as Encoding, new Budget()), new Budget()));
}

export function plan(flow: DesignFlow, { flip, slack, ...given }: Settings): Promise<void> {
  const { coded, thresholds } = flow.firstChoice(flow.choiceOf(flow.best).coded);
  const flips = flip === undefined ? [] : String(flip).split(',').map(Number);
  const { length } = coded.prepared.decisions;
  if (flips.some((at) => at >= length))
    throw new InputError(`flip counts from 0, and the design has ${length} decisions on adders and controls`);
  coded.tried.clear();
  const choice = { coded, thresholds: { ...thresholds, ...given }, flips };
  return flow.replace(() => flow.start(choice, new Budget(), slack as number | undefined));
}

/** Maps the design with each state machine in turn as one-hot, the largest first, and with searched codes where those promise more. */
export async function chooseCodes(flow: DesignFlow, { share }: Settings): Promise<void> {
  const allowance = flow.allowance(Number(share));
  const { budget, limits } = allowance;
  let { coded } = flow.choiceOf(flow.best);
  for (const states of coded.stateMachines.toSorted((a, b) => b.codes.length - a.codes.length)) {
    const from = coded;
    const tryCodes = (codes: Encoding): void => {
      const choice = flow.withCodes(from, states, codes, budget);
      if (flow.start(choice, budget) === flow.best) ({ coded } = choice);
    };
    if (states.codes.length * MOST_LUTS_PER_STATE < flow.best.cells || (await allowance.isOver())) break;
    tryCodes('one-hot');
    if (states.codes.length > MOST_SEARCHED_STATES || (await allowance.isOver())) continue;
    // Where one-hot has won, the source's codes were poor, however good they look.
    const { saved = Infinity } = searchCodes(from.machine, states, flow.goal.fabric.lutSize);
    if (limits.isPatient || coded !== from || saved >= LEAST_SAVED_LUTS) tryCodes('searched');
  }
}

/** The same plan with some decisions made the other way. */
export function flipped(choice: PlanChoice, decisions: readonly number[]): PlanChoice {
  const { flips } = choice;
  const changed = [...flips, ...decisions].filter((at) => flips.includes(at) !== decisions.includes(at));
  return { ...choice, flips: changed.sort((a, b) => a - b) };
}

/** Maps the plans that treat all of a size alike, and then changes one decision at a time. */
export async function choosePlan(flow: DesignFlow, { share }: Settings): Promise<void> {
  const allowance = flow.allowance(Number(share));
  let best = flow.choiceOf(flow.best);
  const { isPatient } = allowance.limits;
  const mostMisses = isPatient ? Infinity : MOST_MISSES;
  const tryEach = async <Change>(changes: Change[], apply: (change: Change) => PlanChoice): Promise<void> => {
    let misses = 0;
    for (const change of changes) {
      if (misses >= mostMisses || (await allowance.isOver())) return;
      const choice = apply(change);
      const made = flow.start(choice, allowance.budget);
      if (made === flow.best) [best, misses] = [choice, 0];
      else if (made) misses++;
    }
  };
  const { decisions } = best.coded.prepared;
  await tryEach(OTHER_THRESHOLDS, (change) => ({ ...best, thresholds: { ...best.thresholds, ...change } }));
  // A single control that is late is folded where the paths are shortened, so only a patient run maps a plan for it.
  const singles = [...decisions.keys()].filter((at) => isPatient || decisions[at].kind === 'chain');
  singles.sort((a, b) => decisions[b].size - decisions[a].size);
  await tryEach(singles, (at) => flipped(best, [at]));
}
