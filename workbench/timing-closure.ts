import { type Chip, type Earlier, placeAgain } from '../engine/closure/place-again.ts';
import { PlacedNetlist } from '../engine/closure/placed-netlist.ts';
import { type MoveCounts, revise } from '../engine/closure/revise.ts';
import { freedomsAfterMapping, provedRevision } from '../engine/closure/revised-design.ts';
import { readSdf, type SdfDelays } from '../engine/closure/sdf.ts';
import { worstOf } from '../engine/closure/slacks.ts';
import { WireModel } from '../engine/closure/wire-model.ts';
import type { Freedoms } from '../engine/design/retiming/movable.ts';
import { circuitOf } from '../engine/network/circuit.ts';
import { InputError } from '../engine/support/errors.ts';
import { Random } from '../engine/support/random.ts';
import { quoted } from '../engine/support/text.ts';
import { deviceNamed, slownessOf } from '../engine/targets/devices.ts';
import type { Floor } from '../engine/targets/floor.ts';
import { TARGETS } from '../engine/targets/targets.ts';
import { clockNames, type Placeable, type Placement, placementOf, type Routes } from './placement.ts';
import { type Tries, USUAL_MEGAHERTZ } from './tries.ts';

/** The annealer starts hot on nextpnr's placement, and cooler on its own. */
const HEAT = { first: 3, later: 0.8 };
/** A routing is given up after so many times as long as the first try took, or after so many seconds if that is more. */
const PATIENCE = { times: 10, seconds: 60 };

/** While a clock is missed, each hundredth of its period is worth so many hundredths of the cells. */
const URGENCY = 12;

type Routed = Placement & { routes: Routes };

/** The netlist that a try places, and where its cells lay before. */
interface Start extends Placeable, Pick<Earlier, 'wishes'> {
  moves?: MoveCounts;
}

/** Makes each try from an earlier one: its routed delays say what to change in the netlist and in the placement. */
export class TimingClosure {
  private readonly tries: Tries;
  private readonly first: Routed;
  private readonly chip: Chip;
  private readonly random: Random;
  private readonly seconds: number;
  /** The try that the next one begins with. It is chosen by its predicted period, which the router's luck is not in. */
  private current: { placement: Routed; cost: number };
  private freedoms: Freedoms | undefined;
  private packed: { placeable: Placeable['input']; text: string; delays: SdfDelays } | undefined;

  constructor(tries: Tries, first: Routed, floor: Floor, seconds: number) {
    const { target, seed } = tries.job;
    const { family } = deviceNamed(target.device);
    const { routes, figures, input } = first;
    const targets = new Map(figures.clocks.map(({ name, target }) => [name, target]));
    [this.tries, this.first, this.random, this.seconds] = [tries, first, new Random(seed), seconds];
    this.chip = {
      model: new WireModel(
        routes.packed,
        routes.pins,
        floor,
        floor.grid(target.device),
        TARGETS[family].delays.lutPins,
        slownessOf(family, target.device, target.speed),
      ),
      asked: (clock) => 1e6 / (targets.get(clock) ?? USUAL_MEGAHERTZ),
      clockName: clockNames(input),
    };
    this.current = { placement: first, cost: Infinity };
  }

  /** Gives false if it has left tries unused because they keep failing. */
  async close(): Promise<boolean> {
    const { tries } = this;
    const { signal } = tries.job;
    if (worstOf(this.first.routes.pins, this.chip.asked).period === 0) return true;
    let wasInVain = false;
    while (tries.all.length < tries.job.tries && !tries.isMet && !signal?.aborted) {
      const placement: Routed = this.current.placement;
      // Until the placement has been improved, the paths that are slow are not the ones with the most logic.
      const revised: Start | undefined =
        placement === this.first || wasInVain ? undefined : await this.revised(placement);
      const start: Start = revised ?? { ...placement, wishes: placement.routes.spots };
      const what = { how: 'moved' as const, moves: start.moves };
      try {
        tries.add(what, await this.routed(start));
      } catch (error) {
        if (signal?.aborted) return true;
        if (!(error instanceof InputError)) throw error;
        tries.add({ ...what, problem: error.message });
        if (tries.all.at(-2)?.problem !== undefined) return false;
      }
      wasInVain = revised !== undefined && this.current.placement === placement;
    }
    return true;
  }

