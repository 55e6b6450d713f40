// A sum over the taps of a delay line, such as a FIR filter, in its transposed form. The registers then hold partial sums in
// place of samples. Each lies beside an adder, and all products are of one word, so they can share their adders.
import { lowZeros, type Word, wordKey } from '../network/words.ts';
import { groupBy, range } from '../support/arrays.ts';
import { counted, quoted } from '../support/text.ts';
import { Builder } from './builder.ts';
import { keepsPartialSums, type PartialSum, valueAt } from './check-partial-sums.ts';
import { type Design, isLogic, Patch } from './design.ts';
import { chainDelay } from './estimates.ts';
import { addRegister, controlsKey, type FlipFlop, flipFlopsOn, mayChange } from './flip-flops.ts';
import type { WordContext, CheckedPatch } from './pass.ts';
import { widthOf } from './ranges/intervals.ts';
import { digitsOf } from './rows.ts';
import { Evaluator, isArithmetic, type Sum, sumCell, sumOf, type Term, tidied } from './sums.ts';
import type { JsonCell } from './yosys-json.ts';

const MOST_STAGES = 256;

/** The terms of a sum that read one word at several delays. */
interface Line {
  /** The word, and then each of its delayed copies. */
  words: Word[];
  /** The weight of each in the sum, which may be 0. */
  weights: bigint[];
  flipFlops: FlipFlop[];
}

/** A word's flip-flops, if they may be moved and are alike. Those that read a port, a hard cell or another clock stay. */
function stageOf({ bits }: Word, design: Design): FlipFlop[] | undefined {
  const flipFlops = flipFlopsOn(bits, design);
  const mayMove = (own: FlipFlop): boolean => {
    const driver = design.driverOf(own.data);
    const isNear = driver && (isLogic(driver) || flipFlopsOn([own.data], design)?.[0].clock.net === own.clock.net);
    return !!isNear && mayChange(own, design) && controlsKey(own) === controlsKey((flipFlops as FlipFlop[])[0]);
  };
  return flipFlops?.every(mayMove) ? flipFlops : undefined;
}

/** The longest line of a sum, of those that nothing else taps. */
function lineIn(cell: JsonCell, terms: readonly Term[], design: Design): Line | undefined {
  const linear = terms.filter(({ factors }) => factors.length === 1);
  const weights = new Map(linear.map(({ weight, factors }) => [wordKey(factors[0]), weight]));
  const stages = new Map<string, FlipFlop[] | undefined>();
  const lines = linear.map(({ factors: [last] }): Line => {
    const [words, found] = [[last], [] as FlipFlop[][]];
    while (words.length <= MOST_STAGES) {
      const key = wordKey(words[0]);
      const stage = (stages.has(key) ? stages : stages.set(key, stageOf(words[0], design))).get(key);
      if (!stage || found.includes(stage) || controlsKey(stage[0]) !== controlsKey((found[0] ?? stage)[0])) break;
      found.unshift(stage);
      words.unshift({ ...last, bits: stage.map(({ data }) => data) });
    }
    const first = words.findIndex((word) => weights.has(wordKey(word)));
    const own = words.slice(first);
    return {
      words: own,
      weights: own.map((word) => weights.get(wordKey(word)) ?? 0n),
      flipFlops: found.slice(first).flat(),
    };
  });
  const isPrivate = ({ flipFlops }: Line): boolean => {
    const states = new Set(flipFlops.map(({ state }) => state));
    return [...states].every((state) =>
      design
        .readersOf(state)
        .every(
          ({ owner, pin, position }) =>
            owner === cell || (pin === 'D' && states.has(owner?.connections.Q?.[position] ?? 'x')),
        ),
    );
  };
  return lines
    .filter(({ words }) => words.length > 2 && new Set(words.map(wordKey)).size === words.length)
    .sort((a, b) => b.words.length - a.words.length)
    .find(isPrivate);
}

const magnitudeOf = (weight: bigint): bigint => (weight < 0n ? -weight : weight) >> BigInt(lowZeros(weight));

/** The narrowest word for some terms, of at most `most` bits. */
function shapeOf(terms: readonly Term[], most: number): { width: number; signed: boolean } {
  const [least, greatest] = new Evaluator(() => undefined).total(terms).bounds();
  return { width: Math.min(most, Math.max(1, widthOf({ least, most: greatest }))), signed: least < 0n };
}

/** For each stage, what its register holds: the rest of the sum, on the taps as they were so many cycles before. */
function partialSums({ words, weights }: Line): Term[][] {
  return range(words.length - 1).map((stage) =>
    weights.slice(stage + 1).flatMap((weight, at) => (weight === 0n ? [] : [{ weight, factors: [words[at + 1]] }])),
  );
}

