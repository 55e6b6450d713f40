import { buildBdds } from '../bdd/build.ts';
import { mintermShare } from '../bdd/measure.ts';
import { popcount, variableWord, wordCount } from '../logic/bits.ts';
import { type AigNetwork, compact, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';
import { BLOCK, BlockSimulator, exhaustiveWork, rowVariables } from './simulation.ts';

export interface Share {
  /** From 0 to 1. */
  share: number;
  /** False where it comes from random rows. */
  exact: boolean;
}

const DEFAULT_WORK = 2 * WORK_PER_SECOND;
const MOST_NODES = 1_000_000;
/** 65,536 rows, for a standard error of at most 0.2 points. */
const SAMPLE_WORDS = 2048;

/** The share of all rows on which each output is free. */
export function dontCareShares(
  { aig, cares }: Specification,
  budget: Budget = new Budget({ work: DEFAULT_WORK }),
): Share[] {
  const network = compact({ aig, outputs: cares.map((care) => care ^ 1) });
  const counted = exhaustiveWork(network) <= budget.remaining / 4 ? byAllRows(network) : byBdds(network, budget);
  if (counted) return counted.map((share) => ({ share, exact: true }));
  const random = new Random(1);
  const sampled = shareOfOnes(network, SAMPLE_WORDS, () => random.word());
  const isConstant = (literal: Literal): boolean => literal === FALSE || literal === TRUE;
  return sampled.map((share, output) => ({ share, exact: isConstant(cares[output]) }));
}

function byAllRows(network: AigNetwork): number[] {
  const { variables, count } = rowVariables(network);
  return shareOfOnes(network, Math.max(BLOCK, wordCount(count)), (input, word) => variableWord(variables[input], word));
}

function byBdds({ aig, outputs }: AigNetwork, budget: Budget): number[] | undefined {
  return attempt(() => {
    const { bdd, roots } = buildBdds(aig, outputs, budget.part(Infinity, MOST_NODES));
    return roots.map((root) => mintermShare(bdd, root));
  });
}

function shareOfOnes(
  { aig, outputs }: AigNetwork,
  words: number,
  inputWord: (input: number, word: number) => number,
): number[] {
  const simulator = new BlockSimulator(aig);
  const ones = new Float64Array(outputs.length);
  for (let first = 0; first < words; first += BLOCK) {
    simulator.run((input, word) => inputWord(input, first + word));
    outputs.forEach((literal, output) => {
      for (let word = 0; word < BLOCK; word++)
        ones[output] += popcount(simulator.bits[(literal >> 1) * BLOCK + word] ^ -(literal & 1));
    });
  }
  return Array.from(ones, (count) => count / (32 * words));
}
