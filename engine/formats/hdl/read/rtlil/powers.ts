// Yosys has no gates for `**`. It is built here by squaring, with one product for each bit of the exponent that can be 1.
import type { Statement } from './rtlil.ts';
import { type RtlilBit, HIGH, LOW, RtlilSignals, typeOf, UNKNOWN } from './signals.ts';

const bitsOf = (value: bigint, width: number): RtlilBit[] =>
  Array.from({ length: width }, (_, at) => ((value >> BigInt(at)) & 1n ? HIGH : LOW));

/** Undefined unless every bit is 0 or 1. */
function valueOf(bits: readonly RtlilBit[]): bigint | undefined {
  if (bits.some((bit) => bit !== LOW && bit !== HIGH)) return undefined;
  return bits.reduceRight((value, bit) => 2n * value + BigInt(bit === HIGH), 0n);
}

export function lowerPowers(module: Statement): void {
  const cells = module.body.filter((line) => line.keyword === 'cell' && typeOf(line) === '$pow');
  if (cells.length === 0) return;
  const signals = new RtlilSignals(module);
  for (const cell of cells) signals.connect(signals.pin(cell, 'Y'), powerOf(cell, signals));
  module.body = module.body.filter((line) => !cells.includes(line));
  signals.finish();
}

function powerOf(cell: Statement, signals: RtlilSignals): RtlilBit[] {
  const [given, exponent, { length: width }] = ['A', 'B', 'Y'].map((pin) => signals.pin(cell, pin));
  const [isSigned, hasSign] = ['A_SIGNED', 'B_SIGNED'].map((name) => /1$/.test(cell.valueOf(name)));
  const one = bitsOf(1n, width);
  const base = one.map((_, at) => given[at] ?? (isSigned ? given[given.length - 1] : LOW));
  const choose = (select: RtlilBit, whenOne: RtlilBit[], whenZero: RtlilBit[]): RtlilBit[] =>
    select === HIGH ? whenOne : signals.mux(select, whenOne, whenZero);
  const times = (a: RtlilBit[], b: RtlilBit[]): RtlilBit[] => {
    const [left, right] = [a, b].map(valueOf);
    if (left !== undefined && right !== undefined) return bitsOf(left * right, width);
    if (left === 1n) return b;
    // A factor that is 0 or a power of two only moves the bits.
    if (right === undefined || (right & (right - 1n)) !== 0n) return signals.operate('$mul', width, [a, b], isSigned);
    return a.map((_, at) => (right === 0n ? LOW : (a[at - b.indexOf(HIGH)] ?? LOW)));
  };

  const sign = hasSign ? exponent[exponent.length - 1] : LOW;
  const magnitude = hasSign ? exponent.slice(0, -1) : exponent;
  let [power, square] = [one, base];
  for (const [at, bit] of magnitude.slice(0, magnitude.findLastIndex((one) => one !== LOW) + 1).entries()) {
    // After as many squarings as it has bits, an odd number is 1 and an even one 0.
    if (at > 0 && at <= width) square = times(square, square);
    if (bit !== LOW) power = choose(bit, times(power, square), power);
  }
  if (sign === LOW) return power;
  // A negative exponent gives x for a base of 0, and 0 for any other but 1 and -1.
  const equals = (value: bigint): RtlilBit => signals.test('$eq', given, bitsOf(value, given.length));
  const isUnit = isSigned ? signals.test('$or', [equals(1n)], [equals(-1n)]) : equals(1n);
  const fraction = one.map(() => LOW);
  const undefinedPower = one.map(() => UNKNOWN);
  return choose(sign, choose(isUnit, power, choose(equals(0n), undefinedPower, fraction)), power);
}
