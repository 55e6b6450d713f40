import { range } from '../../support/arrays.ts';
import { InputError } from '../../support/errors.ts';
import { quoted } from '../../support/text.ts';
import { FREE, type RowGrid, ONE, type Rows, rowWidth, ZERO } from './rows.ts';

/** So few rows are compared in pairs. */
const FEW_ROWS = 12;
/** A split must leave at most this share of the pairs, or comparing them all is as good. */
const WORTHWHILE_SPLIT = 0.9;
/** The cells that counting may look at, for each cell of the matrix and in any case. */
const COUNTING_WORK_PER_CELL = 40;
const COUNTING_WORK = 2e7;

/** The rows that meet `input` = `value`. */
function cofactorRows(rows: RowGrid, group: readonly number[], input: number, value: number): number[] {
  const width = rowWidth(rows);
  return group.filter((row) => rows.cells[row * width + input] !== 1 - value);
}

/** The input that best parts a group of rows, and the share of the pairs that still lie on one side of it. */
function bestSplit(rows: RowGrid, group: readonly number[]): { input: number; share: number } {
  const { cells } = rows;
  const width = rowWidth(rows);
  let best = { input: -1, share: Infinity };
  for (let input = 0; input < rows.inputs.length && best.share > 0.55; input++) {
    let zeros = 0;
    let ones = 0;
    for (let at = 0; at < group.length; at++) {
      const cell = cells[group[at] * width + input];
      if (cell === ZERO) zeros++;
      else if (cell === ONE) ones++;
    }
    const share = (1 - zeros / group.length) ** 2 + (1 - ones / group.length) ** 2;
    if (share < best.share) best = { input, share };
  }
  return best;
}

/** Calls `visit` for every two rows whose cubes meet, the earlier first, until it gives a result. */
function searchOverlaps<Result>(
  rows: RowGrid,
  visit: (first: number, second: number) => Result | undefined,
): Result | undefined {
  const { cells } = rows;
  const width = rowWidth(rows);
  const inputCount = rows.inputs.length;
  const groups = [range(rows.count)];
  for (let group = groups.pop(); group; group = groups.pop()) {
    const split = group.length > FEW_ROWS ? bestSplit(rows, group) : undefined;
    if (split && split.share < WORTHWHILE_SPLIT) {
      groups.push(cofactorRows(rows, group, split.input, ZERO), cofactorRows(rows, group, split.input, ONE));
      continue;
    }
    const members = withoutRepeats(rows, group);
    for (let second = 1; second < members.length; second++) {
      for (let first = 0; first < second; first++) {
        const a = members[first] * width;
        const b = members[second] * width;
        let input = 0;
        while (input < inputCount && (cells[a + input] ^ cells[b + input]) !== 1) input++;
        const result = input === inputCount ? visit(members[first], members[second]) : undefined;
        if (result) return result;
      }
    }
  }
  return undefined;
}

function withoutRepeats(rows: RowGrid, group: number[]): number[] {
  if (group.length <= FEW_ROWS) return group;
  const width = rowWidth(rows);
  const seen = new Set<string>();
  return group.filter((row) => seen.size < seen.add(rows.cells.subarray(row * width, (row + 1) * width).join('')).size);
}

interface Contradiction {
  first: number;
  second: number;
  output: number;
  /** What the second row gives the output. */
  value: number;
  /** The cube in which the rows meet. */
  shared: Uint8Array;
}

/** Says that don't cares cover all that two rows share. */
type Excuse = (output: number, shared: Uint8Array) => boolean;

export function findContradiction(rows: RowGrid, excused?: Excuse): Contradiction | undefined {
  const { cells } = rows;
  const width = rowWidth(rows);
  const inputCount = rows.inputs.length;
  return searchOverlaps(rows, (first, second) => {
    for (let column = inputCount; column < width; column++) {
      const value = cells[second * width + column];
      if (value > ONE || cells[first * width + column] !== 1 - value) continue;
      const shared = cells
        .slice(first * width, first * width + inputCount)
        .map((cell, input) => Math.min(cell, cells[second * width + input]));
      if (!excused?.(column - inputCount, shared)) return { first, second, output: column - inputCount, value, shared };
    }
    return undefined;
  });
}

/** Refuses a minterm that is both on and off. */
export function refuseContradictions(rows: Rows, excused?: Excuse): void {
  const found = findContradiction(rows, excused);
  if (!found) return;
  const { first, second, output, value, shared } = found;
  const inputs = quoted(Array.from(shared, (cell) => '01-'[cell]).join(''));
  const claim = `this row makes ${quoted(rows.outputs[output])} ${value} for the inputs ${inputs}`;
  throw new InputError(`${claim}, but line ${rows.lines[first]} makes it ${1 - value}`, { line: rows.lines[second] });
}

/** The minterms, of a cube or of all, that none of some rows covers. Undefined where counting them is too hard. */
export function countUncovered(rows: RowGrid, members: readonly number[], within?: Uint8Array): bigint | undefined {
  const { cells } = rows;
  const width = rowWidth(rows);
  let work = COUNTING_WORK + COUNTING_WORK_PER_CELL * cells.length;
  let start = members;
  within?.forEach((cell, input) => {
    if (cell !== FREE) start = cofactorRows(rows, start, input, cell);
  });
  let uncovered = 0n;
  const tasks = [
    { group: start, open: range(rows.inputs.length).filter((input) => (within?.[input] ?? FREE) === FREE) },
  ];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { group, open } = task;
    if ((work -= (group.length + 1) * open.length) < 0) return undefined;
    const uses = new Int32Array(open.length);
    let fewest = Infinity;
    for (const row of group) {
      let literals = 0;
      for (let at = 0; at < open.length; at++) {
        if (cells[row * width + open[at]] === FREE) continue;
        uses[at]++;
        literals++;
      }
      fewest = Math.min(fewest, literals);
    }
    if (fewest === 0) continue;
    if (group.length <= 1) {
      uncovered += (1n << BigInt(open.length)) - (group.length === 0 ? 0n : 1n << BigInt(open.length - fewest));
      continue;
    }
    const busiest = uses.indexOf(uses.reduce((most, count) => Math.max(most, count)));
    const rest = open.toSpliced(busiest, 1);
    for (const value of [ZERO, ONE]) tasks.push({ group: cofactorRows(rows, group, open[busiest], value), open: rest });
  }
  return uncovered;
}
