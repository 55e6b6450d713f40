// The checkers of dividers. Long division is proved a step at a time, and a product with a reciprocal by its error.
import { FALSE, type Literal } from '../../network/aig.ts';
import { known } from '../../network/ternary.ts';
import { constantValue, narrowed, resized, type Word, wordKey } from '../../network/words.ts';
import { allOf, BitLevel, Questions, type ClaimVerdict } from '../bit-level.ts';
import { unsigned } from '../builder.ts';
import { type Design, inputsOf, type Patch } from '../design.ts';
import { operandOn, sumOf } from '../sums.ts';
import type { JsonBit, JsonCell } from '../yosys-json.ts';

/** How a patch divides two unsigned numbers. */
export interface Division {
  dividend: JsonBit[];
  divisor: JsonBit[];
  quotient: JsonBit[];
  remainder: JsonBit[];
  /** Of long division: what is left after each bit of the dividend, the highest first. */
  rests?: JsonBit[][];
}

export const isDivider = ({ type }: JsonCell): boolean => /^\$(div|mod)(floor)?$/.test(type);
export const operandsOf = (cell: JsonCell): Word[] => ['A', 'B'].map((pin) => narrowed(operandOn(cell, pin)));
export const hasUnknownBits = ({ bits }: Word): boolean => bits.includes('x') || bits.includes('z');

/** A patch's logic, cut at some nets and at all that it reads. */
class Part {
  readonly questions: Questions;
  readonly logic: BitLevel;

  constructor(patch: Patch, design: Design, cut: readonly JsonBit[], variables: number) {
    const [questions, isCut] = [new Questions(variables), new Set(cut)];
    this.questions = questions;
    this.logic = new BitLevel(questions, design, {
      driverOf: (net) => patch.driverOf(net),
      given: (net) => (isCut.has(net) ? known(questions.newVariable()) : undefined),
    });
  }

  literalsOf(word: Word, width = word.bits.length): Literal[] {
    return resized(word, width).map((bit) => this.logic.valueOf(bit).value);
  }

  negatedIf(word: readonly Literal[], condition: Literal): Literal[] {
    const { questions } = this;
    return questions
      .add(
        word.map((bit) => questions.aig.xor(bit, condition)),
        [],
        condition,
      )
      .slice(0, -1);
  }

  /** Whether some bits have some values, with zeros above the shorter of the two, wherever an assumption holds. */
  gives(bits: readonly JsonBit[], wanted: readonly Literal[], assumption: Literal): ClaimVerdict {
    const { questions, logic } = this;
    const faults = resized(unsigned(bits), Math.max(bits.length, wanted.length)).map((bit, at) =>
      questions.differs(logic.valueOf(bit), wanted[at] ?? FALSE),
    );
    return questions.isNever(questions.aig.and(assumption, questions.aig.orAll(faults)));
  }
}

/** Each step takes the divisor off if it fits, which keeps the rest below the divisor. */
function isLongDivision(
  { dividend, divisor, quotient, remainder, rests = [] }: Division,
  partFor: (cut: JsonBit[]) => Part,
): ClaimVerdict {
  const lastRest = rests.at(-1) ?? [];
  if (rests.length !== dividend.length || quotient.length !== rests.length || `${lastRest}` !== `${remainder}`)
    return false;
  return allOf(rests.keys(), (step) => {
    const [earlier, at] = [rests[step - 1] ?? [], dividend.length - 1 - step];
    const part = partFor([dividend[at], ...earlier, ...divisor]);
    const { questions } = part;
    const width = Math.max(earlier.length + 1, divisor.length);
    const complement = part.literalsOf(unsigned(divisor), width).map((bit) => bit ^ 1);
    const lessDivisor = (bits: JsonBit[]): Literal[] =>
      questions.add(part.literalsOf(unsigned(bits), width), complement, 1);
    const difference = lessDivisor([dividend[at], ...earlier]);
    const fits = difference[width];
    const rest = part
      .literalsOf(unsigned([dividend[at], ...earlier]), width)
      .map((bit, own) => questions.aig.mux(fits, difference[own], bit));
    return part.gives([quotient[at], ...rests[step]], [fits, ...rest], lessDivisor(earlier)[width] ^ 1);
  });
}

