import type { ChoiceNetwork } from '../cuts/priority-cuts.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { listedNetwork } from '../network/circuit.ts';
import { delaysOf } from '../network/lut-network.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import { withChoices } from '../optimize/choices.ts';
import { History } from '../optimize/history.ts';
import { QUICK_STAGES, runScript } from '../optimize/scripts.ts';
import { balanceSums } from '../optimize/sum-balance.ts';
import type { Budget } from '../support/budget.ts';
import { assemble } from './assemble.ts';
import type { Designs, MappedLogic } from './designs.ts';
import type { Lowered } from './lower.ts';
import { Scheduler } from './schedule.ts';

/** The periods that are tried grow by a level, or by this share if that is more. */
const LEAST_PERIOD_STEP = 0.08;
const MOST_PERIODS = 8;

/** Maps one plan of a design, as fast as its structures allow and then for longer and longer periods. */
export class Starter {
  private readonly lowered: Lowered;
  private readonly designs: Designs;
  private readonly budget: Budget;
  private readonly history = new History();
  private readonly lutSize: number;

  constructor(lowered: Lowered, designs: Designs, budget: Budget) {
    this.lowered = lowered;
    this.designs = designs;
    this.budget = budget;
    this.lutSize = designs.goal.fabric.lutSize;
  }

  /** Gives the best mapping that it found. */
  run(): MappedLogic | undefined {
    const { history, budget, lowered, designs, lutSize } = this;
    const stages = [history.record(listedNetwork(lowered.specification))];
    let scheduler = this.shallowest(stages[0], undefined);
    for (const script of QUICK_STAGES)
      stages.unshift(history.record(runScript(stages[0], script, { keepDepth: false, budget })));
    if (scheduler) {
      const gatesPerLevel = Math.log2(lutSize);
      const { arrivals, offsets } = delaysOf(scheduler.timingFor(scheduler.timed.period)).delays;
      const [from, to] = [arrivals, offsets].map((levels) => Int32Array.from(levels, (level) => gatesPerLevel * level));
      stages.unshift(
        history.record(balanceSums(stages[0], { maxDepth: 0, delays: { arrivals: from, offsets: to }, budget })),
      );
    }
    const choices = withChoices(stages);
    scheduler = this.shallowest(choices, scheduler) ?? scheduler;
    if (!scheduler) return undefined;

    let best: MappedLogic | undefined;
    let { period } = scheduler.timed;
    for (let step = 0; step < MOST_PERIODS; step++) {
      const { depth, delays } = delaysOf(scheduler.timingFor(period));
      const logic = mapToLuts(choices, {
        lutSize,
        goal: 'area',
        maxDepth: depth,
        delays,
        budget,
        depthFirst: step === 0,
      });
      const mapped = designs.offer(lowered, logic, 'structural');
      if (best && (!mapped || mapped.cost > best.cost)) break;
      best = mapped;
      period += Math.max(scheduler.level, LEAST_PERIOD_STEP * period);
    }
    return best;
  }

  /** A mapping in which every output is as early as can be. `earlier` tells when the inputs arrive. */
  private shallowest(network: ChoiceNetwork, earlier: Scheduler | undefined): Scheduler | undefined {
    const { lowered, budget, lutSize } = this;
    const delays: DelayModel | undefined = earlier && {
      arrivals: earlier.earliestArrivals(),
      offsets: new Int32Array(network.outputs.length),
    };
    const logic: Netlist = mapToLuts(network, {
      lutSize,
      goal: 'depth',
      recovers: false,
      delays,
      budget,
      quick: !earlier,
    });
    const assembled = assemble(lowered, logic);
    return assembled && new Scheduler(assembled, this.designs.goal);
  }
}
