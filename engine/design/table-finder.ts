import { type Aig, type Literal, markCones } from '../network/aig.ts';
import { groupBy } from '../support/arrays.ts';

const MOST_LEAVES = 10;
/** Fewer gates than these are no table: in all, and for each output. */
const LEAST_GATES = { all: 60, perOutput: 10 };
/** A further leaf belongs to a table if it brings in so many times the gates. Otherwise it only reads the table. */
const LEAST_GROWTH = 1.25;

/** Some gates of a graph that read only its leaves, and those of them that other gates read. All are nodes. */
export interface GateTable {
  leaves: number[];
  gates: number[];
  outputs: number[];
}

/** Finds tables by growing them from two signals that several gates read together. */
export class TableFinder {
  private readonly aig: Aig;
  private readonly readers: number[][];
  private readonly isRoot: Set<number>;
  /** The gates on two signals that have three or four such. */
  private readonly minterms: Set<number>;
  /** One of those for each such pair of signals. */
  private readonly seeds: Set<number>;
  private readonly taken = new Set<number>();

  constructor(aig: Aig, roots: readonly Literal[]) {
    const used = markCones(aig, roots);
    this.aig = aig;
    this.isRoot = new Set(roots.map((root) => root >> 1));
    this.readers = Array.from(used, () => []);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++)
      if (used[node]) for (const fanin of this.faninsOf(node)) this.readers[fanin].push(node);
    const pairs = this.readers.flatMap((readers, node) =>
      readers.length < 3 ? [] : [...groupBy(readers, (reader) => this.otherOf(reader, node)).values()],
    );
    const dense = pairs.filter(({ length }) => length >= 3);
    this.minterms = new Set(dense.flat());
    this.seeds = new Set(dense.map(([gate]) => gate));
  }

  tables(): GateTable[] {
    return [...this.seeds].flatMap((gate) => {
      const table = this.taken.has(gate) ? undefined : this.grownFrom(gate);
      for (const node of table?.gates ?? []) this.taken.add(node);
      return table ?? [];
    });
  }

  private faninsOf(node: number): number[] {
    return [this.aig.fanin0[node] >> 1, this.aig.fanin1[node] >> 1];
  }

  private otherOf(gate: number, fanin: number): number {
    return (this.aig.fanin0[gate] >> 1) + (this.aig.fanin1[gate] >> 1) - fanin;
  }

  /** The signals that a node decodes, if it is a minterm of two or of two minterms, and else the node itself. */
  private indexOf(node: number): number[] {
    const { aig, minterms } = this;
    if (minterms.has(node)) return this.faninsOf(node);
    const isWide = aig.isAnd(node) && this.faninsOf(node).every((fanin) => minterms.has(fanin));
    return isWide ? this.faninsOf(node).flatMap((fanin) => this.faninsOf(fanin)) : [node];
  }

  /** Adds the leaf that brings in the most gates, again and again, and gives the largest table on the way. */
  private grownFrom(minterm: number): GateTable | undefined {
    const [inside, leaves, votes] = [new Set<number>(), new Set<number>(), new Map<number, number>()];
    const add = (leaf: number): void => {
      if (inside.has(leaf)) return;
      leaves.add(leaf);
      const added = [leaf];
      inside.add(leaf);
      for (const node of added) {
        votes.delete(node);
        for (const reader of this.readers[node]) {
          const other = this.otherOf(reader, node);
          if (!inside.has(other)) votes.set(other, (votes.get(other) ?? 0) + 1);
          else if (inside.has(reader)) leaves.delete(reader);
          else if (!this.taken.has(reader) && inside.add(reader)) added.push(reader);
        }
      }
    };
    this.indexOf(minterm).forEach(add);
    let best: GateTable | undefined;
    while (leaves.size <= MOST_LEAVES) {
      const table = inside.size >= LEAST_GATES.all ? this.tableIn(inside, leaves) : undefined;
      if (table && table.gates.length > LEAST_GROWTH * (best?.gates.length ?? 0)) best = table;
      const [next, count] = [...votes].reduce((a, b) => (b[1] > a[1] ? b : a), [0, 0]);
      if (count < 2 || this.indexOf(next).every((leaf) => inside.has(leaf))) break;
      this.indexOf(next).forEach(add);
    }
    return best;
  }

  private tableIn(inside: ReadonlySet<number>, leaves: ReadonlySet<number>): GateTable | undefined {
    const gates = [...inside].filter((node) => !leaves.has(node)).sort((a, b) => a - b);
    const outputs = gates.filter(
      (node) => this.isRoot.has(node) || this.readers[node].some((reader) => !inside.has(reader)),
    );
    const isTable = gates.length >= Math.max(LEAST_GATES.all, LEAST_GATES.perOutput * outputs.length);
    return isTable ? { leaves: [...leaves].sort((a, b) => a - b), gates, outputs } : undefined;
  }
}
