import type { Literal } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { planExhaustive } from '../network/exhaustive.ts';

/** A table of so many gates is large whatever its inputs. Below that, a list of cubes is best left as it is. */
const LARGE_TABLE_GATES = 20_000;
const SMALL_TABLE_GATES = 1000;
const MOST_TABLE_INPUTS = 24;
/** Up to so many inputs, the methods work on whole truth tables and do not mind how the graph is built. */
export const FEW_INPUTS = 11;

/** The specification that a run works on: the given one, unless that looks like a list of rows and has a smaller form. */
export async function withoutRows(specification: Specification): Promise<Specification> {
  const { inputCount, andCount } = specification.aig;
  const isLarge = andCount >= Math.min(LARGE_TABLE_GATES, 2 ** (inputCount - 1));
  if (!isLarge || inputCount <= FEW_INPUTS || inputCount > MOST_TABLE_INPUTS) return specification;
  return (await import('../bdd/collapse-table.ts')).collapseTable(specification);
}

/** Whether a specification is a table, as listed or as collapsed, that is better expanded than covered with cubes. */
export function isWideTable(specification: Specification): boolean {
  const { aig, values, cares } = specification;
  if (aig.inputCount > MOST_TABLE_INPUTS || aig.andCount < SMALL_TABLE_GATES) return false;
  if (aig.andCount < LARGE_TABLE_GATES && isTwoLevel(specification)) return listsMinterms(specification);
  return planExhaustive({ aig, outputs: [...values, ...cares] }).splits > 0;
}

/** Whether nine in ten of the cubes of a sum of products name every input. */
function listsMinterms({ aig }: Specification): boolean {
  const widths = new Int32Array(aig.nodeCount).fill(1, 0, aig.firstAnd);
  let excess = 0;
  const widthOf = (fanin: Literal): number => {
    const width = widths[fanin >> 1];
    if (width < 2 || (fanin & 1) === 0) return width;
    // A sum reads its cubes complemented, and is no cube itself.
    excess += width === aig.inputCount ? 1 : -9;
    return 0;
  };
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    const [a, b] = [widthOf(aig.fanin0[node]), widthOf(aig.fanin1[node])];
    widths[node] = a && b && a + b;
  }
  return excess > 0;
}

/** Whether every output is a sum of products, or the complement of one. */
export function isTwoLevel({ aig, values }: Specification): boolean {
  const levels = new Uint8Array(aig.nodeCount);
  const through = (fanin: Literal): number => levels[fanin >> 1] + (aig.isAnd(fanin >> 1) ? fanin & 1 : 1);
  for (let node = aig.firstAnd; node < aig.nodeCount; node++) {
    levels[node] = Math.min(3, Math.max(through(aig.fanin0[node]), through(aig.fanin1[node])));
  }
  return values.every((value) => levels[value >> 1] <= 2);
}
