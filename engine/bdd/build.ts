import type { Aig, Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { Budget } from '../support/budget.ts';
import { LimitError } from '../support/errors.ts';
import { Bdd, type Edge, type Isf, ZERO } from './bdd.ts';
import { buildFromTables } from './from-table.ts';
import { support } from './measure.ts';
import { staticOrder } from './order.ts';
import { reorder, sift } from './sift.ts';

interface BuildOptions {
  /** The order to start from, top first. By default it comes from the circuit's shape. */
  order?: readonly number[];
  /** The live nodes at which sifting first steps in. `Infinity` keeps the order. */
  siftAt?: number;
}

const FIRST_SIFT = 20_000;
/** A smaller graph is built gate by gate in little time, even if it is a table's. */
const LEAST_TABLE_GATES = 10_000;
/** With more than this share of the node limit alive, the rest of a build would do little but collect. */
const FULL = 0.9;

/** Operations recurse once for each variable, so a function of more variables would overflow the stack. */
const MOST_SUPPORT = 2000;

/** The BDDs of a graph's literals in a new manager, where variable i is input i. Throws `LimitError`. */
export function buildBdds(
  aig: Aig,
  literals: readonly Literal[],
  budget: Budget,
  { order = staticOrder(aig, literals), siftAt = FIRST_SIFT }: BuildOptions = {},
): { bdd: Bdd; roots: Edge[] } {
  const table = aig.andCount >= LEAST_TABLE_GATES && buildFromTables({ aig, outputs: [...literals] }, order, budget);
  if (table && (siftAt < Infinity || reorder(table.bdd, table.roots, order))) return table;
  const bdd = new Bdd(aig.inputCount, budget, order);
  const roots = new Builder(bdd, aig, siftAt).build(literals);
  if (aig.inputCount > MOST_SUPPORT && roots.some((root) => support(bdd, [root]).length > MOST_SUPPORT))
    throw tooWide();
  return { bdd, roots };
}

/** Each output's `[f, c]` in one shared BDD. Throws `LimitError`. */
export function buildSpecification(
  { aig, values, cares }: Specification,
  budget: Budget,
  options?: BuildOptions,
): { bdd: Bdd; outputs: Isf[] } {
  const { bdd, roots } = buildBdds(aig, [...values, ...cares], budget, options);
  return { bdd, outputs: values.map((_, output) => ({ value: roots[output], care: roots[values.length + output] })) };
}

function tooWide(): LimitError {
  return new LimitError(`a function has more than ${MOST_SUPPORT} inputs, too many for a BDD`);
}

/** Builds gate by gate, dropping each function after its last use and sifting whenever the live nodes have doubled. */
class Builder {
  private readonly bdd: Bdd;
  private readonly aig: Aig;
  private readonly edges: Int32Array;
  private readonly uses: Int32Array;
  /** Three literals a gate: if, then, else. */
  private readonly operands: Int32Array;
  private readonly nodeLimit: number;
  private siftAt: number;

  constructor(bdd: Bdd, aig: Aig, siftAt: number) {
    this.bdd = bdd;
    this.aig = aig;
    this.siftAt = siftAt;
    this.nodeLimit = bdd.nodeLimit;
    this.edges = new Int32Array(aig.nodeCount);
    this.uses = new Int32Array(aig.nodeCount);
    this.operands = new Int32Array(3 * aig.nodeCount);
  }

  build(literals: readonly Literal[]): Edge[] {
    const { aig, bdd, edges, uses, operands } = this;
    for (const literal of literals) uses[literal >> 1]++;
    for (let node = aig.nodeCount - 1; node >= aig.firstAnd; node--) if (uses[node] > 0) this.plan(node);
    bdd.budget.charge(2 * aig.nodeCount);
    for (let node = 1; node < aig.firstAnd; node++) if (uses[node] > 0) edges[node] = bdd.variable(node - 1);
    for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
      if (uses[node] === 0) continue;
      edges[node] = this.gate(node);
      for (let at = 3 * node; at < 3 * node + 3; at++)
        if (--uses[operands[at] >> 1] === 0) edges[operands[at] >> 1] = ZERO;
      if (bdd.crowded) this.makeRoom(false);
    }
    bdd.nodeLimit = this.nodeLimit;
    return literals.map((literal) => this.edgeOf(literal));
  }

  /** A multiplexer or XOR of three ANDs takes one operation. */
  private plan(node: number): void {
    const { aig, operands, uses } = this;
    const { fanin0, fanin1 } = aig;
    const a = fanin0[node];
    const b = fanin1[node];
    const at = 3 * node;
    operands[at] = a;
    operands[at + 1] = b;
    if (a & b & 1 && aig.isAnd(a >> 1)) {
      for (let side = 0; side < 2; side++) {
        const select = (side ? fanin1 : fanin0)[a >> 1];
        if (fanin0[b >> 1] !== (select ^ 1) && fanin1[b >> 1] !== (select ^ 1)) continue;
        operands[at] = select;
        operands[at + 1] = fanin0[a >> 1] ^ fanin1[a >> 1] ^ select ^ 1;
        operands[at + 2] = fanin0[b >> 1] ^ fanin1[b >> 1] ^ select;
      }
    }
    for (let pin = 0; pin < 3; pin++) uses[operands[at + pin] >> 1]++;
  }

  /** An operation that explodes is cut short, and tried again under a better order. */
  private gate(node: number): Edge {
    const { bdd, operands } = this;
    for (let atLimit = false; ;) {
      bdd.nodeLimit = Math.min(this.nodeLimit, bdd.nodeCount + 2 * this.siftAt);
      try {
        const at = 3 * node;
        return bdd.ite(this.edgeOf(operands[at]), this.edgeOf(operands[at + 1]), this.edgeOf(operands[at + 2]));
      } catch (error) {
        if (error instanceof RangeError) throw tooWide();
        if (!(error instanceof LimitError) || atLimit || bdd.budget.exhausted) throw error;
        atLimit = bdd.nodeLimit === this.nodeLimit;
        this.makeRoom(!atLimit);
      }
    }
  }

  private makeRoom(exploded: boolean): void {
    const { bdd } = this;
    const live = Array.from(this.edges.filter((edge) => edge !== ZERO));
    bdd.nodeLimit = this.nodeLimit;
    bdd.collect(live);
    bdd.budget.charge(this.edges.length);
    if (exploded || bdd.nodeCount >= this.siftAt) {
      sift(bdd, live);
      this.siftAt = Math.max(exploded ? 2 * this.siftAt : this.siftAt, 2 * bdd.nodeCount);
    }
    if (bdd.nodeCount > FULL * this.nodeLimit) throw new LimitError('the BDD node limit was reached');
  }

  private edgeOf(literal: Literal): Edge {
    return this.edges[literal >> 1] ^ (literal & 1);
  }
}
