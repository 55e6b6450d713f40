import { Aig, type Literal } from '../network/aig.ts';
import type { Budget } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { CircuitSolver } from './circuit-solver.ts';
import { EquivalenceClasses, type SweepProblem } from './equivalence-classes.ts';
import type { Verdict } from './solver.ts';

/** A pair is first compared within windows of so many gates around it. */
const WINDOWS = [40, 300];
const WINDOW_CONFLICTS = 500;
const CONE_CONFLICTS = 150;
const MOST_OTHER_HEADS = 16;
/** Extra simulation runs at least so many blocks at once, since the classes are sorted anew each time. */
const BLOCKS_AT_ONCE = 8;
/** What `sweepCheaply` may take. A limit for each gate keeps hard circuits linear. */
const CHEAP = { work: 1e6, workPerGate: 1500, window: 1200, conflicts: 100 };

/** How much random simulation a sweep does. */
interface Simulation {
  /** The blocks of rows to start with. */
  blocks: number;
  /** The work for more rows, as a share of the work that went to pairs which were not merged. */
  share: number;
  /** That share halves, down to this one, while the rows do not tell the open pairs apart. */
  leastShare: number;
}

const LIGHT_SIMULATION: Simulation = { blocks: 4, share: 0.25, leastShare: 0.25 };
export const FULL_SIMULATION: Simulation = { blocks: 13, share: 1, leastShare: 0.125 };

/** Two nodes that simulate alike, and that no window could prove equal. */
export interface HardPair {
  /** The later of the two, in the swept graph. */
  node: number;
  /** In the reduced graph: the earlier of the two, and their XOR. */
  other: Literal;
  differs: Literal;
}

/** Tries to show that a literal is never 1, within windows of so many gates in turn. `Infinity` is the whole cone. */
export type Refuter = (literal: Literal, windows: readonly number[], conflicts: number) => Verdict;

export function circuitRefuter(aig: Aig, budget: Budget): Refuter {
  const solver = new CircuitSolver(aig);
  return (literal, windows, conflicts) => {
    for (const window of windows) {
      const result = solver.solve(literal, conflicts, budget, window < Infinity ? window : undefined);
      if (result !== 'unknown') return result === 'satisfiable' ? solver.model() : 'proved';
    }
    return undefined;
  };
}

/** Merges the nodes of a graph that are easily proved equivalent. */
export function sweepCheaply(
  aig: Aig,
  budget: Budget,
  candidates: Uint8Array = new Uint8Array(aig.nodeCount).fill(1),
): Sweeper {
  const part = budget.part(CHEAP.work + CHEAP.workPerGate * aig.andCount);
  const sweeper = new Sweeper({ aig, outputs: [], candidates }, LIGHT_SIMULATION, new Random(1), part);
  const pairs = sweeper.sweepUpTo(aig.nodeCount);
  for (let pair = pairs.next(); !pair.done;)
    pair = pairs.next(sweeper.refute(pair.value.differs, CHEAP.conflicts, CHEAP.window));
  return sweeper;
}

/**
 * SAT sweeping. It copies a graph from the inputs up, and merges each node with an earlier one that simulates alike,
 * once the two are proved equal. The prover brings a solver of its own, and tries harder on a `HardPair`.
 */
export class Sweeper {
  readonly classes: EquivalenceClasses;
  /** The copy. It also holds the XORs that were asked about, which nothing reads. */
  readonly reduced: Aig;
  /** The literal of each node in the copy. */
  readonly copies: Int32Array;
  merges = 0;
  private readonly problem: SweepProblem;
  private readonly budget: Budget;
  private readonly refuter: Refuter;
  /** What became of the copy's nodes, for when hashing brings one up again. */
  private readonly settled = new Map<number, Literal>();
  private next: number;
  private readonly simulation: Simulation;
  private simulationShare: number;
  /** The work that simulation is due. */
  private owed = 0;

