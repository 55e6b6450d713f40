import { Aig, copyCones, type Literal } from '../network/aig.ts';
import {
  type Appraisal,
  appraisalOf,
  type Hypothesis,
  type OutputHypotheses,
  gatePriceOf,
  gatesOf,
  positionOfMost,
} from './candidates.ts';
import { References } from '../network/references.ts';

/** Multiples of the gate limit from which optimising and pruning may still give the best circuit within it. */
const OVERSIZES = [1, 1.25, 2];
const PRICE_STEP = 1.5;
const MOST_PASSES = 4;

/** A pick among each output's candidates. Gates that several picks share are counted once. */
class Selection {
  gates = 0;
  private readonly fields: readonly OutputHypotheses[];
  private readonly literals: Literal[][];
  private readonly appraisals: Appraisal[];
  private readonly references: References;
  private readonly picks: number[];

  constructor(fields: readonly OutputHypotheses[]) {
    const aig = new Aig(fields[0].candidates[0].network.aig.inputCount);
    this.fields = fields;
    this.literals = fields.map(({ candidates }) =>
      candidates.map(({ network }) => copyCones(network.aig, network.outputs, aig)[0]),
    );
    this.appraisals = fields.map(appraisalOf);
    this.references = new References(aig);
    this.picks = fields.map(() => 0);
    this.literals.forEach(([first]) => (this.gates += this.references.hold(first)));
  }

  get candidates(): Hypothesis[] {
    return this.picks.map((pick, output) => this.fields[output].candidates[pick]);
  }

  /** Picks for each output by a score, with no regard to the others. */
  reset(score: (candidate: Hypothesis) => number): void {
    this.fields.forEach(({ candidates }, output) => this.repick(output, (at) => score(candidates[at])));
  }

  /** Picks anew for one output after the other, paying for the gates that it adds to the rest, until none changes. */
  improve(price: number, limit: number): void {
    const { references, literals, appraisals, fields } = this;
    const worth = (output: number, at: number): number => {
      references.hold(literals[output][at]);
      const added = references.release(literals[output][at]);
      return this.gates + added > limit ? -Infinity : appraisals[output](fields[output].candidates[at], added, price);
    };
    for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
      moved = literals.map((_, output) => this.repick(output, (at) => worth(output, at))).includes(true);
    }
  }

  private repick(output: number, score: (position: number) => number): boolean {
    const { references, picks } = this;
    const literals = this.literals[output];
    const before = picks[output];
    this.gates -= references.release(literals[before]);
    picks[output] = positionOfMost(literals.map((_, at) => score(at)));
    this.gates += references.hold(literals[picks[output]]);
    return picks[output] !== before;
  }
}

/** The choices of a candidate for each output that are worth finishing. The first is within the limit. */
export async function choose(
  fields: readonly OutputHypotheses[],
  maxGates: number,
  pause: () => Promise<void>,
): Promise<Hypothesis[][]> {
  const choice = new Selection(fields);
  const price = gatePriceOf(fields[0]);
  choice.reset(({ expected }) => expected);
  choice.improve(price, Infinity);
  if (choice.gates <= maxGates) return [choice.candidates];
  const choices: Hypothesis[][] = [];
  for (const oversize of OVERSIZES) {
    // A greedy knapsack: as gates get cheaper, the outputs that gain most from each gate take theirs first.
    choice.reset((candidate) => -gatesOf(candidate));
    for (let dearer = 1; dearer > price; dearer /= PRICE_STEP) {
      await pause();
      choice.improve(dearer, oversize * maxGates);
    }
    choice.improve(price, oversize * maxGates);
    const { candidates } = choice;
    if (!choices.at(-1)?.every((candidate, output) => candidate === candidates[output])) choices.push(candidates);
  }
  return choices;
}
