import { Aig } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { range } from '../support/arrays.ts';
import { Budget } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { bddToAig } from './compose.ts';
import { buildFromTables } from './from-table.ts';
import { sift } from './sift.ts';

/** Limits for each gate of the specification. Sifting a BDD that has no structure to find would take far longer. */
const PER_GATE = { siftingWork: 300, nodes: 2 };
/** The new graph is taken if it has at most this share of the gates. */
const MOST_SHARE = 0.5;

/**
 * A table that lists its rows one by one has a gate for each, however simple its function is. This gives the same
 * specification as the multiplexers of its sifted BDD where that is much smaller, and else the one that it was given.
 */
export function collapseTable(specification: Specification): Specification {
  const { aig: source, values, cares } = specification;
  const gates = source.andCount;
  const budget = new Budget({ nodes: PER_GATE.nodes * gates });
  const network = { aig: source, outputs: [...values, ...cares] };
  const built = attempt(() => buildFromTables(network, range(source.inputCount), budget));
  if (!built) return specification;
  const { bdd, roots } = built;
  sift(bdd, roots, { passes: 4, work: PER_GATE.siftingWork * gates });
  const aig = new Aig(source.inputCount, 3 * bdd.nodeCount);
  const literals = bddToAig(bdd, roots, aig);
  if (aig.andCount > MOST_SHARE * gates) return specification;
  return { aig, values: literals.slice(0, values.length), cares: literals.slice(values.length) };
}
