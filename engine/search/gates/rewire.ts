import { FALSE, type Literal, TRUE } from '../../network/aig.ts';
import type { Random } from '../../support/random.ts';
import { BLOCK_BYTES } from '../vectors.ts';
import type { SimulatedAig } from './graph.ts';

const NONE = -1;
/** A move builds a gate's function again from at most so many new gates. */
export const MOST_NEW_GATES = 3;
/** How often a move tries for a pair of fan-ins, and then for several gates, since finding the care set costs most. */
const TRIES = { pair: 8, severalGates: 4 };

/** A list of operands in the workspace. */
interface Operands {
  address: number;
  count: number;
}

/**
 * The move of the AIG's local search: builds one gate again from other nodes, so that it is the same on the rows where
 * an output sees it. A gate is an AND, so its fan-ins are among the literals that are 1 on all its on-rows.
 */
export class Rewirer {
  private readonly graph: SimulatedAig;
  private readonly random: Random;
  /** The rows on which the gate has to be 1, and 0. */
  private readonly rows: number[];
  /** For each of those, the literals that are 1 on all of them. */
  private readonly covers: Operands[];
  private readonly innerCovers: Operands;
  private readonly found: Operands;
  private readonly divisors: Operands;
  private readonly constants: Operands;
  private readonly rest: number;
  private readonly innerRest: number;
  private newGates = 0;

  constructor(graph: SimulatedAig, random: Random) {
    const { space, size, capacity } = graph;
    const list = (): Operands => ({ address: space.allocate(8 * capacity), count: 0 });
    this.graph = graph;
    this.random = random;
    this.rows = [space.allocate(size), space.allocate(size)];
    this.rest = space.allocate(size);
    this.innerRest = space.allocate(size);
    this.covers = [list(), list()];
    this.innerCovers = list();
    this.found = list();
    this.divisors = { address: graph.divisors, count: 0 };
    this.constants = { address: space.allocate(4), count: 1 };
    space.words[this.constants.address >> 2] = graph.operand(FALSE);
  }

  /** Rewires the gate at a place in the order, if it finds a way that adds at most `allowance` gates. */
  move(place: number, allowance: number): void {
    const { graph, rows, covers, random } = this;
    const gate = graph.order[place];
    graph.open(place);
    this.divisors.count = graph.divisorCount;
    this.newGates = 0;
    for (let flip = 0; flip < 2; flip++) {
      this.and(rows[flip], graph.care, 2 * gate + flip);
      if (this.filter(this.found, this.constants, rows[flip], 1) > 0)
        return graph.replace(gate, flip ? TRUE : FALSE, 0);
    }
    this.filter(covers[0], this.divisors, rows[0], 1);
    if (this.filter(this.found, covers[0], rows[1], 0) > 0) return graph.replace(gate, this.pick(this.found), 0);
    this.filter(covers[1], this.divisors, rows[1], 1);

    const a = graph.fanins[2 * gate];
    const b = graph.fanins[2 * gate + 1];
    const mostGates = 1 + graph.release(a) + graph.release(b) + allowance;
    let literal = NONE;
    for (let tries = 0; tries < TRIES.pair && literal === NONE; tries++) {
      literal = this.oneGate(a, b);
      if (literal !== NONE && !this.fits(literal, mostGates)) literal = NONE;
    }
    for (let tries = 0; tries < TRIES.severalGates && literal === NONE && mostGates > 1; tries++) {
      literal = this.severalGates(random.below(2), random.chance(0.5));
      if (literal !== NONE && !this.fits(literal, mostGates)) literal = NONE;
    }
    graph.hold(a);
    graph.hold(b);
    if (literal === NONE) graph.close(gate);
    else graph.replace(gate, literal, this.newGates);
  }

