// The checkers of what holds of a design's registers in every cycle. They go by induction from power-up.
import { type Aig, type Literal, TRUE } from '../../network/aig.ts';
import { known, type Ternary } from '../../network/ternary.ts';
import { allOf, BitLevel, Questions, type ClaimVerdict } from '../bit-level.ts';
import { type Design, outputsOf, type Patch } from '../design.ts';
import { controlsKey, type FlipFlop, flipFlopsOn } from '../flip-flops.ts';
import type { JsonBit } from '../yosys-json.ts';
import type { Interval, Range } from './intervals.ts';

/** Whether some bits are known, and as a number within an interval. */
export function isWithin(aig: Aig, bits: readonly Ternary[], { least, most }: Interval): Literal {
  // With its sign complemented, a signed number is ordered as an unsigned one is.
  const offset = least < 0n ? 1n << BigInt(bits.length - 1) : 0n;
  const digits = bits.map(({ value }, at) => value ^ Number((offset >> BigInt(at)) & 1n));
  const isBeside = (bound: bigint, side: number): Literal =>
    digits.reduce(
      (below, digit, at) =>
        Number((bound >> BigInt(at)) & 1n) === side ? aig.or(digit ^ side, below) : aig.and(digit ^ side, below),
      TRUE,
    );
  return aig.andAll([isBeside(most + offset, 1), isBeside(least + offset, 0), ...bits.map(({ care }) => care)]);
}

const startsOf = (flipFlops: readonly FlipFlop[]): Ternary[] => flipFlops.map(({ start }) => known(Number(start)));

/** The ranges that have been proved of a design. They stay true, since no patch changes what its registers do. */
export class Invariants {
  private readonly proved: Range[] = [];

  get ranges(): readonly Range[] {
    return this.proved;
  }

  /** Those that speak of some nets. */
  on(nets: readonly JsonBit[]): Range[] {
    return this.proved.filter(({ bits }) => nets.includes(bits[0]));
  }

  /**
   * Gives a function that takes a range in if it holds at power-up, and still after any clock edge and any asynchronous
   * reset. It may rely on the earlier ones.
   */
  proverFor(design: Design): (range: Range) => boolean {
    const questions = new Questions(design.netCount);
    const { aig } = questions;
    const logic = new BitLevel(questions, design);
    const holds = (range: Range): Literal =>
      isWithin(
        aig,
        range.bits.map((bit) => logic.valueOf(bit)),
        range,
      );
    return (range) => {
      const flipFlops = flipFlopsOn(range.bits, design);
      const fits =
        ((range.least < 0n ? -range.least - 1n : 0n) | range.most) >>
          BigInt(range.bits.length - Number(range.least < 0n)) ===
        0n;
      if (!flipFlops || !fits || new Set(flipFlops.map(({ clock }) => controlsKey({ clock }))).size > 1) return false;
      const stays = (isClocked: boolean): ClaimVerdict => {
        const next = flipFlops.map((flipFlop) => logic.nextState(flipFlop, isClocked));
        const leaves = aig.and(holds(range), isWithin(aig, next, range) ^ 1);
        const others = (): Literal[] => this.proved.filter(({ bits }) => logic.hasRead(bits[0])).map(holds);
        return (
          questions.isNever(leaves) || (others().length > 0 && questions.isNever(aig.andAll([leaves, ...others()])))
        );
      };
      return (
        isWithin(aig, startsOf(flipFlops), range) === TRUE &&
        allOf([true, false], stays) === true &&
        this.proved.push(range) > 0
      );
    };
  }
}

/** The claim that a new flip-flop is 1 just while a register has a value. */
export interface Flag {
  state: JsonBit;
  bits: JsonBit[];
  value: bigint;
}

/** Whether a patch's flag always is what it claims, and gives the results of the tests that the patch removes. */
export function keepsFlag(
  patch: Patch,
  { state, bits, value }: Flag,
  design: Design,
  ranges: readonly Range[],
): ClaimVerdict {
  const [flag] = flipFlopsOn([state], design, (net) => patch.driverOf(net)) ?? [];
  const flipFlops = flipFlopsOn(bits, design);
  if (!flag || !flipFlops?.every((own) => controlsKey(own) === controlsKey(flag))) return false;
  const questions = new Questions(design.netCount);
  const { aig } = questions;
  const hasValue = (word: readonly Ternary[]): Literal => isWithin(aig, word, { least: value, most: value });
  const before = new BitLevel(questions, design);
  const valuesOf = (nets: readonly JsonBit[]): Ternary[] => nets.map((net) => before.valueOf(net));
  const after = new BitLevel(questions, design, {
    driverOf: (net) => patch.driverOf(net),
    given: (net) =>
      net === state ? known(hasValue(valuesOf(bits))) : patch.driverOf(net) ? undefined : before.valueOf(net),
  });
  const steps = [true, false].map((isClocked) => {
    const next = flipFlops.map((own) => before.nextState(own, isClocked));
    return aig.orAll([
      questions.differs(after.nextState(flag, isClocked), hasValue(next)),
      ...next.map(({ care }) => care ^ 1),
    ]);
  });
  const results = patch.removed.flatMap(outputsOf).map((net) => {
    const other = patch.merged.get(net);
    return other === undefined ? TRUE : questions.differs(after.valueOf(other), before.valueOf(net).value);
  });
  const holds = aig.andAll(ranges.map((range) => isWithin(aig, valuesOf(range.bits), range)));
  if (hasValue(startsOf(flipFlops)) !== Number(flag.start)) return false;
  return allOf([...steps, ...results], (fault) => questions.isNever(aig.and(holds, fault)));
}
