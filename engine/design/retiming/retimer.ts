import type { NamedNetlist } from '../../formats/format.ts';
import type { Signal } from '../../network/netlist.ts';
import type { Budget } from '../../support/budget.ts';
import { areaOf } from '../../targets/area.ts';
import type { Goal, Timed } from '../goal.ts';
import { pack } from '../pack.ts';
import { moveBackward, STAGES } from './backward.ts';
import { Editor, freedomsBySignal } from './editor.ts';
import { moveForward } from './forward.ts';
import { ForwardChoices } from './forward-choices.ts';
import type { Freedom, Freedoms } from './movable.ts';
import { Slacks } from './slacks.ts';

/** Single moves work towards a period that is shorter by a level, or by this share if that is more. */
const LEAST_STEP = 0.2;
/** The periods that whole cuts are tried for, as shares of the present one. */
const CUT_PERIODS = [0.9, 0.78, 0.65, 0.52, 0.42, 0.33];
/** Cuts are tried again after a move that has cut the period to this share. */
const CUT_AGAIN = 0.95;
/** A single move that gains nothing yet has to remove this share of all lateness. */
const LEAST_GAIN = 0.03;
/** A flip-flop counts for this share of a cell even where it takes none. */
const FLIP_FLOP_AREA = 0.05;
/** A move for the clock may cost more than it saves, and one for cells may undo it. So many without a better design end the search. */
const MOST_MOVES_IN_VAIN = 100;
const WORK_PER_CELL = { timing: 1200, measuring: 3500 };

/** A design after some moves, with its figures. */
export interface Retimed {
  design: NamedNetlist;
  moves: number;
  cells: number;
  /** The same with a little for each flip-flop. */
  area: number;
  timed: Timed;
  cost: number;
}

/**
 * Moves a mapped design's flip-flops, one move after another. A move is a whole cut through the late paths, or through the
 * places where cells can be saved, or else one signal that is computed ahead or one copy. Each is packed and timed before it is kept.
 */
export class Retimer {
  /** The design after the last move, which may pay only once other paths are shortened too, and the one that costs least. */
  current: Retimed;
  best: Retimed;
  private readonly goal: Goal;
  private readonly freedoms: Freedoms;
  private readonly tries: number;
  private readonly budget: Budget;
  private readonly refused = new Set<number>();
  private readonly analyses = new WeakMap<NamedNetlist, { slacks: Slacks; free: Map<Signal, Freedom> }>();
  private triesCuts = true;
  private hasSavedCells = false;
  private misses = 0;

  constructor(design: NamedNetlist, freedoms: Freedoms, goal: Goal, tries: number, budget: Budget) {
    this.tries = tries;
    this.goal = goal;
    this.freedoms = freedoms;
    this.budget = budget;
    this.current = this.best = this.measured(design, 0);
  }

  /** Makes one more move. Gives false once `tries` single moves in a row have been refused, and no cut is left. */
  step(): boolean {
    if (this.current.moves - this.best.moves >= MOST_MOVES_IN_VAIN) return false;
    const moved = this.cutForClock() ?? this.single() ?? this.cutForCells();
    if (!moved) return false;
    this.current = moved;
    if (moved.cost < this.best.cost) this.best = moved;
    return true;
  }

  private get isFastEnough(): boolean {
    return this.current.timed.period <= (this.goal.bound ?? 0);
  }

  private measured(design: NamedNetlist, moves = this.current.moves + 1): Retimed {
    const { goal } = this;
    this.budget.spend(WORK_PER_CELL.measuring * design.netlist.cells.length);
    const packed = pack(design, goal, true);
    const cells = areaOf(packed.ports, packed.netlist, goal.fabric);
    const area = cells + FLIP_FLOP_AREA * design.ports.latches.length;
    const timed = goal.time(packed);
    return { design, moves, cells, area, timed, cost: goal.cost(area, timed.period) };
  }

  private analysed(design: NamedNetlist): { slacks: Slacks; free: Map<Signal, Freedom> } {
    let analysis = this.analyses.get(design);
    if (!analysis) {
      this.budget.spend(WORK_PER_CELL.timing * design.netlist.cells.length);
      this.analyses.set(
        design,
        (analysis = { slacks: new Slacks(design, this.goal), free: freedomsBySignal(design, this.freedoms) }),
      );
    }
    return analysis;
  }

  private edited(
    design: NamedNetlist,
    edit: (editor: Editor, slacks: Slacks, free: Map<Signal, Freedom>) => boolean,
  ): NamedNetlist | undefined {
    const { slacks, free } = this.analysed(design);
    const editor = new Editor(design, this.freedoms, this.goal.fabric);
    return edit(editor, slacks, free) ? editor.finish() : undefined;
  }

