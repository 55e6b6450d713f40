import { tableFromRows } from '../../logic/table.ts';
import { range } from '../../support/arrays.ts';
import { type CellView, type GateGraph, lut, mux, type Net, ONE, TABLES, UNKNOWN, ZERO } from './gates.ts';
import { add, and, extended, not, xor } from './adder-gates.ts';

interface Division {
  quotient: Net[];
  remainder: Net[];
}

/** A step of long division: whether the divisor goes into a number below twice itself, and what is left. */
type Step = (part: Net[]) => { fits: Net; rest: Net[] };

/** A step by a constant of up to so many bits is a few small tables. A wider one takes fewer cells as a subtraction. */
const WIDEST_TABLE_DIVISOR = 4;

const trimmed = (word: readonly Net[]): Net[] => word.slice(0, word.findLastIndex((net) => net !== ZERO) + 1);

function valueOf(word: readonly Net[]): bigint | undefined {
  return word.every((net) => net <= ONE) ? BigInt(`0b0${word.toReversed().join('')}`) : undefined;
}

function isNonzero(graph: GateGraph, word: readonly Net[]): Net {
  const unsettled = word.filter((net) => net !== ZERO);
  return unsettled.includes(ONE) ? ONE : graph.reduce(TABLES.or, unsettled);
}

function negatedIf(graph: GateGraph, word: readonly Net[], condition: Net): Net[] {
  const flipped = word.map((net) => xor(graph, net, condition));
  return add(graph, flipped, extended([], word.length, false), condition).sums;
}

function tableStep(graph: GateGraph, divisor: number, width: number): Step {
  return (part) => {
    if (2 ** part.length <= divisor) return { fits: ZERO, rest: part };
    const lookUp = (bitOf: (value: number) => boolean): Net => graph.add(lut(tableFromRows(part.length, bitOf), part));
    return {
      fits: lookUp((value) => value >= divisor),
      rest: range(width).map((bit) => lookUp((value) => (((value % divisor) >> bit) & 1) === 1)),
    };
  };
}

/** The subtraction is only as wide as the number so far. The divisor's higher bits just have to be 0. */
function subtractingStep(graph: GateGraph, divisor: readonly Net[]): Step {
  const complement = divisor.map((net) => not(graph, net));
  return (part) => {
    const isNarrow = not(graph, isNonzero(graph, divisor.slice(part.length)));
    if (isNarrow === ZERO) return { fits: ZERO, rest: part };
    const { sums, carries } = add(graph, part, [...complement, ONE], ONE);
    const fits = and(graph, carries[part.length - 1], isNarrow);
    return { fits, rest: part.slice(0, divisor.length).map((net, bit) => graph.add(mux(fits, sums[bit], net))) };
  };
}

/** Long division. The factors of two in a divisor only move bits. */
function divideUnsigned(graph: GateGraph, dividend: readonly Net[], divisor: readonly Net[]): Division {
  const shift = divisor.findIndex((net) => net !== ZERO);
  const [low, high] = [extended(dividend, shift, false), trimmed(dividend.slice(shift))];
  const odd = trimmed(divisor.slice(shift));
  const constant = valueOf(odd);
  if (constant === 1n) return { quotient: high, remainder: low };
  const step =
    constant !== undefined && odd.length <= WIDEST_TABLE_DIVISOR
      ? tableStep(graph, Number(constant), odd.length)
      : subtractingStep(graph, odd);
  const quotient: Net[] = [];
  let rest: Net[] = [];
  for (const net of high.toReversed()) {
    const result = step([net, ...rest]);
    quotient.unshift(result.fits);
    rest = result.rest;
  }
  return { quotient, remainder: [...low, ...rest] };
}

/** A shift rounds down, so a negative number that loses a 1 gets 1 back. */
function divideByShift(graph: GateGraph, dividend: readonly Net[], shift: number): Division {
  const word = extended(dividend, Math.max(dividend.length, shift + 1), true);
  const [low, high] = [word.slice(0, shift), word.slice(shift)];
  const roundsUp = and(graph, word[word.length - 1], isNonzero(graph, low));
  return { quotient: add(graph, high, extended([], high.length, false), roundsUp).sums, remainder: [...low, roundsUp] };
}

/** As in Verilog, the quotient is rounded towards 0, and the remainder has the dividend's sign. Both end in a sign bit. */
function divideSigned(graph: GateGraph, dividend: readonly Net[], divisor: readonly Net[]): Division {
  const [ourSign, theirSign] = [dividend, divisor].map((word) => word[word.length - 1]);
  const constant = theirSign === ZERO ? valueOf(divisor) : undefined;
  if (constant && (constant & (constant - 1n)) === 0n) return divideByShift(graph, dividend, divisor.indexOf(ONE));
  const { quotient, remainder } = divideUnsigned(
    graph,
    negatedIf(graph, dividend, ourSign),
    negatedIf(graph, divisor, theirSign),
  );
  return {
    quotient: negatedIf(graph, [...quotient, ZERO], xor(graph, ourSign, theirSign)),
    remainder: negatedIf(graph, [...remainder, ZERO], ourSign),
  };
}

/** Rounds a signed quotient down instead, which gives the remainder the divisor's sign. */
function roundedDown(graph: GateGraph, division: Division, dividend: Net[], divisor: Net[], width: number): Division {
  const signsDiffer = xor(graph, dividend[dividend.length - 1], divisor[divisor.length - 1]);
  const isTooHigh = and(graph, signsDiffer, isNonzero(graph, division.remainder));
  const adjusted = (word: Net[], change: Net[]): Net[] => {
    const addend = extended(change, width, true).map((net) => and(graph, net, isTooHigh));
    return add(graph, extended(word, width, true), addend, ZERO).sums;
  };
  return { quotient: adjusted(division.quotient, [ONE]), remainder: adjusted(division.remainder, divisor) };
}

/** The result is x where the divisor is 0. */
function divider(result: keyof Division, roundsDown: boolean): (cell: CellView) => { Y: Net[] } {
  return (cell) => {
    const { graph } = cell;
    const [dividend, divisor] = [cell.bus('A'), cell.bus('B')];
    const width = cell.bus('Y').length;
    const isDefined = isNonzero(graph, divisor);
    if (isDefined === ZERO) return { Y: range(width).map(() => UNKNOWN) };
    const signed = cell.flag('A_SIGNED') && cell.flag('B_SIGNED');
    let division = (signed ? divideSigned : divideUnsigned)(graph, dividend, divisor);
    if (signed && roundsDown) division = roundedDown(graph, division, dividend, divisor, width);
    const word = extended(division[result], width, signed);
    return { Y: isDefined === ONE ? word : word.map((net) => graph.add(mux(isDefined, net, UNKNOWN))) };
  };
}

export const DIVISION_CELLS = {
  $div: divider('quotient', false),
  $mod: divider('remainder', false),
  $divfloor: divider('quotient', true),
  $modfloor: divider('remainder', true),
};