/** `(x * m) >> s` is `x / d` if `m * d` passes `2 ** s` by so little that no `x` makes a whole `2 ** s` of the excess. */
function isProduct({ dividend, divisor, quotient, remainder }: Division, patch: Patch): boolean {
  const [product, rest] = [quotient, remainder].map(([first]) => sumOf(patch.driverOf(first)));
  const constant = constantValue(unsigned(divisor));
  if (!product || !rest || !constant) return false;
  const [{ weight }, shift] = [product.terms[0], product.output.length - quotient.length];
  const [most, power] = [(1n << BigInt(dividend.length)) - 1n, 1n << BigInt(shift)];
  const termsKey = ({ terms }: typeof rest): string =>
    terms.map((term) => `${term.weight} ${term.factors.map(wordKey)}`).join();
  const [x, q] = [dividend, quotient].map((bits) => wordKey(unsigned(bits)));
  const excess = weight * constant - power;
  return (
    termsKey(product) === `${weight} ${x}` &&
    termsKey(rest) === `1 ${x},${-constant} ${q}` &&
    `${product.output.slice(shift)} ${rest.output}` === `${quotient} ${remainder}` &&
    excess >= 0n &&
    excess * most < power &&
    (weight * most) >> BigInt(product.output.length) === 0n &&
    1n << BigInt(remainder.length) >= constant
  );
}

/**
 * Whether a patch gives the quotients and the remainders that it removes, wherever the divisor is not 0. The magnitudes are
 * divided as `division` says or, without one, by a shift. The signs are then as Verilog has them.
 */
export function keepsDivision(patch: Patch, division: Division | undefined, design: Design): ClaimVerdict {
  const variables = [...patch.removed, ...patch.added.values()].reduce(
    (sum, cell) => sum + inputsOf(cell).length + cell.connections.Y.length,
    0,
  );
  const partFor = (cut: JsonBit[]): Part => new Part(patch, design, cut, variables);
  const givesResult = (cell: JsonCell): ClaimVerdict => {
    const [words, { Y }] = [operandsOf(cell), cell.connections];
    if (words.some(hasUnknownBits)) return true;
    const width = Math.max(Y.length, ...words.map(({ bits }) => bits.length + 1));
    const signsIn = (part: Part): Literal[] => words.map((word) => part.literalsOf(word, width)[width - 1]);
    const magnitudesIn = (part: Part): Literal[][] =>
      words.map((word, at) => part.negatedIf(part.literalsOf(word, width), signsIn(part)[at]));
    const first = partFor([]);
    const hasOperands = allOf(division ? [division.dividend, division.divisor].entries() : [], ([at, bits]) =>
      first.gives(bits, magnitudesIn(first)[at], 1),
    );

    const part = partFor(division ? [...division.quotient, ...division.remainder] : []);
    const { questions } = part;
    const { aig } = questions;
    const [[dividend, divisor], [ourSign, theirSign]] = [magnitudesIn(part), signsIn(part)];
    const shift = divisor.indexOf(1);
    if (!division && divisor.some((bit, at) => bit !== Number(at === shift))) return false;
    const [quotient, remainder] = division
      ? [division.quotient, division.remainder].map((bits) => part.literalsOf(unsigned(bits), width))
      : [dividend.map((_, at) => dividend[at + shift] ?? FALSE), dividend.map((bit, at) => (at < shift ? bit : FALSE))];
    const isQuotient = cell.type.startsWith('$div');
    const signsDiffer = aig.xor(ourSign, theirSign);
    const result = isQuotient ? part.negatedIf(quotient, signsDiffer) : part.negatedIf(remainder, ourSign);
    const roundsDown = cell.type.endsWith('floor') ? aig.and(signsDiffer, aig.orAll(remainder)) : FALSE;
    const change = part.literalsOf(words[1], width).map((bit) => aig.and(isQuotient ? 1 : bit, roundsDown));
    const wanted = questions.add(result, change, FALSE).slice(0, Y.length);
    return (
      hasOperands &&
      part.gives(
        Y.map((net) => patch.merged.get(net) ?? 'x'),
        wanted,
        aig.orAll(divisor),
      )
    );
  };
  const divides = !division || (division.rests ? isLongDivision(division, partFor) : isProduct(division, patch));
  return divides && patch.removed.every(isDivider) && allOf(patch.removed, givesResult);
}

/** Whether a patch gives `x / (a * b)` as `(x / a) / b`, from a divider that gives all of `x / a`. */
export function keepsQuotient({ removed: [cell, ...others], merged, added }: Patch, design: Design): boolean {
  const [second, ...more] = added.values();
  const first = design.driverOf(second.connections.A[0]);
  if (
    !first ||
    first === cell ||
    others.length + more.length > 0 ||
    [cell, first, second].some(({ type }) => type !== '$div')
  )
    return false;
  const [[x, product], [sameX, a], [part, b]] = [cell, first, second].map(operandsOf);
  const [whole = 0n, ours = 0n, theirs = 0n] = [product, a, b].map(constantValue);
  return (
    !x.signed &&
    ours > 0n &&
    theirs > 0n &&
    whole === ours * theirs &&
    wordKey(x) === wordKey(sameX) &&
    wordKey(part) === wordKey(unsigned(first.connections.Y)) &&
    (((1n << BigInt(x.bits.length)) - 1n) / ours) >> BigInt(part.bits.length) === 0n &&
    cell.connections.Y.every((net, at) => merged.get(net) === (second.connections.Y[at] ?? 'x'))
  );
}
