import { fullySpecified, type Specification } from '../network/circuit.ts';
import { netlistToAig } from '../network/convert.ts';
import { tidyLuts } from '../network/lut-builder.ts';
import { type Netlist, netlistSize } from '../network/netlist.ts';
import type { Vectors } from '../network/simulate.ts';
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
  /** The rows that walks on the whole netlist have found hard. Each starts from them and leaves its own. */
  hardRows: Vectors | undefined;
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
    return this.onWhole(netlist, options, (repairer) => shrink(repairer, options.budget));
  }

  /** Brings the netlist down to `maxDepth` levels and walks on from there. If the budget ends first, fewer outputs are late. */
  flatten(netlist: Netlist, options: SearchOptions): Netlist {
    const { maxDepth, budget } = options;
    return this.onWhole(netlist, options, (repairer) => {
      if (flatten(repairer, Math.max(1, maxDepth), budget)) shrink(repairer, budget);
    });
  }

  /** Walks on one window after another, with the don't cares that arise inside each. */
  walkWindows(netlist: Netlist, limits: WindowLimits, options: SearchOptions): Netlist {
    const { lutSize, budget, random } = options;
    const workPerLut = Math.max(5 * WORK_PER_WINDOW_LUT, budget.remaining / netlist.cells.length / 2);
    return improveWindows(netlist, limits, options, (window) => {
      const repairer = new Repairer(this.space, window.netlist, windowProblem(window, lutSize), random);
      shrink(repairer, budget.part(workPerLut * window.members.length));
      return this.resultOf(repairer, budget);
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
    const timing: Timing = {
      arrivals: new Int32Array(netlist.inputCount),
      required: new Int32Array(netlist.outputs.length).fill(depthBound(netlist, maxDepth)),
    };
    return { specification: this.specification, rows: this.rows, timing, lutSize, hardRows: this.hardRows };
  }

  private onWhole(netlist: Netlist, options: SearchOptions, work: (repairer: Repairer) => void): Netlist {
    const repairer = new Repairer(this.space, netlist, this.wholeProblem(netlist, options), options.random);
    work(repairer);
    this.hardRows = repairer.sampledRows;
    return this.resultOf(repairer, options.budget);
  }

  private resultOf(repairer: Repairer, budget: Budget): Netlist {
    this.moves += repairer.mover.moves;
    budget.spend(WORK_PER_LUT * repairer.saved.cells.length);
    return repairer.result();
  }
}

/** A walk takes all the levels that it is given and slows down with them, so it gets more only by steps. */
function depthBound(netlist: Netlist, maxDepth: number): number {
  const { depth } = netlistSize(netlist);
  return Math.max(depth, Math.min(maxDepth, Math.ceil(1.5 * depth) + 2));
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
  const whole = new WindowedNetlist(netlist, depthBound(netlist, maxDepth));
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
