import { popcount } from '../../logic/bits.ts';
import { range } from '../../support/arrays.ts';
import { xorAll } from '../../network/adders.ts';
import { bitAt, wordsFor } from '../examples.ts';
import type { Route } from '../route.ts';
import type { LearnContext, OutputExamples } from '../sample.ts';

/** The XOR of some inputs, and how far its agreement with the labels is from a half, in rows. */
interface Parity {
  inputs: number[];
  /** Negative where the complement agrees. */
  lead: number;
}

const MOST_TRANSFORMED = 20;
const ELIMINATIONS = 200;
/** Inputs that depend on each other never give full rank, so the drawing has to end. */
const SPARE_ROWS = 32;
/** Pairs and triples are screened on so many words of on-rows, and as many of off-rows. */
const SCREEN_WORDS = 3;
/** A parity passes the screening if its agreement is this many rows from a half, which is 3.5 standard deviations. */
const SCREEN_LEAD = 24;

export function parityColumn({ columns, label }: OutputExamples, inputs: readonly number[]): Int32Array {
  const column = new Int32Array(label.length);
  for (const input of inputs) for (let at = 0; at < column.length; at++) column[at] ^= columns[input][at];
  return column;
}

function measure(sample: OutputExamples, inputs: number[]): Parity {
  const wrong = parityColumn(sample, inputs).reduce((sum, word, at) => sum + popcount(word ^ sample.label[at]), 0);
  return { inputs, lead: sample.count / 2 - wrong };
}

const stronger = (a: Parity, b: Parity): Parity => (Math.abs(b.lead) > Math.abs(a.lead) ? b : a);

/** The best of all parities, by the Walsh-Hadamard transform. */
function transform(sample: OutputExamples): Parity {
  const { columns, label, count } = sample;
  const spectrum = new Int32Array(1 << columns.length);
  for (let row = 0; row < count; row++) {
    spectrum[columns.reduce((pattern, column, input) => pattern | (bitAt(column, row) << input), 0)] +=
      1 - 2 * bitAt(label, row);
  }
  for (let half = 1; half < spectrum.length; half *= 2) {
    for (let at = 0; at < spectrum.length; at = (at + half + 1) & ~half) {
      const low = spectrum[at];
      spectrum[at] = low + spectrum[at + half];
      spectrum[at + half] = low - spectrum[at + half];
    }
  }
  let best = 1;
  for (let at = 2; at < spectrum.length; at++) if (Math.abs(spectrum[at]) > Math.abs(spectrum[best])) best = at;
  return measure(
    sample,
    range(columns.length).filter((input) => (best >> input) & 1),
  );
}

/** Gaussian elimination on rows drawn at random. It finds a parity of any size if none of those rows is noisy. */
function eliminate(sample: OutputExamples, rows: number[], { budget, random }: LearnContext): Parity {
  const { columns, label, count } = sample;
  // The unknowns are the inputs and then the constant; after them stands the label.
  const unknowns = columns.length + 1;
  const draws = Math.min(count, 2 * unknowns + SPARE_ROWS);
  const pivots: (Int32Array | undefined)[] = [];
  for (let draw = 0, rank = 0; draw < draws && rank < unknowns && !budget.exhausted; draw++) {
    const other = draw + random.below(count - draw);
    const row = rows[other];
    [rows[other], rows[draw]] = [rows[draw], row];
    const equation = new Int32Array(wordsFor(unknowns + 1));
    for (let at = 0; at <= unknowns; at++) {
      equation[at >> 5] |=
        (at < columns.length ? bitAt(columns[at], row) : at < unknowns ? 1 : bitAt(label, row)) << at;
    }
    for (let at = 0; at < unknowns; at++) {
      if (!bitAt(equation, at)) continue;
      const pivot = pivots[at];
      if (!pivot) {
        pivots[at] = equation;
        rank++;
        break;
      }
      for (let word = at >> 5; word < equation.length; word++) equation[word] ^= pivot[word];
    }
    budget.spend(unknowns * (1 + equation.length / 16));
  }
  const solution = new Int32Array(wordsFor(unknowns + 1));
  for (let at = unknowns - 1; at >= 0; at--) {
    const pivot = pivots[at];
    if (!pivot) continue;
    const known = pivot.reduce((sum, word, index) => sum + popcount(word & solution[index]), 0);
    solution[at >> 5] |= ((known ^ bitAt(pivot, unknowns)) & 1) << at;
  }
  budget.spend((columns.length * label.length) / 8);
  return measure(
    sample,
    range(columns.length).filter((input) => bitAt(solution, input)),
  );
}

/** The best parity of two or three inputs that the budget reaches. Unlike elimination, this works on noisy labels. */
export async function shortParity(sample: OutputExamples, { budget, pause }: LearnContext): Promise<Parity> {
  const { columns, label } = sample;
  const words = [...new Set(range(SCREEN_WORDS).flatMap((at) => [at, label.length - 2 - at]))].filter(
    (at) => at in label,
  );
  const size = words.length;
  // A last column of zeros lets a triple stand for a pair.
  const screen = Int32Array.from([...columns, label.map(() => 0)].flatMap((column) => words.map((at) => column[at])));
  const pair = new Int32Array(size);
  let best: Parity = { inputs: [], lead: 0 };
  for (let i = 0; i < columns.length; i++) {
    await pause();
    for (let j = i + 1; j < columns.length && budget.spend(((columns.length - j) * size) / 4); j++) {
      for (let at = 0; at < size; at++) pair[at] = screen[i * size + at] ^ screen[j * size + at] ^ label[words[at]];
      for (let k = j + 1; k <= columns.length; k++) {
        let wrong = 0;
        for (let at = 0; at < size; at++) wrong += popcount(pair[at] ^ screen[k * size + at]);
        if (Math.abs(wrong - 16 * size) < SCREEN_LEAD) continue;
        best = stronger(best, measure(sample, k < columns.length ? [i, j, k] : [i, j]));
        budget.spend(2 * label.length);
      }
    }
  }
  return best;
}

export const parityRoute: Route = async (sample, context) => {
  const { aig, budget, pause, propose } = context;
  const rows = range(sample.count);
  const isSmall = sample.columns.length <= MOST_TRANSFORMED;
  let best = isSmall ? transform(sample) : eliminate(sample, rows, context);
  for (let tries = 1; !isSmall && tries < ELIMINATIONS && !budget.exhausted; tries++) {
    if (2 * Math.abs(best.lead) === sample.count) break;
    await pause();
    best = stronger(best, eliminate(sample, rows, context));
  }
  const literals = best.inputs.map((input) => sample.literals[input]);
  propose(xorAll(aig, literals) ^ Number(best.lead < 0), `of ${literals.length} inputs`);
};
