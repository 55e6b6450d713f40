import { lowestBit, popcount, VARIABLE_WORDS, variableWord } from '../../logic/bits.ts';
import { sumColumns } from '../../network/adders.ts';
import { Aig, compact, copyCones, type Literal, TRUE } from '../../network/aig.ts';
import type { Method } from '../../network/method.ts';
import { range } from '../../support/arrays.ts';
import type { Budget } from '../../support/budget.ts';
import { LimitError } from '../../support/errors.ts';
import type { Random } from '../../support/random.ts';
import { type WholeTables, wholeTables } from './whole-tables.ts';

/** Shorter words turn up by chance, and longer ones do not fit a coefficient. */
const BITS = { least: 3, most: 30 };
/** The ways to go on from one column that are followed, of which all but one mostly end at the next. */
const TRIES_PER_BIT = 8;
const WORK_PER_TERM = 50;

/** For each product of at most two inputs, written as a mask of them, its whole coefficient. */
type Polynomial = Map<number, number>;

/** Outputs, each perhaps complemented, that are the low bits of a polynomial's value. */
interface Word {
  bits: { output: number; flip: number }[];
  polynomial: Polynomial;
}

/** A product, perhaps complemented, times a weight above 0. */
interface Term {
  product: number;
  flip: number;
  weight: number;
}

/** A word as it is built. `phases` is the mask of the inputs that its terms read complemented. */
interface Sum extends Pick<Word, 'bits'> {
  terms: Term[];
  phases: number;
  cost: number;
}

/**
 * Finds outputs that are the bits of a quadratic polynomial of the inputs, in any order and phase, and builds them as a
 * tree of adders. Sums, products, squares and counts are such polynomials, and decomposition finds none of their
 * carries. The other outputs keep the file's logic.
 */
export const polynomialMethod: Method = (specification, { variant, budget, random }) => {
  const whole = wholeTables(specification, budget);
  const aig = new Aig(specification.aig.inputCount);
  const outputs = copyCones(specification.aig, specification.values, aig);
  let left = range(outputs.length);
  for (let word = longestWord(whole, left, budget); word.bits.length >= BITS.least;) {
    const { bits } = word;
    const sum = buildSum(aig, whole.inputs, word, variant > 1 ? random : undefined);
    bits.forEach(({ output, flip }, column) => (outputs[output] = sum[column] ^ flip));
    left = left.filter((other) => !bits.some(({ output }) => output === other));
    word = longestWord(whole, left, budget);
  }
  if (left.length === outputs.length) throw new LimitError('no outputs form a polynomial');
  return compact({ aig, outputs });
};

/**
 * Adding a product at weight 2^j flips bit j of a sum where the product is 1. So an output can be the next bit if its XOR
 * with that bit of the sum so far is an XOR of products, which then join the sum.
 */
function longestWord({ inputs, tables }: WholeTables, outputs: readonly number[], budget: Budget): Sum {
  const empty: Word = { bits: [], polynomial: new Map() };
  let best = cheapestSum(empty, 0);
  let tries = TRIES_PER_BIT * outputs.length;
  const width = Math.min(BITS.most, outputs.length);
  const extend = ({ bits, polynomial }: Word, upperBits: readonly Int32Array[]): void => {
    // A bit in the wrong phase may be made up for by many more products.
    if (bits.length >= Math.max(BITS.least, best.bits.length)) {
      budget.charge(WORK_PER_TERM * polynomial.size * inputs.length);
      const sum = cheapestSum({ bits, polynomial }, inputs.length);
      if (bits.length > best.bits.length || sum.cost < best.cost) best = sum;
    }
    if (bits.length === width || tries-- <= 0) return;
    const next = outputs
      .filter((other) => !bits.some(({ output }) => output === other))
      .flatMap((output) => {
        budget.charge(10 + (inputs.length * upperBits[0].length) / 4);
        const difference = tables[output].map((word, at) => word ^ upperBits[0][at]);
        const products = quadraticTerms(difference, inputs.length);
        return products ? { output, products } : [];
      })
      .sort((a, b) => a.products.length - b.products.length);
    for (const { output, products } of next) {
      // A complemented output has the other constant term.
      const others = products.includes(0) ? products.slice(1) : [0, ...products];
      for (const terms of [products, others].sort((a, b) => a.length - b.length)) {
        if (tries <= 0) return;
        const sum = upperBits.map((bit) => bit.slice());
        const grown = new Map(polynomial);
        budget.charge(sum[0].length * (sum.length + terms.length));
        for (const term of terms) {
          addProduct(sum, term);
          grown.set(term, (grown.get(term) ?? 0) + 2 ** bits.length);
        }
        extend({ bits: [...bits, { output, flip: Number(terms === others) }], polynomial: grown }, sum.slice(1));
      }
    }
  };
  extend(
    empty,
    range(width).map(() => new Int32Array(tables[0].length)),
  );
  return best;
}

