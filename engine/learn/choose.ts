import { Aig, copyCones, type Literal } from '../network/aig.ts';
import { type Candidate, type Field, gatePriceOf, gatesOf, meritsOf, positionOfMost } from './candidates.ts';
import { References } from './references.ts';

const PRICE_STEP = 1.5;
const MOST_PASSES = 4;

/** A pick among each output's candidates. Gates that several picks share are counted once. */
class Choice {
  gates = 0;
  private readonly fields: readonly Field[];
  private readonly literals: Literal[][];
  private readonly merits: number[][];
  private readonly references: References;
  private readonly picks: number[];

  /** Starts from the most accurate candidates. */
  constructor(fields: readonly Field[]) {
    const aig = new Aig(fields[0].candidates[0].network.aig.inputCount);
    this.fields = fields;
    this.literals = fields.map(({ candidates }) =>
      candidates.map(({ network }) => copyCones(network.aig, network.outputs, aig)[0]),
    );
    this.merits = fields.map(meritsOf);
    this.references = new References(aig);
    this.picks = fields.map(({ candidates }) => positionOfMost(candidates.map(({ expected }) => expected)));
    this.picks.forEach((pick, output) => (this.gates += this.references.hold(this.literals[output][pick])));
  }

  get candidates(): Candidate[] {
    return this.picks.map((pick, output) => this.fields[output].candidates[pick]);
  }

  /** Picks anew for one output, given the others and the cost of the gates added to theirs. Says if that changed it. */
  repick(output: number, cost: (added: number, candidate: Candidate) => number): boolean {
    const { references, picks } = this;
    const literals = this.literals[output];
    const before = picks[output];
    this.gates -= references.release(literals[before]);
    const scores = literals.map((literal, at) => {
      references.hold(literal);
      return this.merits[output][at] - cost(references.release(literal), this.fields[output].candidates[at]);
    });
    picks[output] = positionOfMost(scores);
    this.gates += references.hold(literals[picks[output]]);
    return picks[output] !== before;
  }
}

/**
 * Chooses a candidate for each output. Gates get dearer until the choice is within the limit. Gives that choice, and
 * before it the last that was over the limit, if there was one.
 */
export function choose(fields: readonly Field[], maxGates: number): Candidate[][] {
  const choice = new Choice(fields);
  const basePrice = gatePriceOf(fields[0]);
  const improve = (limit: number): void => {
    const cost = (added: number): number => (choice.gates + added > limit ? Infinity : basePrice * added);
    for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
      moved = fields.map((_, output) => choice.repick(output, cost)).includes(true);
    }
  };
  improve(Infinity);
  let tooLarge: Candidate[] | undefined;
  for (let price = basePrice; choice.gates > maxGates; price *= PRICE_STEP) {
    for (let output = fields.length - 1; output >= 0 && choice.gates > maxGates; output--) {
      tooLarge = choice.candidates;
      // In the end shared gates are charged too, or two outputs could keep them for each other at any price.
      choice.repick(output, (added, candidate) => price * (price > 1 ? gatesOf(candidate) : added));
    }
  }
  if (!tooLarge) return [choice.candidates];
  improve(maxGates);
  return [tooLarge, choice.candidates];
}
