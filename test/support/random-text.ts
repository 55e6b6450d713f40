import { range } from '../../engine/support/arrays.ts';
import { Random } from '../../engine/support/random.ts';

const ARITHMETIC = ['+', '-', '*'];
const BITWISE = ['&', '|', '^', '~^'];
export const SHIFTS = ['<<', '>>', '<<<', '>>>'];
const RELATIONS = ['<', '<=', '>', '>=', '==', '!=', '&&', '||'];

/** Writes random Verilog expressions of the inputs `a`, `b` and `c`. */
export class RandomText {
  readonly random: Random;
  /** The signals that an expression may read besides the inputs. */
  operands: string[] = [];

  constructor(seed) {
    this.random = new Random(seed);
  }

  pick(choices) {
    return this.random.pick(choices);
  }

  below(count) {
    return this.random.below(count);
  }

  digits(width, alphabet) {
    return range(width)
      .map(() => this.pick([...alphabet]))
      .join('');
  }

  literal(withX, width = 1 + this.below(5)) {
    return `${width}'${this.pick(['', '', 's'])}b${this.digits(width, withX ? '0011x' : '01')}`;
  }

  expression(depth, withX) {
    if (depth === 0 || this.random.chance(0.25))
      return this.pick([
        'a',
        'b',
        'b',
        'c',
        'a[2:1]',
        'b[0]',
        this.literal(withX),
        this.literal(withX),
        ...this.operands,
      ]);
    const operand = () => this.expression(depth - 1, withX);
    const known = () => this.expression(depth - 1, false);
    return this.pick([
      () => `(${operand()} ${this.pick(ARITHMETIC)} ${operand()})`,
      () => `(${operand()} ${this.pick(BITWISE)} ${operand()})`,
      () => `(${operand()} ${this.pick(SHIFTS)} ${operand()})`,
      () => `(${known()} ${this.pick(RELATIONS)} ${known()})`,
      // Braces keep a divider from growing with its context, as Yosys is slow to build a wide one.
      () =>
        `{${this.pick(['a', 'b'])} ${this.pick(['/', '%'])} ${this.pick(withX ? ['b', 'c'] : ["3'd3", "3'sd3", "-3'sd2"])}}`,
      () => `(${this.pick(['-', '~', '!', '&', '|', '^'])}${operand()})`,
      () => `(${operand()} ? ${operand()} : ${operand()})`,
      () => `${this.pick(['$signed', '$unsigned'])}(${operand()})`,
      () => `{${operand()}, ${operand()}}`,
      () => `{2{${operand()}}}`,
    ])();
  }
}

/** The seeds in a text such as `1-100,250`. */
export function seedsIn(text) {
  return text.split(',').flatMap((part) => {
    const [first, last = first] = part.split('-').map(Number);
    return range(last - first + 1).map((index) => first + index);
  });
}
