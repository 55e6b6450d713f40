import type { ExampleSource } from '../../db/example-sets.ts';
import type { ExampleFiguresRecord, LearnOptionsRecord } from '../../db/records.ts';
import type { RunResult } from '../../db/runs.ts';
import { fabricNamed } from '../../engine/targets/fabrics.ts';
import type { Examples } from '../../engine/learn/examples.ts';
import { learnCircuit } from '../../engine/learn/learn-circuit.ts';
import { readExamples } from '../../engine/learn/read-examples.ts';
import { splitExamples } from '../../engine/learn/split.ts';
import { listedNetwork } from '../../engine/network/circuit.ts';
import { aigToNetlist } from '../../engine/network/convert.ts';
import type { ExampleCounts } from '../api.ts';
import { resultOf } from '../results.ts';
import type { JobHooks } from './hooks.ts';
import { ProgressReporter } from './progress.ts';

/** A share of the training set, or a file of its own. */
export type HeldBackInput = number | ExampleSource;

export interface LearnInput {
  train: ExampleSource;
  validation: HeldBackInput;
  test: HeldBackInput;
  options: LearnOptionsRecord;
}

export async function describeExamples(source: ExampleSource): Promise<ExampleFiguresRecord> {
  const { examples, warnings } = await readExamples(source, source.settings);
  const { inputs, outputs } = examples.ports;
  return { inputs: inputs.length, outputs: outputs.length, rows: examples.count, warnings, settings: source.settings };
}

type Sets = ReturnType<typeof splitExamples>;

const countsOf = ({ train, valid, test }: Sets): ExampleCounts => ({
  train: train.count,
  validation: valid?.count,
  test: test?.count,
});

async function setsOf({ train, validation, test, options: { seed } }: LearnInput): Promise<Sets> {
  const { examples } = await readExamples(train, train.settings);
  const shareOf = (part: HeldBackInput): number => (typeof part === 'number' ? part : 0);
  const split = splitExamples(examples, { valid: shareOf(validation), test: shareOf(test), seed });
  const examplesOf = async (part: HeldBackInput, drawn?: Examples): Promise<Examples | undefined> =>
    typeof part === 'number' ? drawn : (await readExamples(part, { ...part.settings, like: examples })).examples;
  return {
    train: split.train,
    valid: await examplesOf(validation, split.valid),
    test: await examplesOf(test, split.test),
  };
}

export async function countExamples(input: LearnInput): Promise<ExampleCounts> {
  return countsOf(await setsOf(input));
}

export async function learn(input: LearnInput, hooks: JobHooks): Promise<RunResult> {
  const reporter = new ProgressReporter(hooks);
  const { learner: method, seed, maxGates } = input.options;
  const sets = await setsOf(input);
  const onProgress = reporter.report.bind(reporter);
  const learned = await learnCircuit(
    sets.train,
    { method, seed, maxGates, valid: sets.valid, test: sets.test },
    { signal: hooks.signal, onProgress },
  );
  const { circuit, accuracy: scores, stopped, seconds, warnings } = learned;
  const design = { ports: circuit.ports, netlist: aigToNetlist(listedNetwork(circuit)), fabric: fabricNamed('aig') };
  const accuracy = { train: scores.train.accuracy, validation: scores.valid?.accuracy, test: scores.test?.accuracy };
  // `auto` chooses a learner for each output.
  const winners = new Set(learned.candidates.filter(({ chosen }) => chosen).map(({ learner }) => learner));
  return resultOf(
    design,
    { method: [...winners].join(' + ') || learned.method, accuracy, examples: countsOf(sets), stopped, seconds },
    { warnings },
  );
}
