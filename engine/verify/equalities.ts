import { Aig, type Literal } from '../network/aig.ts';
import { WIDEST_WINDOW, WindowSolver } from '../sat/window-solver.ts';
import type { Budget } from '../support/budget.ts';

const WINDOWS = [16, 64, 256, 1024, 4096, WIDEST_WINDOW];
const MOST_CONFLICTS = 3000;
const WORK_PER_GATE = 25;
const REPLACED = -1;

/**
 * A graph in which nodes that are proved equal form a class, and keep all their structures: an e-graph. A sweeper keeps
 * one structure, so what was a local rewriting of another may look far from local to it. Here it stays local.
 */
export class Equalities extends Aig {
  /** The caller counts this up for each circuit that it adds. */
  generation = 0;
  /** For each node, a literal of an earlier node in its class, or its own. */
  private readonly parents: Literal[] = [];
  /** For each gate, the last generation that used it. One that reads a class by a former head is `REPLACED` by a copy. */
  private readonly generations: number[] = [];
  /** For the first node of each class, its head: the gates that compute the class, and those that read it. */
  private readonly structures: number[][] = [];
  private readonly readers: number[][] = [];
  private readonly solver: WindowSolver;
  /** The solver sees no gate of an earlier generation. */
  private oldest = 0;
  private readonly budget: Budget;

  constructor(inputCount: number, budget: Budget) {
    super(inputCount);
    this.budget = budget;
    this.solver = new WindowSolver(this, budget, {
      classOf: (literal) => this.classOf(literal),
      gatesOf: (head) => this.structures[head].filter((gate) => this.generations[gate] >= this.oldest),
    });
    while (this.parents.length < this.firstAnd) this.addClass([]);
  }

  /** The literal that stands for all those known to equal one. */
  classOf(literal: Literal): Literal {
    const { parents } = this;
    while (parents[literal >> 1] !== (literal & ~1)) literal = parents[literal >> 1] ^ (literal & 1);
    return literal;
  }

  override and(a: Literal, b: Literal): Literal {
    return this.classOf(this.gate(a, b, this.generation));
  }

  /** Tries to prove two literals equal. If they are, their classes become one. */
  unite(a: Literal, b: Literal): boolean {
    if (this.classOf(a) === this.classOf(b)) return true;
    // The gates of this generation and the one before are all that most questions need, and make far smaller windows.
    for (const oldest of [Math.max(0, this.generation - 1), 0]) {
      this.oldest = oldest;
      if (!this.solver.provesEqual(a, b, WINDOWS, MOST_CONFLICTS)) continue;
      this.merge(a, b);
      return true;
    }
    return false;
  }

  private gate(a: Literal, b: Literal, generation: number): Literal {
    const [left, right] = [this.classOf(a), this.classOf(b)];
    const literal = super.and(left, right);
    const node = literal >> 1;
    this.budget.spend(WORK_PER_GATE);
    if (node === this.parents.length) {
      this.addClass([node]);
      this.readers[left >> 1].push(node);
      this.readers[right >> 1].push(node);
    }
    const isGate = literal !== left && literal !== right;
    if (isGate) this.generations[node] = Math.max(this.generations[node], generation);
    return literal;
  }

  private addClass(structures: number[]): void {
    this.parents.push(2 * this.parents.length);
    this.generations.push(0);
    this.structures.push(structures);
    this.readers.push([]);
  }

  /** Two gates that come to read the same classes are merged too. */
  private merge(a: Literal, b: Literal): void {
    const { generations, structures } = this;
    for (const pairs = [[a, b]]; pairs.length > 0;) {
      const [kept, gone] = (pairs.pop() as Literal[]).map((literal) => this.classOf(literal)).sort((x, y) => x - y);
      if (kept === gone) continue;
      this.parents[gone >> 1] = kept ^ (gone & 1);
      // An input or a constant needs no structure, and those of a constant would fill every window.
      if (this.isAnd(kept >> 1)) for (const gate of structures[gone >> 1]) structures[kept >> 1].push(gate);
      for (const gate of this.readers[gone >> 1]) {
        if (generations[gate] === REPLACED) continue;
        pairs.push([2 * gate, this.gate(this.fanin0[gate], this.fanin1[gate], generations[gate])]);
        generations[gate] = REPLACED;
      }
    }
  }
}
