import type { Control } from './gates/gates.ts';
import type { JsonBit } from './yosys-json.ts';
import { type Aig, type Literal, TRUE } from '../network/aig.ts';
import { choose, known, type Ternary } from '../network/ternary.ts';
import type { BitLevel } from './bit-level.ts';
import { type Design, outputsOf, type Patch } from './design.ts';

/** The claim that a register, as an unsigned number, is never above `most`. */
export interface Range {
  bits: JsonBit[];
  most: bigint;
}

/** Whether some bits are known, and as a number no more than a bound. */
function isAtMost(aig: Aig, bits: readonly Ternary[], most: bigint): Literal {
  const fits = bits.reduce(
    (below, { value }, at) => ((most >> BigInt(at)) & 1n ? aig.or(value ^ 1, below) : aig.and(value ^ 1, below)),
    TRUE,
  );
  return aig.andAll([fits, ...bits.map(({ care }) => care)]);
}

/** Whether a range holds at power-up, and still after any clock edge and any asynchronous reset. */
export function holdsAlways({ bits, most }: Range, design: Design, logic: BitLevel): boolean {
  const { aig } = logic;
  const flipFlops = bits.flatMap((bit) => logic.registerOn(bit) ?? []);
  const edges = new Set(flipFlops.map(({ register: { clock, trigger } }) => `${trigger} ${clock}`));
  if (flipFlops.length < bits.length || edges.size > 1 || !/^(rising|falling)/.test([...edges][0])) return false;
  // A flip-flop without an initial value may power up to its reset value.
  const start = flipFlops.reduce(
    (sum, { register }, at) =>
      sum | (BigInt(design.initialValueOf(bits[at]) ?? register.reset?.value ?? false) << BigInt(at)),
    0n,
  );
  const states = bits.map((bit) => logic.valueOf(bit));
  const after = (isClocked: boolean): Ternary[] =>
    flipFlops.map(({ register: { data, enable, reset }, valueOf }, at) => {
      const pick = ({ net, activeHigh }: Control, active: Ternary, idle: Ternary): Ternary =>
        activeHigh ? choose(aig, valueOf(net), active, idle) : choose(aig, valueOf(net), idle, active);
      const loaded = !isClocked ? states[at] : enable ? pick(enable, valueOf(data), states[at]) : valueOf(data);
      return reset && (isClocked || reset.asynchronous) ? pick(reset, known(Number(reset.value)), loaded) : loaded;
    });
  const holds = isAtMost(aig, states, most);
  return (
    start <= most &&
    [true, false].every((isClocked) => logic.isNever(aig.and(holds, isAtMost(aig, after(isClocked), most) ^ 1)))
  );
}

/** Whether a patch of comparisons gives what it replaces in every state that can be reached. */
export function keepsComparisons(patch: Patch, range: Range, design: Design, logic: BitLevel): boolean {
  const { aig } = logic;
  const holds = isAtMost(
    aig,
    range.bits.map((bit) => logic.valueOf(bit)),
    range.most,
  );
  const isSame = patch.removed.every((cell) => {
    const other = patch.driverOf(outputsOf(cell)[0]);
    if (!other || ![cell, other].every(({ type }) => /^\$(eq|ne|[lg][te])$/.test(type))) return false;
    const [ours, theirs] = [cell, other].map((one) => logic.valueOfCell(one));
    const differs = aig.or(aig.xor(ours.value, theirs.value), theirs.care ^ 1);
    return String(cell.connections.Y) === String(other.connections.Y) && logic.isNever(aig.and(holds, differs));
  });
  return isSame && holdsAlways(range, design, logic);
}
