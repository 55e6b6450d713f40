import { criticalDecisions } from '../design/critical-decisions.ts';
import { type MappedLogic, searchedArea } from '../design/designs.ts';
import type { Allowance } from './allowance.ts';
import type { DesignFlow } from './design-flow.ts';
import { flipped } from './plan-search.ts';
import { stepText } from './script.ts';

/** On more LUTs than this, the methods' fresh starts take long and do not catch up. */
const MOST_LUTS_FOR_METHODS = { normal: 100, patient: 400 };
/** A search of the logic ends once it has saved no cell for this much work. */
const PATIENCE = { least: 1e7, perCell: 7e4 };
/** A step asks for a period that is shorter by this share of a level. */
const STEP = 0.4;
/** The work of timing and finishing a design, for each of its cells. */
const OFFER_WORK = 1e4;

/** Searches the best design's logic for fewer cells. A clock that has been asked for says how slow it may get. */
export async function saveCells(flow: DesignFlow, allowance: Allowance, slower: number): Promise<void> {
  const { goal } = flow;
  const { work, deadline, isPatient, report } = allowance.limits;
  if (await allowance.isOver()) return;
  const from = flow.promising;
  const change = goal.bound === undefined ? slower * from.period : Math.max(0, goal.bound - from.period);
  if (from === flow.searched && change === 0 && !isPatient) return;
  const { length } = from.logic.cells;
  const triesMethods = !flow.searched && length <= MOST_LUTS_FOR_METHODS[isPatient ? 'patient' : 'normal'];
  // The methods' starts take about as much work again before they can gain.
  const patience = (triesMethods ? 2 : 1) * (PATIENCE.least + PATIENCE.perCell * length);
  await flow.onLogic(from, Math.floor(change * goal.slowness), {
    skips: triesMethods ? 'first mapping' : 'methods',
    work,
    patience: isPatient ? Infinity : patience,
    seed: flow.random.below(1e6),
    deadline,
    report,
  });
  flow.searched = flow.promising;
}

interface SpeedUpSettings {
  tries: number;
  plans: number;
}

/** Shortens the best design's critical paths, and then those of plans that do without the chains and pins on them. */
export async function speedUp(flow: DesignFlow, allowance: Allowance, settings: SpeedUpSettings): Promise<void> {
  const search = new PathSearch(flow, allowance, allowance.tries(settings.tries));
  await search.shortenPaths(flow.promising);
  await search.tryPlans(allowance.tries(settings.plans));
}

/** Shortens the critical paths of one design, which need not be the best. */
export function shortenPaths(flow: DesignFlow, allowance: Allowance, tries: number, from: MappedLogic): Promise<void> {
  return new PathSearch(flow, allowance, tries).shortenPaths(from);
}

class PathSearch {
  private readonly flow: DesignFlow;
  private readonly allowance: Allowance;
  private readonly tries: number;
  /** The fastest design that came of the best design's plan. */
  private fastest: MappedLogic;

  constructor(flow: DesignFlow, allowance: Allowance, tries: number) {
    this.flow = flow;
    this.allowance = allowance;
    this.tries = tries;
    this.fastest = flow.promising;
  }

  /** Each step works on the paths that miss a slightly shorter period. One that mends only some of them is kept too. */
  async shortenPaths(start: MappedLogic): Promise<void> {
    const { flow, allowance, tries } = this;
    const { goal } = flow;
    const step = STEP * flow.timingOf(start).level;
    let [current, target] = [start, start.period - step];
    for (let failed = 0; ;) {
      if (flow.promising.lowered.plan === current.lowered.plan) this.fastest = current;
      if (current.period <= target + step / 2) target = current.period - step;
      const isHopeless = !this.promises(searchedArea(current), target - step) && goal.bound === undefined;
      if (failed >= tries || isHopeless || current.period <= (goal.bound ?? 0) || (await allowance.isOver())) return;
      const made = await this.step(current, target);
      if (made) made.grownFrom = current.grownFrom ?? current.area;
      if (made && goal.excess(made.design, target) < 0.9 * goal.excess(current.design, target))
        [current, failed] = [made, 0];
      else failed++;
    }
  }

  async tryPlans(most: number): Promise<void> {
    const { flow, allowance } = this;
    for (let tried = 0; tried < most; tried++) {
      if (flow.best.period <= (flow.goal.bound ?? 0) || (await allowance.isOver())) return;
      const made = this.otherPlan();
      if (!made) return;
      const level = flow.timingOf(made).level;
      if (this.promises(made.area, made.period - level)) await this.shortenPaths(made);
    }
  }

  private promises(area: number, period: number): boolean {
    const { goal, promising } = this.flow;
    return goal.cost(area, Math.max(1, period)) < goal.cost(searchedArea(promising), promising.period);
  }

  /** Maps a plan that has not been tried: with all critical chains shortened, with all critical controls as logic, and then with one change at a time. */
  private otherPlan(): MappedLogic | undefined {
    const { flow, fastest, allowance } = this;
    const choice = flow.choiceOf(fastest);
    const { prepared } = choice.coded;
    const timing = flow.timingOf(fastest);
    const late = timing.lateUnder(timing.timed.period - STEP * timing.level);
    const critical = criticalDecisions(prepared, fastest, late);
    const ofKinds = (...kinds: string[]): number[] =>
      critical.filter((at) => kinds.includes(prepared.decisions[at].kind));
    const [shorter, controls] = [ofKinds('groups', 'select'), ofKinds('enable', 'reset')];
    const smallestFirst = critical.toSorted((a, b) => prepared.decisions[a].size - prepared.decisions[b].size);
    for (const flips of [shorter, controls, [...shorter, ...controls], ...smallestFirst.map((at) => [at]), critical]) {
      const made = flow.start(flipped(choice, flips), allowance.budget);
      if (made) return made;
    }
    return undefined;
  }

  private step(from: MappedLogic, target: number): Promise<MappedLogic | undefined> {
    const { flow, allowance } = this;
    const { budget, limits } = allowance;
    const step = { pass: 'shorten', settings: { tries: 1, seed: flow.random.below(1e6) } };
    budget.spend(OFFER_WORK * from.cells);
    return flow.onLogic(from, Math.floor((target - from.period) * flow.goal.slowness), {
      script: `given; ${stepText(step)}`,
      deadline: limits.deadline,
      isLocal: true,
      budget,
      report: () => limits.report(budget.spent / limits.work),
    });
  }
}