  constructor(
    problem: SweepProblem,
    simulation: Simulation,
    random: Random,
    budget: Budget,
    refuterFor = circuitRefuter,
  ) {
    const { aig } = problem;
    this.problem = problem;
    this.budget = budget;
    this.simulation = simulation;
    this.simulationShare = simulation.share;
    this.classes = new EquivalenceClasses(problem, simulation.blocks, random, budget);
    this.reduced = new Aig(aig.inputCount, aig.andCount);
    this.refuter = refuterFor(this.reduced, budget);
    this.copies = new Int32Array(aig.nodeCount);
    for (this.next = 0; this.next < aig.firstAnd; this.next++) {
      this.copies[this.next] = 2 * this.next;
      this.classes.add(this.next);
    }
  }

  copyOf(literal: Literal): Literal {
    return this.copies[literal >> 1] ^ (literal & 1);
  }

  /** Sweeps the nodes before `end`. It yields each hard pair, and expects the verdict on whether the two can differ. */
  *sweepUpTo(end: number): Generator<HardPair, void, Verdict> {
    const { classes, copies, reduced, settled, budget } = this;
    const { aig, candidates } = this.problem;
    while (this.next < end) {
      const node = this.next++;
      const own = reduced.and(this.copyOf(aig.fanin0[node]), this.copyOf(aig.fanin1[node]));
      const known = settled.get(own >> 1);
      copies[node] = known === undefined ? own : known ^ (own & 1);
      if (known !== undefined || !candidates[node] || !reduced.isAnd(own >> 1) || budget.exhausted) continue;
      if (classes.match(node) < 0) {
        classes.add(node);
        continue;
      }
      const equal = yield* this.provedEqual(node, own);
      if (equal === undefined) classes.add(node);
      else this.merges++;
      copies[node] = equal ?? own;
      settled.set(own >> 1, copies[node] ^ (own & 1));
    }
  }

  /** Tries to show that a literal of the copy is never 1, within windows around it. */
  refuteLocally(literal: Literal): Verdict {
    return this.refuter(literal, WINDOWS, WINDOW_CONFLICTS);
  }

  /** The same within one window, or else on the literal's whole cone. */
  refute(literal: Literal, conflicts: number = CONE_CONFLICTS, window = Infinity): Verdict {
    return this.refuter(literal, [window], conflicts);
  }

  private *provedEqual(node: number, own: Literal): Generator<HardPair, Literal | undefined, Verdict> {
    const { classes, budget } = this;
    for (let match = classes.match(node); match >= 0; match = classes.match(node)) {
      const other = this.copyOf(match);
      const differs = this.reduced.xor(own, other);
      const before = budget.spent;
      let verdict = this.refuteLocally(differs);
      const nearby = verdict === undefined ? this.nearbyEqual(node, own, match) : undefined;
      if (nearby !== undefined) return nearby;
      verdict ??= yield { node, other, differs };
      if (verdict === 'proved') return other;
      if (verdict) classes.separate(verdict);
      this.owed += this.simulationShare * (budget.spent - before);
      if (this.owed > classes.blockWork * BLOCKS_AT_ONCE) {
        classes.explore(this.owed);
        this.owed = 0;
        const { share, leastShare } = this.simulation;
        this.simulationShare = classes.match(node) === match ? Math.max(leastShare, this.simulationShare / 2) : share;
      }
      if (verdict === undefined && classes.match(node) === match) break;
    }
    return undefined;
  }

  /** Several heads may be equal but too hard to prove so. Only one of them is near the node, so each gets a local try. */
  private nearbyEqual(node: number, own: Literal, tried: Literal): Literal | undefined {
    let match = this.classes.match(node, tried);
    for (let count = 0; count < MOST_OTHER_HEADS && match >= 0; count++, match = this.classes.match(node, match)) {
      if (this.refuteLocally(this.reduced.xor(own, this.copyOf(match))) === 'proved') return this.copyOf(match);
    }
    return undefined;
  }
}
