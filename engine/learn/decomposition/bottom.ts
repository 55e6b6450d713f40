import { bitAt } from '../examples.ts';
import { byInformation, entropy, information, ROUNDING } from '../information.ts';
import { countBothIn, countingWork } from '../rows.ts';
import type { LearnContext } from '../sample.ts';
import { likelierLabel } from './chatterjee.ts';
import type { CoverSurvey, Variable } from './working-table.ts';

/** A gate that can stand for two variables. Bit `first + 2·second` of `table` is its value. */
export interface BottomGate {
  first: Variable;
  second: Variable;
  table: number;
}

/** The five bottom cases: one cofactor apart from the other three, or XOR. */
const GATES = [0b1110, 0b0100, 0b1101, 0b1000, 0b0110];

/** All pairs of 64 variables. Among more, the pairs of the most informative come first. */
const MOST_PAIRS = 2016;

/**
 * The tolerance of I(xi; f) = I(xj; f), between the square roots of the bits over the whole cover: sampling moves that
 * difference by about 1 at any size. Equation 9 gets none beyond rounding, since what a gate loses is lost for good.
 */
const EQUALLY_INFORMATIVE = 1;

const CELLS = 4;
const PAIR_WORK = 8;
const PATTERN_WORK = 10;

function fillCells(cells: Int32Array, all: number, first: number, second: number, both: number): void {
  cells[0] = all - first - second + both;
  cells[1] = first - both;
  cells[2] = second - both;
  cells[3] = both;
}

/**
 * Bottom decomposition under don't knows: the most informative gate that passes Equation 9 and the two filters.
 * Equation 10 needs no test of its own: its terms all lie between the two sides of Equation 9. These conditions are
 * necessary, not sufficient, so a gate is also refused where the examples refute it outright.
 */
export function findInformativeGate(survey: CoverSurvey, { budget, random }: LearnContext): BottomGate | undefined {
  const { cover, support, counts, bits } = survey;
  const order = byInformation(bits);
  const [on, off] = [new Int32Array(CELLS), new Int32Array(CELLS)];
  const prior = entropy(cover.on.count, cover.off.count);
  let best: BottomGate | undefined;
  let needed = bits[order[0]] - ROUNDING;
  let pairs = 0;
  for (let later = 1; later < order.length && pairs < MOST_PAIRS; later++) {
    const j = order[later];
    for (let earlier = later - 1; earlier >= 0; earlier--) {
      const i = order[earlier];
      if (Math.sqrt(bits[i]) - Math.sqrt(bits[j]) > EQUALLY_INFORMATIVE) break;
      const [first, second] = [support[i], support[j]];
      pairs++;
      fillCells(on, cover.on.count, counts.on[i], counts.on[j], countBothIn(cover.on, first.column, second.column));
      fillCells(
        off,
        cover.off.count,
        counts.off[i],
        counts.off[j],
        countBothIn(cover.off, first.column, second.column),
      );
      let joint = prior;
      for (let cell = 0; cell < CELLS; cell++) joint -= entropy(on[cell], off[cell]);
      if (joint < needed) continue;
      let [table, gateOn, gateOff] = [0, 0, 0];
      for (let cell = 0; cell < CELLS; cell++) {
        if (!likelierLabel(on[cell], off[cell], random)) continue;
        table |= 1 << cell;
        gateOn += on[cell];
        gateOff += off[cell];
      }
      const kept = information(cover, gateOn, gateOff);
      if (joint - kept > ROUNDING || kept <= bits[i] + ROUNDING || kept < needed) continue;
      if (compatibleGates(survey, first, second, [table]).length === 0) continue;
      best = { first, second, table };
      needed = kept + ROUNDING;
    }
  }
  budget.spend(pairs * (countingWork(cover) + PAIR_WORK));
  return best;
}

/** Bottom decomposition under don't cares: the first gate that no two examples speak against. */
export function findCompatibleGate(survey: CoverSurvey, { budget }: LearnContext): BottomGate | undefined {
  const { patterns, support, bits } = survey;
  const order = byInformation(bits);
  let pairs = 0;
  for (let later = 1; later < order.length && pairs < MOST_PAIRS; later++) {
    for (let earlier = 0; earlier < later; earlier++, pairs++) {
      if (!budget.spend(PATTERN_WORK * (patterns.on.length + patterns.off.length))) return undefined;
      const [first, second] = [support[order[earlier]], support[order[later]]];
      const [table] = compatibleGates(survey, first, second, GATES);
      if (table !== undefined) return { first, second, table };
    }
  }
  return undefined;
}

/** Those of some gates that tell apart every on-pattern and off-pattern which differ in the two variables alone. */
function compatibleGates(
  { table, patterns }: CoverSurvey,
  first: Variable,
  second: Variable,
  tables: number[],
): number[] {
  const cellOf = (row: number): number => bitAt(first.column, row) + 2 * bitAt(second.column, row);
  const onCells = new Map<number, number>();
  for (const row of patterns.on) {
    const pattern = table.patternWithout(row, first, second);
    onCells.set(pattern, (onCells.get(pattern) ?? 0) | (1 << cellOf(row)));
  }
  let gates = tables;
  for (let at = 0; at < patterns.off.length && gates.length > 0; at++) {
    const row = patterns.off[at];
    const apart = onCells.get(table.patternWithout(row, first, second));
    if (apart) gates = gates.filter((gate) => (((gate >> cellOf(row)) & 1 ? gate : ~gate) & apart) === 0);
  }
  return gates;
}

/** A two-input gate's value on a word of rows. */
export function gateWord(table: number, first: number, second: number): number {
  const cell = (index: number): number => -((table >> index) & 1);
  return (~second & ((~first & cell(0)) | (first & cell(1)))) | (second & ((~first & cell(2)) | (first & cell(3))));
}
