import { fullySpecified, type Specification } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { allCareRows, type Rows } from './rows.ts';
import { Walk } from './walk.ts';
import { type Window, WindowedNetlist, type WindowLimits } from './windows.ts';
import { Workspace } from './workspace.ts';

const MOST_LISTED_ROWS = 1 << 16;
const SETUP_WORK_PER_LUT = 3000;

export interface SearchOptions {
  lutSize: number;
  /** No result is deeper than this or than the netlist that it came from. */
  maxDepth: number;
  budget: Budget;
  random: Random;
}

/** Improves LUT netlists for one specification. */
export class LutSearch {
  /** Resubstitutions tried so far. */
  moves = 0;
  private readonly specification: Specification;
  private readonly space = new Workspace();
  private listed: { rows: Rows | undefined } | undefined;

  constructor(specification: Specification) {
    this.specification = specification;
  }

  /** The rows that matter, where they are few enough to list. */
  get rows(): Rows | undefined {
    return (this.listed ??= { rows: allCareRows(this.specification, MOST_LISTED_ROWS) }).rows;
  }

  /** Walks on the whole netlist, with all its don't cares. */
  walk(netlist: Netlist, { lutSize, maxDepth, budget, random }: SearchOptions): Netlist {
    const depth = Math.max(maxDepth, netlistSize(netlist).depth);
    const timing = {
      arrivals: new Int32Array(netlist.inputCount),
      required: new Int32Array(netlist.outputs.length).fill(depth),
    };
    return this.finish(
      new Walk(this.space, netlist, { specification: this.specification, rows: this.rows, timing, lutSize }, random),
      budget,
    );
  }

  /** Walks on one window after another, with the don't cares that arise inside each. */
  walkWindows(netlist: Netlist, limits: WindowLimits, workPerLut: number, options: SearchOptions): Netlist {
    const { lutSize, budget, random } = options;
    return improveWindows(netlist, limits, options, (window) => {
      const specification = fullySpecified(netlistToAig(window.netlist));
      const problem = {
        specification,
        rows: allCareRows(specification, MOST_LISTED_ROWS),
        timing: window.timing,
        lutSize,
      };
      return this.finish(
        new Walk(this.space, window.netlist, problem, random),
        budget.part(workPerLut * window.members.length),
      );
    });
  }

  private finish(walk: Walk, budget: Budget): Netlist {
    walk.run(budget);
    this.moves += walk.mover.moves;
    return tidyLuts(walk.best);
  }
}

/** Offers windows that together cover the netlist, in random order, until the budget ends. */
export function improveWindows(
  netlist: Netlist,
  limits: WindowLimits,
  { maxDepth, budget, random }: SearchOptions,
  improve: (window: Window) => Netlist | undefined,
): Netlist {
  const whole = new WindowedNetlist(netlist, Math.max(maxDepth, netlistSize(netlist).depth));
  const covered = new Set<number>();
  budget.spend((SETUP_WORK_PER_LUT * netlist.cells.length) / 4);
  for (const cell of random.shuffle(range(netlist.cells.length))) {
    const seed = netlist.inputCount + cell;
    if (covered.has(seed) || !whole.isLut(seed)) continue;
    const window = whole.windowAround(seed, limits, random);
    if (!budget.spend(SETUP_WORK_PER_LUT * window.members.length)) break;
    for (const member of window.members) covered.add(member);
    const better = window.members.length > window.outputs.length ? improve(window) : undefined;
    if (better) whole.replace(window, better);
  }
  return tidyLuts(whole.toNetlist());
}
