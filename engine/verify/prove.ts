import { type AigNetwork, FALSE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import type { Netlist } from '../network/netlist.ts';
import { literalVectors, simulateAig } from '../network/simulate.ts';
import { loadSolver } from '../sat/solver.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { buildMiter, type Miter, type Verdict, type Witness } from './miter.ts';
import { exhaustiveWork, simulateExhaustively } from './simulation.ts';
import { sweep } from './sweep.ts';

export interface Counterexample {
  /** The value of each of the logic's inputs. */
  inputs: boolean[];
  /** The position of an output that is wrong under them. */
  output: number;
  expected: boolean;
}

export type Proof = { status: 'proved' | 'undecided' } | { status: 'different'; counterexample: Counterexample };

const DEFAULT_WORK = 600 * WORK_PER_SECOND;
/** Below this, trying every row is quicker than any search. */
const CHEAP_WORK = 2e6;

/** Proves logic right wherever a specification cares. Inputs and outputs pair by position. */
export async function prove(
  specification: Specification,
  logic: Netlist | AigNetwork,
  budget: Budget = new Budget({ work: DEFAULT_WORK }),
): Promise<Proof> {
  const { inputCount } = 'aig' in logic ? logic.aig : logic;
  if (inputCount !== specification.aig.inputCount || logic.outputs.length !== specification.values.length) {
    throw new Error('the logic and its specification differ in their inputs or outputs');
  }
  const miter = buildMiter(specification, logic);
  const verdict = await decide(miter, budget);
  if (verdict === undefined || verdict === 'proved') return { status: verdict ?? 'undecided' };
  return { status: 'different', counterexample: counterexampleOf(verdict, miter, specification) };
}

async function decide(miter: Miter, budget: Budget): Promise<Verdict> {
  const random = new Random(1);
  for (let round = 0; miter.outputs.some((output) => output !== FALSE); round++) {
    if (exhaustiveWork(miter) <= Math.min(CHEAP_WORK * 30 ** round, budget.remaining))
      return simulateExhaustively(miter, budget);
    const deep =
      round === 0 ? undefined : { newSolver: await loadSolver(), conflicts: Math.min(200 * 8 ** round, 1e6) };
    const rest = sweep(miter, { conflicts: 1000, deep }, random, budget);
    if (!('aig' in rest)) return rest;
    if (rest.outputs.length > 0 && budget.exhausted) return undefined;
    miter = rest;
  }
  return 'proved';
}

/** Simulates a witness on the miter as it was built, so that no engine's word is taken for it. */
function counterexampleOf(witness: Witness, miter: Miter, { aig, values }: Specification): Counterexample {
  const row = { words: 1, bits: new Int32Array(aig.inputCount) };
  for (const literal of witness) row.bits[(literal >> 1) - 1] = ~literal & 1;
  const output = literalVectors(simulateAig(miter.aig, row), miter.outputs).bits.findIndex((word) => word & 1);
  if (output < 0) throw new Error('the prover found a counterexample that is none');
  const [expected] = literalVectors(simulateAig(aig, row), [values[output]]).bits;
  return { inputs: [...row.bits].map((word) => word === 1), output, expected: (expected & 1) === 1 };
}
