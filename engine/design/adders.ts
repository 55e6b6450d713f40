// The ways in which an adder is built: on the family's carry cells or as gates, and two that shorten a long carry chain.
import { addBits } from '../network/adders.ts';
import { type Aig, FALSE, type Literal, TRUE } from '../network/aig.ts';
import { needsInverter } from '../targets/chains.ts';
import type { Cut } from './machine.ts';

export type Results = [carry: Literal, sum: Literal];

/** Builds an adder a bit at a time, lowest first. A bit's operands are its two addends and its carry in. */
export type AdderBuilder = (operands: Literal[]) => Results;

/** The carry out of some bits if their carry in is 0, and if it is 1. */
type Lookahead = [generates: Literal, allows: Literal];

/** Whether a chain that cannot complement an operand takes fewer inverters on the complements of all. */
export function prefersComplements(aig: Aig, bits: readonly Cut[]): boolean {
  const operands = bits.flatMap(({ operands }, at) => operands.slice(0, at === 0 ? 3 : 2));
  const inverters = (flip: number): number => operands.filter((operand) => needsInverter(aig, operand ^ flip)).length;
  return inverters(1) < inverters(0);
}

const carryOut = (aig: Aig, [generates, allows]: Lookahead, carryIn: Literal): Literal =>
  aig.or(generates, aig.and(allows, carryIn));

function lookahead(aig: Aig, bits: readonly Literal[][]): Lookahead {
  if (bits.length === 1) return [aig.and(bits[0][0], bits[0][1]), aig.or(bits[0][0], bits[0][1])];
  const middle = 2 ** (31 - Math.clz32(bits.length - 1));
  const [low, high] = [lookahead(aig, bits.slice(0, middle)), lookahead(aig, bits.slice(middle))];
  return [carryOut(aig, high, low[0]), carryOut(aig, high, low[1])];
}

/** Gates in which the carry ripples. */
export const rippling =
  (aig: Aig): AdderBuilder =>
  ([a, b, carryIn]) =>
    addBits(aig, a, b, carryIn);

/** Gates in which each carry comes from a tree. That is shallower, and no larger where only the last carry is read. */
export function lookingAhead(aig: Aig): AdderBuilder {
  const bits: Literal[][] = [];
  return (operands) => {
    bits.push(operands);
    return [carryOut(aig, lookahead(aig, bits), bits[0][2]), rippling(aig)(operands)[1]];
  };
}

/** Parts a comparison's bits into groups whose operands fit one LUT, and gives the last bit of each. */
export function groupEnds(bits: readonly Cut[], lutSize: number): Cut[] {
  let pins = 0;
  return bits.filter((bit, at) => {
    const pinsOf = (cut?: Cut): number =>
      cut?.operands.slice(0, 2).filter((operand) => operand > TRUE).length ?? Infinity;
    pins += pinsOf(bit);
    if (pins + pinsOf(bits[at + 1]) <= lutSize) return false;
    pins = 0;
    return true;
  });
}

/** A comparison with one carry cell for each group of bits. Two LUTs tell the cell what the group does with a carry. */
export function inGroups(aig: Aig, bits: readonly Cut[], ends: readonly Cut[], cells: AdderBuilder): AdderBuilder {
  let [at, group] = [0, [] as Literal[][]];
  return (operands) => {
    group.push(operands);
    const [[, , carryIn], both] = [group[0], lookahead(aig, group)];
    const [, sum] = rippling(aig)(operands);
    if (!ends.includes(bits[at++])) return [carryOut(aig, both, carryIn), sum];
    const pins =
      group.length === 1 ? operands : carryIn <= TRUE ? [both[carryIn], both[carryIn], carryIn] : [...both, carryIn];
    group = [];
    return [cells(pins)[0], sum];
  };
}

/** A carry-select adder. Its upper bits are added for either carry in, and the carry of its `lowBits` picks the results. */
export function selecting(
  aig: Aig,
  lowBits: number,
  low: AdderBuilder,
  high: [ifZero: AdderBuilder, ifOne: AdderBuilder],
): AdderBuilder {
  let [at, select, carries] = [0, FALSE, [FALSE, TRUE]];
  return ([a, b, carryIn]) => {
    if (at++ < lowBits) return low([a, b, carryIn]);
    if (at === lowBits + 1) select = carryIn;
    const [ifZero, ifOne] = high.map((adder, value) => adder([a, b, carries[value]]));
    carries = [ifZero[0], ifOne[0]];
    return [aig.mux(select, ifOne[0], ifZero[0]), aig.mux(select, ifOne[1], ifZero[1])];
  };
}
