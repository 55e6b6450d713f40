import { type Plan, planFor, type Thresholds } from '../design/decisions.ts';
import { Designs, type MappedLogic } from '../design/designs.ts';
import { givenDesign, givenLogic } from '../design/given.ts';
import type { Goal } from '../design/goal.ts';
import { lower, type Prepared } from '../design/lower.ts';
import { type Machine, machineOf } from '../design/machine.ts';
import { prepare } from '../design/prepare.ts';
import { recoded } from '../design/recode.ts';
import { Scheduler } from '../design/schedule.ts';
import { Starter } from '../design/starts.ts';
import { type StateMachine, stateMachinesIn } from '../design/state-machines.ts';
import type { Fabric } from '../fabric/fabric.ts';
import { useDedicatedMuxes } from '../map/dedicated/use-dedicated-muxes.ts';
import type { Circuit } from '../network/circuit.ts';
import { delaysOf } from '../network/lut-network.ts';
import { Budget } from '../support/budget.ts';
import { eventLoopTurn } from '../support/event-loop.ts';
import { targetNamed } from '../targets/targets.ts';
import { RunClock } from './clock.ts';
import { explore } from './explore.ts';
import { type MapOptions, type Objective, searches } from './options.ts';
import type { PoolFactory } from './pool.ts';
import type { PassStatistics, Stage } from './run.ts';
import { totalled } from './script-runner.ts';
import { effortWork } from './search.ts';
import { dedicatedMuxBudget } from './vendor-cells.ts';

export interface DesignHost {
  clock: RunClock;
  signal: AbortSignal | undefined;
  threads: PoolFactory | undefined;
}

/** The share of the effort or the time that goes into choosing a plan. */
const PLANS_SHARE = 0.25;
/** The work of preparing a design, for each of its gates. */
const PREPARING_WORK = 3e4;
/** The work of finding its state machines. */
const TRAVERSAL_WORK = { least: 5e7, perGate: 1e4 };
/** In a design with more LUTs than this for each of a machine's states, other codes gain too little to be worth a try. */
const MOST_LUTS_PER_STATE = 100;
/** The sizes from which an adder gets a carry chain, and an enable or a reset its pins, in the first plan. */
function firstThresholds({ name }: Fabric): Thresholds {
  return { chain: targetNamed(name)?.chains.shortAdder ?? Infinity, enable: 2, reset: 2 };
}
/** The changes to those sizes that are tried, the likeliest to pay first. */
const OTHER_THRESHOLDS: Partial<Thresholds>[] = [
  { chain: 8 },
  { enable: 4 },
  { reset: 4 },
  { chain: 2 },
  { enable: 0 },
  { reset: 0 },
  { chain: 16 },
  { enable: 8 },
  { reset: Infinity },
  { enable: Infinity },
];
/** Up to so many gates, quick mode also tries the method that suits the logic's shape. */
const MOST_GATES_FOR_METHODS = 4000;
/** On more LUTs than this, the methods' fresh starts take long and do not catch up. */
const MOST_LUTS_FOR_METHODS = 400;

/** One search of the best design's logic. */
interface Round {
  /** The period that it works to: that of the design it starts from, a longer or a shorter one, or the run's bound. */
  aim: 'same' | 'slower' | 'faster' | 'bound';
  /** Of the effort or the time. */
  share: number;
  skips?: 'first mapping' | 'methods';
}

const rounds = (...entries: [Round['aim'], number][]): Round[] => entries.map(([aim, share]) => ({ aim, share }));

const ROUNDS: Record<Objective | 'bound', Round[]> = {
  area: rounds(['slower', 0.5], ['slower', 0.5]),
  balanced: rounds(['same', 0.35], ['faster', 0.25], ['same', 0.4]),
  speed: rounds(['faster', 0.3], ['same', 0.2], ['faster', 0.25], ['same', 0.25]),
  depth: rounds(['faster', 0.3], ['same', 0.2], ['faster', 0.25], ['same', 0.25]),
  bound: rounds(['bound', 0.35], ['bound', 0.3], ['bound', 0.35]),
};
/** A slower round may lengthen the period by this share, and a faster one asks for half a level less. */
const SLOWER = 0.15;

/**
 * Maps a design that has flip-flops or hard cells. It first decides which state machines become one-hot, which adders get
 * carry chains and which controls get pins, by mapping several plans quickly. The search then works on the best one's logic, to that one's timing.
 */
