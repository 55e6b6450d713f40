import { range } from '../../../support/arrays.ts';
import { bitsOf } from '../yosys-json.ts';
import { DIVISION_CELLS } from './division.ts';
import { type CellView, type GateGraph, type Net, ONE, ZERO } from './gates.ts';
import { add, and, extended, not, xor } from './words.ts';

/** Gives the nets of a cell's output pins. `delayOf` estimates when a net settles, in no particular unit. */
type Lowering = (cell: CellView, delayOf: (net: Net) => number) => Record<string, Net[]>;

/** A number to be added, and when it is ready. */
interface Term {
  bits: Net[];
  delay: number;
}

/** What one more adder on a path adds to its delay. The chains of a sum of sums overlap, so that is little. */
const ADDER_DELAY = 2;

function operands(cell: CellView, width: number): Net[][] {
  const signed = cell.flag('A_SIGNED') && cell.flag('B_SIGNED');
  return ['A', 'B'].map((pin) => extended(cell.bus(pin), width, signed));
}

const alu: Lowering = (cell) => {
  const { graph } = cell;
  const [a, plainB] = operands(cell, cell.bus('Y').length);
  const subtracts = cell.bit('BI');
  const b = plainB.map((net) => xor(graph, net, subtracts));
  const { sums, carries } = add(graph, a, b, cell.bit('CI'));
  return { Y: sums, CO: carries, X: a.map((net, bit) => xor(graph, net, b[bit])) };
};

/** One number is greater than another where adding the other's complement to it gives a carry. */
function comparison(greater: 'A' | 'B', orEqual: boolean): Lowering {
  return (cell) => {
    const { graph } = cell;
    const width = Math.max(1, cell.bus('A').length, cell.bus('B').length);
    const both = operands(cell, width);
    if (cell.flag('A_SIGNED') && cell.flag('B_SIGNED'))
      for (const bits of both) bits[width - 1] = not(graph, bits[width - 1]);
    const [high, low] = greater === 'A' ? both : both.toReversed();
    const { carries } = add(
      graph,
      high,
      low.map((net) => not(graph, net)),
      orEqual ? ONE : ZERO,
    );
    return { Y: extended(carries.slice(-1), cell.bus('Y').length, false) };
  };
}

/** A sum of many terms, with adders of two operands each. Those take half the cells of a tree of full adders. */
class Sum {
  private readonly terms: Term[] = [];
  /** Single bits of weight one, which go into the adders' carry inputs. */
  private readonly ones: Net[] = [];
  private constant = 0n;
  private readonly graph: GateGraph;
  private readonly width: number;

  constructor(graph: GateGraph, width: number) {
    this.graph = graph;
    this.width = width;
  }

  addend(bits: Net[], negated: boolean, delay: number): void {
    const own = negated ? bits.map((net) => not(this.graph, net)) : bits;
    if (negated) this.constant += 1n;
    this.push(own, delay);
  }

  /** A row for each bit of one factor. A bit of negative weight is added as its complement, less a constant. */
  product(factors: Net[][], signed: boolean, negated: boolean, delay: number): void {
    const count = (bits: Net[]): number => bits.filter((net) => net !== ZERO).length;
    const [b, a] = factors.toSorted((x, y) => count(x) - count(y));
    b.forEach((multiplier, shift) => {
      const row = range(this.width).map((weight) => {
        const bit = and(this.graph, a[weight - shift] ?? ZERO, multiplier);
        const isSignBit = signed && (weight - shift === a.length - 1) !== (shift === b.length - 1);
        if (bit === ZERO || isSignBit === negated) return bit;
        this.constant -= 1n << BigInt(weight);
        return not(this.graph, bit);
      });
      this.push(row, delay + 1);
    });
  }

