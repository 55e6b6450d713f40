import type { Literal } from '../network/aig.ts';
import type { LutPacker, PackedGate } from './lut-packer.ts';

/** Over [picked by 0, picked by 1, select]. */
const MUX_ROWS = Uint8Array.of(0, 1, 0, 1, 0, 0, 1, 1);
const OR_ROWS = Uint8Array.of(0, 1, 1, 1);
const XOR_ROWS = Uint8Array.of(0, 1, 1, 0);
/** Over [a, b, inner, outer]: `inner` itself where `outer` is 1, else the choice that it makes of a and b. */
const RELAY_ROWS = Uint8Array.of(...MUX_ROWS, 0, 0, 0, 0, 1, 1, 1, 1);
const MOST_REPACKED_TERMS = 16;

/** A term of an OR, as the pins that it takes in a LUT of some level. */
interface Term {
  literal: Literal;
  pins: readonly number[];
  level: number;
}

/** An OR. An operand that is itself an OR with no other reader is flattened, and all the terms are packed again. */
export function or(packer: LutPacker, a: Literal, b: Literal, fanout = 1): Literal {
  if (a <= 1 || b <= 1) return a === 1 || b === 1 ? 1 : a | b;
  const terms = [a, b].flatMap((literal) => (literal & 1 ? undefined : packer.privateGate(literal)?.terms) ?? literal);
  const kept = terms.length > MOST_REPACKED_TERMS ? [a, b] : terms;
  const whole = packTerms(packer, kept, fanout);
  (packer.gateOf(whole >> 1) as PackedGate).terms = kept;
  return whole;
}

/** Bin packing, level by level as in Chortle: the fullest early LUT takes in what fits, and is then a pin of a later one. */
function packTerms(packer: LutPacker, literals: readonly Literal[], fanout: number): Literal {
  const asPin = (literal: Literal, level: number): Term => ({ literal, pins: [literal >> 1], level: level + 1 });
  const termOf = (literal: Literal): Term => {
    const gate = packer.privateGate(literal);
    return gate ? { literal, pins: gate.cut, level: gate.level } : asPin(literal, packer.level(literal));
  };
  const terms = literals.map(termOf);
  while (terms.length > 2) {
    terms.sort((a, b) => a.level - b.level || b.pins.length - a.pins.length);
    const [first] = terms;
    const fits = ({ pins, level }: Term): boolean =>
      (level < first.level + 1 || packer.goal === 'area') &&
      pins.reduce((count, pin) => count + Number(!first.pins.includes(pin)), first.pins.length) <= packer.lutSize;
    const partner = terms.findIndex((term) => term !== first && fits(term));
    if (partner < 0) terms[0] = asPin(first.literal, first.level);
    else terms[0] = termOf(packer.gate([first.literal, terms.splice(partner, 1)[0].literal], OR_ROWS));
  }
  return packer.gate([terms[0].literal, terms[1].literal], OR_ROWS, fanout);
}

export function mux(packer: LutPacker, select: Literal, whenOne: Literal, whenZero: Literal, fanout = 1): Literal {
  if (whenOne === whenZero) return whenOne;
  if (whenOne <= 1) return or(packer, select, whenZero ^ whenOne ^ 1, fanout) ^ whenOne ^ 1;
  if (whenZero <= 1) return mux(packer, select ^ 1, whenZero, whenOne, fanout);
  if (packer.lutSize === 2 && whenOne >> 1 === whenZero >> 1) return packer.gate([select, whenZero], XOR_ROWS, fanout);
  if (packer.lutSize === 2)
    return or(packer, mux(packer, select, whenOne, 0), mux(packer, select, 0, whenZero), fanout);
  return relay(packer, select, whenOne, whenZero, fanout) ?? packer.gate([whenZero, whenOne, select], MUX_ROWS, fanout);
}

/** A 4:1 multiplexer fits two LUT4s, where the first hands on the inner select whenever its data is not wanted. */
function relay(
  packer: LutPacker,
  outer: Literal,
  whenOne: Literal,
  whenZero: Literal,
  fanout: number,
): Literal | undefined {
  if (packer.lutSize !== 4) return undefined;
  const [one, zero] = [loneMux(packer, whenOne), loneMux(packer, whenZero)];
  if (!one || !zero || one[2] !== zero[2]) return undefined;
  const first = packer.gate([...zero, outer], RELAY_ROWS);
  const second = packer.gate([one[0], one[1], first, outer ^ 1], RELAY_ROWS, fanout);
  const plainLevel = 1 + Math.max(packer.level(whenOne), packer.level(whenZero), packer.level(outer));
  return packer.goal === 'depth' && packer.level(second) > plainLevel ? undefined : second;
}

/** Of a multiplexer that would be a LUT of its own for one reader: its data, and its uncomplemented select. */
function loneMux(packer: LutPacker, literal: Literal): Literal[] | undefined {
  const gate = packer.privateGate(literal);
  if (gate?.fanins.length !== 3 || !gate.fanins.every((fanin) => gate.cut.includes(fanin >> 1))) return undefined;
  const { fanins, rows } = gate;
  for (let select = 0; select < 3; select++) {
    for (const zero of [(select + 1) % 3, (select + 2) % 3]) {
      const one = 3 - select - zero;
      const [flipZero, flipOne] = [rows[0], rows[1 << select]];
      const picked = (row: number): number => ((row >> select) & 1 ? (row >> one) ^ flipOne : (row >> zero) ^ flipZero);
      if (!rows.every((value, row) => value === (picked(row) & 1))) continue;
      const data = [fanins[zero] ^ flipZero ^ (literal & 1), fanins[one] ^ flipOne ^ (literal & 1)];
      return [...(fanins[select] & 1 ? data.reverse() : data), fanins[select] & ~1];
    }
  }
  return undefined;
}
