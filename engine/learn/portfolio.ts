import { Aig, type AigNetwork } from '../network/aig.ts';
import { optimizeAig } from '../optimize/optimize.ts';
import { WORK_PER_SECOND } from '../support/budget.ts';
import { Random } from '../support/random.ts';
import { measureAccuracy } from './accuracy.ts';
import { assemble, type Hypothesis, type OutputHypotheses, gatesOf, isExact } from './candidates.ts';
import { choose } from './choose.ts';
import { Contest } from './contest.ts';
import type { Examples } from './examples.ts';
import type { LearningRun } from './learning-run.ts';
import type { TriedCandidate } from './options.ts';
import { pruneToFit } from './prune.ts';
import { portfolioRoutes, type RouteEntry } from './routes.ts';
import { type Trial, trialOf } from './trial.ts';

/** The routes' budgets are for one output of so many examples, and are scaled within bounds for other sets. */
const USUAL_EXAMPLES = 6400;
const [LEAST_SCALE, LARGEST_SCALE] = [0.15, 16];
/** Polishing may bring a circuit of so many times the limit within it. */
const POLISHED_OVERSIZE = 2;
const OPTIMIZER_WORK = 0.5 * WORK_PER_SECOND;
/** Where the search ends and where the refit does, as fractions of the run. */
const [SEARCHED, REFITTED] = [0.85, 0.95];
/** How much a circuit may grow when it is learned again from all examples: more if it fitted every training example. */
const GROWTH = { fitted: 1.3, spareGates: 4, unfitted: 1.1 };

function refitGates(candidate: Hypothesis): number {
  const gates = gatesOf(candidate);
  return candidate.train === 1 ? GROWTH.fitted * gates + GROWTH.spareGates : GROWTH.unfitted * gates;
}

/** `--method auto`: every route competes for every output. */
export class Portfolio {
  private readonly train: Examples;
  private readonly trial: Trial;
  private readonly maxGates: number;
  private readonly run: LearningRun;
  private readonly routes: RouteEntry[];

  constructor(train: Examples, valid: Examples | undefined, maxGates: number, arithmetic: boolean, run: LearningRun) {
    this.routes = portfolioRoutes().filter(({ name }) => arithmetic || name !== 'arithmetic');
    this.train = train;
    this.trial = trialOf(train, valid, run.seed);
    this.maxGates = maxGates;
    this.run = run;
  }

  async learn(): Promise<{ network: AigNetwork; candidates: TriedCandidate[] }> {
    const { trial, train, run } = this;
    const fields: OutputHypotheses[] = [];
    const leaders: Hypothesis[] = [];
    for (let output = 0; output < train.ports.outputs.length; output++) {
      const contest = this.contest(trial, leaders);
      await this.search(contest, output);
      fields.push({ candidates: contest.candidates, evidence: contest.evidence, doubt: contest.doubt });
      leaders.push(contest.leader(this.maxGates));
    }
    const { chosen, network } = await this.settle(await choose(fields, this.maxGates, run.pause));
    const candidates = fields.flatMap((field, output) =>
      field.candidates.map((candidate) => {
        const { learner, detail, train: fitted, heldBack } = candidate;
        const figures = { gates: gatesOf(candidate), train: fitted, heldBack, chosen: candidate === chosen[output] };
        return { output: train.ports.outputs[output], learner, detail, ...figures };
      }),
    );
    if (trial.fit === train || run.stopped) return { network, candidates };
    return { network: await this.refit(chosen, network), candidates };
  }

  /** The contest for the output after those that are settled. */
  private contest(trial: Trial, settled: readonly Hypothesis[]): Contest {
    const earlier =
      settled.length > 0 ? assemble(settled) : { aig: new Aig(trial.fit.ports.inputs.length), outputs: [] };
    return new Contest(trial, settled.length, earlier, this.maxGates, new Random(this.run.seed));
  }

