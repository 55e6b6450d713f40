import { Aig, aigDepth, type AigNetwork, compact, type Literal } from '../network/aig.ts';
import { fullySpecified } from '../network/circuit.ts';
import { InputError } from '../support/errors.ts';
import { type Accuracy, measureAccuracy } from './accuracy.ts';
import { decomposeExamples, type DecompositionName } from './decomposition/decompose.ts';
import type { Examples } from './examples.ts';
import { LearningRun } from './learning-run.ts';
import { type Learned, LEARNERS, type LearnHooks, type LearnOptions, type TriedCandidate } from './options.ts';
import { pruneToFit } from './prune.ts';
import { sampleOf } from './sample.ts';

/** Learns a circuit from examples. `options.test` is not looked at until the circuit is final. */
export async function learnCircuit(
  train: Examples,
  { method = 'auto', seed = 1, maxGates = Infinity, arithmetic = true, valid, test }: Partial<LearnOptions> = {},
  hooks: LearnHooks = {},
): Promise<Learned> {
  const name = LEARNERS.find((learner) => learner.name === method)?.name;
  if (name === undefined) {
    throw new InputError(`there is no learner '${method}': choose from ${LEARNERS.map(({ name }) => name).join(', ')}`);
  }
  if (!(maxGates >= 0)) throw new InputError('the gate limit must be at least 0');
  checkColumns(train, { validation: valid, test });
  const run = new LearningRun(seed, hooks);
  const limit = Math.floor(maxGates);
  const warnings: string[] = [];
  const { network, candidates } =
    name === 'auto'
      ? await new (await import('./portfolio.ts')).Portfolio(train, valid, limit, arithmetic, run).learn()
      : await decomposeOutputs(train, name, limit, run, warnings);
  run.begin('scoring', 1, 1);
  if (run.stopped) warnings.push('learning was stopped early: this is the best circuit so far');
  const score = (examples?: Examples): Accuracy | undefined => examples && measureAccuracy(network, examples);
  return {
    circuit: { ...fullySpecified(network), ports: train.ports },
    method,
    gates: network.aig.andCount,
    depth: aigDepth(network),
    accuracy: { train: measureAccuracy(network, train), valid: score(valid), test: score(test) },
    candidates,
    stopped: run.stopped,
    seconds: run.seconds,
    warnings,
  };
}

function checkColumns({ ports }: Examples, others: Record<string, Examples | undefined>): void {
  for (const [name, other] of Object.entries(others)) {
    if (other && (['inputs', 'outputs'] as const).some((side) => other.ports[side].length !== ports[side].length)) {
      throw new InputError(`the ${name} examples do not have the columns of the training examples`);
    }
  }
}

/** One of the paper's methods as it is there, with no optimisation after it. The outputs share equal logic. */
async function decomposeOutputs(
  train: Examples,
  method: DecompositionName,
  maxGates: number,
  run: LearningRun,
  warnings: string[],
): Promise<{ network: AigNetwork; candidates: TriedCandidate[] }> {
  const names = train.ports.outputs;
  const aig = new Aig(train.ports.inputs.length);
  const outputs: Literal[] = [];
  for (const [output, name] of names.entries()) {
    const context = { aig, ...run.begin(`${name}: ${method}`, output / names.length, (output + 1) / names.length) };
    outputs.push(await decomposeExamples(sampleOf(train, output, aig, context.random), method, context));
  }
  const whole = compact({ aig, outputs });
  const fitted = measureAccuracy(whole, train).outputs;
  const candidates = names.map((output, at) => {
    const gates = compact({ aig, outputs: [outputs[at]] }).aig.andCount;
    return { output, learner: method, detail: 'unpruned', gates, train: fitted[at], chosen: true };
  });
  if (whole.aig.andCount > maxGates) {
    warnings.push(`${method} made ${whole.aig.andCount} gates, which were pruned to the limit of ${maxGates}`);
  }
  return { network: await pruneToFit(whole, train, maxGates, run.pause), candidates };
}
