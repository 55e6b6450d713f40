import type { ChoiceNetwork } from '../cuts/priority-cuts.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { inGates } from '../map/shorten.ts';
import { listedNetwork } from '../network/circuit.ts';
import { delaysOf } from '../network/lut-network.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import { withChoices } from '../optimize/choices.ts';
import { History } from '../optimize/history.ts';
import { QUICK_STAGES, runScript } from '../optimize/scripts.ts';
import { balanceSums } from '../optimize/sum-balance.ts';
import type { Budget } from '../support/budget.ts';
import { assemble } from './assemble.ts';
import type { DesignFront, MappedLogic } from './designs.ts';
import { LevelTiming } from './level-timing.ts';
import type { Lowered } from './lower.ts';

/** The periods that are tried grow by a level, or by this share if that is more. */
const LEAST_PERIOD_STEP = 0.08;
const MOST_PERIODS = 8;

/** Maps one plan of a design, as fast as its structures allow and then for longer and longer periods. */
export class Starter {
  private readonly lowered: Lowered;
  private readonly front: DesignFront;
  private readonly budget: Budget;
  private readonly history = new History();
  private readonly lutSize: number;

  constructor(lowered: Lowered, front: DesignFront, budget: Budget) {
    this.lowered = lowered;
    this.front = front;
    this.budget = budget;
    this.lutSize = front.goal.fabric.lutSize;
  }

  /** Gives the best mapping that it found. A mapping's `slack` counts the shorter periods, and `only` asks for one of them. */
  run(scriptOf: (slack: number) => string[] = () => [], only?: number): MappedLogic | undefined {
    const { history, budget, lowered, front, lutSize } = this;
    const stages = [history.record(listedNetwork(lowered.specification))];
    let timing = this.shallowest(stages[0], undefined);
    for (const script of QUICK_STAGES)
      stages.unshift(history.record(runScript(stages[0], script, { keepDepth: false, budget })));
    if (timing) {
      const delays = inGates(delaysOf(timing.timingFor(timing.timed.period)).delays, lutSize);
      stages.unshift(history.record(balanceSums(stages[0], { maxDepth: 0, delays, budget })));
    }
    const choices = withChoices(stages);
    timing = this.shallowest(choices, timing) ?? timing;
    if (!timing) return undefined;

    let best: MappedLogic | undefined;
    let { period } = timing.timed;
    for (let slack = 0; slack <= (only ?? MOST_PERIODS - 1); slack++) {
      if (slack > 0) period += Math.max(timing.level, LEAST_PERIOD_STEP * period);
      if (slack < (only ?? 0)) continue;
      const { depth, delays } = delaysOf(timing.timingFor(period));
      const logic = mapToLuts(choices, {
        lutSize,
        goal: 'area',
        maxDepth: depth,
        delays,
        budget,
        depthFirst: slack === 0,
      });
      const mapped = front.offerLogic(lowered, logic, { method: 'structural', script: scriptOf(slack) });
      if (best && (!mapped || mapped.cost >= best.cost)) break;
      best = mapped;
    }
    return best;
  }

  /** A mapping in which every output is as early as can be. `earlier` tells when the inputs arrive. */
  private shallowest(network: ChoiceNetwork, earlier: LevelTiming | undefined): LevelTiming | undefined {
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
    return assembled && new LevelTiming(assembled, this.front.goal);
  }
}
