import { grown } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { LimitError } from '../support/errors.ts';
import { EDGE_BITS, hash, ResultCache } from './cache.ts';

/** Twice a node's number, plus one where the edge is complemented: `f ^ 1` is NOT f. */
export type Edge = number;

export const ZERO: Edge = 0;
export const ONE: Edge = 1;

/** The level of the one terminal node, below every variable. */
export const TERMINAL_LEVEL = 0x3fffffff;

const MOST_NODES = 2 ** (EDGE_BITS - 2);
const FIRST_CAPACITY = 256;
const FREE = -1;
const LEAST_GARBAGE = 30_000;

/**
 * The nodes of a shared BDD and their unique table. A node's low edge is never complemented.
 *
 * Nodes are freed only by `collect`, `tidy` and `sift`, never inside an operation. Those keep what is held and the
 * roots that they are given, under the same edges; every other edge is then void.
 */
export class NodeStore extends ResultCache {
  /** An operation that needs more nodes than this, garbage included, throws `LimitError` and harms nothing. */
  nodeLimit: number;
  /** The nodes in the table, garbage and the terminal included. */
  nodeCount = 1;
  /** Four words a node: level, low edge, high edge, next in its bucket. It is replaced as the table grows. */
  nodes = new Int32Array(4 * FIRST_CAPACITY);
  /** The variable at each level, top first. */
  readonly order: number[];
  /** The level of each variable. */
  readonly levels: number[] = [];
  private buckets = new Int32Array(2 * FIRST_CAPACITY);
  private marks = new Int32Array(FIRST_CAPACITY);
  private stamp = 0;
  private firstUnused = 1;
  private firstFree = 0;
  private collectAt = LEAST_GARBAGE;
  private readonly holds = new Map<Edge, number>();

  constructor(variableCount: number, budget: Budget = new Budget(), order?: readonly number[]) {
    super(budget);
    this.nodeLimit = Math.min(budget.nodes, MOST_NODES);
    this.order = Array.from({ length: variableCount }, (_, level) => order?.[level] ?? level);
    this.levels.length = variableCount;
    this.order.forEach((variable, level) => (this.levels[variable] = level));
    this.nodes[0] = TERMINAL_LEVEL;
  }

  get variableCount(): number {
    return this.order.length;
  }

  /** A bound on the nodes' numbers, for arrays indexed by `edge >> 1`. */
  get capacity(): number {
    return this.marks.length;
  }

  level(f: Edge): number {
    return this.nodes[(f >> 1) << 2];
  }

  topVariable(f: Edge): number {
    return this.order[this.level(f)];
  }

  /** The function where its top variable is 0. */
  low(f: Edge): Edge {
    return this.nodes[((f >> 1) << 2) + 1] ^ (f & 1);
  }

  high(f: Edge): Edge {
    return this.nodes[((f >> 1) << 2) + 2] ^ (f & 1);
  }

  /** The function where the variable of `level`, which is not below its top, is 0. */
  lowAt(f: Edge, level: number): Edge {
    const at = (f >> 1) << 2;
    return this.nodes[at] === level ? this.nodes[at + 1] ^ (f & 1) : f;
  }

  highAt(f: Edge, level: number): Edge {
    const at = (f >> 1) << 2;
    return this.nodes[at] === level ? this.nodes[at + 2] ^ (f & 1) : f;
  }

  variable(variable: number): Edge {
    return this.node(this.levels[variable], ZERO, ONE);
  }

  /** The function that the variable of `level` chooses from two functions below it. */
  node(level: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const { nodes, buckets } = this;
    for (let node = buckets[hash(level, low, high) & (buckets.length - 1)]; node !== 0; node = nodes[4 * node + 3]) {
      const at = 4 * node;
      if (nodes[at + 1] === low && nodes[at + 2] === high && nodes[at] === level) return 2 * node + complement;
    }
    if (this.nodeCount >= this.nodeLimit) throw new LimitError('the BDD node limit was reached');
    return 2 * this.allocate(level, low, high) + complement;
  }

  /** Adds a variable at a level, the bottom by default, and gives its number. Edges stay valid. */
  addVariable(level: number = this.variableCount): number {
    const variable = this.variableCount;
    const moved = this.order.map((_, old) => (old < level ? old : old + 1));
    this.order.splice(level, 0, variable);
    this.order.forEach((each, at) => (this.levels[each] = at));
    if (level < variable) this.relabel(moved);
    return variable;
  }

  /** Keeps a function through every collection until it is released as often as it was held. */
  hold(f: Edge): Edge {
    this.holds.set(f, (this.holds.get(f) ?? 0) + 1);
    return f;
  }

  release(f: Edge): void {
    const count = this.holds.get(f) ?? 0;
    if (count > 1) this.holds.set(f, count - 1);
    else this.holds.delete(f);
  }

