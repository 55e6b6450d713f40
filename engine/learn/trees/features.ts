import type { Aig, Literal } from '../../network/aig.ts';
import type { Signals } from '../sample.ts';

/** A gate on two columns: their XOR, or the AND that is 1 where they have these values. */
export interface PairGate {
  first: number;
  second: number;
  values: readonly [number, number] | 'xor';
}

/** The signals that a tree may split on: those it started with, then gates made of pairs of signals. */
export class Features implements Signals {
  columns: Int32Array[];
  literals: Literal[];
  private readonly aig: Aig;
  private readonly permanent: number;
  private nodes: Set<number>;

  constructor(aig: Aig, ...sources: Signals[]) {
    this.aig = aig;
    this.columns = sources.flatMap(({ columns }) => columns);
    this.literals = sources.flatMap(({ literals }) => literals);
    this.permanent = this.columns.length;
    this.nodes = new Set(this.literals.map((literal) => literal >> 1));
  }

  /** Adds the gates, and drops the earlier ones that are not `used`. Gives how many are new. */
  renew(pairings: readonly PairGate[], used: ReadonlySet<number>): number {
    const { aig, columns, literals } = this;
    const isKept = (_: unknown, index: number): boolean => index < this.permanent || used.has(index);
    const before = this.nodes;
    this.columns = columns.filter(isKept);
    this.literals = literals.filter(isKept);
    this.nodes = new Set(this.literals.map((literal) => literal >> 1));
    let fresh = 0;
    for (const { first, second, values } of pairings) {
      const [a, b] = [literals[first], literals[second]];
      const literal = values === 'xor' ? aig.xor(a, b) : aig.and(a ^ 1 ^ values[0], b ^ 1 ^ values[1]);
      if (this.nodes.has(literal >> 1)) continue;
      this.nodes.add(literal >> 1);
      this.literals.push(literal);
      this.columns.push(combine(columns[first], columns[second], values));
      if (!before.has(literal >> 1)) fresh++;
    }
    return fresh;
  }
}

function combine(first: Int32Array, second: Int32Array, values: PairGate['values']): Int32Array {
  const column = new Int32Array(first.length);
  for (let at = 0; at < column.length; at++) {
    column[at] =
      values === 'xor' ? first[at] ^ second[at] : (first[at] ^ (values[0] - 1)) & (second[at] ^ (values[1] - 1));
  }
  return column;
}
