import { fullySpecified, type Specification } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import type { Random } from '../support/random.ts';
import { ExactSynthesis } from './exact.ts';
import { flatten } from './flatten.ts';
import type { Timing } from './lut-graph.ts';
import { allCareRows, type Rows, usedInputs } from './rows.ts';
import { Repairer, type WalkProblem } from './repair.ts';
import { shrink } from './walk.ts';
import { type Window, WindowedNetlist, type WindowLimits } from './windows.ts';
import { Workspace } from './workspace.ts';

const MOST_LISTED_ROWS = 1 << 16;
const WORK_PER_LUT = 1000;
const WORK_PER_WINDOW_LUT = 3000;
/** SAT settles a whole circuit or a window up to about these sizes. */
const EXACT_CIRCUIT: WindowLimits = { inputs: 10, luts: 8 };
const EXACT_WINDOW: WindowLimits = { inputs: 9, luts: 4 };
const WORK_PER_EXACT_WINDOW = 5e5;

export interface SearchOptions {
  lutSize: number;
  /** No result is deeper than both this and the netlist that it came from. */
  maxDepth: number;
  budget: Budget;
  random: Random;
}

/** Improves LUT netlists for one specification. No result has more LUTs than its start, but for `flatten`'s. */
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
  walk(netlist: Netlist, options: SearchOptions): Netlist {
    return this.shrink(
      new Repairer(this.space, netlist, this.wholeProblem(netlist, options), options.random),
      options.budget,
    );
  }

  /** Brings the netlist down to `maxDepth` levels and walks on from there. If the budget ends first, fewer outputs are late. */
  flatten(netlist: Netlist, options: SearchOptions): Netlist {
    const walk = new Repairer(this.space, netlist, this.wholeProblem(netlist, options), options.random);
    return flatten(walk, Math.max(1, options.maxDepth), options.budget)
      ? this.shrink(walk, options.budget)
      : walk.result();
  }

  /** Walks on one window after another, with the don't cares that arise inside each. */
  walkWindows(netlist: Netlist, limits: WindowLimits, options: SearchOptions): Netlist {
    const { lutSize, budget, random } = options;
    const workPerLut = Math.max(5 * WORK_PER_WINDOW_LUT, budget.remaining / netlist.cells.length / 2);
    return improveWindows(netlist, limits, options, (window) => {
      const walk = new Repairer(this.space, window.netlist, windowProblem(window, lutSize), random);
      return this.shrink(walk, budget.part(workPerLut * window.members.length));
    });
  }

  /** Asks SAT for the fewest LUTs: of the whole netlist where that is tiny, else of small windows. */
  resynthesise(netlist: Netlist, options: SearchOptions): Netlist {
    const { lutSize, budget } = options;
    const synthesis = new ExactSynthesis();
    const { inputs, luts } = EXACT_CIRCUIT;
    if (
      netlist.cells.length <= luts &&
      netlist.inputCount <= 4 * inputs &&
      usedInputs(this.specification).length <= inputs
    ) {
      return fewestLuts(synthesis, netlist, this.wholeProblem(netlist, options), budget);
    }
    return improveWindows(netlist, EXACT_WINDOW, options, (window) =>
      fewestLuts(synthesis, window.netlist, windowProblem(window, lutSize), budget.part(WORK_PER_EXACT_WINDOW)),
    );
  }

  private wholeProblem(netlist: Netlist, { lutSize, maxDepth }: SearchOptions): WalkProblem {
    const depth = Math.max(Math.min(maxDepth, netlist.cells.length), netlistSize(netlist).depth);
    const timing: Timing = {
      arrivals: new Int32Array(netlist.inputCount),
      required: new Int32Array(netlist.outputs.length).fill(depth),
    };
    return { specification: this.specification, rows: this.rows, timing, lutSize };
  }

  private shrink(walk: Repairer, budget: Budget): Netlist {
    shrink(walk, budget);
    this.moves += walk.mover.moves;
    budget.spend(WORK_PER_LUT * walk.saved.cells.length);
    return walk.result();
  }
}

function windowProblem({ netlist, timing }: Window, lutSize: number): WalkProblem {
  const specification = fullySpecified(netlistToAig(netlist));
  return { specification, rows: allCareRows(specification, MOST_LISTED_ROWS), timing, lutSize };
}

function fewestLuts(
  synthesis: ExactSynthesis,
  netlist: Netlist,
  { rows, timing, lutSize }: WalkProblem,
  budget: Budget,
): Netlist {
  if (!rows) return netlist;
  for (let { cells } = netlistSize(netlist); cells > 0; cells = netlistSize(netlist).cells) {
    const found = synthesis.find({ rows, timing, lutSize }, cells - 1, budget);
    if (typeof found === 'string') break;
    netlist = found;
  }
  return netlist;
}

/** Offers windows that together cover the netlist, in random order, until the budget ends. */
function improveWindows(
  netlist: Netlist,
  limits: WindowLimits,
  options: SearchOptions,
  improve: (window: Window) => Netlist,
): Netlist {
  const { maxDepth, budget, random } = options;
  const { depth } = netlistSize(netlist);
  const whole = new WindowedNetlist(netlist, Math.max(Math.min(maxDepth, 2 * depth), depth));
  const covered = new Set<number>();
  budget.spend(WORK_PER_LUT * netlist.cells.length);
  for (const cell of random.shuffle(range(netlist.cells.length))) {
    const seed = netlist.inputCount + cell;
    if (covered.has(seed) || !whole.isLut(seed)) continue;
    const window = whole.windowAround(seed, limits, random);
    if (!budget.spend(WORK_PER_WINDOW_LUT * window.members.length)) break;
    for (const member of window.members) covered.add(member);
    if (window.members.length > window.outputs.length) whole.replace(window, improve(window));
  }
  return tidyLuts(whole.toNetlist());
}
