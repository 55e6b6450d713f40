import type { JsonCell } from './yosys-json.ts';
import { type Design, outputsOf, Patch } from './design.ts';
import type { WordContext } from './pass.ts';
import { bitsThatCount, Evaluator, isArithmetic, type Sum, sumCell, sumOf, type Term, tidied } from './sums.ts';
import { constantValue, withoutLowZeros } from '../network/words.ts';

/** A sum with more terms stays one term of the next, or a long chain would take quadratic time. */
const MOST_TERMS = 128;

export interface GatherOptions {
  /** Whether `s ? y : 0` counts as a product, since an adder can do without such a multiplexer. */
  takesMasks: boolean;
  /** Cells that have to stay as they are. */
  staysWhole: (cell: JsonCell) => boolean;
}

/** The cells whose results only one sum reads, and reads whole. Their terms can become its own. */
function innerCells(
  design: Design,
  outer: JsonCell,
  terms: Term[],
  { takesMasks, staysWhole }: GatherOptions,
): Set<JsonCell> {
  const width = outer.connections.Y.length;
  const isMask = (cell: JsonCell): boolean =>
    takesMasks && cell.type !== '$pos' && tidied(sumOf(cell)?.terms ?? [], width)[0]?.factors.length === 2;
  const drivers = new Set(
    terms.flatMap(({ factors }) => factors.flatMap(({ bits }) => bits.flatMap((bit) => design.driverOf(bit) ?? []))),
  );
  const inner = new Set(
    [...drivers].filter(
      (cell) =>
        cell !== outer &&
        (isArithmetic(cell) || isMask(cell)) &&
        !staysWhole(cell) &&
        (sumOf(cell)?.terms.length ?? 0) <= MOST_TERMS &&
        outputsOf(cell).every((net) => design.readersOf(net).every(({ owner }) => owner === outer)),
    ),
  );
  for (const term of terms) {
    const isProduct = term.factors.filter((word) => constantValue(word) === undefined).length > 1;
    term.factors.forEach((word, at) => {
      for (const cell of new Set(word.bits.flatMap((bit) => design.driverOf(bit) ?? []))) {
        const evaluator = new Evaluator((net) => (design.driverOf(net) === cell ? cell : undefined));
        if (inner.has(cell) && (isProduct || !evaluator.through(word, bitsThatCount(term, at, width))))
          inner.delete(cell);
      }
    });
  }
  return inner;
}

/** Makes one sum of each tree of additions, subtractions and products, so that its adders can be chosen freely. */
export function* gatherSums(
  { design, survey, hasLogicCells }: WordContext,
  staysWhole: GatherOptions['staysWhole'],
): Iterable<Patch> {
  const options = { takesMasks: hasLogicCells, staysWhole };
  for (const cell of survey.timing.order) {
    if (!isArithmetic(cell) || options.staysWhole(cell) || !design.has(cell)) continue;
    const { terms: own, output } = sumOf(cell) as Sum;
    const inner = innerCells(design, cell, own, options);
    if (inner.size === 0) continue;
    const terms = own.flatMap((term) => {
      const at = term.factors.findIndex(({ bits }) => bits.some((bit) => inner.has(design.driverOf(bit) ?? cell)));
      if (at < 0) return [term];
      const { word, shift } = withoutLowZeros(term.factors[at]);
      return (sumOf(design.driverOf(word.bits[0])) as Sum).terms.map(({ weight, factors }) => ({
        weight: (weight * term.weight) << BigInt(shift),
        factors: [...factors, ...term.factors.toSpliced(at, 1)],
      }));
    });
    const patch = new Patch(design);
    patch.removed.push(cell, ...inner);
    patch.add(cell, sumCell(tidied(terms, output.length)), output);
    yield patch;
  }
}