function pays(cell: JsonCell, line: Line, context: WordContext): boolean {
  const { survey, chooser, hasLogicCells } = context;
  const { words, weights, flipFlops } = line;
  const [width, output] = [words[0].bits.length, cell.connections.Y];
  const digits = (weight: bigint): number => digitsOf(weight, output.length).length;
  const groups = [
    ...groupBy(
      weights.filter((weight) => weight !== 0n),
      magnitudeOf,
    ),
  ];
  const products = groups.reduce((sum, [magnitude]) => sum + (digits(magnitude) - 1) * (width + 2), 0);
  const taps = groups.reduce((sum, [, { length }]) => sum + length, 0);
  const stages = partialSums(line).map((terms) => shapeOf(terms, output.length).width);
  const registers = stages.reduce((sum, own, at) => sum + (hasLogicCells || weights[at] !== 0n ? own : 0), 0);
  const rows = weights.reduce((sum, weight) => sum + digits(weight), 0);
  const path = survey.timing.pathThrough(output);
  const saved = Math.log2(rows) - Math.log2(1 + Math.max(...weights.map(digits)));
  return chooser.prefers(
    {
      luts: products + registers,
      path: Math.max(path - saved, survey.timing.arrivalOf(words[0].bits) + chainDelay(output.length)),
    },
    { luts: products + (taps - 1) * (width + 3) + (hasLogicCells ? flipFlops.length : 0), path },
  );
}

function stepFor(cell: JsonCell, terms: readonly Term[], line: Line, design: Design): CheckedPatch {
  const { words, weights, flipFlops } = line;
  const { Y: output } = cell.connections;
  const patch = new Patch(design);
  const build = new Builder(patch, cell);
  const products = new Map([[1n, words[0]]]);
  const productFor = (weight: bigint): Term[] => {
    if (weight === 0n) return [];
    const magnitude = magnitudeOf(weight);
    if (!products.has(magnitude)) {
      const product = [{ weight: magnitude, factors: [words[0]] }];
      const { width, signed } = shapeOf(product, output.length);
      products.set(magnitude, { bits: patch.add(cell, sumCell(product), width), signed });
    }
    return [{ weight: weight / magnitude, factors: [products.get(magnitude) as Word] }];
  };
  const sums = partialSums(line).map((own): PartialSum & { word: Word } => {
    const { width, signed } = shapeOf(own, output.length);
    const states = design.newNets(width);
    return { terms: own, states, word: { bits: states, signed } };
  });
  const stageSum = (stage: number): Term[] => [
    ...productFor(weights[stage]),
    ...(stage < sums.length ? [{ weight: 1n, factors: [sums[stage].word] }] : []),
  ];
  const name = design.wireNameOf(words[0].bits[0]) ?? 'taps';
  const byState = new Map(flipFlops.map((own) => [own.state, own]));
  sums.forEach(({ terms: own, states }, at) => {
    const data = patch.add(cell, sumCell(stageSum(at + 1)), states.length);
    const [start, reset] = (['start', 'resetValue'] as const).map((field) => valueAt(own, byState, field));
    const contents = data.map((bit, place) => ({
      data: bit,
      start: ((start >> BigInt(place)) & 1n) === 1n,
      resetValue: ((reset >> BigInt(place)) & 1n) === 1n,
    }));
    addRegister(build, design, `${name}_sum_${at + 1}`, flipFlops[0], states, contents);
  });
  const isTap = new Set(words.map(wordKey));
  const others = terms.filter(({ factors }) => factors.length !== 1 || !isTap.has(wordKey(factors[0])));
  patch.removed.push(cell);
  patch.add(cell, sumCell([...others, ...stageSum(0)]), output);
  const sentence = `A sum over ${counted(words.length, 'tap')} of ${quoted(name)} is transposed, so that its registers hold partial sums.`;
  const added = sums.reduce((sum, { states }) => sum + states.length, 0);
  patch.report(cell, 'retiming', sentence, { levels: Math.log2(words.length), flipFlops: byState.size - added });
  return [patch, () => keepsPartialSums(patch, sums, design)];
}

export function* transposeSums(context: WordContext, staysWhole: (cell: JsonCell) => boolean): Iterable<CheckedPatch> {
  const { design, survey } = context;
  for (const cell of Object.values(design.cells)) {
    if (!isArithmetic(cell) || staysWhole(cell) || !survey.isOpen(cell)) continue;
    const { terms: given, output } = sumOf(cell) as Sum;
    const terms = tidied(given, output.length).map((term) => ({
      ...term,
      weight: BigInt.asIntN(output.length, term.weight),
    }));
    const line = terms.length > 2 ? lineIn(cell, terms, design) : undefined;
    // A sample that is x is one value in the line, but would be free anew in each partial sum.
    const isKnown = line && !line.words[0].bits.some((bit) => survey.mayBeUnknown(bit));
    const isTappedOnce =
      line &&
      !terms.some(
        ({ factors }) =>
          factors.length > 1 && factors.some(({ bits }) => line.flipFlops.some(({ state }) => bits.includes(state))),
      );
    if (isKnown && isTappedOnce && pays(cell, line, context)) yield stepFor(cell, terms, line, design);
  }
}
