import { grown, range } from '../support/arrays.ts';
import type { Bdd, Edge } from './bdd.ts';

const WORK_PER_VISIT = 2;
const WORK_PER_REWRITE = 16;

/** Beyond this many variables the interaction matrix is too large, and all are taken to interact. */
const MOST_MATRIX_VARIABLES = 8192;

/**
 * Swaps neighbouring levels in place (Rudell), so that every kept edge keeps its function. Until `finish`, nodes
 * carry as a label the level at which their variable began, and the BDD is fit for nothing else.
 */
export class LevelSwapper {
  /** The label at each level. */
  readonly labels: number[];
  /** The number of nodes with each label. */
  readonly counts: Int32Array;
  private readonly bdd: Bdd;
  private readonly nodeLimit: number;
  /** The nodes of a label form a doubly linked list. Three words a node: references, previous, next. */
  private links: Int32Array;
  private readonly heads: Int32Array;
  private readonly rowWords: number;
  private readonly interactions: Int32Array | undefined;

  constructor(bdd: Bdd, roots: readonly Edge[]) {
    const kept = [...bdd.held, ...roots];
    bdd.collect(kept);
    this.bdd = bdd;
    this.nodeLimit = bdd.nodeLimit;
    // A swap cannot stop halfway.
    bdd.nodeLimit = Infinity;
    this.labels = range(bdd.variableCount);
    this.counts = new Int32Array(bdd.variableCount);
    this.heads = new Int32Array(bdd.variableCount);
    this.links = new Int32Array(3 * bdd.capacity);
    for (const f of bdd.reachable(kept)) this.adopt(f >> 1, bdd.level(f), bdd.low(f), bdd.high(f));
    const tops = new Set(kept.map((root) => root & ~1).filter((root) => this.links[3 * (root >> 1)] === 0));
    for (const root of kept) this.links[3 * (root >> 1)]++;
    this.rowWords = (bdd.variableCount + 31) >> 5;
    this.interactions = bdd.variableCount <= MOST_MATRIX_VARIABLES ? this.interactionsOf(tops) : undefined;
  }

  /** Whether some function depends on both labels. If none does, swapping them changes no node. */
  interact(x: number, y: number): boolean {
    return !this.interactions || ((this.interactions[x * this.rowWords + (y >> 5)] >>> y) & 1) === 1;
  }

  /** Swaps a level with the one below it. */
  swap(level: number): void {
    const { bdd, labels } = this;
    const x = labels[level];
    const y = labels[level + 1];
    labels[level] = y;
    labels[level + 1] = x;
    if (!this.interact(x, y)) return;
    let work = WORK_PER_VISIT * this.counts[x];
    for (let node = this.heads[x], next; node !== 0; node = next) {
      next = this.links[3 * node + 2];
      const low = bdd.nodes[4 * node + 1];
      const high = bdd.nodes[4 * node + 2];
      if (bdd.level(low) !== y && bdd.level(high) !== y) continue;
      const newLow = this.referTo(x, bdd.lowAt(low, y), bdd.lowAt(high, y));
      const newHigh = this.referTo(x, bdd.highAt(low, y), bdd.highAt(high, y));
      this.delist(node, x);
      this.enlist(node, y);
      bdd.rewrite(node, y, newLow, newHigh);
      this.drop(low >> 1, y);
      this.drop(high >> 1, y);
      work += WORK_PER_REWRITE;
    }
    bdd.budget.spend(work);
  }

  move(from: number, to: number): void {
    for (; from < to; from++) this.swap(from);
    for (; from > to; from--) this.swap(from - 1);
  }

  finish(): void {
    const { bdd, labels } = this;
    const variables = [...bdd.order];
    const moved = new Int32Array(labels.length);
    labels.forEach((label, level) => {
      moved[label] = bdd.levels[variables[label]] = level;
      bdd.order[level] = variables[label];
    });
    bdd.relabel(moved);
    bdd.nodeLimit = this.nodeLimit;
  }

  private referTo(label: number, low: Edge, high: Edge): Edge {
    const { bdd } = this;
    const before = bdd.nodeCount;
    const f = bdd.node(label, low, high);
    if (bdd.nodeCount !== before) {
      if (3 * (f >> 1) >= this.links.length) this.links = grown(this.links, 3 * bdd.capacity);
      this.adopt(f >> 1, label, low, high);
    }
    this.links[3 * (f >> 1)]++;
    return f;
  }

  private adopt(node: number, label: number, low: Edge, high: Edge): void {
    this.enlist(node, label);
    this.links[3 * (low >> 1)]++;
    this.links[3 * (high >> 1)]++;
  }

  /** Only a node of the rising label can die, and its children live on under the new nodes. */
  private drop(node: number, label: number): void {
    const { bdd, links } = this;
    if (--links[3 * node] > 0 || node === 0) return;
    links[3 * (bdd.nodes[4 * node + 1] >> 1)]--;
    links[3 * (bdd.nodes[4 * node + 2] >> 1)]--;
    this.delist(node, label);
    bdd.free(node);
  }

  private enlist(node: number, label: number): void {
    const { links, heads } = this;
    links[3 * node + 1] = 0;
    links[3 * node + 2] = heads[label];
    links[3 * heads[label] + 1] = node;
    heads[label] = node;
    this.counts[label]++;
  }

  private delist(node: number, label: number): void {
    const { links } = this;
    const previous = links[3 * node + 1];
    const next = links[3 * node + 2];
    if (previous === 0) this.heads[label] = next;
    else links[3 * previous + 2] = next;
    links[3 * next + 1] = previous;
    this.counts[label]--;
  }

  private interactionsOf(roots: Iterable<Edge>): Int32Array {
    const { bdd, rowWords } = this;
    const matrix = new Int32Array(bdd.variableCount * rowWords);
    const row = new Int32Array(rowWords);
    for (const root of roots) {
      const members: number[] = [];
      row.fill(0);
      for (const f of bdd.reachable([root])) {
        const label = bdd.level(f);
        if (((row[label >> 5] >>> label) & 1) === 0) members.push(label);
        row[label >> 5] |= 1 << label;
      }
      for (const label of members) {
        for (let word = 0; word < rowWords; word++) matrix[label * rowWords + word] |= row[word];
      }
    }
    return matrix;
  }
}
