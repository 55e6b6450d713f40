import { constantValue, constantWord, lowZeros, resized, shiftedUp } from '../../network/words.ts';
import { groupBy } from '../../support/arrays.ts';
import { quoted } from '../../support/text.ts';
import { Builder, unsigned } from '../builder.ts';
import { Patch } from '../design.ts';
import { addRegister, controlsKey, type FlipFlop, flipFlopsOn, mayChange } from '../flip-flops.ts';
import type { WordContext, CheckedPatch } from '../pass.ts';
import type { JsonBit } from '../yosys-json.ts';
import { type Branches, branchesOf, endsOf, termsOn, type Test, testOf } from './counters.ts';
import { keepsFlag } from './invariants.ts';

/** The flag's flip-flop, and the gate that picks its next value. */
const FLAG_LUTS = 0.5;
/** A counter that is tested for more values drives a decoder, whose tests share their LUTs. */
const MOST_VALUES = 4;

/** For one end of the branches to a register: the word that has to be tested, and for what. That is before any constant is added. */
function earlierTest(
  word: JsonBit[],
  { bits, value }: Test,
  { design }: WordContext,
): { word: JsonBit[]; value: bigint } {
  const terms = termsOn(word, design) ?? [];
  const [term, ...others] = terms.filter(({ factors }) => factors.length > 0);
  const shift = term && lowZeros(term.weight);
  const isOffset = term?.factors.length === 1 && others.length === 0 && term.weight === 1n << BigInt(shift);
  const earlier = isOffset ? resized(shiftedUp(term.factors[0], shift), word.length) : word;
  const offset = (isOffset && terms.find(({ factors }) => factors.length === 0)?.weight) || 0n;
  return { word: `${earlier}` === `${bits}` ? bits : earlier, value: BigInt.asUintN(bits.length, value - offset) };
}

function pays(tests: Test[], tree: Branches, context: WordContext): boolean {
  const {
    survey: { timing },
    chooser,
    target,
  } = context;
  const [test] = tests;
  const { bits, value, range } = test as ReturnType<typeof testOf> & Test;
  const telling = bits.filter((_, at) => !range || (value | (1n << BigInt(at))) <= range.most).length;
  const { lutSize } = target.fabric;
  const levelsFor = (inputs: number): number => Math.ceil(Math.log(inputs) / Math.log(lutSize) - 1e-9);
  const luts = Math.ceil((telling - 1) / (lutSize - 1));
  const ends = endsOf(tree).map((word) => earlierTest(word, test, context));
  const tested = groupBy(
    ends.filter((end) => constantValue(unsigned(end.word)) === undefined),
    (end) => `${end.word} ${end.value}`,
  );
  tested.delete(`${bits} ${value}`);
  const height = timing.heightOf(tests.map(({ cell }) => cell.connections.Y[0]));
  const ready = Math.max(...[...tested.values()].map(([{ word }]) => timing.arrivalOf(word)));
  const way = {
    luts: FLAG_LUTS + ends.length / 4 + luts * tested.size,
    path: Math.max(height, ready + levelsFor(telling * tested.size + ends.length)),
  };
  const isCounter = ends.some((end) => end.word === bits && end.value !== value);
  return isCounter && telling > lutSize + 1 && chooser.prefers(way, { luts, path: levelsFor(telling) + height });
}

function stepFor(tests: Test[], flipFlops: FlipFlop[], tree: Branches, context: WordContext): CheckedPatch {
  const { design, invariants, target } = context;
  const [test] = tests;
  const { cell, bits, value } = test;
  const build = new Builder(new Patch(design), cell);
  const [state] = design.newNets(1);
  const nextOf = ({ bits: word, multiplexer, legs }: Branches): JsonBit => {
    const [A, ...B] = legs.map(nextOf);
    if (multiplexer)
      return build.cell({ type: multiplexer.type, connections: { A: [A], B, S: multiplexer.connections.S } })[0];
    if (word.every((bit) => bit === 'x')) return 'x';
    const [earlier, constant] = [earlierTest(word, test, context), constantValue(unsigned(word))];
    if (constant !== undefined) return constant === value ? '1' : '0';
    if (earlier.word === bits && earlier.value === value) return state;
    const wanted = resized(constantWord(earlier.value, bits.length), bits.length);
    return build.cell({ type: '$eq', connections: { A: earlier.word, B: wanted } })[0];
  };
  const hasValue = (field: 'start' | 'resetValue'): boolean =>
    flipFlops.every((own, at) => BigInt(own[field] ?? false) === ((value >> BigInt(at)) & 1n));
  const name = design.wireNameOf(bits[0]) ?? 'counter';
  const contents = { data: nextOf(tree), start: hasValue('start'), resetValue: hasValue('resetValue') };
  addRegister(build, design, `${name}_is_${value}`, flipFlops[0], [state], [contents]);
  for (const { cell, isNegated } of tests) build.replace(cell, [isNegated ? build.not(state) : state]);
  const levels = Math.log(bits.length) / Math.log(target.fabric.lutSize);
  build.patch.report(cell, 'look-ahead', `The counter ${quoted(name)} is tested for ${value} a cycle early.`, {
    levels,
    flipFlops: -1,
  });
  // It is not proved where the counter may be given x.
  return [build.patch, () => keepsFlag(build.patch, { state, bits, value }, design, invariants.on(bits)) || undefined];
}

/**
 * Keeps in a flip-flop whether a counter has a value. That is known a cycle early without the adder: the counter is about
 * to be loaded with the value, or to count from the one before.
 */
export function* lookAhead(context: WordContext): Iterable<CheckedPatch> {
  const { design, survey, invariants, target } = context;
  const tests = Object.values(design.cells).flatMap((cell) => testOf(cell, invariants.ranges) ?? []);
  const wide = tests.filter(({ isEquality, bits }) => isEquality && bits.length > target.fabric.lutSize);
  const counters = [...groupBy(wide, ({ bits }) => `${bits}`).values()].map((own) => [
    ...groupBy(own, ({ value }) => value).values(),
  ]);
  for (const group of counters.filter(({ length }) => length <= MOST_VALUES).flat()) {
    const flipFlops = flipFlopsOn(group[0].bits, design);
    if (!flipFlops?.every((own) => mayChange(own, design) && controlsKey(own) === controlsKey(flipFlops[0]))) continue;
    const tree = branchesOf(
      flipFlops.map(({ data }) => data),
      design,
      survey.timing,
    );
    if (tree && group.every(({ cell }) => survey.isOpen(cell)) && pays(group, tree, context))
      yield stepFor(group, flipFlops, tree, context);
  }
}