export class DesignSearch {
  /** All that it has found. */
  designs: Designs;
  /** The first design, which no search has touched. */
  first: MappedLogic | undefined;
  readonly stages: Stage[] = [];
  readonly warnings: string[] = [];
  passes: PassStatistics[] = [];
  moves = 0;
  private prepared: Prepared;
  /** The design before it was prepared, with the codes chosen so far, and the state machines that may yet get others. */
  private machine: Machine;
  private readonly stateMachines: StateMachine[];
  private readonly circuit: Circuit;
  private readonly options: MapOptions;
  private readonly host: DesignHost;
  /** The plans that have been mapped, for each way to prepare the design. */
  private readonly tried = new Map<Prepared, Set<string>>();
  private progress = 0;

  constructor(circuit: Circuit, goal: Goal, options: MapOptions, host: DesignHost) {
    const { ports, given } = (this.circuit = circuit);
    this.options = options;
    this.host = host;
    this.designs = new Designs(goal, given && givenDesign(ports, given, goal).cells);
    this.machine = machineOf(circuit);
    const budget = new Budget({ work: TRAVERSAL_WORK.least + TRAVERSAL_WORK.perGate * circuit.aig.andCount });
    const found =
      ports.inference?.fsm && !given ? stateMachinesIn(circuit, this.machine, searches(options), budget) : [];
    for (const states of found) if (states.encoding) this.machine = recoded(this.machine, states, states.encoding);
    this.stateMachines = found.filter(({ encoding }) => !encoding);
    this.prepared = this.prepare(this.machine, new Budget());
  }

  async run(): Promise<void> {
    const { options, circuit } = this;
    const { ports, given } = circuit;
    const mapped = this.start(
      planFor(this.prepared.decisions, firstThresholds(this.designs.goal.fabric)),
      new Budget(),
    );
    if (!mapped) throw new Error('the first mapping of a design has a loop');
    this.first = mapped;
    const { lowered } = mapped;
    const own =
      given && ports.latches.length === 0
        ? this.designs.offer(lowered, givenLogic({ ports, netlist: given }, lowered), 'given')
        : undefined;
    this.reached('mapping');
    if (options.script !== undefined || options.method !== 'auto') {
      // The user has said how the logic is to be mapped, so nothing else competes.
      this.designs = this.designs.emptied();
      await this.round(own ?? mapped, { aim: 'same', share: 1 }, options.script?.trim().startsWith('given') === true);
    } else if (searches(options)) await this.search();
    else if (lowered.specification.aig.andCount <= MOST_GATES_FOR_METHODS)
      await this.round(this.best, { aim: 'same', share: 1 });
    await this.addDedicatedMuxes();
  }

  /** The best design that may be kept or, while there is none, the first. */
  get best(): MappedLogic {
    return this.designs.best ?? (this.first as MappedLogic);
  }

  private prepare(machine: Machine, budget: Budget): Prepared {
    const own = new Budget({ work: PREPARING_WORK * this.circuit.aig.andCount });
    const prepared = prepare(this.circuit, machine, this.designs.goal.fabric, own);
    budget.spend(own.spent);
    return prepared;
  }

  /** Maps the design with a state machine as one-hot, and keeps that if it costs less. */
  private tryOneHot(states: StateMachine, budget: Budget): void {
    const machine = recoded(this.machine, states, 'one-hot');
    const prepared = this.prepare(machine, budget);
    if (
      this.start(planFor(prepared.decisions, firstThresholds(this.designs.goal.fabric)), budget, prepared) !== this.best
    )
      return;
    [this.machine, this.prepared] = [machine, prepared];
  }

  private async search(): Promise<void> {
    await this.choosePlan(PLANS_SHARE);
    this.reached('state codes, carry chains and control pins');
    const { objective } = this.options;
    const rounds = ROUNDS[this.designs.goal.bound === undefined ? objective : 'bound'];
    for (const [index, { aim, share }] of rounds.entries()) {
      const triesMethods = index === 0 && this.best.logic.cells.length <= MOST_LUTS_FOR_METHODS;
      await this.round(this.best, {
        aim,
        share: share * (1 - PLANS_SHARE),
        skips: triesMethods ? 'first mapping' : 'methods',
      });
    }
  }

  private reached(name: string): void {
    const { cells, depth } = this.best;
    const last = this.stages.at(-1);
    if (last?.cells !== cells || last.depth !== depth) this.stages.push({ name, unit: 'lut', cells, depth });
    this.host.clock.report('search', this.progress, this.best);
  }