  /** Moves whole cuts for a period, backward and forward in turn, for as long as the late paths keep changing. */
  private cutFor(period: number): Retimed | undefined {
    const { budget, current } = this;
    let { design } = current;
    for (let round = 0; round <= STAGES; round++) {
      const moved =
        this.edited(design, (editor, slacks, free) => moveBackward(editor, slacks, free, { period }, budget)) ??
        this.edited(design, (editor, slacks, free) =>
          moveForward(editor, new ForwardChoices(slacks, free, period).acrossLatePaths()),
        );
      if (!moved) break;
      design = moved;
      if (this.analysed(design).slacks.timed.period <= period) break;
    }
    return design === current.design ? undefined : this.measured(design);
  }

  /** Tries shorter and shorter periods while they are met. */
  private cutForClock(): Retimed | undefined {
    const { current, goal } = this;
    if (!this.triesCuts || this.isFastEnough) return undefined;
    this.triesCuts = false;
    let best = current;
    for (const share of CUT_PERIODS) {
      const period = Math.max(share * current.timed.period, goal.bound ?? 0);
      if (goal.cost(current.area, period) >= best.cost) continue;
      const made = this.cutFor(period);
      if (made && (made.cost < best.cost || (best === current && this.pays(made, period)))) best = made;
      if (!made || made.timed.period > (period + current.timed.period) / 2 || period === goal.bound) break;
    }
    this.triesCuts = best.timed.period < CUT_AGAIN * current.timed.period;
    return best === current ? undefined : best;
  }

  private cutForCells(): Retimed | undefined {
    const { current, goal, budget } = this;
    if (!goal.fabric.hasLogicCells || this.hasSavedCells) return undefined;
    const { period: now } = this.analysed(current.design).slacks.timed;
    const tolerates = goal.cost(0.99 * current.area, 1.3 * now) < goal.cost(current.area, now);
    const period = Math.max(tolerates ? 1.3 * now : now, goal.bound ?? 0);
    const made = [
      this.edited(current.design, (editor, slacks, free) =>
        moveBackward(editor, slacks, free, { period, forCells: true }, budget),
      ),
      this.edited(current.design, (editor, slacks, free) =>
        moveForward(editor, new ForwardChoices(slacks, free, period).forFewerCells()),
      ),
    ].flatMap((design) => (design ? [this.measured(design)] : []));
    const best = made.sort((a, b) => a.cost - b.cost).find(({ cost }) => cost < current.cost);
    this.hasSavedCells = !best;
    return best;
  }

  private single(): Retimed | undefined {
    const { current, goal, budget, refused, tries } = this;
    if (this.isFastEnough || this.misses >= tries) return undefined;
    const { slacks, free } = this.analysed(current.design);
    const now = current.timed.period;
    const period = Math.max(now - Math.max(slacks.level, LEAST_STEP * now), goal.bound ?? 0, now / 2);
    const worth = goal.cost(current.area, now) - goal.cost(current.area, period);
    const price = goal.cost(current.area + 1, now) - goal.cost(current.area, now);
    for (const { key, gain, make } of new ForwardChoices(slacks, free, period).singles(budget)) {
      if (this.misses >= tries || gain < LEAST_GAIN || gain * worth < price) break;
      if (refused.has(key)) continue;
      const design = this.edited(current.design, (editor) => make(editor, budget));
      const made = design && this.measured(design);
      if (made && (made.cost < current.cost || this.pays(made, period))) {
        this.misses = 0;
        this.triesCuts = made.timed.period < CUT_AGAIN * now;
        return made;
      }
      refused.add(key);
      this.misses++;
    }
    return undefined;
  }

  /** Whether a move removes so much of the lateness that it pays for its share of what meeting a period is worth. */
  private pays(made: Retimed, period: number): boolean {
    const { current, goal } = this;
    const now = current.timed.period;
    const gain = 1 - this.lateness(made, period) / this.lateness(current, period);
    const worth = goal.cost(current.area, now) - goal.cost(current.area, period);
    return gain >= LEAST_GAIN && gain * worth > goal.cost(made.area, now) - goal.cost(current.area, now);
  }

  /** The squares of the times by which the paths miss a period, added up over the signals at their ends. */
  private lateness({ timed: { graph, demands } }: Retimed, period: number): number {
    const worst = new Map<Signal, number>();
    graph.endpoints.forEach(({ from, edge }, at) => {
      const late = (demands[at]?.period ?? 0) / this.goal.shareOf(edge?.clock ?? '') - period;
      if (late > (worst.get(from) ?? 0)) worst.set(from, late);
    });
    return [...worst.values()].reduce((sum, late) => sum + late ** 2, 0);
  }
}