/** The products whose XOR is a table, in rising order, unless one has more than two inputs. It overwrites the table. */
function quadraticTerms(table: Int32Array, inputCount: number): number[] | undefined {
  for (let input = 0; input < Math.max(5, inputCount); input++) {
    for (let at = 0; at < table.length; at++) {
      if (input < 5) table[at] ^= (table[at] << (1 << input)) & VARIABLE_WORDS[input];
      else if ((at >> (input - 5)) & 1) table[at] ^= table[at ^ (1 << (input - 5))];
    }
  }
  const products: number[] = [];
  for (let at = 0; at < table.length; at++) {
    for (let word = table[at]; word !== 0; word &= word - 1) {
      const product = 32 * at + lowestBit(word);
      if (popcount(product) > 2) return undefined;
      products.push(product);
    }
  }
  return products;
}

function factorsOf(product: number): number[] {
  return product === 0 ? [] : [lowestBit(product), ...factorsOf(product & (product - 1))];
}

/** Adds a product to a sum, which is given as the truth tables of its bits. */
function addProduct(sum: readonly Int32Array[], product: number): void {
  const factors = factorsOf(product);
  for (let at = 0; at < sum[0].length; at++) {
    let carry = factors.reduce((rows, input) => rows & variableWord(input, at), -1);
    for (let bit = 0; bit < sum.length && carry !== 0; bit++) carry &= ~(sum[bit][at] ^= carry);
  }
}

/** The same polynomial of the complement of one input, since x = 1 − x'. */
function withComplemented(polynomial: Polynomial, input: number): Polynomial {
  const result: Polynomial = new Map();
  const add = (product: number, amount: number): unknown =>
    result.set(product, ((result.get(product) ?? 0) + amount) | 0);
  for (const [product, coefficient] of polynomial) {
    add(product & ~(1 << input), coefficient);
    if ((product >> input) & 1) add(product, -coefficient);
  }
  return result;
}

/** A coefficient below 2^width as a number with few ones, which may be negative. */
function signed(coefficient: number, width: number): number {
  const [positive, negative] = [coefficient, -coefficient].map((value) => value & (2 ** width - 1));
  return popcount(negative) < popcount(positive) ? -negative : positive;
}

/** The bits to add up. A negative term is added as its complement, since −x = x' − 1, which changes the constant. */
function termsOf(polynomial: Polynomial, width: number): Term[] {
  let constant = polynomial.get(0) ?? 0;
  const terms = [...polynomial].flatMap(([product, coefficient]): Term[] => {
    const weight = product === 0 ? 0 : signed(coefficient, width);
    constant += Math.min(0, weight);
    return weight === 0 ? [] : [{ product, flip: Number(weight < 0), weight: Math.abs(weight) }];
  });
  return [...terms, { product: 0, flip: 0, weight: constant & (2 ** width - 1) }];
}

/** The word's sum, over the phases of the inputs that leave the fewest bits to add. */
function cheapestSum({ bits, polynomial }: Word, inputCount: number): Sum {
  const sumOf = (of: Polynomial, phases: number): Sum => {
    const terms = termsOf(of, bits.length);
    const cost = terms.reduce((sum, { product, weight }) => sum + (product ? 2 : 1) * popcount(weight), 0);
    return { bits, terms, phases, cost };
  };
  let best = sumOf(polynomial, 0);
  for (let before = Infinity; best.cost < before;) {
    before = best.cost;
    for (let input = 0; input < inputCount; input++) {
      const other = withComplemented(polynomial, input);
      const sum = sumOf(other, best.phases ^ (1 << input));
      if (sum.cost < best.cost) [polynomial, best] = [other, sum];
    }
  }
  return best;
}

function buildSum(aig: Aig, inputs: readonly number[], { bits, terms, phases }: Sum, random?: Random): Literal[] {
  const literals = inputs.map((input, variable) => aig.input(input) ^ ((phases >> variable) & 1));
  random?.shuffle(terms);
  const columns = bits.map((_, column) =>
    terms
      .filter(({ weight }) => (weight >> column) & 1)
      .map(
        ({ product, flip }) => factorsOf(product).reduce((all, input) => aig.and(all, literals[input]), TRUE) ^ flip,
      ),
  );
  return sumColumns(aig, columns);
}