  /** The moment at which a further share of a run against the clock is over. */
  private deadlineAfter(share: number): number {
    const { deadline } = this.host.clock;
    return deadline === Infinity ? deadline : deadline - (deadline - Date.now()) * (1 - share / (1 - this.progress));
  }

  private start(plan: Plan, budget: Budget, prepared: Prepared = this.prepared): MappedLogic | undefined {
    const key = prepared.decisions.map((decision) => Number(plan.has(decision))).join('');
    const tried = this.tried.get(prepared) ?? new Set<string>();
    if (tried.has(key)) return undefined;
    this.tried.set(prepared, tried.add(key));
    const own = new Budget();
    const found = new Starter(lower(prepared, plan, this.designs.goal.fabric), this.designs, own).run();
    budget.spend(own.spent);
    return found;
  }

  private async choosePlan(share: number): Promise<void> {
    const { signal } = this.host;
    const work =
      this.options.time === undefined
        ? share * effortWork(this.options.effort, this.best.logic.cells.length)
        : Infinity;
    const budget = new Budget({ work, deadline: this.deadlineAfter(share) });
    const isOver = async (): Promise<boolean> => {
      await eventLoopTurn();
      this.host.clock.report('plans', 0, this.best);
      return signal?.aborted || budget.exhausted || Date.now() > budget.deadline;
    };
    this.progress += share;
    for (const states of this.stateMachines.toSorted((a, b) => b.codes.length - a.codes.length)) {
      if (states.codes.length * MOST_LUTS_PER_STATE < this.best.cells || (await isOver())) break;
      this.tryOneHot(states, budget);
    }
    const { decisions } = this.prepared;
    let thresholds = firstThresholds(this.designs.goal.fabric);
    for (const change of OTHER_THRESHOLDS) {
      if (await isOver()) break;
      const trial = { ...thresholds, ...change };
      if (this.start(planFor(decisions, trial), budget) === this.best) thresholds = trial;
    }
    for (const decision of decisions.toSorted((a, b) => b.size - a.size)) {
      if (await isOver()) break;
      const plan = new Set(this.best.lowered.plan);
      if (!plan.delete(decision)) plan.add(decision);
      this.start(plan, budget);
    }
  }

  /** Searches a design's logic for fewer cells within the levels that its period allows. */
  private async round(from: MappedLogic, { aim, share, skips }: Round, isFromGiven = true): Promise<void> {
    const { designs, options, host, progress } = this;
    if (host.signal?.aborted && designs.best) return;
    const { goal } = designs;
    const { lowered } = from;
    const scheduler = new Scheduler(from.assembled, goal);
    const { period } = scheduler.timed;
    const changes = {
      same: 0,
      slower: SLOWER * period,
      faster: -scheduler.level / 2,
      bound: (goal.bound ?? 0) - from.period,
    };
    // More than a level at a time is seldom to be had, and a round that fails gains nothing.
    const change = Math.max(-scheduler.level, changes[aim]);
    const { depth, delays } = delaysOf(scheduler.timingFor(period + change, change < 0));
    if (goal.fabric.hasLogicCells) delays.registered = lowered.registered;
    const problem = { specification: lowered.specification, fabric: { ...goal.fabric, muxes: undefined }, delays };
    const clock = new RunClock(undefined, ({ fraction }) =>
      host.clock.report('search', progress + share * fraction, this.best),
    );
    const within = { ...host, clock, share, skips, deadline: this.deadlineAfter(share) };
    const found = await explore(
      problem,
      { ...options, objective: 'area', maxDepth: depth },
      within,
      isFromGiven ? from.logic : undefined,
    );
    for (const { netlist, method } of found.front.members)
      designs.offer(lowered, netlist, method === 'given' ? from.method : method);
    const { moves, passes } = found.recordOf(found.front.best);
    this.moves += moves;
    this.passes = totalled([...this.passes, ...passes]);
    this.warnings.push(...found.warnings);
    this.progress += share;
    this.reached('search');
  }

  private async addDedicatedMuxes(): Promise<void> {
    const { fabric } = this.designs.goal;
    if (!fabric.muxes?.length) return;
    const { lowered, logic, method } = this.best;
    for (const goal of ['area', 'depth'] as const) {
      const budget = dedicatedMuxBudget(logic.cells.length, this.host.signal);
      this.designs.offer(lowered, await useDedicatedMuxes(logic, fabric, { goal, budget }), method);
    }
    this.reached('dedicated multiplexers');
  }
}
