import type { Fabric } from '../fabric/fabric.ts';
import { mapToLuts } from '../map/map-luts.ts';
import { listedNetwork } from '../network/circuit.ts';
import type { DelayModel, Netlist } from '../network/netlist.ts';
import { withChoices } from '../optimize/choices.ts';
import { History } from '../optimize/history.ts';
import { runScript, SCRIPTS } from '../optimize/scripts.ts';
import type { Bound, Graft } from '../reuse/graft.ts';
import { Budget } from '../support/budget.ts';
import { RunClock } from './clock.ts';
import { explore, type Exploring, type RunHost } from './explore.ts';
import { type MapOptions, searches } from './options.ts';
import { effortScale } from './search.ts';

/** The search of a patch takes this much work, and so much more for each of its LUTs. */
const PATCH_WORK = { least: 4e6, perCell: 3e5 };

/** Maps what an edit has changed. Each netlist that it gives is the whole logic. */
export class PatchSearch {
  private readonly graft: Graft;
  private readonly fabric: Fabric;
  private readonly choices: ReturnType<typeof withChoices>;
  private patch: Netlist;

  constructor(graft: Graft, fabric: Fabric) {
    this.graft = graft;
    this.fabric = { ...fabric, muxes: undefined };
    const history = new History();
    const stages = [history.record(listedNetwork(graft.patch))];
    for (const keepDepth of [true, false])
      stages.unshift(history.record(runScript(stages[0], SCRIPTS.full, { keepDepth, budget: new Budget() })));
    this.choices = withChoices(stages);
    this.patch = mapToLuts(this.choices, { lutSize: fabric.lutSize, goal: 'area' });
  }

  /** With the last mapping of the patch, which at first is the smallest. */
  get whole(): Netlist {
    return this.graft.joined(this.patch);
  }

  /** Maps the patch so that each of its outputs is as early as can be, given when the whole's inputs arrive. */
  mapShallowest(delays?: DelayModel): void {
    const { arrivals } = this.graft.boundOf(this.patch, { depth: 0, delays }).delays;
    const own = { arrivals, offsets: new Int32Array(this.patch.outputs.length) };
    this.patch = mapToLuts(this.choices, { lutSize: this.fabric.lutSize, goal: 'depth', recovers: false, delays: own });
  }

  /** Looks for the fewest cells within a bound that the last mapping meets. */
  async search(bound: Bound, options: MapOptions, host: RunHost & Pick<Exploring, 'skips'>): Promise<Netlist[]> {
    const { graft, fabric } = this;
    const { depth: maxDepth, delays } = graft.boundOf(this.patch, bound);
    const { lutSize } = fabric;
    const found = [mapToLuts(this.choices, { lutSize, goal: 'area', maxDepth, delays })];
    const { length } = found[0].cells;
    if (searches(options) && length > found[0].outputs.length) {
      const work = effortScale(options.effort) * (PATCH_WORK.least + PATCH_WORK.perCell * length);
      const exploring = {
        clock: new RunClock(undefined, undefined),
        work,
        patience: work,
        deadline: host.clock.deadline,
      };
      const { front } = await explore(
        { specification: graft.patch, fabric, delays },
        { ...options, objective: 'area', maxDepth },
        { ...host, ...exploring, isLocal: true },
        found[0],
      );
      found.push(front.best.netlist);
    }
    return found.map((patch) => graft.joined(patch));
  }
}