  /** The cost of so many cells, with the first try's clocks made slower by a ratio. */
  private costOf(cells: number, ratio: number): number {
    const { clocks } = this.first.figures;
    const before = worstOf(this.first.routes.pins, this.chip.asked).ratio;
    return this.tries.costOf(
      cells,
      clocks.map((clock) => ({ ...clock, megahertz: (clock.megahertz * before) / ratio })),
    );
  }

  private async revised({ design, routes, figures }: Routed): Promise<Start | undefined> {
    const { model, asked } = this.chip;
    const { job } = this.tries;
    if (!job.circuit) return undefined;
    const { ports } = job.design;
    const freedoms = (this.freedoms ??= freedomsAfterMapping(await circuitOf(await job.circuit(), ports), ports));
    const inChains = routes.packed.cells.flatMap((cell, at) =>
      model.floor.needs(cell, () => false)?.isInChain ? routes.signals[at] : [],
    );
    const { logicCells, clocks } = figures;
    const isMissed = clocks.some(({ megahertz, target = 0 }) => megahertz < target);
    const cost = (cells: number, share: number): number =>
      isMissed
        ? Math.log(logicCells.used + cells) + URGENCY * Math.log(share)
        : this.tries.costOf(
            logicCells.used + cells,
            clocks.map((clock) => ({ ...clock, megahertz: clock.megahertz / share })),
          );
    const revision = revise(new PlacedNetlist(design, routes, inChains, model, freedoms), {
      asked,
      cost,
      random: this.random,
    });
    const revised = revision && (await provedRevision(design, revision.netlist, freedoms));
    const placeable = revised && (await this.tries.placeable(revised.design));
    return placeable && { ...placeable, wishes: revised.wishes, moves: revision.moves };
  }

  private async routed(start: Start): Promise<Routed> {
    const { placer, job, all } = this.tries;
    if (this.packed?.placeable !== start.input) {
      const { packed = '', sdf = '' } = await placer.pack(start.input);
      this.packed = { placeable: start.input, text: packed, delays: readSdf(sdf) };
    }
    const { text, delays } = this.packed;
    const { placement: earlier } = this.current;
    const sites = new Map(
      [this.first, earlier].flatMap(({ routes }) => routes.packed.cells.map(({ name, site }) => [name, site] as const)),
    );
    const annealing = {
      heat: earlier === this.first ? HEAT.first : HEAT.later,
      random: this.random,
      signal: job.signal,
    };
    const placed = await placeAgain(text, delays, { wishes: start.wishes, sites }, this.chip, annealing);
    if (!placed) throw new InputError('its cells found no places');
    const seed = job.seed + all.length;
    const output = await placer.route(placed.text, seed, Math.max(PATIENCE.seconds, PATIENCE.times * this.seconds));
    const placement = placementOf(start, seed, output, placer, job.target, delays) as Routed;
    const changed = placed.design.differenceFrom(placement.routes.packed);
    if (changed !== undefined)
      throw new InputError(
        `this version of ${placer.program} did not read ${quoted(changed)} back as it had packed it`,
      );
    // A packed design holds no constraints, so the placer's report has no targets.
    for (const clock of placement.figures.clocks)
      Object.assign(clock, { target: this.first.figures.clocks.find(({ name }) => name === clock.name)?.target });
    const cost = this.costOf(placement.figures.logicCells.used, placed.ratio);
    if (cost <= this.current.cost) this.current = { placement, cost };
    return placement;
  }
}
