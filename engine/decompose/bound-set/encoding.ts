import { FALSE, type Literal } from '../../network/aig.ts';
import { range } from '../../support/arrays.ts';
import { type Folded, FREE } from '../tables/tables.ts';
import { assemble, type TargetFunction } from '../tables/target.ts';
import type { Chart, Conflicts } from './chart.ts';
import { classesOf, codeBits, multiplicity } from './classes.ts';
import { type Divisor, rowsOver } from './divisors.ts';
import { jitter, type DecompositionContext } from './context.ts';

/** A function of a bound set that costs nothing: one of its variables, which is then shared, or a built LUT. */
interface Given {
  literal: Literal;
  rows: readonly number[];
}

/** The outline of a code for a bound set: the given functions that it keeps, and the classes left to tell apart. */
export interface Outline {
  kept: readonly Given[];
  /** Each minterm's values of the kept functions. */
  groupOf: readonly number[];
  classes: number;
}

/** A code under which minterms that conflict differ. New decomposition functions give the bits of `classOf`. */
export interface ClassEncoding extends Outline {
  classOf: readonly number[];
}

const MOST_DIVISORS = 24;
const RECOLOURINGS_PER_BEAM = 4;

/** The variables of a bound set, and those of `divisors` that read only the positions in `mask`. */
export function givenFunctions(
  context: DecompositionContext,
  bound: readonly Literal[],
  divisors: readonly Divisor[],
  mask: bigint,
): Given[] {
  const minterms = range(1 << bound.length);
  const rowsOf = rowsOver(context.packer, bound, context.tables.budget);
  const inside = divisors.filter(({ reads }) => (reads | mask) === mask).slice(-MOST_DIVISORS);
  return [
    ...bound.map((literal, variable) => ({ literal, rows: minterms.map((minterm) => (minterm >> variable) & 1) })),
    ...inside.map(({ literal }) => ({ literal, rows: rowsOf(literal) })),
  ];
}

/**
 * Outlines of at most `mostSignals` signals. The first keeps no given function, and each next one adds the most
 * helpful.
 */
export function outlines(
  context: DecompositionContext,
  conflicts: Conflicts,
  given: readonly Given[],
  mostSignals: number,
): Outline[] {
  const { budget } = context.tables;
  let groupOf = conflicts.columnOf.map(() => 0);
  let kept: Given[] = [];
  let { most } = multiplicity(conflicts, groupOf, 1, budget);
  const found: Outline[] = [];
  const trial = [...groupOf];
  // First fit overestimates, so a code that misses by a class or two is still worth the clique cover.
  const leastBits = (): number => codeBits(conflicts.density < 1 && most > 2 ? most - 1 - (most >> 3) : most);
  while (kept.length + leastBits() <= mostSignals) {
    found.push({ kept, groupOf, classes: most });
    if (most === 1 || kept.length === mostSignals) break;
    let best = { cost: Infinity, most, helper: given[0] };
    for (const helper of given) {
      if (kept.includes(helper)) continue;
      for (let minterm = 0; minterm < trial.length; minterm++)
        trial[minterm] = 2 * groupOf[minterm] + helper.rows[minterm];
      const left = multiplicity(conflicts, trial, 2 << kept.length, budget);
      const cost = (left.most ** 2 + left.spread) * (1 + (jitter(context) - 1) / 4);
      if (cost < best.cost) best = { cost, most: left.most, helper };
    }
    groupOf = groupOf.map((group, minterm) => group | (best.helper.rows[minterm] << kept.length));
    kept = [...kept, best.helper];
    most = best.most;
  }
  return found;
}

/** Numbers the classes of each group in the order of their first minterms, or by chance. */
export function encode(context: DecompositionContext, conflicts: Conflicts, outline: Outline): ClassEncoding {
  const { columnOf } = conflicts;
  const { random, style } = context;
  const options = { rounds: RECOLOURINGS_PER_BEAM * style.beam, random, budget: context.tables.budget };
  const groups = range(1 << outline.kept.length).map((): number[] => []);
  outline.groupOf.forEach((group, minterm) => groups[group].push(minterm));
  const shuffled = random.chance(2 * style.noise);
  const classOf = columnOf.map(() => 0);
  let most = 1;
  for (const minterms of groups) {
    const columns = [...new Set(minterms.map((minterm) => columnOf[minterm]))];
    const firstOf = (members: number[]): number => columns.findIndex((column) => members.includes(column));
    const classes = classesOf(conflicts, columns, options).sort((a, b) => firstOf(a) - firstOf(b));
    if (shuffled) random.shuffle(classes);
    for (const minterm of minterms)
      classOf[minterm] = classes.findIndex((members) => members.includes(columnOf[minterm]));
    most = Math.max(most, classes.length);
  }
  return { ...outline, classOf, classes: most };
}

export function signalCount({ kept, classes }: Outline): number {
  return kept.length + codeBits(classes);
}

/** The new decomposition functions. They are free on the minterms for which `matters` is false. */
export function decompositionFunctions(
  { tables }: DecompositionContext,
  bound: readonly Literal[],
  { classOf, classes }: ClassEncoding,
  matters: (minterm: number) => boolean,
): TargetFunction[] {
  return range(codeBits(classes)).map((bit) => {
    const valueAt = (minterm: number): Folded =>
      matters(minterm) ? tables.constant((classOf[minterm] >> bit) & 1, 0) : FREE;
    return { table: assemble(tables, valueAt, bound.length, { width: 0, position: 0 }), signals: bound };
  });
}

/**
 * The target with the code in the place of the bound set, given the literals of the new decomposition functions. A
 * code that no minterm has is a don't care.
 */
export function imageOf(
  { tables }: DecompositionContext,
  { signals }: TargetFunction,
  { positions, columnOf, columns, width }: Chart,
  encoding: ClassEncoding,
): (made?: readonly Literal[]) => TargetFunction {
  const { kept, groupOf, classOf } = encoding;
  const parts = new Array<Folded>(1 << signalCount(encoding)).fill(FREE);
  columnOf.forEach((column, minterm) => {
    const code = groupOf[minterm] | (classOf[minterm] << kept.length);
    parts[code] = tables.merge(parts[code], columns[column], width);
  });
  const free = signals.filter((_, position) => !positions.includes(position));
  const position = Math.max(...positions) + 1 - (signals.length - width);
  const table = assemble(tables, (code) => parts[code], signalCount(encoding), { width, position });
  return (made = range(codeBits(encoding.classes)).fill(FALSE)) => ({
    table,
    signals: free.toSpliced(position, 0, ...kept.map(({ literal }) => literal), ...made),
  });
}
