import { Aig, type AigNetwork, compact, copyCones } from '../network/aig.ts';

/** A circuit for one output, with the shares of the examples that it gets right. */
export interface Hypothesis {
  learner: string;
  detail: string;
  network: AigNetwork;
  train: number;
  heldBack?: number;
  /** Over both sets. */
  overall: number;
  /** The accuracy to expect of it in use. */
  expected: number;
  /** The candidate that it is an improvement of. */
  origin?: Hypothesis;
}

/** The candidates for one output. */
export interface OutputHypotheses {
  candidates: Hypothesis[];
  /** How many examples their expected accuracies rest on. */
  evidence: number;
  /**
   * The share of those accuracies that is estimated. The rest is measured on known inputs, and is never traded for
   * gates.
   */
  doubt: number;
}

/** The price of a gate: a thousand gates must gain a tenth of a percentage point of accuracy. */
const GATE_PRICE = 1e-6;
/** Where nothing is in doubt, gates only break ties. */
const LEAST_DOUBT = 1e-4;
/** Measured accuracies are noisy, so a circuit with twice the gates must be better by this many standard errors. */
const DOUBLING_PRICE = 0.15;
/** What it is worth to miss no example at all. */
const EXACTNESS = 0.0005;

export const gatesOf = ({ network }: Hypothesis): number => network.aig.andCount;
export const isExact = ({ train, heldBack = 1 }: Hypothesis): boolean => train === 1 && heldBack === 1;

export const gatePriceOf = ({ doubt }: OutputHypotheses): number => GATE_PRICE * Math.max(LEAST_DOUBT, doubt);

/** What a candidate is worth, at a price for each gate that it adds to the other outputs' logic. */
export type Appraisal = (candidate: Hypothesis, addedGates: number, price: number) => number;

export function appraisalOf({ candidates, evidence, doubt }: OutputHypotheses): Appraisal {
  const best = candidates.reduce((most, { expected }) => Math.max(most, expected), 0);
  const standardError = doubt * Math.sqrt((best * (1 - best)) / Math.max(1, evidence));
  return (candidate, addedGates, price) =>
    candidate.expected +
    (isExact(candidate) ? EXACTNESS : 0) -
    DOUBLING_PRICE * standardError * Math.log2(1 + addedGates) -
    price * addedGates;
}

export function positionOfMost(scores: readonly number[]): number {
  return scores.reduce((best, score, at) => (score > scores[best] ? at : best), 0);
}

/** One network with an output for each candidate, in which equal logic is shared. */
export function assemble(candidates: readonly Hypothesis[]): AigNetwork {
  const aig = new Aig(candidates[0].network.aig.inputCount);
  return compact({ aig, outputs: candidates.map(({ network }) => copyCones(network.aig, network.outputs, aig)[0]) });
}
