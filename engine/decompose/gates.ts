import type { Literal } from '../network/aig.ts';
import type { Draft, Gate } from './draft.ts';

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

/** An OR. Operands that are ORs for no one else are taken apart, and all their terms packed anew. */
export function or(draft: Draft, a: Literal, b: Literal, fanout = 1): Literal {
  if (a <= 1 || b <= 1) return a === 1 || b === 1 ? 1 : a | b;
  const terms = [a, b].flatMap((literal) => (literal & 1 ? undefined : draft.privateGate(literal)?.terms) ?? literal);
  const kept = terms.length > MOST_REPACKED_TERMS ? [a, b] : terms;
  const whole = packTerms(draft, kept, fanout);
  (draft.gateOf(whole >> 1) as Gate).terms = kept;
  return whole;
}

/** Bin packing, level by level as in Chortle: the fullest early LUT takes in what fits, and is then a pin of a later one. */
function packTerms(draft: Draft, literals: readonly Literal[], fanout: number): Literal {
  const asPin = (literal: Literal, level: number): Term => ({ literal, pins: [literal >> 1], level: level + 1 });
  const termOf = (literal: Literal): Term => {
    const gate = draft.privateGate(literal);
    return gate ? { literal, pins: gate.cut, level: gate.level } : asPin(literal, draft.level(literal));
  };
  const terms = literals.map(termOf);
  while (terms.length > 2) {
    terms.sort((a, b) => a.level - b.level || b.pins.length - a.pins.length);
    const [first] = terms;
    const fits = ({ pins, level }: Term): boolean =>
      (level === first.level || draft.goal === 'area') &&
      pins.reduce((count, pin) => count + Number(!first.pins.includes(pin)), first.pins.length) <= draft.lutSize;
    const partner = terms.findIndex((term) => term !== first && fits(term));
    if (partner < 0) terms[0] = asPin(first.literal, first.level);
    else terms[0] = termOf(draft.gate([first.literal, terms.splice(partner, 1)[0].literal], OR_ROWS));
  }
  return draft.gate([terms[0].literal, terms[1].literal], OR_ROWS, fanout);
}

export function mux(draft: Draft, select: Literal, whenOne: Literal, whenZero: Literal, fanout = 1): Literal {
  if (whenOne === whenZero) return whenOne;
  if (whenOne <= 1) return or(draft, select, whenZero ^ whenOne ^ 1, fanout) ^ whenOne ^ 1;
  if (whenZero <= 1) return mux(draft, select ^ 1, whenZero, whenOne, fanout);
  if (draft.lutSize === 2 && whenOne >> 1 === whenZero >> 1) return draft.gate([select, whenZero], XOR_ROWS, fanout);
  if (draft.lutSize === 2) return or(draft, mux(draft, select, whenOne, 0), mux(draft, select, 0, whenZero), fanout);
  return relay(draft, select, whenOne, whenZero, fanout) ?? draft.gate([whenZero, whenOne, select], MUX_ROWS, fanout);
}

/** A 4:1 multiplexer fits two LUT4s, where the first hands on the inner select whenever its data is not wanted. */
function relay(draft: Draft, outer: Literal, whenOne: Literal, whenZero: Literal, fanout: number): Literal | undefined {
  if (draft.lutSize !== 4) return undefined;
  const [one, zero] = [loneMux(draft, whenOne), loneMux(draft, whenZero)];
  if (!one || !zero || one[2] !== zero[2]) return undefined;
  const first = draft.gate([...zero, outer], RELAY_ROWS);
  const second = draft.gate([one[0], one[1], first, outer ^ 1], RELAY_ROWS, fanout);
  const plainLevel = 1 + Math.max(draft.level(whenOne), draft.level(whenZero), draft.level(outer));
  return draft.goal === 'depth' && draft.level(second) > plainLevel ? undefined : second;
}

/** Of a multiplexer that would be a LUT of its own for one reader: its data, and its uncomplemented select. */
function loneMux(draft: Draft, literal: Literal): Literal[] | undefined {
  const gate = draft.privateGate(literal);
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
