import { buildBdds } from '../bdd/build.ts';
import { mintermShare } from '../bdd/measure.ts';
import { popcount } from '../logic/bits.ts';
import { type AigNetwork, compact, FALSE, type Literal, TRUE } from '../network/aig.ts';
import type { Specification } from '../network/circuit.ts';
import { planExhaustive, simulateExhaustively } from '../network/exhaustive.ts';
import { literalVectors, randomVectors, simulateAig, type Vectors } from '../network/simulate.ts';
import { Budget, WORK_PER_SECOND } from '../support/budget.ts';
import { attempt } from '../support/errors.ts';
import { Random } from '../support/random.ts';

export interface Share {
  /** From 0 to 1. */
  share: number;
  /** False where it comes from random rows. */
  exact: boolean;
}

const DEFAULT_WORK = 2 * WORK_PER_SECOND;
const MOST_NODES = 1_000_000;
/** 65,536 rows, for a standard error of at most 0.2 points. */
const SAMPLE = { blocks: 256, words: 8 };

/** The share of all rows on which each output is free. */
export function dontCareShares(
  { aig, cares }: Specification,
  budget: Budget = new Budget({ work: DEFAULT_WORK }),
): Share[] {
  const network = compact({ aig, outputs: cares.map((care) => care ^ 1) });
  const plan = planExhaustive(network);
  const isCheap = plan.work <= budget.remaining / 4;
  const counted = isCheap ? sharesOfOnes(simulateExhaustively(plan, budget), cares.length) : byBdds(network, budget);
  if (counted) return counted.map((share) => ({ share, exact: true }));
  const sampled = sharesOfOnes(randomBlocks(network), cares.length);
  const isConstant = (literal: Literal): boolean => literal === FALSE || literal === TRUE;
  return sampled.map((share, output) => ({ share, exact: isConstant(cares[output]) }));
}

function byBdds({ aig, outputs }: AigNetwork, budget: Budget): number[] | undefined {
  return attempt(() => {
    const { bdd, roots } = buildBdds(aig, outputs, budget.part(Infinity, MOST_NODES));
    return roots.map((root) => mintermShare(bdd, root));
  });
}

function* randomBlocks({ aig, outputs }: AigNetwork): Generator<Vectors> {
  const random = new Random(1);
  for (let block = 0; block < SAMPLE.blocks; block++)
    yield literalVectors(simulateAig(aig, randomVectors(aig.inputCount, SAMPLE.words, random)), outputs);
}

function sharesOfOnes(blocks: Iterable<Vectors>, outputCount: number): number[] {
  const ones = new Float64Array(outputCount);
  let rows = 0;
  for (const { words, bits } of blocks) {
    bits.forEach((word, at) => (ones[Math.floor(at / words)] += popcount(word)));
    rows += 32 * words;
  }
  return Array.from(ones, (count) => count / rows);
}
