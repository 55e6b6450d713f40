import { type AigNetwork, FALSE } from '../network/aig.ts';
import { planExhaustive } from '../network/exhaustive.ts';
import type { Netlist } from '../network/netlist.ts';
import { literalVectors, simulateAig } from '../network/simulate.ts';
import type { Verdict, Witness } from '../sat/solver.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { buildMiter, type Claim, type Miter } from './miter.ts';
import { proveBySimulation } from './simulation.ts';

interface Counterexample {
  /** The value of each of the logic's inputs. */
  inputs: boolean[];
  /** The position of an output that is wrong under them. */
  output: number;
  expected: boolean;
}

export type Proof = { status: 'proved' | 'undecided' } | { status: 'different'; counterexample: Counterexample };

export const PROOF_WORK = 600 * WORK_PER_SECOND;
/** What the first round allows each engine. */
const FIRST = { exhaustiveWork: 0.2 * WORK_PER_SECOND, conflicts: 500, bddWork: WORK_PER_SECOND / 6 };
/** Simulating every row is sure to end, so its allowance grows fastest. */
const GROWTH = { exhaustiveWork: 15, conflicts: 8, bddWork: 4 };
/** With so few inputs, simulation takes time linear in the miter, while SAT can stall on the rows of a table. */
export const ALWAYS_SIMULATED_INPUTS = 20;

/** Proves logic right wherever a specification cares. Inputs and outputs pair by position. */
export async function prove(
  specification: Claim,
  logic: Netlist | AigNetwork,
  budget: Budget = new Budget({ work: PROOF_WORK }),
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

/** The engines take turns on what is left of the miter, with limits that grow by rounds. */
async function decide(miter: Miter, budget: Budget): Promise<Verdict> {
  const random = new Random(1);
  for (let round = 0; miter.outputs.some((output) => output !== FALSE); round++) {
    const allowed = (limit: keyof typeof FIRST): number => FIRST[limit] * GROWTH[limit] ** round;
    const plan = planExhaustive(miter);
    const isCheap = plan.inputs.length <= ALWAYS_SIMULATED_INPUTS || plan.work <= allowed('exhaustiveWork');
    if (isCheap && plan.work <= budget.remaining) return proveBySimulation(plan, budget);
    if (round > 0) {
      const { compareByBdds } = await import('./bdds.ts');
      const verdict = compareByBdds(miter, budget.part(allowed('bddWork')));
      if (verdict) return verdict;
    }
    const { sweep } = await import('./sweep.ts');
    const rest = await sweep(miter, { conflicts: allowed('conflicts'), thorough: round > 0 }, random, budget);
    if (!('aig' in rest)) return rest;
    if (rest.outputs.length > 0 && budget.exhausted) return undefined;
    miter = rest;
  }
  return 'proved';
}

/** Simulates a witness on the miter as it was built, so that no engine's word is taken for it. */
function counterexampleOf(witness: Witness, miter: Miter, { aig, values, domain }: Claim): Counterexample {
  const row = { words: 1, bits: new Int32Array(aig.inputCount) };
  for (const literal of witness) row.bits[(literal >> 1) - 1] = ~literal & 1;
  const output = literalVectors(simulateAig(miter.aig, row), miter.outputs).bits.findIndex((word) => word % 2 !== 0);
  if (output < 0) throw new Error('the prover found a counterexample that is none');
  const inputs = domain ? literalVectors(simulateAig(domain.aig, row), domain.outputs) : row;
  const [expected] = literalVectors(simulateAig(aig, inputs), [values[output]]).bits;
  return { inputs: [...inputs.bits].map((word) => (word & 1) === 1), output, expected: (expected & 1) === 1 };
}
