import { range } from '../../support/arrays.ts';

/** The inputs that make up a number, lowest bit first. */
export type InputWord = number[];

/** A reading of the inputs as the operands of an operation. */
export type WordLayout = InputWord[];

const MOST_BUSES = 6;
/** Columns such as an index or an enable that may stand before, between or after two words. */
const MOST_SPARE_COLUMNS = 8;

const reversed = (word: InputWord): InputWord => word.toReversed();

/** Runs of names like `a[3]`, `a_3` or `a3` with one stem, and each other name as a word of one bit. */
function namedWords(names: readonly string[]): InputWord[] {
  const buses = new Map<string, { input: number; position: number }[]>();
  names.forEach((name, input) => {
    const [, stem = name, position = 0] = /^(.*?)[[(<_]?(\d+)[\])>_]?$/.exec(name) ?? [];
    buses.set(stem, [...(buses.get(stem) ?? []), { input, position: Number(position) }]);
  });
  return [...buses.values()].map((bus) => bus.sort((a, b) => a.position - b.position).map(({ input }) => input));
}

/** Some words in each order, all starting from the one end or all from the other. */
function* arrangements(words: InputWord[]): Generator<WordLayout> {
  const permutations = (rest: InputWord[]): WordLayout[] =>
    rest.length <= 1
      ? [rest]
      : rest.flatMap((word, at) => permutations(rest.toSpliced(at, 1)).map((others) => [word, ...others]));
  yield* permutations(words);
  yield* permutations(words.map(reversed));
}

function* namedLayouts(names: readonly string[]): Generator<WordLayout> {
  const words = namedWords(names);
  const buses = words.filter((word) => word.length > 1).slice(0, MOST_BUSES);
  const thirds = [...buses, ...words.filter((word) => word.length === 1).slice(0, MOST_BUSES)];
  for (const [at, first] of buses.entries()) {
    yield* arrangements([first]);
    for (const second of buses.slice(at + 1)) yield* arrangements([first, second]);
  }
  for (const [at, first] of buses.entries()) {
    for (const second of buses.slice(at + 1)) {
      for (const third of thirds.slice(thirds.indexOf(second) + 1)) yield* arrangements([first, second, third]);
    }
  }
}

/** Columns dealt into words of equal width, one after the other and interleaved. */
function equalWords(columns: InputWord, count: number): InputWord[][] {
  const width = columns.length / count;
  if (!Number.isInteger(width) || width === 0) return [];
  return [
    range(count).map((word) => columns.slice(word * width, (word + 1) * width)),
    range(count).map((word) => columns.filter((_, at) => at % count === word)),
  ];
}

/** The layouts that most files have: by name, or one, two or three equal words, or two with a carry. */
export function* usualLayouts(names: readonly string[]): Generator<WordLayout> {
  const all = range(names.length);
  yield* namedLayouts(names);
  yield* arrangements([all]);
  for (const [first, second] of equalWords(all, 2)) {
    yield* arrangements([first, second]);
    yield* arrangements([first, reversed(second)]);
  }
  for (const spare of [0, all.length >> 1, all.length - 1]) {
    for (const words of equalWords(all.toSpliced(spare, 1), 2)) {
      yield* arrangements(words);
      yield* arrangements([...words, [spare]]);
    }
  }
  for (const words of equalWords(all, 3)) yield* arrangements(words);
}

/** Words of unequal width, and words beside columns that play no part. */
export function* unusualLayouts(inputCount: number): Generator<WordLayout> {
  const all = range(inputCount);
  const roundness = (cut: number): number => Math.min(cut & -cut, (inputCount - cut) & -(inputCount - cut));
  for (const cut of all.slice(1).sort((a, b) => roundness(b) - roundness(a))) {
    yield* arrangements([all.slice(0, cut), all.slice(cut)]);
  }
  for (let spare = 1; spare <= Math.min(MOST_SPARE_COLUMNS, inputCount - 2); spare++) {
    for (let before = 0; before <= spare; before++) {
      const used = all.slice(before, inputCount - spare + before);
      yield* arrangements([used]);
      for (const words of equalWords(used, 2)) yield* arrangements(words);
    }
    for (const words of equalWords(all.toSpliced((inputCount - spare) >> 1, spare), 2)) yield* arrangements(words);
  }
}
