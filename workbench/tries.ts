import { shortages } from '../engine/flow/fit.ts';
import { goalOf } from '../engine/flow/map-design.ts';
import type { MapOptions } from '../engine/flow/options.ts';
import { type PlacerInput, placerInput } from '../engine/flow/placer-input.ts';
import type { MappedDesign, NamedNetlist } from '../engine/formats/format.ts';
import { type Circuit, circuitOf } from '../engine/network/circuit.ts';
import { withOrigins } from '../engine/origins/trace.ts';
import { deviceNamed } from '../engine/targets/devices.ts';
import type { Try } from './api.ts';
import { type PlacementRequest, Placer } from './place-and-route.ts';
import { type Placeable, type Placement, placementOf } from './placement.ts';
import type { PlacedFigures } from './placer-report.ts';

export interface BuildJob extends PlacementRequest {
  design: MappedDesign;
  /** Other netlists of its run, the best first. */
  runnersUp: readonly NamedNetlist[];
  /** The circuit that the design was mapped from. Without it, only the design itself is placed. */
  circuit?: () => Promise<Circuit>;
  /** The run's, which say what is best. */
  options: MapOptions;
  seed: number;
  tries: number;
  /** How many placements may run side by side. */
  jobs: number;
  onWarning?: (warning: string) => void;
  onTry?: (tries: readonly Try[], kept: number) => void;
}

/** What nextpnr works to where it is given no frequency. */
export const USUAL_MEGAHERTZ = 12;
/** Missing a clock costs more than any number of cells. */
const MISSED = 1e9;

const shortfallOf = ({ megahertz, target = 0 }: PlacedFigures['clocks'][number]): number => target / megahertz;

/** The clock that is furthest from its target, or else the slowest. */
function worstClock({ clocks }: Pick<PlacedFigures, 'clocks'>): PlacedFigures['clocks'][number] | undefined {
  return clocks.toSorted((a, b) => shortfallOf(b) - shortfallOf(a)).at(0);
}

/** The tries of one build, of which the best is kept. */
export class Tries {
  readonly job: BuildJob;
  readonly placer: Placer;
  readonly all: Try[] = [];
  best: Placement | undefined;
  /** The position of the best among all. */
  kept = 0;
  private readonly isAsked: boolean;

  constructor(job: BuildJob, { isAsked }: PlacerInput) {
    this.isAsked = isAsked;
    this.job = job;
    this.placer = new Placer(job);
  }

  /** Whether the clocks that were asked for are met. */
  get isMet(): boolean {
    const worst = this.best && worstClock(this.best.figures);
    return this.isAsked && worst?.target !== undefined && shortfallOf(worst) <= 1;
  }

  /** Where clocks have targets, the fewest cells that meet them win. Otherwise the run's objective decides. */
  costOf(cells: number, clocks: PlacedFigures['clocks']): number {
    const { options } = this.job;
    const shortfall = Math.max(0, ...clocks.map(shortfallOf));
    if (shortfall > 1) return MISSED * shortfall + cells;
    if (shortfall > 0 && this.isAsked) return cells + shortfall;
    const objective = options.objective === 'depth' ? 'speed' : options.objective;
    return goalOf({ ...options, objective, clocks: undefined, maxDepth: undefined }).cost(
      cells,
      1e6 / (clocks[0]?.megahertz ?? 1),
    );
  }

  /** Another netlist of the design with the source's names and lines, if it fits the chip. */
  async placeable(other: NamedNetlist): Promise<Placeable | undefined> {
    const {
      design: { fabric },
      target,
      circuit,
    } = this.job;
    if (!circuit || shortages({ ...other, fabric }, deviceNamed(target.device)).length > 0) return undefined;
    const source = await circuitOf(await circuit(), other.ports);
    const design = { ...(source.source ? withOrigins(source, other) : other), fabric };
    return { design, input: await placerInput(design, target) };
  }

  /** A try that is left to nextpnr. */
  async place(placeable: Placeable, seed: number): Promise<Placement> {
    const { placer, job } = this;
    return placementOf(placeable, seed, await placer.placeAndRoute(placeable.input, seed), placer, job.target);
  }

  add(what: Try, placement?: Placement): void {
    const { best } = this;
    const { megahertz, target } = (placement && worstClock(placement.figures)) ?? {};
    this.all.push(placement ? { ...what, logicCells: placement.figures.logicCells.used, megahertz, target } : what);
    const costOf = ({ figures }: Placement): number => this.costOf(figures.logicCells.used, figures.clocks);
    const isBetter = placement && (!best || costOf(placement) < costOf(best));
    const loser = isBetter ? best : placement;
    if (isBetter) [this.best, this.kept] = [placement, this.all.length - 1];
    if (loser) this.placer.discard(loser.output);
    this.job.onTry?.(this.all, this.kept);
  }
}
