import { Aig, type AigNetwork, compact, copyCones } from '../network/aig.ts';

/** A circuit for one output, with the shares of the examples that it gets right. */
export interface Candidate {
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
  origin?: Candidate;
}

/** The candidates for one output. */
export interface Field {
  candidates: Candidate[];
  /** How many examples their expected accuracies rest on. */
  evidence: number;
  /** The share of those accuracies that is a guess. The rest is known, and no saving of gates makes up for losing it. */
  doubt: number;
}

/** A thousand gates have to buy a tenth of a percentage point. */
const GATE_PRICE = 1e-6;
/** Where nothing is in doubt, gates only break ties. */
const LEAST_DOUBT = 1e-4;
/** Accuracies tie within the noise of their measurement: twice the gates have to buy this many standard errors. */
const DOUBLING_PRICE = 0.15;
/** What it is worth to miss no example at all. */
const EXACTNESS = 0.0005;

export const gatesOf = ({ network }: Candidate): number => network.aig.andCount;
export const isExact = ({ train, heldBack = 1 }: Candidate): boolean => train === 1 && heldBack === 1;

export const gatePriceOf = ({ doubt }: Field): number => GATE_PRICE * Math.max(LEAST_DOUBT, doubt);

/** What a candidate is worth, at a price for each gate that it adds to the other outputs' logic. */
export type Appraisal = (candidate: Candidate, addedGates: number, price: number) => number;

export function appraisalOf({ candidates, evidence, doubt }: Field): Appraisal {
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
export function assemble(candidates: readonly Candidate[]): AigNetwork {
  const aig = new Aig(candidates[0].network.aig.inputCount);
  return compact({ aig, outputs: candidates.map(({ network }) => copyCones(network.aig, network.outputs, aig)[0]) });
}
