import type { AigNetwork } from '../network/aig.ts';
import { planExhaustive, truthTables } from '../network/exhaustive.ts';
import type { Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Budget } from '../support/budget.ts';
import { Bdd, type Edge, ONE, ZERO } from './bdd.ts';

const MOST_WORK_PER_GATE = 1000;
const WORK_PER_WORD = 10;

/**
 * The BDDs of a large graph with few inputs, such as a table's, built from its truth tables in about linear time. Their
 * order is close to `order`. Gives undefined for any other graph, and throws `LimitError`.
 */
export function buildFromTables(
  network: AigNetwork,
  order: readonly number[],
  budget: Budget,
): { bdd: Bdd; roots: Edge[] } | undefined {
  const { andCount, inputCount } = network.aig;
  const plan = planExhaustive(network, order);
  const tableWork = WORK_PER_WORD * network.outputs.length * 2 ** (plan.inputs.length - 5);
  if (plan.splits === 0 || plan.work + tableWork > MOST_WORK_PER_GATE * andCount) return undefined;
  const bdd = new Bdd(inputCount, budget, [...new Set([...plan.inputs.toReversed(), ...order])]);
  budget.charge(tableWork);
  return { bdd, roots: fromTables(bdd, truthTables(plan, budget), plan.inputs.length) };
}

/** The BDDs of truth tables whose last variable is the top level. */
function fromTables(bdd: Bdd, { words, bits }: Vectors, variables: number): Edge[] {
  const ofWord = (word: number, count: number): Edge => {
    if (word === 0) return ZERO;
    if (count === 0) return ONE;
    const half = 1 << (count - 1);
    return bdd.node(variables - count, ofWord(word & ((1 << half) - 1), count - 1), ofWord(word >>> half, count - 1));
  };
  const ofWords = (at: number, count: number): Edge => {
    if (count <= 5) return ofWord(bits[at] & (-1 >>> (32 - (1 << count))), count);
    return bdd.node(variables - count, ofWords(at, count - 1), ofWords(at + (1 << (count - 6)), count - 1));
  };
  return range(bits.length / words).map((table) => ofWords(table * words, variables));
}
