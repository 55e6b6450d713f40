import type { ReadOptions, Source } from '../formats/format.ts';
import { readRows } from '../formats/read.ts';
import { FREE, ONE, rowPorts, type Rows, rowWidth } from '../formats/rows/rows.ts';
import { counted, quoted } from '../support/text.ts';
import type { Vectors } from '../network/simulate.ts';
import { range } from '../support/arrays.ts';
import { InputError, located } from '../support/errors.ts';
import { countOnes } from './accuracy.ts';
import { type Examples, vectorOf, wordsFor } from './examples.ts';
import { countContradictions } from './patterns.ts';

interface ExampleOptions extends Pick<ReadOptions, 'format' | 'encoding' | 'inputs' | 'columns' | 'empty' | 'top'> {
  /** For a validation or test file, the training examples, whose columns it must have. */
  like?: Examples;
}

/** The most examples that rows with free inputs may add, by standing for all their patterns. */
const MOST_EXPANDED = 1 << 18;

/** Reads a PLA or a table as examples: an output is given where it is 0 or 1, whatever the PLA's type. */
export async function readExamples(
  source: Source,
  { like, ...options }: ExampleOptions = {},
): Promise<{ examples: Examples; warnings: string[] }> {
  const file = source.name;
  const { rows, warnings } = await readRows(source, options);
  const warn = (cause: string): void => void warnings.push(located(cause, { file }));
  if (rows.outputs.length === 0) throw new InputError('the examples have no output', { file });
  if (rows.count === 0) throw new InputError('there are no examples', { file });
  const examples = pack(rows, file, like ? matchColumns(rows, like, file, warn) : range(rowWidth(rows)));
  if (like) examples.ports = like.ports;
  if (examples.count > rows.count) {
    warn(`rows with free inputs stand for all their patterns: ${counted(rows.count, 'row')} gave ${examples.count}`);
  }
  if (countOnes(examples.cares.bits) === 0) throw new InputError('no example gives an output as 0 or 1', { file });
  if (!like) {
    warnOfConstants(examples, warn);
    const contradictions = countContradictions(examples);
    if (contradictions > 0) {
      warn(
        `examples contradict each other on ${counted(contradictions, 'input pattern')}: no circuit can fit them all`,
      );
    }
  }
  return { examples, warnings };
}

/** For each column of the training examples, the column here: by name where the names are the same, else by place. */
function matchColumns(rows: Rows, { ports }: Examples, file: string, warn: (cause: string) => void): number[] {
  const shape = ({ inputs, outputs }: Pick<Rows, 'inputs' | 'outputs'>): string =>
    `${counted(inputs.length, 'input')} and ${counted(outputs.length, 'output')}`;
  if (shape(rows) !== shape(ports)) {
    throw new InputError(`these examples have ${shape(rows)}, but the training examples have ${shape(ports)}`, {
      file,
    });
  }
  return (['inputs', 'outputs'] as const).flatMap((side) => {
    const first = side === 'inputs' ? 0 : rows.inputs.length;
    const places = new Map(rows[side].map((name, at) => [name, first + at]));
    const missing = ports[side].find((name) => !places.has(name));
    if (missing === undefined) return ports[side].map((name) => places.get(name) as number);
    warn(`no column is named ${quoted(missing)}, so the ${side} are matched to the training examples' by their places`);
    return ports[side].map((_, at) => first + at);
  });
}

function pack(rows: Rows, file: string, columns: readonly number[]): Examples {
  const { cells } = rows;
  const [width, inputCount] = [rowWidth(rows), rows.inputs.length];
  let count = 0;
  const patterns = range(rows.count).map((row) => {
    let many = 1;
    for (let input = 0; input < inputCount; input++) if (cells[row * width + input] === FREE) many *= 2;
    if ((count += many) <= rows.count + MOST_EXPANDED) return many;
    const cause = `rows with free inputs stand for more than ${MOST_EXPANDED} examples; to build a specification as it is, map it`;
    throw new InputError(cause, { file, line: rows.lines[row] });
  });
  const words = wordsFor(count);
  const vectors = (length: number): Vectors => ({ words, bits: new Int32Array(length * words) });
  const [inputs, values, cares] = [inputCount, width - inputCount, width - inputCount].map(vectors);
  for (let row = 0, example = 0; row < rows.count; row++) {
    for (let pattern = 0; pattern < patterns[row]; pattern++, example++) {
      for (let column = 0, free = 0; column < width; column++) {
        const cell = cells[row * width + columns[column]];
        if (column < inputCount) {
          inputs.bits[column * words + (example >> 5)] |= (cell === FREE ? (pattern >> free++) & 1 : cell) << example;
        } else if (cell <= ONE) {
          const at = (column - inputCount) * words + (example >> 5);
          values.bits[at] |= cell << example;
          cares.bits[at] |= 1 << example;
        }
      }
    }
  }
  return { ports: rowPorts(rows), count, inputs, values, cares };
}

/** A PLA that lists only its on-set is the usual cause. */
function warnOfConstants({ ports, values, cares }: Examples, warn: (cause: string) => void): void {
  const constant = ports.outputs.filter((_, output) => {
    const ones = countOnes(vectorOf(values, output));
    return ones === 0 || ones === countOnes(vectorOf(cares, output));
  });
  if (constant.length === 0) return;
  const others = constant.length > 1 ? ` and ${counted(constant.length - 1, 'other output')}` : '';
  warn(`the examples do not show both values of ${quoted(constant[0])}${others}, which will be constant`);
}