  get held(): Edge[] {
    return [...this.holds.keys()];
  }

  /** The regular edge of every inner node under `roots`, each after its children. */
  reachable(roots: Iterable<Edge>): Edge[] {
    const { nodes, marks } = this;
    const stamp = (marks[0] = ++this.stamp);
    const found: Edge[] = [];
    const path: number[] = [];
    for (const root of roots) {
      if (marks[root >> 1] !== stamp) path.push(root >> 1);
      while (path.length > 0) {
        const node = path[path.length - 1];
        const low = nodes[4 * node + 1] >> 1;
        const high = nodes[4 * node + 2] >> 1;
        if (marks[low] !== stamp) path.push(low);
        else if (marks[high] !== stamp) path.push(high);
        else {
          marks[node] = stamp;
          found.push(2 * node);
          path.pop();
        }
      }
    }
    this.budget.spend(3 * found.length + 15);
    return found;
  }

  /** Frees every node that is neither held nor under `roots`. */
  collect(roots: Iterable<Edge> = []): void {
    this.nodeCount = 1 + this.reachable([...this.holds.keys(), ...roots]).length;
    const { nodes, marks, stamp } = this;
    while (marks[this.firstUnused - 1] !== stamp) this.firstUnused--;
    this.firstFree = 0;
    for (let node = this.firstUnused - 1; node > 0; node--) {
      if (marks[node] === stamp) continue;
      nodes[4 * node] = FREE;
      nodes[4 * node + 3] = this.firstFree;
      this.firstFree = node;
    }
    this.rehash();
    this.clearCache();
    this.collectAt = this.nodeCount + Math.max(LEAST_GARBAGE, this.nodeCount, this.capacity >> 1);
    this.collectAt = Math.min(this.collectAt, (this.nodeCount + this.nodeLimit) >> 1);
    this.budget.spend(this.capacity >> 1);
  }

  /** Whether enough nodes were made since the last collection for another to pay. */
  get crowded(): boolean {
    return this.nodeCount > this.collectAt;
  }

  /** Collects if that would pay: cheap enough to call between the steps of any loop. */
  tidy(roots: Iterable<Edge> = []): void {
    if (this.crowded) this.collect(roots);
  }

  /** For reordering: gives a node new contents under the same number. */
  rewrite(node: number, level: number, low: Edge, high: Edge): void {
    this.unlink(node);
    this.link(node, level, low, high);
  }

  /** For reordering: frees a node that nothing points to. */
  free(node: number): void {
    this.unlink(node);
    this.nodes[4 * node] = FREE;
    this.nodes[4 * node + 3] = this.firstFree;
    this.firstFree = node;
    this.nodeCount--;
  }

  /** For reordering: moves the nodes of each level to `moved[level]`. */
  relabel(moved: ArrayLike<number>): void {
    const { nodes } = this;
    for (let at = 4; at < 4 * this.firstUnused; at += 4) if (nodes[at] !== FREE) nodes[at] = moved[nodes[at]];
    this.rehash();
    this.clearCache();
    this.budget.spend(this.capacity >> 1);
  }

  private allocate(level: number, low: Edge, high: Edge): number {
    let node = this.firstFree;
    if (node !== 0) this.firstFree = this.nodes[4 * node + 3];
    else {
      if (this.firstUnused === this.capacity) this.grow();
      node = this.firstUnused++;
    }
    this.nodeCount++;
    this.link(node, level, low, high);
    return node;
  }

  private link(node: number, level: number, low: Edge, high: Edge): void {
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    nodes[4 * node] = level;
    nodes[4 * node + 1] = low;
    nodes[4 * node + 2] = high;
    nodes[4 * node + 3] = buckets[bucket];
    buckets[bucket] = node;
  }

  private unlink(node: number): void {
    const { nodes, buckets } = this;
    const at = 4 * node;
    const bucket = hash(nodes[at], nodes[at + 1], nodes[at + 2]) & (buckets.length - 1);
    let before = buckets[bucket];
    if (before === node) buckets[bucket] = nodes[at + 3];
    else {
      while (nodes[4 * before + 3] !== node) before = nodes[4 * before + 3];
      nodes[4 * before + 3] = nodes[at + 3];
    }
  }

  private rehash(): void {
    const { nodes } = this;
    this.buckets.fill(0);
    for (let node = 1; node < this.firstUnused; node++) {
      if (nodes[4 * node] !== FREE) this.link(node, nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]);
    }
  }

  private grow(): void {
    const capacity = 2 * this.capacity;
    this.nodes = grown(this.nodes, 4 * capacity);
    this.marks = grown(this.marks, capacity);
    this.buckets = new Int32Array(2 * capacity);
    this.rehash();
    if (this.cacheEntries < capacity) this.growCache();
  }
}
