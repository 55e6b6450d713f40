import { type Command, InvalidArgumentError, Option } from 'commander';
import { canWrite, FORMATS } from '../../engine/formats/formats.ts';
import { counted } from '../../engine/support/text.ts';
import { writeCircuit } from '../../engine/formats/write.ts';
import type { Examples } from '../../engine/learn/examples.ts';
import { learnCircuit } from '../../engine/learn/learn-circuit.ts';
import { type Learned, LEARNERS, type LearnProgress } from '../../engine/learn/options.ts';
import { readExamples } from '../../engine/learn/read-examples.ts';
import { splitExamples } from '../../engine/learn/split.ts';
import { InputError } from '../../engine/support/errors.ts';
import { wholeNumber } from '../arguments.ts';
import { loadSource, outputFormat, type ReadFlags, saveFile, tableOptions } from '../files.ts';
import { print, printJson, printTable, warn } from '../output.ts';
import { interruptible } from '../interrupts.ts';
import { progressBar } from '../progress.ts';

interface LearnFlags {
  output: string;
  format?: string;
  method: string;
  valid?: string;
  test?: string;
  testShare?: number;
  maxGates?: number;
  arithmetic: boolean;
  seed: number;
  inputs?: number;
  column?: ReadFlags['column'];
  empty?: ReadFlags['empty'];
  top?: string;
  inputFormat?: string;
  encoding?: string;
  json?: boolean;
}

const HELP = `
Methods:
${LEARNERS.map(({ name, summary }) => `  ${name.padEnd(7)}${summary}`).join('\n')}

Rows may repeat and contradict each other. The circuit is scored, never proved: it may miss some of the examples.
Ctrl-C ends the search and writes the best circuit so far.

Examples:
  caremap learn train.pla -o learned.aig
  caremap learn train.pla --valid valid.pla --test test.pla --max-gates 500 -o learned.v
  caremap learn samples.csv --inputs 16 --test-share 0.2 --method idsd -o learned.blif`;

const SET_NAMES = { train: 'training', valid: 'validation', test: 'test' } as const;

function share(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('Expected a number between 0 and 1, such as 0.2.');
}

export function define(command: Command): void {
  const formats = FORMATS.filter(canWrite).map(({ name }) => name);
  const rowFormats = FORMATS.filter(({ readRows }) => readRows).map(({ name }) => name);
  const [column, empty] = tableOptions();
  const testShare = new Option('--test-share <share>', 'set this share of the examples aside as the test set');
  command
    .argument('<train>', 'the training examples, as a PLA or a table')
    .requiredOption('-o, --output <file>', 'the file to write; .gz compresses it, and - is standard output')
    .option('--format <name>', `the format to write, in place of the extension's: ${formats.join(', ')}`)
    .addOption(new Option('--method <name>', 'the learner').choices(LEARNERS.map(({ name }) => name)).default('auto'))
    .option('--valid <file>', 'more examples, for choosing among circuits; else auto holds back a fifth')
    .option('--test <file>', 'examples that are only scored')
    .addOption(testShare.argParser(share).conflicts('test'))
    .option('--max-gates <n>', 'the most AND gates that the circuit may have', wholeNumber(0))
    .option('--no-arithmetic', "leave out auto's library of adders, multipliers and other operations on words")
    .option('--seed <n>', 'the random seed', wholeNumber(0), 1)
    .option('--json', 'print a report as JSON, with every circuit that was tried')
    .optionsGroup('Reading:')
    .option('--inputs <n>', 'in a table without an empty column, the first n are the inputs', wholeNumber(0))
    .addOption(column)
    .addOption(empty)
    .option('--top <name>', 'the sheet to read')
    .option('--input-format <name>', `where the file's name misleads: ${rowFormats.join(', ')}`)
    .option('--encoding <name>', 'the encoding of text that is not UTF-8, such as windows-1252')
    .addHelpText('after', HELP)
    .action(learn);
}

async function learn(path: string, flags: LearnFlags): Promise<void> {
  const { output, method, seed, maxGates, arithmetic, testShare = 0 } = flags;
  const format = outputFormat(output, flags.format);
  if (output === '-' && flags.json) throw new InputError('the circuit and --json cannot both go to standard output');
  const warnings: string[] = [];
  const note = (...messages: string[]): void => messages.forEach((message) => (warnings.push(message), warn(message)));
  const read = async (file: string, like?: Examples): Promise<Examples> => {
    const { inputs, column: columns, empty, top, encoding, inputFormat } = flags;
    const result = await readExamples(loadSource(file), {
      format: inputFormat,
      inputs,
      columns,
      empty,
      top,
      encoding,
      like,
    });
    note(...result.warnings);
    return result.examples;
  };
  const examples = await read(path);
  const split = testShare > 0 ? splitExamples(examples, { valid: 0, test: testShare, seed }) : { train: examples };
  const valid = flags.valid === undefined ? undefined : await read(flags.valid, examples);
  const test = flags.test === undefined ? split.test : await read(flags.test, examples);

  const bar = await progressBar();
  const onProgress = ({ fraction, stage }: LearnProgress): void => bar?.update(fraction, stage);
  const learned = await interruptible((signal) =>
    learnCircuit(split.train, { method, seed, maxGates, arithmetic, valid, test }, { signal, onProgress }),
  ).finally(() => bar?.stop());
  const { circuit, ...report } = learned;
  const written = await writeCircuit(format, circuit);
  note(...learned.warnings, ...written.warnings);
  await saveFile(output, written.bytes);
  if (flags.json) printJson({ output, format, ...report, warnings });
  else if (output !== '-') printReport(learned, output);
}

/** Rounded down, so that 100.00% means that nothing is missed. */
const percent = (right: number): string => `${(Math.floor(right * 1e4 + 1e-9) / 100).toFixed(2)}%`;

function printReport({ circuit, gates, depth, seconds, accuracy, candidates }: Learned, path: string): void {
  print(`${path}: ${counted(gates, 'AND gate')}, depth ${depth}, ${seconds.toFixed(1)} s\n`);
  const sets = (['train', 'valid', 'test'] as const).flatMap((set) =>
    accuracy[set] ? [{ name: SET_NAMES[set], ...accuracy[set] }] : [],
  );
  printTable([
    ['set', 'examples', 'wrong bits', 'accuracy'],
    ...sets.map((set) => [set.name, set.examples, set.wrong, percent(set.accuracy)]),
  ]);
  print('');
  const chosen = candidates.filter((candidate) => candidate.chosen);
  // With --valid the held-back examples have a column already.
  const heldBack = !accuracy.valid && chosen.some((candidate) => candidate.heldBack !== undefined);
  printTable(
    [
      ['output', 'learned as', ...sets.map(({ name }) => name), ...(heldBack ? ['held back'] : [])],
      ...chosen.map((candidate, at) => [
        circuit.ports.outputs[at],
        `${candidate.learner}: ${candidate.detail}`,
        ...sets.map(({ outputs }) => percent(outputs[at])),
        ...(heldBack ? [candidate.heldBack === undefined ? '' : percent(candidate.heldBack)] : []),
      ]),
    ],
    2,
  );
}
