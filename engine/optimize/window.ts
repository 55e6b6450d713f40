import { variableWord, wordCount } from '../logic/bits.ts';
import { andVectors } from '../network/simulate.ts';
import { grown } from '../support/arrays.ts';
import type { Rebuild } from './rebuild.ts';

const MAX_CONE = 80;
export const MAX_WINDOW = 160;
/** How many readers of a node are looked at, so that a busy signal costs no more than another. */
const READER_LIMIT = 40;

/** The logic around a node, with a truth table for each of its nodes over a cut where paths reconverge. */
export class AigWindow {
  /** The leaves, then the root's cone up to the root, then any other nodes that the leaves determine. */
  readonly nodes = new Int32Array(MAX_WINDOW);
  /** The table of `nodes[i]` starts at `i * words`. */
  readonly tables: Int32Array;
  size = 0;
  leafCount = 0;
  rootIndex = 0;
  words = 1;
  private readonly graph: Rebuild;
  private readonly maxLeaves: number;
  /** Passes through a shared node only where that adds no leaf. */
  private readonly staysClose: boolean;
  /** `stamp` for a node seen while the cut grows, and `stamp` + 1 + i for `nodes[i]`. */
  private marks = new Int32Array(0);
  private stamp = 0;

  constructor(graph: Rebuild, maxLeaves: number, staysClose = false) {
    this.staysClose = staysClose;
    this.graph = graph;
    this.maxLeaves = maxLeaves;
    this.tables = new Int32Array(MAX_WINDOW * wordCount(maxLeaves));
  }

  open(root: number): void {
    const { aig } = this.graph;
    if (this.marks.length < aig.nodeCount) this.marks = grown(this.marks, aig.fanin0.length);
    this.stamp += MAX_WINDOW + 1;
    this.growCut(root);
    const { nodes, tables, marks, leafCount } = this;
    const words = (this.words = wordCount(leafCount));
    for (let leaf = 0; leaf < leafCount; leaf++) {
      marks[nodes[leaf]] = this.stamp + 1 + leaf;
      for (let word = 0; word < words; word++) tables[leaf * words + word] = variableWord(leaf, word);
    }
    this.size = leafCount;
    this.addCone(root);
    this.rootIndex = this.size - 1;
    this.graph.work += this.size * (8 + (words >> 2));
  }

  /** Adds live nodes whose fan-ins are both inside. Call it with the root detached: it skips what would die. */
  addSideNodes(maxLevel: number): void {
    const { aig, references, levels, firstEdge, nextEdge } = this.graph;
    const { nodes, marks, stamp } = this;
    const root = nodes[this.rootIndex];
    let looked = 0;
    for (let index = 0; index < this.size; index++) {
      if (nodes[index] === root || references[nodes[index]] === 0) continue;
      const last = looked + READER_LIMIT;
      for (let edge = firstEdge[nodes[index]]; edge !== 0 && looked < last; edge = nextEdge[edge], looked++) {
        const reader = edge >> 1;
        const other = (edge & 1 ? aig.fanin0[reader] : aig.fanin1[reader]) >> 1;
        if (marks[other] <= stamp || marks[reader] > stamp || other === root) continue;
        if (references[reader] > 0 && levels[reader] <= maxLevel && this.size < MAX_WINDOW) this.add(reader);
      }
    }
    this.graph.work += looked + (this.size - this.rootIndex) * (2 + (this.words >> 2));
  }

  /** Expands the leaf that adds the fewest new ones, for as long as they fit. */
  private growCut(root: number): void {
    const { aig, levels, references } = this.graph;
    const { fanin0, fanin1, inputCount } = aig;
    const { nodes, marks, stamp } = this;
    let count = 1;
    nodes[0] = root;
    for (let expanded = 0; expanded < MAX_CONE; expanded++) {
      let best = -1;
      let least = 3;
      for (let index = 0; index < count && least > 0; index++) {
        const leaf = nodes[index];
        if (leaf <= inputCount) continue;
        const added = (marks[fanin0[leaf] >> 1] === stamp ? 0 : 1) + (marks[fanin1[leaf] >> 1] === stamp ? 0 : 1);
        if (added > least || (added === least && levels[leaf] <= levels[nodes[best]])) continue;
        if (added === 2 && this.staysClose && expanded > 0 && references[leaf] > 1) continue;
        least = added;
        best = index;
      }
      if (best < 0 || count - 1 + least > this.maxLeaves) break;
      const a = fanin0[nodes[best]] >> 1;
      const b = fanin1[nodes[best]] >> 1;
      nodes[best] = nodes[--count];
      if (marks[a] !== stamp) nodes[count++] = a;
      if (marks[b] !== stamp) nodes[count++] = b;
      marks[a] = marks[b] = stamp;
    }
    this.leafCount = count;
  }

  private addCone(node: number): void {
    if (this.marks[node] > this.stamp) return;
    this.addCone(this.graph.aig.fanin0[node] >> 1);
    this.addCone(this.graph.aig.fanin1[node] >> 1);
    this.add(node);
  }

  private add(node: number): void {
    const { tables, marks, words, stamp } = this;
    const a = this.graph.aig.fanin0[node];
    const b = this.graph.aig.fanin1[node];
    const left = 2 * (marks[a >> 1] - stamp - 1) + (a & 1);
    const right = 2 * (marks[b >> 1] - stamp - 1) + (b & 1);
    andVectors(tables, words, this.size, left, right);
    this.nodes[this.size++] = node;
    marks[node] = stamp + this.size;
  }
}