  /** Adds the two earliest terms, until one is left. */
  total(): Net[] {
    const { terms, ones, width } = this;
    const constant = BigInt.asUintN(width, this.constant);
    const carriesLeft = Math.max(0, terms.length - 1 - ones.length);
    if (constant <= carriesLeft) for (let count = 0; count < constant; count++) ones.push(ONE);
    else terms.unshift({ bits: range(width).map((bit) => Number((constant >> BigInt(bit)) & 1n)), delay: 0 });
    while (terms.length === 0 || ones.length >= terms.length)
      terms.push({ bits: extended(ones.splice(0, 1), width, false), delay: 0 });
    while (terms.length > 1) {
      const [a, b] = terms.sort((x, y) => x.delay - y.delay).splice(0, 2);
      terms.push({ bits: add(this.graph, a.bits, b.bits, ones.pop() ?? ZERO).sums, delay: b.delay + ADDER_DELAY });
    }
    return terms[0].bits;
  }

  private push(bits: Net[], delay: number): void {
    if (bits.every((net) => net <= ONE)) bits.forEach((net, bit) => (this.constant += BigInt(net) << BigInt(bit)));
    else if (bits.every((net, bit) => bit === 0 || net === ZERO)) this.ones.push(bits[0]);
    else this.terms.push({ bits, delay });
  }
}

/** A pin that holds several numbers, whose widths a parameter lists in 16 bits each. */
function numbersOn(cell: CellView, pin: string, countParameter: string): Net[][] {
  const valueOf = (bits: string[]): number => parseInt(bits.toReversed().join(''), 2);
  const widths = bitsOf(cell.parameters[`${pin}_WIDTHS`]);
  let end = 0;
  return range(valueOf(bitsOf(cell.parameters[countParameter]))).map((index) =>
    cell.bus(pin).slice(end, (end += valueOf(widths.slice(16 * index, 16 * index + 16)))),
  );
}

const sumOfProducts: Lowering = (cell, delayOf) => {
  const width = cell.bus('Y').length;
  const sum = new Sum(cell.graph, width);
  const latest = (bits: Net[]): number => bits.reduce((delay, net) => Math.max(delay, delayOf(net)), 0);
  const [left, right] = ['A', 'B'].map((pin) => numbersOn(cell, pin, 'NPRODUCTS'));
  left.forEach((a, index) => {
    const factors = [a, right[index]];
    sum.product(factors, cell.flag('A_SIGNED', index), cell.flag('PRODUCT_NEGATED', index), latest(factors.flat()));
  });
  numbersOn(cell, 'C', 'NADDENDS').forEach((bits, index) =>
    sum.addend(extended(bits, width, cell.flag('C_SIGNED', index)), cell.flag('ADDEND_NEGATED', index), latest(bits)),
  );
  return { Y: sum.total() };
};

/** The cells of Yosys that we read as ripple adders, for a family's carry chains. */
export const ARITHMETIC_CELLS: ReadonlyMap<string, Lowering> = new Map(
  Object.entries({
    ...DIVISION_CELLS,
    $alu: alu,
    $macc_v2: sumOfProducts,
    $gt: comparison('A', false),
    $ge: comparison('A', true),
    $lt: comparison('B', false),
    $le: comparison('B', true),
  }),
);

/** Estimates when each net settles, from the word-wide cells before it. */
export function delayEstimate(cells: readonly CellView[]): (net: Net) => number {
  const drivers = new Map(cells.flatMap((cell) => cell.bus('Y').map((net) => [net, cell] as const)));
  const delays = new Map<CellView, number>();
  const DEEPEST = 500;
  const delayOf = (net: Net, depth: number): number => {
    const cell = drivers.get(net);
    if (!cell || depth > DEEPEST) return 0;
    if (!delays.has(cell)) {
      delays.set(cell, 0);
      const inputs = ['A', 'B', 'C', 'S'].flatMap((pin) => cell.bus(pin));
      const own = ARITHMETIC_CELLS.has(cell.type) ? 2 * ADDER_DELAY : 1 + Math.log2(1 + cell.bus('S').length) / 2;
      delays.set(cell, own + inputs.reduce((latest, input) => Math.max(latest, delayOf(input, depth + 1)), 0));
    }
    return delays.get(cell) ?? 0;
  };
  return (net) => delayOf(net, 0);
}