  private async search(contest: Contest, output: number): Promise<void> {
    const { routes, run } = this;
    const { outputs } = this.train.ports;
    const fractionAt = (step: number): number => (SEARCHED * (output + step / routes.length)) / outputs.length;
    for (const [step, route] of routes.entries()) {
      if (contest.isTrivial || run.stopped) return;
      const origin = route.kind === 'polish' ? contest.leader(POLISHED_OVERSIZE * this.maxGates) : undefined;
      const exact = contest.candidates.filter((candidate) => isExact(candidate) && gatesOf(candidate) <= this.maxGates);
      if (exact.some((candidate) => this.isFormula(candidate))) return;
      if (route.kind === 'estimate' && exact.length > 0) continue;
      // A formula is not polished: that would save a gate or two by getting rare inputs wrong.
      if (origin && this.isFormula(origin) && gatesOf(origin) <= this.maxGates) continue;
      const stage = outputs.length > 1 ? `${outputs[output]}: ${route.name}` : route.name;
      await contest.run(route, run.begin(stage, fractionAt(step), fractionAt(step + 1), this.workFor(route)), origin);
    }
  }

  private routeOf({ learner }: Hypothesis): RouteEntry | undefined {
    return this.routes.find(({ name }) => name === learner);
  }

  private isFormula(candidate: Hypothesis): boolean {
    return this.routeOf(candidate)?.kind === 'structure';
  }

  private workFor({ work }: RouteEntry): number {
    const examples = Math.min(LARGEST_SCALE, this.train.count / USUAL_EXAMPLES);
    return work * Math.max(LEAST_SCALE, examples / Math.sqrt(this.train.ports.outputs.length));
  }

  /** A choice that is over the limit may still be the best once it is optimised and pruned. */
  private async settle(choices: Hypothesis[][]): Promise<{ chosen: Hypothesis[]; network: AigNetwork }> {
    const { fit, heldBack = fit } = this.trial;
    const finished = [];
    for (const chosen of choices) {
      const network = await this.finish(chosen, fit, SEARCHED);
      finished.push({ chosen, network, wrong: measureAccuracy(network, heldBack).wrong });
    }
    return finished.sort((a, b) => a.wrong - b.wrong || a.network.aig.andCount - b.network.aig.andCount)[0];
  }

  private async finish(chosen: readonly Hypothesis[], examples: Examples, fraction: number): Promise<AigNetwork> {
    const optimized = async (network: AigNetwork): Promise<AigNetwork> => {
      const { budget, pause } = this.run.begin('optimising', fraction, fraction, OPTIMIZER_WORK);
      await pause();
      return optimizeAig(network, { goal: 'area', effort: 'normal', budget });
    };
    const network = await optimized(assemble(chosen));
    if (network.aig.andCount <= this.maxGates) return network;
    return optimized(await pruneToFit(network, examples, this.maxGates, this.run.pause));
  }

  /** Once the choice is made, the examples that were held back from the training set are learned from too. */
  private async refit(chosen: readonly Hypothesis[], network: AigNetwork): Promise<AigNetwork> {
    const { train } = this;
    const refitted: Hypothesis[] = [];
    for (const candidate of chosen) {
      const contest = isExact(candidate) ? undefined : this.contest({ fit: train, familiar: 1 }, refitted);
      refitted.push(contest ? await this.relearn(candidate, contest) : candidate);
    }
    if (refitted.every((candidate, output) => candidate === chosen[output])) return network;
    const better = await this.finish(refitted, train, REFITTED);
    return measureAccuracy(better, train).wrong < measureAccuracy(network, train).wrong ? better : network;
  }

  /** Runs a candidate's route again. With nothing held back, only its size keeps the result from overfitting. */
  private async relearn(candidate: Hypothesis, contest: Contest): Promise<Hypothesis> {
    const route = this.routeOf(candidate);
    if (!route || this.run.stopped) return candidate;
    const origin = candidate.origin && (await this.relearn(candidate.origin, contest));
    const stage = this.run.begin('learning from all examples', SEARCHED, SEARCHED, this.workFor(route));
    await contest.run(route, stage, origin);
    const [best = candidate] = contest.candidates
      .filter((other) => other.overall > candidate.overall && gatesOf(other) <= refitGates(candidate))
      .sort((a, b) => b.overall - a.overall || gatesOf(a) - gatesOf(b));
    return best;
  }
}
