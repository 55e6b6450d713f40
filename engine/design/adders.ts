import type { CarryCell } from '../fabric/fabric.ts';
import { flipVariable, type Table } from '../logic/table.ts';
import { type Aig, type Literal, TRUE } from '../network/aig.ts';
import { addBits } from '../network/cut-logic.ts';
import type { Chain } from './decisions.ts';

const MAJORITY: Table = 0xe8n;
const PARITY: Table = 0x96n;

/** One bit of an adder in a family's chain: what its three pins read, and its outputs as tables of those. */
export interface ChainBit {
  pins: Literal[];
  carry: Table;
  sum: Table;
  /** 1 where the chain carries the complements of the adder's carries. */
  flip: number;
}

/** The complement of an input takes a LUT. That of a gate does not, since its LUT can give either. */
function needsInverter(aig: Aig, literal: Literal): boolean {
  return literal > TRUE && (literal & 1) === 1 && !aig.isAnd(literal >> 1);
}

/** An iCE40 chain cannot complement an operand, but it can work on the complements of all. */
export function prefersComplements(aig: Aig, { bits }: Chain): boolean {
  const operands = bits.flatMap(({ operands }, at) => operands.slice(0, at === 0 ? 3 : 2));
  const inverters = (flip: number): number => operands.filter((operand) => needsInverter(aig, operand ^ flip)).length;
  return inverters(1) < inverters(0);
}

/** A bit whose cell complements those of its two operands for which `flips` is true. */
function withFlips(pins: Literal[], flips: boolean[]): ChainBit {
  const flipped = (table: Table): Table =>
    flips.reduce((result, flip, pin) => (flip ? flipVariable(result, 3, pin) : result), table);
  return {
    pins: pins.map((pin, at) => pin ^ Number(flips[at] ?? false)),
    carry: flipped(MAJORITY),
    sum: flipped(PARITY),
    flip: 0,
  };
}

export function chainBit(aig: Aig, type: CarryCell, [a, b, carryIn]: Literal[], flip: number): ChainBit {
  const [first, second] = needsInverter(aig, a) && !needsInverter(aig, b) ? [b, a] : [a, b];
  switch (type) {
    case 'SB_CARRY':
      return {
        pins: (a <= TRUE ? [b, a, carryIn] : [a, b, carryIn]).map((pin) => pin ^ flip),
        carry: MAJORITY,
        sum: flip ? PARITY ^ 0xffn : PARITY,
        flip,
      };
    case 'CCU2C':
      return withFlips([a, b, carryIn], [needsInverter(aig, a), needsInverter(aig, b)]);
    case 'ALU':
      return withFlips([first, second, carryIn], [false, needsInverter(aig, second)]);
    case 'CARRY4': {
      // A LUT says whether the operands differ. Where they do not, either is the carry, so the cheaper is taken.
      const cost = (literal: Literal): number => (literal <= TRUE ? 0 : aig.isAnd(literal >> 1) || literal & 1 ? 2 : 1);
      return { pins: [cost(b) < cost(a) ? b : a, aig.xor(a, b), carryIn], carry: 0xe2n, sum: 0x3cn, flip: 0 };
    }
  }
}

/** Builds a chain as gates, a bit at a time. The carries of a comparison come from a tree, which is shallower. */
export class DissolvedChain {
  /** For each bit so far, its carry out if its carry in is 0, and if it is 1. */
  private readonly outcomes: [Literal, Literal][] = [];
  private carryIn: Literal | undefined;
  private readonly aig: Aig;
  private readonly compares: boolean;

  constructor(aig: Aig, { compares }: Chain) {
    this.aig = aig;
    this.compares = compares;
  }

  add([a, b, carryIn]: Literal[]): [carry: Literal, sum: Literal] {
    const { aig } = this;
    const [carry, sum] = addBits(aig, a, b, carryIn);
    if (!this.compares) return [carry, sum];
    this.carryIn ??= carryIn;
    const [generates, allows] = this.over(0, this.outcomes.push([aig.and(a, b), aig.or(a, b)]));
    return [aig.or(generates, aig.and(allows, this.carryIn)), sum];
  }

  private over(from: number, to: number): [Literal, Literal] {
    if (to - from === 1) return this.outcomes[from];
    const middle = from + 2 ** (31 - Math.clz32(to - from - 1));
    const [low, [generates, allows]] = [this.over(from, middle), this.over(middle, to)];
    const [zero, one] = low.map((carry) => this.aig.or(generates, this.aig.and(allows, carry)));
    return [zero, one];
  }
}
