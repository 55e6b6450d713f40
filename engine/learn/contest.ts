import { Aig, type AigNetwork, copyCones, FALSE, type Literal, markCones, TRUE } from '../network/aig.ts';
import { literalVectors, simulateAig } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import type { Random } from '../support/random.ts';
import { countOnes, countWrong, rightShare } from './accuracy.ts';
import { appraisalOf, type Hypothesis, type OutputHypotheses, gatePriceOf, positionOfMost } from './candidates.ts';
import { type Examples, vectorOf } from './examples.ts';
import type { LearningStage } from './learning-run.ts';
import type { RouteContext } from './route.ts';
import type { RouteEntry } from './routes.ts';
import { type OutputExamples, sampleOf, type Signals } from './sample.ts';
import type { Trial } from './trial.ts';

/** The newest gates of earlier outputs are offered to the trees, beside those outputs themselves. */
const SHARED_GATES_OFFERED = 128;

/** The search for one output: routes propose circuits, which are scored and kept. */
export class Contest implements OutputHypotheses {
  readonly candidates: Hypothesis[] = [];
  readonly evidence: number;
  readonly doubt: number;
  private readonly trial: Trial;
  private readonly output: number;
  private readonly maxGates: number;
  private readonly aig: Aig;
  private readonly sample: OutputExamples;
  private readonly sharedNodes: number;
  private readonly shared: Literal[];
  /** For each candidate: its literal, and the gates that it adds to the earlier outputs. */
  private readonly entries: { literal: Literal; added: number }[] = [];
  private readonly misses = new Map<Literal, number>();

  /** `earlier` is the logic of the outputs before this one, which is there to be used for free. */
  constructor(trial: Trial, output: number, earlier: AigNetwork, maxGates: number, random: Random) {
    this.trial = trial;
    this.output = output;
    this.maxGates = maxGates;
    const aig = (this.aig = new Aig(earlier.aig.inputCount));
    const outputs = copyCones(earlier.aig, earlier.outputs, aig);
    this.sharedNodes = aig.nodeCount;
    const newest = range(Math.min(aig.andCount, SHARED_GATES_OFFERED)).map((back) => 2 * (aig.nodeCount - 1 - back));
    this.shared = [...new Set([...outputs.map((literal) => literal & ~1), ...newest])].filter((literal) =>
      aig.isAnd(literal >> 1),
    );
    this.sample = sampleOf(trial.fit, output, aig, random);
    this.evidence = countOnes(vectorOf((trial.heldBack ?? trial.fit).cares, output));
    this.doubt = 1 - trial.familiar;
    const { on, off } = this.sample.cover;
    this.enter(on.count > off.count ? TRUE : FALSE, 'constant', 'the commoner value');
  }

  /** Whether the examples have only one label, so that there is nothing to learn. */
  get isTrivial(): boolean {
    return this.candidates[0].train === 1;
  }

  /** The best candidate that adds at most so many gates. */
  leader(maxGates: number): Hypothesis {
    const appraise = appraisalOf(this);
    const scores = this.entries.map(({ added }, at) =>
      added > maxGates ? -Infinity : appraise(this.candidates[at], added, gatePriceOf(this)),
    );
    return this.candidates[positionOfMost(scores)];
  }

  async run({ name, run }: RouteEntry, stage: LearningStage, origin?: Hypothesis): Promise<void> {
    const routeContext: RouteContext = {
      ...stage,
      aig: this.aig,
      maxGates: this.maxGates,
      names: this.trial.fit.ports.inputs,
      helpers: this.helpers(),
      start: origin ? copyCones(origin.network.aig, origin.network.outputs, this.aig)[0] : FALSE,
      addedGates: (literal) => this.addedGates(literal),
      propose: (literal, detail) => this.enter(literal, name, detail, origin),
    };
    await run(this.sample, routeContext);
  }

  /** Logic of earlier outputs, and the best formula, which a tree may then correct. */
  private helpers(): Signals {
    const formulas = this.candidates.map(({ learner, train }) => (learner === 'arithmetic' ? train : 0));
    const formula = positionOfMost(formulas);
    const literals = formula > 0 ? [...this.shared, this.entries[formula].literal] : this.shared;
    const aig = new Aig(this.aig.inputCount);
    const copies = copyCones(this.aig, literals, aig);
    const vectors = literalVectors(simulateAig(aig, this.sample.inputs), copies);
    return { literals, columns: literals.map((_, at) => vectorOf(vectors, at)) };
  }

  private addedGates(literal: Literal): number {
    const marks = markCones(this.aig, [literal]);
    let added = 0;
    for (let node = this.sharedNodes; node <= literal >> 1; node++) added += marks[node];
    return added;
  }

  private enter(literal: Literal, learner: string, detail: string, origin?: Hypothesis): number {
    const known = this.misses.get(literal);
    if (known !== undefined) return known;
    const aig = new Aig(this.aig.inputCount);
    const network = { aig, outputs: copyCones(this.aig, [literal], aig) };
    const missesOn = (examples: Examples): number =>
      countWrong(literalVectors(simulateAig(aig, examples.inputs), network.outputs).bits, examples, this.output);
    const { fit, heldBack: held, familiar } = this.trial;
    const wrong = missesOn(fit);
    const train = rightShare(wrong, this.sample.count);
    const heldBack = held && this.evidence > 0 ? rightShare(missesOn(held), this.evidence) : undefined;
    // A better score on the held-back examples than on all of them is put down to chance.
    const overall =
      (train * this.sample.count + (heldBack ?? train) * this.evidence) / (this.sample.count + this.evidence);
    const unseen = heldBack === undefined ? train : Math.min(heldBack, overall);
    const expected = familiar * train + (1 - familiar) * unseen;
    const told = origin ? `${origin.learner}, ${origin.detail}; ${detail}` : detail;
    this.candidates.push({ learner, detail: told, network, train, heldBack, overall, expected, origin });
    this.entries.push({ literal, added: this.addedGates(literal) });
    this.misses.set(literal, wrong);
    return wrong;
  }
}
