import { criticalDecisions } from '../design/critical-decisions.ts';
import { type MappedLogic, searchedArea } from '../design/designs.ts';
import { range } from '../support/arrays.ts';
import type { Allowance } from './allowance.ts';
import type { DesignFlow } from './design-flow.ts';
import { onLogic } from './logic-steps.ts';
import type { Settings } from './pass.ts';
import { flipped } from './plan-search.ts';
import { retimed } from './retiming.ts';
import { stepText } from './script.ts';
import { shortened } from './shortening.ts';

/** Logic is restructured on the paths that miss a period which is shorter by this share of a level. */
const STEP = 0.4;
/** The other ways are tried again after one that has saved this share of the cost. */
const LEAST_GAIN = 0.004;
/** The work of timing and finishing a design, for each of its cells. */
const OFFER_WORK = 1e4;

/** Gives a design that may be faster than another. */
type Way = (from: MappedLogic) => MappedLogic | undefined | Promise<MappedLogic | undefined>;

/** Speeds up the best design, and then plans that do without the chains and pins on its critical paths. */
export async function speedUp(flow: DesignFlow, { share, tries, plans }: Settings): Promise<void> {
  const allowance = flow.allowance(Number(share));
  const search = new PathSearch(flow, allowance, allowance.tries(Number(tries)));
  await search.descend(flow.promising);
  await search.tryPlans(allowance.tries(Number(plans)));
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

  /**
   * Retimes, shortens and restructures in turn. Each may leave some critical paths to the next, so a result counts by its soft
   * period.
   */
  async descend(start: MappedLogic): Promise<void> {
    const { flow, allowance, tries } = this;
    const { goal } = flow;
    const { level } = flow.timingOf(start);
    const mayGain = (from: MappedLogic): boolean =>
      goal.bound === undefined ? this.promises(searchedArea(from), from.period - level) : from.period > goal.bound;
    const retime: Way = (from) => retimed(flow, allowance, from, tries);
    const shorten: Way = (from) => (mayGain(from) ? shortened(flow, from, allowance.budget) : undefined);
    const restructure: Way = (from) =>
      mayGain(from) ? this.restructured(from, Math.floor(-STEP * level * goal.slowness)) : undefined;
    // Restructuring draws at random, so it may gain where it has just failed.
    const ways = tries === 0 ? [shorten] : [retime, shorten, ...range(Math.ceil(tries / 3)).map(() => restructure)];
    const costOf = (one: MappedLogic): number => goal.cost(searchedArea(one), goal.softPeriod(one.design));
    let [current, cost, tried] = [start, costOf(start), new Set<number>()];
    for (let at = 0; at >= 0 && !(await allowance.isOver()); at = ways.findIndex((_, way) => !tried.has(way))) {
      const made = await ways[at](current);
      const gain = made ? cost - costOf(made) : 0;
      tried = gain <= LEAST_GAIN ? tried.add(at) : new Set(ways[at] === restructure ? [] : [at]);
      if (made && gain > 0) [current, cost] = [made, cost - gain];
      if (flow.promising.lowered.plan === current.lowered.plan) this.fastest = current;
    }
  }

  async tryPlans(most: number): Promise<void> {
    const { flow, allowance } = this;
    for (let tried = 0; tried < most; tried++) {
      if (flow.best.period <= (flow.goal.bound ?? 0) || (await allowance.isOver())) return;
      const made = this.otherPlan();
      if (!made) return;
      const level = flow.timingOf(made).level;
      if (this.promises(made.area, made.period - level)) await this.descend(made);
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

  /** Balances and maps again the logic on the paths that miss a period which is longer by `change`. */
  private restructured(from: MappedLogic, change: number): Promise<MappedLogic | undefined> {
    const { flow, allowance } = this;
    const { budget, limits } = allowance;
    const step = { pass: 'shorten', settings: { tries: 1, seed: flow.random.below(1e6) } };
    budget.spend(OFFER_WORK * from.cells);
    return onLogic(flow, from, change, {
      script: `given; ${stepText(step)}`,
      deadline: limits.deadline,
      isLocal: true,
      grownFrom: from.grownFrom ?? from.area,
      budget,
      report: () => limits.report(budget.spent / limits.work),
    });
  }
}
