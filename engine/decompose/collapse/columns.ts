import { type Bdd, type Edge, ONE, ZERO } from '../../bdd/bdd.ts';
import { cubeOf, forall } from '../../bdd/quantify.ts';
import { constrain } from '../../minimize/siblings.ts';

/** A column of a decomposition chart: where the bound variables satisfy `select`, the function is `cofactor`. */
export interface ChartColumn {
  select: Edge;
  cofactor: Edge;
}

/**
 * The distinct columns of f for a free set, or undefined if there are more than `most`. The bound set is all other
 * variables. It may be hundreds wide and lie anywhere in the order, since nothing is enumerated or reordered.
 */
export function columnsOf(bdd: Bdd, f: Edge, freeSet: readonly number[], most: number): ChartColumn[] | undefined {
  const free = cubeOf(bdd, freeSet);
  const columns: ChartColumn[] = [];
  for (let left = ONE; left !== ZERO;) {
    if (columns.length === most) return undefined;
    const cofactor = constrain(bdd, f, mintermOf(bdd, left, freeSet));
    const select = forall(bdd, bdd.xor(f, cofactor) ^ 1, free);
    columns.push({ select, cofactor });
    left = bdd.and(left, select ^ 1);
  }
  return columns;
}

/** A minterm of a function, over all the variables but those of the free set. */
function mintermOf(bdd: Bdd, f: Edge, freeSet: readonly number[]): Edge {
  const values = new Int8Array(bdd.variableCount);
  for (const variable of freeSet) values[bdd.levels[variable]] = -1;
  for (; f > ONE; f = values[bdd.level(f)] ? bdd.high(f) : bdd.low(f))
    values[bdd.level(f)] = Number(bdd.low(f) === ZERO);
  return values.reduceRight(
    (rest, value, level) => (value < 0 ? rest : value ? bdd.node(level, ZERO, rest) : bdd.node(level, rest, ZERO)),
    ONE,
  );
}
