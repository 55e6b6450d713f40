// The checker of the patches that build logic another way. It asks a SAT solver about each bit that they replace.
import { TRUE } from '../network/aig.ts';
import type { Ternary } from '../network/ternary.ts';
import { allOf, BitLevel, Questions, type ClaimVerdict } from './bit-level.ts';
import { type Design, inputsOf, isLogic, outputsOf, type Patch } from './design.ts';
import { controlsKey, flipFlopsOf } from './flip-flops.ts';
import type { Range } from './ranges/intervals.ts';
import { isWithin } from './ranges/invariants.ts';
import { cellsInLoops, type Survey } from './survey.ts';
import type { JsonBit } from './yosys-json.ts';

/** Whether each flip-flop of a patch's removed cells that an added one drives is just as it was. */
export function keepsFlipFlops(patch: Patch, design: Design): boolean {
  const describe = (cells: Iterable<Parameters<typeof flipFlopsOf>[0]>): Map<JsonBit, string> =>
    new Map(
      [...cells]
        .flatMap((cell) => flipFlopsOf(cell, design))
        .map((one) => [one.state, [controlsKey(one), one.data, one.start, one.resetValue].join()]),
    );
  const [before, after] = [describe(patch.removed), describe(patch.added.values())];
  const states = patch.removed.filter((cell) => !isLogic(cell)).flatMap(outputsOf);
  return states.every((net) => !patch.driverOf(net) || (before.has(net) && before.get(net) === after.get(net)));
}

/** Whether the added logic lies in no loop, in which a wrong value could vouch for itself. */
function closesNoLoop(patch: Patch, design: Design): boolean {
  const driverOf = (net: JsonBit): ReturnType<Design['driverOf']> => {
    const source = patch.merged.get(net) ?? net;
    return patch.driverOf(source) ?? design.driverOf(source);
  };
  const loops = cellsInLoops(patch.added.values(), driverOf);
  return [...patch.added.values()].every((cell) => !loops.has(cell));
}

/**
 * Whether each net that a patch replaces has its old value wherever that is known, while some registers are within their
 * `ranges`. The logic is first cut at all that the patch reads. Only where that is not enough does the rest count too.
 */
export function keepsLogic(patch: Patch, design: Design, survey: Survey, ranges: readonly Range[] = []): ClaimVerdict {
  const isReplaced = (net: JsonBit): boolean =>
    patch.merged.has(net) || (patch.driverOf(net) !== undefined && design.driverOf(net) !== undefined);
  const read = new Set<JsonBit>([...[...patch.added.values()].flatMap(inputsOf), ...patch.merged.values()]);
  const checkerFor = (isCut: (net: JsonBit) => boolean): ((net: JsonBit) => ClaimVerdict) => {
    const questions = new Questions(2 * design.netCount);
    const { aig } = questions;
    const free = (net: JsonBit): Ternary | undefined =>
      isCut(net) || !design.driverOf(net)
        ? { value: questions.newVariable(), care: survey.mayBeUnknown(net) ? questions.newVariable() : TRUE }
        : undefined;
    const before = new BitLevel(questions, design, { given: free, hasExclusiveSelects: true });
    const after = new BitLevel(questions, design, {
      driverOf: (net) => patch.driverOf(net),
      given: (net) => (patch.driverOf(net) && !design.driverOf(net) ? undefined : before.valueOf(net)),
    });
    const holds = aig.andAll(
      ranges.map((range) =>
        isWithin(
          aig,
          range.bits.map((bit) => before.valueOf(bit)),
          range,
        ),
      ),
    );
    return (net) => {
      const other = patch.merged.get(net);
      const [ours, theirs] = [
        before.drivenValueOf(net),
        other === undefined ? after.drivenValueOf(net) : after.valueOf(other),
      ];
      return questions.isNever(aig.andAll([holds, ours.care, questions.differs(theirs, ours.value)]));
    };
  };
  if (!keepsFlipFlops(patch, design) || [...patch.merged.values()].some((bit) => patch.merged.has(bit))) return false;
  if (!closesNoLoop(patch, design)) return undefined;
  const near = checkerFor((net) => read.has(net));
  let whole: typeof near | undefined;
  return allOf(
    patch.removed.flatMap(outputsOf).filter(isReplaced),
    (net) => near(net) || (whole ??= checkerFor(() => false))(net),
  );
}
