import { type Plan, planFor, type Prepared, type Thresholds } from '../design/decisions.ts';
import {
  DesignFront,
  finished,
  type MappedLogic,
  measure,
  type Measured,
  type Provenance,
  searchedArea,
  unmoved,
} from '../design/designs.ts';
import type { Encoding } from '../design/encodings.ts';
import { givenDesign, givenLogic } from '../design/given.ts';
import type { Goal } from '../design/goal.ts';
import { LevelTiming } from '../design/level-timing.ts';
import { lower, type Lowered } from '../design/lower.ts';
import { type Machine, machineOf } from '../design/machine.ts';
import { withLateSignalsOnFastPins } from '../design/pack.ts';
import { prepare } from '../design/prepare.ts';
import { minimisedUnder, reachedStatesOf } from '../design/reached-states.ts';
import { recoded } from '../design/recode.ts';
import { Starter } from '../design/starts.ts';
import { type StateMachine, stateMachinesIn } from '../design/state-machines.ts';
import type { LoweredMapping } from '../design/sum-luts.ts';
import { withTablesDecomposed } from '../design/tables.ts';
import { withoutHazards } from '../design/without-hazards.ts';
import type { Circuit } from '../network/circuit.ts';
import type { Netlist } from '../network/netlist.ts';
import type { StateRelation } from '../network/ports.ts';
import { NO_RELATION } from '../network/state-relation.ts';
import { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { targetNamed } from '../targets/targets.ts';
import { Allowance, designWork } from './allowance.ts';
import { sizeOf } from './candidate.ts';
import type { RunHost } from './explore.ts';
import { type MapOptions, searches } from './options.ts';
import type { PassStatistics, Stage } from './run.ts';
import { parseScript, settingsOf, type Step, stepText } from './script.ts';
import { effortScale } from './search.ts';
import { deadlineBeforeMuxes } from './vendor-cells.ts';

/** The work of preparing a design, for each of its gates. */
const PREPARING_WORK = 3e4;
/** The work of finding its state machines. */
const TRAVERSAL_WORK = { least: 5e7, perGate: 1e4 };

/** A design with its state codes, before its plan. */
export interface Coded {
  machine: Machine;
  prepared: Prepared;
  /** The state machines that may yet get other codes. */
  stateMachines: StateMachine[];
  /** The steps that gave it its codes. */
  script: string[];
  /** The plans that have been mapped. */
  tried: Set<string>;
}

/** A plan as a script gives it. */
export interface PlanChoice {
  coded: Coded;
  thresholds: Thresholds;
  /** The decisions that go against the thresholds, by their positions. */
  flips: number[];
}

/** How a run begins that goes on from an earlier one. */
export interface Resumption {
  /** The earlier run's steps before its plan. */
  steps: readonly string[];
  /** Gives the first design, given the plan that a fresh run would begin with. */
  begin(flow: DesignFlow, usual: PlanChoice): MappedLogic;
}

/** The step `use-states`, if a run has one. It acts on the first mapping already, so that the design is not mapped twice. */
function stateStepOf(options: MapOptions, { fabric }: Goal, resumption?: Resumption): Step | undefined {
  const text = resumption ? resumption.steps.join('; ') : options.script;
  if (text !== undefined) return text ? parseScript(text, fabric).find(({ pass }) => pass === 'use-states') : undefined;
  return searches(options) ? { pass: 'use-states', settings: { scale: effortScale(options.effort) } } : undefined;
}

/** What the passes on a design work on: its front, and the steps that add to it. Each design knows the script that makes it. */
export class DesignFlow {
  readonly circuit: Circuit;
  readonly goal: Goal;
  readonly options: MapOptions;
  readonly host: RunHost;
  /** The first design, which no search has touched. */
  readonly first: MappedLogic;
  /** The finished netlist that the run was given, if any, as it is and as a mapping of the first design's logic. */
  readonly given: Measured | undefined;
  readonly givenLogic: MappedLogic | undefined;
  front: DesignFront;
  readonly warnings: string[] = [];
  readonly stages: Stage[] = [];
  passes: PassStatistics[] = [];
  /** The front as it is written, the best first. `finish` fills it. */
  ranked: Measured[] = [];
  /** The share of the effort or the time that passes have been allowed so far. */
  progress = 0;
  /** The shares of all the run's passes, added up. */
  totalShare = 0;
  /** The best design when the last search for fewer cells ended. */
  searched: MappedLogic | undefined;
  readonly random: Random;
  /** The moment at which the passes have to end. */
  deadline: number;
  /** What the last `constrain` added to the period, if nothing has worked to that yet. */
  change = 0;
  /** For logic that another step than a pass has made, the mapping that it was made from. */
  readonly precursors = new WeakMap<Netlist, LoweredMapping>();

  /** The sets of states that the design's registers stay in. */
  private readonly reached: StateRelation;
  /** The design to go on from while none may be kept. */
  private last: MappedLogic;
  private readonly written = new WeakMap<MappedLogic, Measured>();
  private readonly choices = new WeakMap<object, PlanChoice>();

  constructor(circuit: Circuit, goal: Goal, options: MapOptions, host: RunHost, resumption?: Resumption) {
    const { ports, given } = (this.circuit = circuit);
    this.goal = goal;
    this.options = options;
    this.host = host;
    this.random = new Random(options.seed);
    this.deadline = host.clock.deadline;
    this.given = given && givenDesign(ports, given, goal);
    this.front = new DesignFront(goal, this.given?.cells);
    let machine = machineOf(circuit);
    const budget = new Budget({ work: TRAVERSAL_WORK.least + TRAVERSAL_WORK.perGate * circuit.aig.andCount });
    const triesCodes = resumption ? resumption.steps.length > 0 : searches(options);
    const found = ports.inference?.fsm && !given ? stateMachinesIn(circuit, machine, triesCodes, budget) : [];
    for (const states of found)
      if (states.encoding) machine = recoded(machine, states, states.encoding, goal.fabric.lutSize);
    if (!given) machine = withTablesDecomposed(machine, goal.fabric);
    const use =
      ports.inference?.fsm && !given && !options.reachable ? stateStepOf(options, goal, resumption) : undefined;
    this.reached = use ? reachedStatesOf(circuit, Number(settingsOf(use).scale)) : NO_RELATION;
    const steps = use && this.reached.invariants.length > 0 ? [stepText(use)] : [];
    const free = found.filter(({ encoding }) => !encoding);
    const first = resumption
      ? resumption.begin(this, this.firstChoice(this.codedAgain(machine, free, resumption.steps, steps)))
      : this.start(this.firstChoice(this.coded(machine, free, steps, new Budget())), new Budget());
    if (!first) throw new Error('the first mapping of a design has a loop');
    this.first = this.last = this.front.settled(first);
    this.front = this.front.only(this.first);
    if (given && ports.latches.length === 0) {
      const logic = givenLogic({ ports, netlist: given }, first.lowered);
      this.givenLogic = this.front.offerLogic(first.lowered, logic, { method: 'given', script: ['given'] });
    }
  }

  /** The best design that may be kept or, while there is none, the one to go on from. */
  get best(): MappedLogic {
    return this.front.members.length > 0 ? this.front.best : this.last;
  }

  /** The design that is likeliest to be the best once its logic has been searched. */
  get promising(): MappedLogic {
    const { front, goal } = this;
    return front.members.length > 0 ? front.leastBy((one) => goal.cost(searchedArea(one), one.period)) : this.last;
  }

  /** Makes a design and goes on from that alone, whether or not it is the best. One that closes a loop changes nothing. */
  async replace(make: () => MappedLogic | undefined | Promise<MappedLogic | undefined>): Promise<void> {
    const before = this.front;
    const made = await make();
    this.change = 0;
    if (made) [this.front, this.last] = [before.only(made), made];
  }

  /** Takes note of a stage of the run, if the best design has changed. */
  reach(name: string): void {
    const { best, stages } = this;
    const last = stages.at(-1);
    if (last?.cells !== best.cells || last.depth !== best.depth) stages.push({ name, unit: 'lut', ...sizeOf(best) });
    this.host.clock.report('search', this.progress, best);
  }

  /** What a search may spend. Against the clock, it also gets its part of the time that earlier ones have left. */
  allowance(share: number): Allowance {
    const { options, host, progress, goal } = this;
    const left = deadlineBeforeMuxes(this.deadline, goal.fabric, this.best.logic.cells.length) - Date.now();
    const isTimed = options.time !== undefined;
    const own = share && share / this.totalShare;
    const part = own && Math.min(1, own / (1 - progress));
    this.progress += own;
    return new Allowance({
      work: isTimed ? Infinity : share * designWork(options.effort, this.best.logic.cells.length),
      deadline: isTimed ? Date.now() + part * left : Infinity,
      isPatient: isTimed || options.effort === 'deep',
      signal: host.signal,
      report: (fraction) => host.clock.report('search', progress + own * fraction, this.best),
    });
  }

  choiceOf({ lowered }: MappedLogic): PlanChoice {
    return this.choices.get(lowered.plan) as PlanChoice;
  }

  /** The first plan for a design in which a state machine has other codes. */
  withCodes(from: Coded, states: StateMachine, codes: Encoding, budget: Budget): PlanChoice {
    const others = from.stateMachines.filter((other) => other !== states);
    const script = [...from.script, stepText({ pass: 'recode', settings: { register: states.name, codes } })];
    return this.firstChoice(
      this.coded(recoded(from.machine, states, codes, this.goal.fabric.lutSize), others, script, budget),
    );
  }

  planOf(choice: PlanChoice): Plan {
    const { decisions } = choice.coded.prepared;
    const plain = planFor(decisions, choice.thresholds);
    const plan = new Set(decisions.filter((decision, at) => plain.has(decision) !== choice.flips.includes(at)));
    this.choices.set(plan, choice);
    return plan;
  }

  offer(lowered: Lowered, logic: Netlist, origin: Provenance): MappedLogic | undefined {
    return this.front.offerLogic(lowered, logic, origin);
  }

  /** Maps a plan, unless it has been mapped before. With a `slack`, it is mapped for that period alone. */
  start(choice: PlanChoice, budget: Budget, slack?: number): MappedLogic | undefined {
    const { coded, thresholds, flips } = choice;
    const plan = this.planOf(choice);
    const key = coded.prepared.decisions.map((decision) => Number(plan.has(decision))).join('');
    if (coded.tried.has(key)) return undefined;
    coded.tried.add(key);
    const settings = { ...thresholds, ...(flips.length > 0 && { flip: flips.join() }) };
    const own = new Budget();
    const found = new Starter(lower(coded.prepared, plan, this.goal.fabric), this.front, own).run(
      (slack) => [...coded.script, stepText({ pass: 'plan', settings: { ...settings, slack } })],
      slack,
    );
    budget.spend(own.spent);
    return found;
  }

  /** A design's timing, with its signals on the pins that they will get. */
  timingOf({ assembled }: Pick<MappedLogic, 'assembled'>): LevelTiming {
    const netlist = withLateSignalsOnFastPins(assembled.ports, assembled.netlist, this.goal);
    return new LevelTiming({ ...assembled, netlist }, this.goal);
  }

  /** A design as it is written. */
  finished(mapped: MappedLogic): Measured {
    const { goal, circuit, written } = this;
    if (!written.has(mapped)) {
      const one = finished(mapped, goal);
      const design = withoutHazards(circuit, one.design, goal.fabric);
      if (!design) return this.finished(unmoved(mapped));
      const steady = design === one.design ? one : measure(design, goal, one);
      written.set(mapped, { ...steady, script: [...one.script, 'finish'], mapped });
    }
    return written.get(mapped) as Measured;
  }

  /** Takes note of the mapping that a design was made from, for its proof. */
  after(precursor: LoweredMapping, made: MappedLogic | undefined): MappedLogic | undefined {
    if (made && made.logic !== precursor.logic) this.precursors.set(made.logic, precursor);
    return made;
  }

  private coded(machine: Machine, stateMachines: StateMachine[], script: string[], budget: Budget): Coded {
    const own = new Budget({ work: PREPARING_WORK * this.circuit.aig.andCount });
    const prepared = prepare(this.circuit, minimisedUnder(machine, this.reached), this.goal.fabric, own);
    budget.spend(own.spent);
    return { machine, prepared, stateMachines, script, tried: new Set() };
  }

  /** Takes an earlier run's steps again, as far as they still apply. Its gates are not optimised, since few will be mapped. */
  private codedAgain(
    machine: Machine,
    stateMachines: StateMachine[],
    steps: readonly string[],
    before: string[],
  ): Coded {
    const script = steps.filter((text) => {
      const { register, codes } = settingsOf(parseScript(text, this.goal.fabric)[0]);
      const states = stateMachines.find(({ name }) => name === register);
      if (states) machine = recoded(machine, states, codes as Encoding, this.goal.fabric.lutSize);
      return states !== undefined;
    });
    const prepared = prepare(
      this.circuit,
      minimisedUnder(machine, this.reached),
      this.goal.fabric,
      new Budget({ work: 0 }),
    );
    return { machine, prepared, stateMachines: [], script: [...before, ...script], tried: new Set() };
  }

  /** The plan that a design is first mapped with. */
  firstChoice(coded: Coded): PlanChoice {
    const chain = targetNamed(this.goal.fabric.name)?.chains.shortAdder ?? Infinity;
    return { coded, thresholds: { chain, enable: 2, reset: 2 }, flips: [] };
  }
}
