import { areaOf, lutCount } from '../targets/area.ts';
import type { NamedNetlist } from '../formats/format.ts';
import { type Netlist, netlistSize, type Size } from '../network/netlist.ts';
import type { Ports } from '../network/ports.ts';
import { Front } from '../support/front.ts';
import { assemble, type Assembled } from './assemble.ts';
import { withSharedChainStarts } from './chain-starts.ts';
import type { Goal } from './goal.ts';
import type { Lowered } from './lower.ts';
import { pack } from './pack.ts';
import { type LoweredMapping, withReadersInSums } from './sum-luts.ts';
import { withoutUnusedLatches } from './unused-latches.ts';

/** How a design came about. */
export interface Provenance {
  /** The method whose start led to it. */
  method: string;
  /** The steps that make it. */
  script: string[];
  /** The area that it had before its paths were shortened, if its logic has not been searched since. */
  grownFrom?: number;
}

/** A design as it would be written, with its figures. `cells` counts its LUTs. */
export interface Measured extends Size, Provenance {
  design: NamedNetlist;
  area: number;
  period: number;
  cost: number;
  /** Of a finished design: the mapping that it was made from. */
  mapped?: MappedLogic;
}

/** The same, with the mapping that a search can go on from. */
export interface MappedLogic extends Measured, LoweredMapping {
  assembled: Assembled;
}

const beforeMoves = new WeakMap<Ports, MappedLogic>();

/** The design that another was made from by moving flip-flops or their pins and the steps after that, or else that design itself. */
export function unmoved(mapped: MappedLogic): MappedLogic {
  return beforeMoves.get(mapped.lowered.ports) ?? mapped;
}

/** Takes note that all designs with these ports come from another by such moves. */
export function noteMoved(ports: Ports, from: MappedLogic): void {
  beforeMoves.set(ports, unmoved(from));
}

/** Of the cells that shorter paths take, about this share is left after a search. */
export const KEPT_GROWTH = 0.6;

/** The area by which a design is compared with those whose paths have not been shortened. */
export function searchedArea({ area, grownFrom = area }: MappedLogic): number {
  return Math.min(area, grownFrom + KEPT_GROWTH * (area - grownFrom));
}

export function measure(design: NamedNetlist, goal: Goal, { method, script, grownFrom }: Provenance): Measured {
  const { ports, netlist } = design;
  const [area, { period }] = [areaOf(ports, netlist, goal.fabric), goal.time(design)];
  const size = { cells: lutCount(ports, netlist, goal.fabric), depth: netlistSize(netlist).depth };
  return { design, ...size, area, period, cost: goal.cost(area, period), method, script, grownFrom };
}

/** The front of a run on a whole design, in area and picoseconds. */
export class DesignFront extends Front<MappedLogic> {
  readonly goal: Goal;
  /** A design with more LUTs is not kept. */
  private readonly mostLuts: number;
  /** The loops through hard cells in the first design, which follows the source's structure. No later one may have more. */
  private loops: number | undefined;

  constructor(goal: Goal, mostLuts = Infinity) {
    super();
    this.goal = goal;
    this.mostLuts = mostLuts;
  }

  /** Tells the goal the shortest period of a run's first mappings, and gives the one that is the best by that. */
  settled(mapped: MappedLogic): MappedLogic {
    const { goal } = this;
    goal.startFrom((this.members.at(0) ?? mapped).period);
    this.members = this.members.map((one) => ({ ...one, cost: goal.cost(one.area, one.period) }));
    return this.members.length > 0 ? this.best : mapped;
  }

  /** A front with the same rules that has only this design, if it may be kept. */
  only(mapped: MappedLogic): DesignFront {
    const front = new DesignFront(this.goal, this.mostLuts);
    front.loops = this.loops;
    front.offer(mapped);
    return front;
  }

  override offer(mapped: MappedLogic): void {
    if (mapped.cells <= this.mostLuts) super.offer(mapped);
  }

  /** Packs a mapping of a design's logic and offers it. Gives it with its figures, unless it closes a loop. */
  offerLogic(lowered: Lowered, logic: Netlist, origin: Provenance): MappedLogic | undefined {
    const hasSums = lowered.fixedCells.some(({ kind }) => kind === 'lut');
    const absorbed = hasSums ? withReadersInSums({ lowered, logic }, false) : undefined;
    const loaded = hasSums ? withReadersInSums({ lowered, logic }, true) : undefined;
    const ways = [
      absorbed ?? { lowered, logic },
      ...(loaded && loaded.logic.outputs.length !== absorbed?.logic.outputs.length ? [loaded] : []),
    ];
    const made = ways.flatMap((way) => this.packed(way, origin) ?? []).sort((a, b) => a.cost - b.cost);
    for (const one of made) this.offer(one);
    return made.at(0);
  }

  protected figuresOf({ area, period }: MappedLogic): [number, number] {
    return [area, period];
  }

  protected costOf({ cost }: MappedLogic): number {
    return cost;
  }

  private packed({ lowered, logic }: LoweredMapping, origin: Provenance): MappedLogic | undefined {
    const { goal, mostLuts } = this;
    const assembled = assemble(lowered, logic);
    if (!assembled) return undefined;
    const used = withoutUnusedLatches(assembled);
    let measured = measure(pack(used, goal, true), goal, origin);
    if (measured.cells > mostLuts) measured = measure(pack(used, goal, false), goal, origin);
    if (lowered.ports.hardCells) {
      const { loops } = goal.time(assembled).graph;
      this.loops ??= loops;
      if (loops > this.loops) return undefined;
    }
    return { ...measured, lowered, logic, assembled };
  }
}

/** The last savings, which take too long to try on every design of a run. */
export function finished(measured: Measured, goal: Goal): Measured {
  if (!goal.fabric.hasLogicCells || measured.design.ports.synthesized) return measured;
  const better = measure(withSharedChainStarts(measured.design, goal.fabric), goal, measured);
  return better.cost < measured.cost ? better : measured;
}
