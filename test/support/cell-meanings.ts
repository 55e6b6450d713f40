// What each word-level cell gives, said on numbers and apart from the gates that the engine makes of it.
import { isSet } from '../../engine/word/yosys-json.ts';

const numberOf = (digits, signed) => {
  const value = BigInt(`0b0${digits.toReversed().join('')}`);
  return signed ? BigInt.asIntN(digits.length, value) : value;
};
const onesIn = (digits) => digits.filter((digit) => digit === 1).length;

/** The result of a cell, lowest bit first, from the 0s and 1s on its pins. A bit that the cell leaves open is 'x'. */
export function meaningOf({ type, parameters = {}, connections: { Y } }, { A, B = [], S = [], CI = [], BI = [] }) {
  const [signedA, signedB] = ['A_SIGNED', 'B_SIGNED'].map((name) => isSet(parameters[name]));
  const signed = signedA && (signedB || B.length === 0);
  const [a, b, s] = [numberOf(A, signed), numberOf(B, signed), Number(numberOf(S, false))];
  const extended = BigInt.asUintN(Math.max(A.length, Y.length), numberOf(A, signedA));
  const [distance, offset] = [numberOf(B, false), numberOf(B, signedB)];
  const wordOf = (digits, index) => digits.slice(index * Y.length, (index + 1) * Y.length);
  const adder = () => {
    const other = isSet(parameters.SUBTRACTS) ? ~offset : offset;
    return numberOf(A, signedA) + BigInt(S[0]) * ((other + BigInt(CI[0])) << BigInt(parameters.SHIFT));
  };
  const meanings = {
    pos: () => a,
    buf: () => a,
    neg: () => -a,
    not: () => ~a,
    and: () => a & b,
    or: () => a | b,
    xor: () => a ^ b,
    xnor: () => ~(a ^ b),
    add: () => a + b,
    sub: () => a - b,
    mul: () => a * b,
    div: () => (b === 0n ? Y.map(() => 'x') : a / b),
    mod: () => (b === 0n ? Y.map(() => 'x') : a % b),
    alu: () => a + (BI[0] ? ~b : b) + BigInt(CI[0]),
    adder,
    count: () => onesIn(A),
    reduce_and: () => !A.includes(0),
    reduce_or: () => a !== 0n,
    reduce_bool: () => a !== 0n,
    reduce_xor: () => onesIn(A) % 2,
    reduce_xnor: () => 1 - (onesIn(A) % 2),
    logic_not: () => a === 0n,
    logic_and: () => a !== 0n && b !== 0n,
    logic_or: () => a !== 0n || b !== 0n,
    eq: () => a === b,
    ne: () => a !== b,
    eqx: () => a === b,
    nex: () => a !== b,
    lt: () => a < b,
    le: () => a <= b,
    gt: () => a > b,
    ge: () => a >= b,
    shl: () => extended << distance,
    sshl: () => extended << distance,
    shr: () => extended >> distance,
    sshr: () => numberOf(A, signedA) >> distance,
    shift: () => extended >> offset,
    shiftx: () => Y.map((_, at) => A[at + Number(offset)] ?? 'x'),
    mux: () => (s ? B : A),
    bwmux: () => S.map((select, at) => (select ? B : A)[at]),
    pmux: () => (onesIn(S) > 1 ? Y.map(() => 'x') : s ? wordOf(B, S.indexOf(1)) : A),
    bmux: () => wordOf(A, s),
    demux: () => numberOf(A, false) << BigInt(s * A.length),
  };
  const result = meanings[type.slice(1)]();
  return Array.isArray(result) ? result : Y.map((_, at) => Number((BigInt(result) >> BigInt(at)) & 1n));
}