  /** A single gate other than the AND of a and b. */
  private oneGate(a: Literal, b: Literal): Literal {
    const { rows, covers, random } = this;
    this.newGates = 0;
    const keeps = random.chance(0.5);
    const flip = keeps ? 0 : random.below(2);
    if (covers[flip].count < 2) return NONE;
    const first = keeps ? (random.below(2) ? a : b) : this.pick(covers[flip]);
    this.and(this.rest, rows[1 - flip], first);
    const count = this.filter(this.found, covers[flip], this.rest, 0);
    if (count === 0) return NONE;
    const old = flip ? NONE : first === a ? b : first === b ? a : NONE;
    const index = random.below(count);
    let second = this.at(this.found, index);
    if (second === old) second = this.at(this.found, (index + 1) % count);
    return second === old ? NONE : this.newGate(first, second) ^ flip;
  }

  /** A first factor that is 1 on the on-rows, and a second that is also 0 on the off-rows which the first lets through. */
  private severalGates(flip: number, startsWithSum: boolean): Literal {
    const { rest, innerCovers, random } = this;
    const on = this.rows[flip];
    const covers = this.covers[flip];
    this.newGates = 0;
    const first = startsWithSum ? this.coveringSum(on) : covers.count > 0 ? this.pick(covers) : NONE;
    if (first === NONE) return NONE;
    this.and(rest, this.rows[1 - flip], first);
    let second = NONE;
    if (startsWithSum && this.filter(this.found, covers, rest, 0) > 0) second = this.pick(this.found);
    else if (random.below(2) && covers.count > 2) second = this.product(covers, rest);
    if (second === NONE && this.filter(innerCovers, this.divisors, rest, 1) > 1) {
      second = this.product(innerCovers, on);
      if (second !== NONE) second ^= 1;
    }
    return second === NONE ? NONE : this.newGate(first, second) ^ flip;
  }

  /** The OR of two literals that is 1 on some rows. The first is taken from close behind the open gate. */
  private coveringSum(rows: number): Literal {
    const { graph, random } = this;
    let node = graph.opened;
    for (let steps = 2 + random.below(2); steps > 0 && node >= graph.firstAnd; steps--)
      node = graph.fanins[2 * node + random.below(2)] >> 1;
    const first = 2 * node + random.below(2);
    this.and(this.innerRest, rows, first ^ 1);
    if (this.filter(this.found, this.divisors, this.innerRest, 1) < 2) return NONE;
    const second = this.pick(this.found);
    return second >> 1 === node ? NONE : this.newGate(first ^ 1, second ^ 1) ^ 1;
  }

  /** The AND of two of some literals that is 0 on some rows. */
  private product(literals: Operands, rows: number): Literal {
    for (let tries = 0; tries < TRIES.pair; tries++) {
      const first = this.pick(literals);
      this.and(this.innerRest, rows, first);
      if (this.filter(this.found, literals, this.innerRest, 0) > 0) return this.newGate(first, this.pick(this.found));
    }
    return NONE;
  }

  private fits(literal: Literal, mostGates: number): boolean {
    const { graph } = this;
    graph.hold(literal);
    return graph.release(literal) <= mostGates && graph.levels[literal >> 1] <= graph.latest;
  }

  private newGate(a: Literal, b: Literal): Literal {
    const { graph } = this;
    return graph.define(graph.order[graph.gateCount + this.newGates++], a, b);
  }

  private and(out: number, rows: number, literal: Literal): void {
    const { graph } = this;
    graph.space.kernels.andOperands(out, rows, graph.operand(literal), graph.size);
  }

  /** Keeps those of some literals that have one value on all of some rows, and gives their number. */
  private filter(kept: Operands, literals: Operands, rows: number, value: number): number {
    const { graph } = this;
    const { size } = graph;
    kept.count = graph.space.kernels.constantOn(kept.address, literals.address, literals.count, rows, value, size);
    graph.steps += 20 + 2 * literals.count + ((4 + kept.count) * size) / BLOCK_BYTES;
    return kept.count;
  }

  private pick(literals: Operands): Literal {
    return this.at(literals, this.random.below(literals.count));
  }

  private at({ address }: Operands, index: number): Literal {
    return this.graph.literalOf(this.graph.space.words[(address >> 2) + index]);
  }
}
